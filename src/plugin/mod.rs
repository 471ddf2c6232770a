mod parameters;
pub use parameters::Parameters;
pub(crate) type BuiltIn<T> = (&'static str, &'static str, fn(&mut Parameters) -> crate::Result<Box<T>>);
