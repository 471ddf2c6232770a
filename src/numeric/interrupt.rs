//! A way for a host, such as Python, to end long work early.

use crate::Result;
use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

thread_local! {
    static FLAG: RefCell<Option<Arc<AtomicBool>>> = const { RefCell::new(None) };
}

/// From now on, work on this thread ends soon after `flag` is set. What it then returns means nothing.
pub fn watch(flag: Arc<AtomicBool>) {
    FLAG.set(Some(flag));
}

/// Whether this thread's flag is set.
pub fn is_requested() -> bool {
    FLAG.with_borrow(|flag| flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)))
}

pub(crate) fn check() -> Result<()> {
    ensure!(!is_requested(), Limit as Interrupted, "the work was interrupted");
    Ok(())
}
