//! Domains and kernels from shared libraries, over the ABI of `include/cubature_plugin.h`.
//!
//! Every `unsafe` block here rests on the library keeping that header's promises, which cannot be
//! checked beyond its version. The user vouches for it by naming its directory.

use super::abi::{Common, DomainTable, Evaluate, KernelTable, NAN, VERSION};
use super::{Loaded, Parameters};
use crate::{Antiderivative, Boundary, Complex64, Loop, Piece, Result};
use libloading::Library;
use std::error::Error as _;
use std::ffi::{CStr, c_char, c_void};
use std::path::Path;
use std::sync::Arc;

/// Counts beyond these are taken for garbage.
const MAX_PARAMETERS: usize = 256;
const MAX_PIECES: usize = 250_000;
const MAX_SINGULAR_POINTS: usize = 1024;

/// Binds every symbol now. Bound at its first call, a missing one would end the process.
#[cfg(unix)]
fn open(path: &Path) -> Result<Library, libloading::Error> {
    use libloading::os::unix::{self, RTLD_LOCAL, RTLD_NOW};
    unsafe { unix::Library::open(Some(path), RTLD_NOW | RTLD_LOCAL) }.map(Library::from)
}

#[cfg(not(unix))]
fn open(path: &Path) -> Result<Library, libloading::Error> {
    unsafe { Library::new(path) }
}

/// A copy of the table that the library's function `symbol` returns.
fn table<T: Copy>(path: &Path, symbol: &str) -> Result<T> {
    // An absolute path keeps the loader from searching other directories.
    let path = path
        .canonicalize()
        .map_err(|cause| error!(Plugin, "it cannot be opened").with_source(cause))?;
    check_whole(&path)?;
    let library = open(&path).map_err(|cause| {
        error!(
            Plugin,
            "it is not a shared library that can be loaded: {}",
            cause.source().unwrap_or(&cause)
        )
    })?;
    // Never unloaded: its functions are in use for as long as any boundary made from it.
    let library = Box::leak(Box::new(library));
    let missing = |symbol: &str| {
        error!(
            Plugin,
            "the symbol `{symbol}` is missing; export it as cubature_plugin.h describes, and put domains in domains/ and kernels in kernels/"
        )
    };
    let version = unsafe {
        library
            .get::<unsafe extern "C" fn() -> u32>("cubature_abi_version")
            .map_err(|_| missing("cubature_abi_version"))?()
    };
    ensure!(
        version == VERSION,
        Plugin,
        "it has ABI version {version} and this release needs version {VERSION}; rebuild it with this release's header"
    );
    let table = unsafe {
        library.get::<unsafe extern "C" fn() -> *const T>(symbol).map_err(|_| missing(symbol))?()
            .as_ref()
    };
    table.copied().ok_or_else(|| error!(Plugin, "`{symbol}` returned NULL"))
}

/// Refuses an ELF file that ends before its section headers, as one cut short in copying does.
/// The loader would map it and crash.
fn check_whole(path: &Path) -> Result<()> {
    let mut header = [0; 48];
    let length = std::fs::File::open(path)
        .and_then(|mut file| std::io::Read::read_exact(&mut file, &mut header).and(file.metadata()))
        .map(|metadata| metadata.len());
    if let (Ok(length), [0x7f, b'E', b'L', b'F', 2, 1, .., a, b, c, d, e, f, g, h]) =
        (length, header)
    {
        ensure!(
            u64::from_le_bytes([a, b, c, d, e, f, g, h]) <= length,
            Plugin,
            "the shared library is cut short; build or copy it again"
        );
    }
    Ok(())
}

fn string(pointer: *const c_char) -> String {
    if pointer.is_null() {
        String::new()
    } else {
        unsafe { CStr::from_ptr(pointer) }.to_string_lossy().into_owned()
    }
}

/// A plugin's object, released when dropped.
struct PluginObject {
    pointer: *mut c_void,
    release: Option<unsafe extern "C" fn(*mut c_void)>,
}

// SAFETY: the header requires objects to be usable from several threads at once.
unsafe impl Send for PluginObject {}
// SAFETY: as above.
unsafe impl Sync for PluginObject {}

