//! The tables of `include/cubature_plugin.h`, and the code behind the export macros.
//!
//! This module is public only for those macros. Rust objects stay behind an opaque pointer, and every
//! call into the plugin's own code catches its panics.

use super::Parameters;
use crate::{Antiderivative, Boundary, Complex64, Loop, Result};
use std::ffi::{CString, c_char, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};

pub const VERSION: u32 = 1;
pub(super) const NAN: Complex64 = Complex64::new(f64::NAN, f64::NAN);

#[repr(C)]
pub(super) struct RawParameter {
    pub name: *const c_char,
    pub default: Complex64,
}

#[repr(C)]
#[derive(Clone, Copy)]
pub(super) struct Common {
    pub summary: *const c_char,
    pub parameter_count: usize,
    pub parameters: *const RawParameter,
    pub create: Option<unsafe extern "C" fn(*const Complex64, *mut c_char, usize) -> *mut c_void>,
    pub release: Option<unsafe extern "C" fn(*mut c_void)>,
}

// SAFETY: the pointers are to constants that live as long as the library.
unsafe impl Send for Common {}
// SAFETY: as above.
unsafe impl Sync for Common {}

pub(super) type Evaluate = unsafe extern "C" fn(*const c_void, *const Complex64, *mut Complex64);

#[repr(C)]
#[derive(Clone, Copy)]
pub struct DomainTable {
    pub(super) common: Common,
    pub(super) loop_count: Option<unsafe extern "C" fn(*const c_void) -> usize>,
    pub(super) piece_count: Option<unsafe extern "C" fn(*const c_void, usize) -> usize>,
    pub(super) at: Option<
        unsafe extern "C" fn(*const c_void, usize, usize, f64, *mut Complex64, *mut Complex64),
    >,
}

#[repr(C)]
#[derive(Clone, Copy)]
pub struct KernelTable {
    pub(super) common: Common,
    pub(super) weight: Option<Evaluate>,
    pub(super) antiderivative: Option<Evaluate>,
    pub(super) singular_points:
        Option<unsafe extern "C" fn(*const c_void, *mut Complex64, usize) -> usize>,
}

/// Implemented by the export macros for a type of their own, which carries the `build` function.
pub trait Export {
    type Object;
    fn build(parameters: &mut Parameters) -> Result<Self::Object>;
}

fn guarded<T>(fallback: T, call: impl FnOnce() -> T) -> T {
    catch_unwind(AssertUnwindSafe(call)).unwrap_or(fallback)
}

/// The parameters that `build` asks for, with their defaults.
fn declared<E: Export>() -> Vec<(String, Complex64)> {
    let mut parameters = Parameters::default();
    guarded((), || drop(E::build(&mut parameters)));
    parameters.asked().to_vec()
}

/// The table is made once and kept for good, so its strings are leaked.
fn common<E: Export>(summary: &str) -> Common {
    let leak = |text: &str| CString::new(text).unwrap_or_default().into_raw().cast_const();
    let parameters = declared::<E>()
        .iter()
        .map(|(name, default)| RawParameter { name: leak(name), default: *default })
        .collect::<Vec<_>>()
        .leak();
    Common {
        summary: leak(summary),
        parameter_count: parameters.len(),
        parameters: parameters.as_ptr(),
        create: Some(create::<E>),
        release: Some(release::<E>),
    }
}

unsafe extern "C" fn create<E: Export>(
    values: *const Complex64,
    error: *mut c_char,
    capacity: usize,
) -> *mut c_void {
    // SAFETY: the host passes one value for each declared parameter.
    let given = declared::<E>()
        .into_iter()
        .enumerate()
        .map(|(k, (name, _))| (name, unsafe { *values.add(k) }.into()));
    let mut parameters = Parameters::new(given.collect());
    match guarded(Err(error!(Plugin, "the plugin panicked")), || E::build(&mut parameters)) {
        Ok(object) => Box::into_raw(Box::new(object)).cast(),
        Err(cause) => {
            for (k, byte) in cause
                .to_string()
                .bytes()
                .take(capacity.saturating_sub(1))
                .chain([0])
                .take(capacity)
                .enumerate()
            {
                // SAFETY: `error` has room for `capacity` bytes.
                unsafe { *error.add(k) = byte as c_char };
            }
            std::ptr::null_mut()
        }
    }
}

unsafe extern "C" fn release<E: Export>(object: *mut c_void) {
    // SAFETY: the host releases each object from `create` once.
    guarded((), || drop(unsafe { Box::from_raw(object.cast::<E::Object>()) }));
}

/// Calls into the object behind `pointer`.
///
/// # Safety
/// `pointer` is from `create` for this type of object, and not yet released.
unsafe fn with<O, T>(pointer: *const c_void, fallback: T, call: impl FnOnce(&O) -> T) -> T {
    // SAFETY: the caller's promise.
    guarded(fallback, || call(unsafe { &*pointer.cast::<O>() }))
}

pub fn loops_of(boundary: impl Boundary) -> Vec<Loop> {
    boundary.loops()
}

pub fn boxed(kernel: impl Antiderivative + 'static) -> Box<dyn Antiderivative> {
    Box::new(kernel)
}

