//! The page: tera templates, with their LaTeX turned into MathML.

use crate::Result;
use crate::number::rounded;
use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use serde_json::Value;
use std::collections::HashMap;
use tera::{Context, Tera};

macro_rules! templates {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../../report/", $name)))),*] };
}

const TEMPLATES: &[(&str, &str)] = templates![
    "index.html",
    "macros.html",
    "style.css",
    "sections/method.html",
    "sections/classical.html",
    "sections/quadrature-domains.html",
    "sections/corners.html",
    "sections/potentials.html",
    "sections/differences.html",
    "sections/beyond.html",
    "sections/gallery.html",
    "sections/scoreboard.html",
];

/// Replaces `$…$` and `$$…$$` by MathML. This is done to the templates, never to what fills them,
/// so a dollar sign in a user's text stays one.
fn typeset(template: &str, converter: &LatexToMathML) -> Result<String> {
    let (mut out, mut rest) = (String::new(), template);
    while let Some((before, after)) = rest.split_once('$') {
        let (after, end, display) = after
            .strip_prefix('$')
            .map_or((after, "$", MathDisplay::Inline), |after| (after, "$$", MathDisplay::Block));
        let (latex, after) =
            after.split_once(end).ok_or_else(|| error!(File, "a formula is never closed"))?;
        let converted = converter
            .convert_with_local_state(latex, display)
            .map_err(|cause| error!(File, "in `{latex}`: {cause}"))?;
        out.extend([before, "{% raw %}", &converted.mathml, "{% endraw %}"]);
        rest = after;
    }
    Ok(out + rest)
}

/// The filter `n`: a number as HTML, to `digits` significant digits (2 unless told). Whole numbers stay whole.
struct Number;

impl tera::Filter for Number {
    fn filter(&self, value: &Value, arguments: &HashMap<String, Value>) -> tera::Result<Value> {
        let digits = arguments.get("digits").and_then(Value::as_u64).unwrap_or(2) as usize;
        let html = match value.as_f64() {
            None => "–".into(),
            Some(x) if x.fract() == 0.0 && x.abs() < 1e6 => format!("{x}"),
            Some(x) if (1e-3..1e4).contains(&x.abs()) => rounded(x, digits),
            Some(x) => {
                let text = format!("{x:.*e}", digits - 1);
                let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
                let factor = if format!("{x:e}").starts_with("1e") {
                    String::new()
                } else {
                    format!("{mantissa}×")
                };
                format!("<span class=\"number\">{factor}10<sup>{exponent}</sup></span>")
            }
        };
        Ok(html.replace('-', "−").into())
    }

    fn is_safe(&self) -> bool {
        true
    }
}

pub(super) fn render(variables: Value) -> Result<String> {
    let failed = |cause: tera::Error| {
        let causes: Vec<_> =
            std::iter::successors(Some(&cause as &dyn std::error::Error), |cause| cause.source())
                .map(ToString::to_string)
                .collect();
        error!(File, "the report's templates: {}", causes.join(": "))
    };
    let converter = LatexToMathML::new(MathCoreConfig::default())
        .map_err(|_| error!(File, "the typesetter cannot start"))?;
    let typeset = TEMPLATES.iter().map(|&(name, text)| {
        Ok((name, typeset(text, &converter).map_err(|cause| cause.within(name))?))
    });
    let mut tera = Tera::default();
    tera.register_filter("n", Number);
    tera.set_escape_fn(|text| tera::escape_html(text).replace("&#x2F;", "/"));
    tera.add_raw_templates(typeset.collect::<Result<Vec<_>>>()?).map_err(failed)?;
    tera.render("index.html", &Context::from_value(variables).map_err(failed)?).map_err(failed)
}
