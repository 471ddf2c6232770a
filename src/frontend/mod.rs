//! What the command and the Python package share. Not part of the library's interface.

mod subject;

pub use subject::{Listener, Remark, Request, Subject, certify_file, read_rule, registry};
