//! Runs a function of the process that loads it, and sees each instruction go by.
//!
//! The instructions run on the CPU, a block at a time, from a copy that also logs their addresses.
//! That is a hundred times faster than a trap after each one. This is a shared library so that the
//! decoder is built once, and stays out of the binary that is being checked.

mod block;
mod code_cache;
mod control;
mod engine;
mod exposure;
mod heap;
mod interface;
mod machine;
mod taint;

use engine::Engine;
use interface::{Body, Finding, Mode, Request, Span, Step};
use std::cell::RefCell;
use std::ffi::c_void;

thread_local! {
    static ENGINE: RefCell<Engine> = RefCell::new(Engine::new(tracer_request as *const () as u64));
}

/// Runs `body(data)`, and hides `hidden_features` from it: bits of `ebx` in CPUID leaf 7.
#[unsafe(no_mangle)]
pub extern "C" fn tracer_run(mode: Mode, hidden_features: u32, body: Body, data: *mut c_void) {
    ENGINE.with_borrow_mut(|engine| engine.run(mode, hidden_features, body, data));
}

/// The engine answers a call to this address itself. Outside it, a request does nothing.
#[unsafe(no_mangle)]
pub extern "C" fn tracer_request(_request: Request, _address: usize, _len: usize) -> usize {
    0
}

fn lend<T>(count: &mut usize, list: impl FnOnce(&mut Engine) -> &[T]) -> *const T {
    ENGINE.with_borrow_mut(|engine| {
        let items: &[T] = list(engine);
        *count = items.len();
        items.as_ptr()
    })
}

/// The steps of the last run. Like the next two, they are valid until the next call.
#[unsafe(no_mangle)]
pub extern "C" fn tracer_steps(count: &mut usize) -> *const Step {
    lend(count, |engine| &engine.steps)
}

/// What taint tracking found in the last run.
#[unsafe(no_mangle)]
pub extern "C" fn tracer_findings(count: &mut usize) -> *const Finding {
    lend(count, |engine| &engine.tracker.findings)
}

/// The code that has run inside a window with its taint tracked, in any run.
#[unsafe(no_mangle)]
pub extern "C" fn tracer_covered(count: &mut usize) -> *const Span {
    lend(count, |engine| &engine.covered)
}