pub fn domain_table<E: Export<Object = Vec<Loop>>>(summary: &str) -> DomainTable {
    // SAFETY, for all three: the host passes a live object and valid places for the results.
    unsafe extern "C" fn loop_count(object: *const c_void) -> usize {
        unsafe { with(object, 0, Vec::<Loop>::len) }
    }
    unsafe extern "C" fn piece_count(object: *const c_void, ring: usize) -> usize {
        unsafe { with(object, 0, |loops: &Vec<Loop>| loops[ring].pieces().len()) }
    }
    unsafe extern "C" fn at(
        object: *const c_void,
        ring: usize,
        piece: usize,
        t: f64,
        point: *mut Complex64,
        tangent: *mut Complex64,
    ) {
        unsafe {
            (*point, *tangent) =
                with(object, (NAN, NAN), |loops: &Vec<Loop>| loops[ring].pieces()[piece].at(t))
        }
    }
    DomainTable {
        common: common::<E>(summary),
        loop_count: Some(loop_count),
        piece_count: Some(piece_count),
        at: Some(at),
    }
}

pub fn kernel_table<E: Export<Object = Box<dyn Antiderivative>>>(summary: &str) -> KernelTable {
    type Kernel = Box<dyn Antiderivative>;
    // SAFETY, for all three: the host passes a live object, and valid places for arguments and results.
    unsafe extern "C" fn weight(object: *const c_void, z: *const Complex64, value: *mut Complex64) {
        unsafe { *value = with(object, NAN, |kernel: &Kernel| kernel.weight(*z)) }
    }
    unsafe extern "C" fn antiderivative(
        object: *const c_void,
        z: *const Complex64,
        value: *mut Complex64,
    ) {
        unsafe { *value = with(object, NAN, |kernel: &Kernel| kernel.antiderivative(*z)) }
    }
    unsafe extern "C" fn singular_points(
        object: *const c_void,
        points: *mut Complex64,
        capacity: usize,
    ) -> usize {
        let found = unsafe { with(object, vec![], |kernel: &Kernel| kernel.singular_points()) };
        let count = found.len().min(capacity);
        unsafe { points.copy_from_nonoverlapping(found.as_ptr(), count) };
        count
    }
    KernelTable {
        common: common::<E>(summary),
        weight: Some(weight),
        antiderivative: Some(antiderivative),
        singular_points: Some(singular_points),
    }
}

#[doc(hidden)]
#[macro_export]
macro_rules! __export {
    ($symbol:ident, $table:ident, $make:ident, $object:ty, $wrap:ident, $build:expr, $summary:expr) => {
        const _: () = {
            use $crate::plugin::abi as __abi;

            struct __Plugin;

            impl __abi::Export for __Plugin {
                type Object = $object;

                fn build(parameters: &mut $crate::plugin::Parameters) -> $crate::Result<$object> {
                    let given: fn(&mut $crate::plugin::Parameters) -> $crate::Result<_> = $build;
                    given(parameters).map(__abi::$wrap)
                }
            }

            #[unsafe(no_mangle)]
            extern "C" fn cubature_abi_version() -> u32 {
                __abi::VERSION
            }

            #[unsafe(no_mangle)]
            extern "C" fn $symbol() -> *const __abi::$table {
                static TABLE: ::std::sync::OnceLock<__abi::$table> = ::std::sync::OnceLock::new();
                TABLE.get_or_init(|| __abi::$make::<__Plugin>($summary))
            }
        };
    };
}

/// Makes a `cdylib` a domain plugin: `export_domain!(build, "A line about it.")`.
///
/// `build` takes `&mut` [`Parameters`] and returns a [`Result`] of any [`Boundary`]. A library
/// exports one plugin.
#[macro_export]
macro_rules! export_domain {
    ($build:expr, $summary:expr) => {
        $crate::__export!(
            cubature_get_domain,
            DomainTable,
            domain_table,
            ::std::vec::Vec<$crate::Loop>,
            loops_of,
            $build,
            $summary
        );
    };
}

/// Makes a `cdylib` a kernel plugin, like [`export_domain!`] but for an [`Antiderivative`].
#[macro_export]
macro_rules! export_kernel {
    ($build:expr, $summary:expr) => {
        $crate::__export!(
            cubature_get_kernel,
            KernelTable,
            kernel_table,
            ::std::boxed::Box<dyn $crate::Antiderivative>,
            boxed,
            $build,
            $summary
        );
    };
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Panics in `build` for a negative parameter, and in its curve always.
    struct Panicky;

    impl Export for Panicky {
        type Object = Vec<Loop>;

        fn build(parameters: &mut Parameters) -> Result<Vec<Loop>> {
            assert!(parameters.real("a", 1.0)? > 0.0);
            Ok(vec![Loop::periodic(|_| panic!("a bug in the plugin"))])
        }
    }

    #[test]
    fn a_panic_does_not_cross_the_abi() {
        let table = domain_table::<Panicky>("");
        let create = table.common.create.unwrap();
        let mut message = [1; 11];
        let (mut point, mut tangent) = (Complex64::ZERO, Complex64::ZERO);
        // SAFETY: the calls follow the header.
        unsafe {
            assert!(create(&-Complex64::ONE, message.as_mut_ptr(), message.len()).is_null());
            assert_eq!(std::ffi::CStr::from_ptr(message.as_ptr()), c"the plugin");
            let object = create(&Complex64::ONE, message.as_mut_ptr(), message.len());
            table.at.unwrap()(object, 0, 0, 0.5, &raw mut point, &raw mut tangent);
            table.common.release.unwrap()(object);
        }
        assert!(point.is_nan() && tangent.is_nan());
    }
}
