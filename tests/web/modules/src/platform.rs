//! The imports.

use std::hint::black_box;

mod host {
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        pub fn read(start: *mut u8, length: usize);
        pub fn write(start: *const u8, length: usize);
        pub fn start(name: *const u8, length: usize);
        pub safe fn stop();
    }
}

/// Makes `$run`, a `fn()`, the program.
#[macro_export]
macro_rules! main {
    ($run:path) => {
        fn main() {
            $run()
        }
    };
}

/// Fills `bytes` with the next bytes of the input.
pub fn read(bytes: &mut [u8]) {
    // SAFETY: the host writes these bytes and no others.
    unsafe { host::read(bytes.as_mut_ptr(), bytes.len()) }
}

pub fn open_inputs() -> impl FnMut(&mut [u8]) {
    read
}

pub fn write(bytes: &[u8]) {
    // SAFETY: the host reads these bytes and no others.
    unsafe { host::write(bytes.as_ptr(), bytes.len()) }
}

#[inline(never)]
fn observe(name: &str, operation: &mut dyn FnMut()) {
    // SAFETY: the host reads the name, and writes only to dead stack.
    unsafe { host::start(name.as_ptr(), name.len()) };
    black_box(operation)();
    host::stop();
}

/// Runs `operation` while the host traces or times it.
pub fn measure<T>(name: &str, operation: impl FnOnce() -> T) -> T {
    let (mut operation, mut result) = (Some(operation), None);
    observe(name, &mut || result = operation.take().map(|operation| operation()));
    black_box(result).unwrap()
}
