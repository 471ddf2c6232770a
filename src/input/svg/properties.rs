//! The properties that are understood, and those that cannot change what is filled. All others are refused.

/// Those that are also attributes, and are read or refused by their value.
pub(super) const UNDERSTOOD: [&str; 23] = [
    "display",
    "visibility",
    "opacity",
    "color",
    "fill",
    "fill-opacity",
    "fill-rule",
    "stroke",
    "stroke-dasharray",
    "stroke-opacity",
    "stroke-width",
    "transform",
    "transform-origin",
    "transform-box",
    "clip-path",
    "clip",
    "mask",
    "filter",
    "marker",
    "marker-start",
    "marker-mid",
    "marker-end",
    "mix-blend-mode",
];

/// Those that do nothing to the outermost element but place it on a page.
pub(super) const PLACING: [&str; 2] = ["width", "height"];

const HARMLESS: [&str; 39] = [
    "alignment-baseline",
    "baseline-shift",
    "bottom",
    "box-shadow",
    "box-sizing",
    "buffered-rendering",
    "clip-rule",
    "cursor",
    "direction",
    "dominant-baseline",
    "enable-background",
    "float",
    "image-rendering",
    "inline-size",
    "isolation",
    "kerning",
    "left",
    "letter-spacing",
    "lighting-color",
    "line-height",
    "paint-order",
    "pointer-events",
    "position",
    "right",
    "shape-inside",
    "shape-margin",
    "shape-padding",
    "shape-rendering",
    "shape-subtract",
    "tab-size",
    "top",
    "touch-action",
    "unicode-bidi",
    "user-select",
    "vector-effect",
    "vertical-align",
    "will-change",
    "writing-mode",
    "z-index",
];

/// How the names of whole families of harmless properties start. Inkscape writes the last few.
const HARMLESS_FAMILIES: [&str; 23] = [
    "background",
    "border",
    "color-",
    "flex",
    "flood-",
    "font",
    "glyph-",
    "margin",
    "max-",
    "min-",
    "outline",
    "overflow",
    "padding",
    "stop-",
    "stroke-",
    "text-",
    "transition",
    "white-space",
    "word-",
    "-inkscape-",
    "block-progression",
    "solid-",
    "-webkit-user-",
];

/// Whether a property in a style can be passed over. A custom one matters only through `var()`.
pub(super) fn is_harmless(name: &str) -> bool {
    !UNDERSTOOD.contains(&name)
        && (HARMLESS.contains(&name)
            || HARMLESS_FAMILIES.iter().any(|family| name.starts_with(family)))
}
