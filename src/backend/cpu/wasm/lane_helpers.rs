//! What both implementations of `Vector` share.

/// Implements methods of a trait that are one safe expression.
macro_rules! methods {
    ($($name:ident($($argument:ident: $kind:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $kind),*) -> $result {
            $body
        }
    )*};
}
pub(super) use methods;
