//! Marking values for whichever taint tracker is running. Without one, nothing happens.

use crate::tracer::{self, Request};
use crate::valgrind;
use std::ptr;

fn request<T: ?Sized>(request: Request, value: &mut T) -> usize {
    tracer::request(request, ptr::from_mut(value).expose_provenance(), size_of_val(value))
}

pub fn is_tracked() -> bool {
    valgrind::is_running() || request(Request::IsTracking, &mut ()) == 1
}

pub fn taint<T: ?Sized>(value: &mut T) {
    valgrind::taint(value);
    request(Request::Taint, value);
}

pub fn untaint<T: ?Sized>(value: &mut T) {
    valgrind::untaint(value);
    request(Request::Untaint, value);
}

/// Whether any part of `value` is tainted. Padding may be.
pub fn is_tainted<T: ?Sized>(value: &mut T) -> bool {
    valgrind::is_tainted(value) || request(Request::IsTainted, value) == 1
}
