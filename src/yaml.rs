//! The one module that knows serde_yaml, which is archived upstream and may have to be replaced.

use crate::Result;
use serde_json::Value;

/// The parser's time is quadratic in the depth of brackets.
const MAX_BRACKETS: i32 = 200;

/// A YAML document as plain data. A key that appears twice is an error.
pub(crate) fn parse(text: &str) -> Result<Value> {
    let depths = text.bytes().scan(0, |depth, byte| {
        *depth =
            0.max(*depth + i32::from(b"[{".contains(&byte)) - i32::from(b"]}".contains(&byte)));
        Some(*depth)
    });
    ensure!(
        depths.max() <= Some(MAX_BRACKETS),
        Limit,
        "the YAML nests deeper than the limit of {MAX_BRACKETS}"
    );
    let invalid = |cause: &dyn std::fmt::Display| error!(File, "this is not valid YAML: {cause}");
    let document: serde_yaml::Value =
        serde_yaml::from_str(text).map_err(|cause| invalid(&cause))?;
    serde_json::to_value(document).map_err(|cause| invalid(&cause))
}
