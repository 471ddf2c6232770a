//! What an element inherits, and how its own properties change that.

use super::clip::Clip;
use super::ink::Ink;
use super::properties::PLACING;
use super::style::{OwnSetting, OwnSettings};
use super::tokens::{items, written};
use super::values::{css_transform, is_positive, is_translucent, transform};
use crate::input::drawing::FillRule;
use crate::input::pen::Affine;
use crate::input::reading::excerpt;
use crate::{Error, Result};
use cssparser::Token;
use std::rc::Rc;

/// How many custom properties may refer to each other in a row.
const MAX_REFERENCES: usize = 16;

/// The three properties that say whether a fill or a stroke leaves a mark. Each is inherited by itself.
#[derive(Clone)]
pub(super) struct Brush {
    ink: Ink,
    has_opacity: bool,
    is_wide: bool,
}

#[derive(Clone)]
pub(super) struct ElementContext<'p> {
    parent: Option<&'p ElementContext<'p>>,
    /// The element's own settings, among which `var()` looks.
    settings: Rc<OwnSettings>,
    pub transform: Affine,
    pub fill: Brush,
    pub stroke: Brush,
    colour: Ink,
    pub rule: FillRule,
    pub is_visible: bool,
    pub has_markers: bool,
    pub is_dashed: bool,
    /// The id in its own `clip-path`.
    pub clip_id: Option<String>,
    /// Its own clip, and those of the elements around it.
    pub clips: Vec<Clip>,
    /// Whether it or an element around it has an opacity under 1.
    pub is_translucent: bool,
    pub depth: usize,
}

fn unsupported(name: &str, value: &str) -> Error {
    error!(
        File,
        "`{}: {}` may change the shape and is not supported; apply it in your editor, or remove it",
        excerpt(name),
        excerpt(value)
    )
}

impl<'p> ElementContext<'p> {
    pub fn initial() -> Self {
        let brush = |ink| Brush { ink, has_opacity: true, is_wide: true };
        Self {
            parent: None,
            settings: Rc::default(),
            transform: Affine::IDENTITY,
            fill: brush(Ink::black()),
            stroke: brush(Ink::None),
            colour: Ink::black(),
            rule: FillRule::NonZero,
            is_visible: true,
            has_markers: false,
            is_dashed: false,
            clip_id: None,
            clips: vec![],
            is_translucent: false,
            depth: 0,
        }
    }

    /// The ink that `brush` leaves, if any.
    pub fn ink(&self, brush: &Brush) -> Option<Ink> {
        let ink = if brush.ink == Ink::Current { &self.colour } else { &brush.ink };
        (brush.has_opacity && brush.is_wide && *ink != Ink::None).then(|| ink.clone())
    }

    /// The context of a child that has these `settings`, or `None` if it is not displayed.
    pub fn child(&'p self, settings: OwnSettings) -> Result<Option<Self>> {
        let settings = Rc::new(settings);
        let mut child = Self {
            parent: Some(self),
            settings: settings.clone(),
            depth: self.depth + 1,
            clip_id: None,
            ..self.clone()
        };
        let value = |name: &str| {
            settings.get(name).map(|setting| child.resolved(name, &setting.value)).transpose()
        };
        let is_hidden = value("display")?.is_some_and(|text| text.eq_ignore_ascii_case("none"));
        if is_hidden || value("opacity")?.is_some_and(|text| is_positive(&text) == Some(false)) {
            return Ok(None);
        }
        for (name, OwnSetting { value, is_css }) in
            settings.iter().filter(|(name, _)| !name.starts_with("--"))
        {
            let value = child.resolved(name, value)?;
            if &**name == "transform" && !value.eq_ignore_ascii_case("none") {
                let own = if *is_css { css_transform(&value) } else { transform(&value) }?;
                child.transform = self.transform.after(own);
            } else {
                child.set(name, &value).ok_or_else(|| unsupported(name, &value))?;
            }
        }
        Ok(Some(child))
    }

