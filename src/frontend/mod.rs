//! What the command and the Python package share: the meaning of their options and their warnings.
//! Not part of the library's interface.

mod certify;
mod each;
mod field;
mod formulas;
mod integral;
mod many;
mod numbers;
mod options;
mod subject;
mod wording;

pub use certify::Terms;
pub use each::Commentary;
#[cfg(feature = "report")]
pub use field::outline_of_field;
pub use field::{
    field_briefly, field_of, field_of_many, restore_field, store_field, warning_on_corners,
    warning_on_field, warnings_on_bodies,
};
pub use formulas::{Formulas, Parameter, Sampling};
pub use integral::{
    Over, integrate_briefly, integrate_formulas, integrate_function, remarks_on_integral,
};
pub use many::{FlatPolygons, Many};
pub use numbers::kernels;
#[cfg(feature = "cli")]
pub(crate) use numbers::warn_of_cancelling;
#[cfg(feature = "cli")]
pub(crate) use options::warning_on_rule;
pub use options::{FitOptions, fit_shared, parse_formula, warning_on_positive, warning_on_shared};
pub use subject::{Request, Subject, registry};
pub use wording::FrontEnd;

/// Something to tell the user.
pub enum Remark {
    /// It may be left unsaid.
    Note(String),
    /// It must be shown.
    Warning(String),
}

/// Hears the remarks.
pub type Listener<'a> = &'a dyn Fn(Remark);