impl PluginObject {
    fn new(common: &Common, parameters: &mut Parameters) -> Result<Self> {
        let count = common.parameter_count;
        ensure!(
            count <= MAX_PARAMETERS && (count == 0 || !common.parameters.is_null()),
            Plugin,
            "its list of parameters is not valid"
        );
        let declared = (0..count).map(|k| unsafe { &*common.parameters.add(k) });
        let values: Vec<_> = declared
            .map(|parameter| parameters.complex(&string(parameter.name), parameter.default))
            .collect();
        let Some(create) = common.create else {
            return Ok(Self { pointer: std::ptr::null_mut(), release: None });
        };
        // The last byte is held back, so that the message always ends.
        let mut message = [0; 1024];
        let pointer = unsafe { create(values.as_ptr(), message.as_mut_ptr(), message.len() - 1) };
        ensure!(
            !pointer.is_null(),
            Invalid,
            "the plugin refuses its parameters: {}",
            string(message.as_ptr())
        );
        Ok(Self { pointer, release: common.release })
    }

    fn pointer(&self) -> *const c_void {
        self.pointer
    }
}

impl Drop for PluginObject {
    fn drop(&mut self) {
        if let Some(release) = self.release {
            unsafe { release(self.pointer) };
        }
    }
}

pub(super) fn domain(path: &Path) -> Loaded<dyn Boundary> {
    let DomainTable { common, loop_count, piece_count, at } = table(path, "cubature_get_domain")?;
    let at = at.ok_or_else(|| error!(Plugin, "its function `at` is NULL"))?;
    let build = move |parameters: &mut Parameters| {
        let object = Arc::new(PluginObject::new(&common, parameters)?);
        let mut loops = vec![];
        let mut total = 0_usize;
        for ring in 0..loop_count.map_or(1, |count| unsafe { count(object.pointer()) }) {
            let pieces = piece_count.map_or(1, |count| unsafe { count(object.pointer(), ring) });
            total = total.saturating_add(pieces.max(1));
            ensure!(
                total <= MAX_PIECES,
                Limit,
                "it has more than the limit of {MAX_PIECES} pieces"
            );
            loops.push(Loop::new((0..pieces).map(|piece| {
                let object = object.clone();
                Piece::curve(move |t| {
                    let (mut point, mut tangent) = (NAN, NAN);
                    unsafe {
                        at(object.pointer(), ring, piece, t, &raw mut point, &raw mut tangent)
                    };
                    (point, tangent)
                })
            })));
        }
        Ok(Box::new(loops) as Box<dyn Boundary>)
    };
    Ok((string(common.summary), Box::new(build)))
}

struct NativeKernel {
    object: PluginObject,
    weight: Evaluate,
    antiderivative: Evaluate,
    singular_points: Vec<Complex64>,
}

impl NativeKernel {
    fn call(&self, function: Evaluate, z: Complex64) -> Complex64 {
        let mut value = NAN;
        unsafe { function(self.object.pointer(), &raw const z, &raw mut value) };
        value
    }
}

impl Antiderivative for NativeKernel {
    fn weight(&self, z: Complex64) -> Complex64 {
        self.call(self.weight, z)
    }

    fn antiderivative(&self, z: Complex64) -> Complex64 {
        self.call(self.antiderivative, z)
    }

    fn singular_points(&self) -> Vec<Complex64> {
        self.singular_points.clone()
    }
}

pub(super) fn kernel(path: &Path) -> Loaded<dyn Antiderivative> {
    let KernelTable { common, weight, antiderivative, singular_points } =
        table(path, "cubature_get_kernel")?;
    let (weight, antiderivative) = weight
        .zip(antiderivative)
        .ok_or_else(|| error!(Plugin, "its function `weight` or `antiderivative` is NULL"))?;
    let build = move |parameters: &mut Parameters| {
        let object = PluginObject::new(&common, parameters)?;
        let mut points = vec![NAN; MAX_SINGULAR_POINTS];
        let count = singular_points.map_or(0, |write| unsafe {
            write(object.pointer(), points.as_mut_ptr(), points.len())
        });
        points.truncate(count);
        Ok(Box::new(NativeKernel { object, weight, antiderivative, singular_points: points })
            as Box<dyn Antiderivative>)
    };
    Ok((string(common.summary), Box::new(build)))
}
