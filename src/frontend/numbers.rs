//! Numbers that are given as formulas, and whose digits may have cancelled.

use super::{Listener, Remark};
use crate::numeric::interval::Computed;
use crate::plugin::Registry;
use crate::{Antiderivative, Result};

/// Warns of the first of the `numbers` of something with this `name` that has lost digits. Whether they matter depends on its use.
pub(crate) fn warn_of_cancelling(name: &str, numbers: &[Computed], tell: Listener) {
    if let Some(doubt) = numbers.iter().find_map(|number| number.doubt(0.0)) {
        tell(Remark::Warning(format!("{name}: {doubt}")));
    }
}

/// The kernels with these `names`, which may give parameters.
pub fn kernels(
    names: &[String],
    registry: &Registry,
    tell: Listener,
) -> Result<Vec<Box<dyn Antiderivative>>> {
    let named = |name: &String| {
        let (kernel, parameters) = registry.kernel_with_parameters(name)?;
        warn_of_cancelling(name, &parameters, tell);
        Ok(kernel)
    };
    names.iter().map(named).collect()
}
