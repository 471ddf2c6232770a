//! Domains and kernels by name: compiled in, described in YAML, or loaded from shared libraries.
//!
//! ```
//! use aaa_cubature::{Cubature, plugin::Registry};
//!
//! let registry = Registry::built_in();
//! let (domain, kernel) = (registry.domain("ellipse:b=0.5")?, registry.kernel("log:target=2i")?);
//! assert!(Cubature::on(&*domain).kernel(&*kernel).fit()?.converged());
//! # Ok::<(), aaa_cubature::Error>(())
//! ```

#[doc(hidden)]
pub mod abi;
#[cfg(feature = "plugins")]
mod described;
#[cfg(feature = "plugins")]
mod load;
#[cfg(feature = "plugins")]
mod native;
mod parameters;
#[doc(hidden)]
pub mod pipeline;
mod registry;
#[cfg(feature = "plugins")]
pub(crate) mod yaml;
#[cfg(feature = "plugins")]
mod yaml_kernel;

#[cfg(feature = "plugins")]
pub(crate) use described::domain as yaml_domain;
pub(crate) use parameters::BuiltIn;
pub use parameters::Parameters;
pub use registry::{Listing, Registry};

use crate::Result;

/// Makes a domain or a kernel from its parameters.
type Build<T> = Box<dyn Fn(&mut Parameters) -> Result<Box<T>> + Send + Sync>;

/// A summary and a way to build, from a file.
#[cfg(feature = "plugins")]
type Loaded<T> = Result<(String, Build<T>)>;