    /// `value`, or what it stands for if it is one `var()`.
    fn resolved(&self, name: &str, value: &str) -> Result<String> {
        let mut text = value.to_owned();
        for _ in 0..MAX_REFERENCES {
            if !text.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("var(")) {
                return Ok(text);
            }
            text = self.referent(&text).ok_or_else(|| unsupported(name, value))?;
        }
        Err(unsupported(name, value))
    }

    /// The value of the custom property that a `var()` names, or else its fallback.
    fn referent(&self, text: &str) -> Option<String> {
        let [call] = &items(text).ok()?[..] else { return None };
        let arguments = items(call.inner).ok()?;
        let mut parts = arguments.splitn(2, |item| item.token == Token::Comma).map(written);
        let variable = parts.next()?;
        let mut scopes = std::iter::successors(Some(self), |context| context.parent);
        let declared = scopes.find_map(|scope| scope.settings.get(variable.as_str()));
        let value = declared.map(|setting| setting.value.to_string()).or_else(|| parts.next());
        Some(value.unwrap_or_else(|| "unset".into()))
    }

    /// Applies one property, unless it or its value is not understood.
    fn set(&mut self, name: &str, text: &str) -> Option<()> {
        let keyword = text.to_lowercase();
        self.is_translucent |= ["opacity", "fill-opacity"].contains(&name) && is_translucent(text);
        match (name, keyword.as_str()) {
            (
                "fill" | "fill-opacity" | "fill-rule" | "stroke" | "stroke-opacity"
                | "stroke-width" | "color" | "visibility" | "display" | "opacity" | "marker"
                | "marker-start" | "marker-mid" | "marker-end" | "stroke-dasharray",
                "inherit" | "unset",
            )
            | ("color", "currentcolor") => {}
            ("fill", "initial") => self.fill.ink = Ink::black(),
            ("fill", _) => self.fill.ink = Ink::parse(text)?,
            ("stroke", _) => self.stroke.ink = Ink::parse(text)?,
            ("color", _) => self.colour = Ink::parse(text)?,
            ("stroke-dasharray", _) => {
                // Only every second length is a gap, unless there is an odd number of them.
                let lengths: Vec<_> = text.split([' ', ',']).filter_map(is_positive).collect();
                let is_gap = |k: usize| k % 2 == 1 || lengths.len() % 2 == 1;
                self.is_dashed =
                    lengths.iter().enumerate().any(|(k, &is_long)| is_long && is_gap(k));
            }
            ("clip-path", _) if keyword.starts_with("url(") => {
                self.clip_id = Some(svgtypes::FuncIRI::from_str(text).ok()?.0.into());
            }
            ("fill-opacity", _) => self.fill.has_opacity = is_positive(text)?,
            ("stroke-opacity", _) => self.stroke.has_opacity = is_positive(text)?,
            ("stroke-width", _) => self.stroke.is_wide = is_positive(text).unwrap_or(true),
            ("fill-rule", "evenodd") => self.rule = FillRule::EvenOdd,
            ("fill-rule", "nonzero" | "initial") => self.rule = FillRule::NonZero,
            ("visibility", "visible" | "initial") => self.is_visible = true,
            ("visibility", "hidden" | "collapse") => self.is_visible = false,
            ("opacity", _) => drop(is_positive(text)?),
            ("display", "inline" | "block" | "inline-block" | "initial" | "flex") => {}
            ("marker" | "marker-start" | "marker-mid" | "marker-end", _) => {
                self.has_markers |= keyword != "none"
            }
            ("transform-origin" | "transform-box", _)
                if !self.settings.contains_key("transform") => {}
            ("transform-origin", "0 0" | "0px 0px") | ("transform-box", "view-box") => {}
            ("mix-blend-mode", "normal") | ("clip", "auto") => {}
            (
                "transform" | "clip-path" | "mask" | "filter" | "animation" | "scale" | "rotate"
                | "translate",
                "none",
            ) => {}
            _ if self.depth == 1 && PLACING.contains(&name) => {}
            _ => return None,
        }
        Some(())
    }
}
