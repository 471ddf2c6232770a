//! SVG's styles and strokes, against exact areas.

use crate::tables::{assert_areas, assert_errors, assert_warnings};
use aaa_cubature::input::Outline;
use std::f64::consts::PI;

/// Squares of area 1 and 4. The second is in a group, and `{}` is among its attributes.
fn squares(css: &str, attributes: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:e="urn:editor"><style>{css}</style><rect width="1" height="1"/><g id="g"><rect class="a b" x="5" width="2" height="2" {attributes}/></g></svg>"#
    )
}

fn check<T: Copy>(assert: fn(&[(&str, T)]), cases: &[(&str, &str, T)]) {
    cases
        .iter()
        .for_each(|&(css, attributes, wanted)| assert(&[(&squares(css, attributes), wanted)]));
}

#[test]
fn the_cascade_is_followed() {
    check(
        assert_areas,
        &[
            ("", r#"style="--tone:red; font:12px 'a;b'; /* c */ FILL : NONE""#, 1.0),
            (":root{--ink:none} .a{fill:var(--ink,red)}", "", 1.0),
            (".a{fill:var(--ink,red)}", "", 5.0),
            ("@font-face{src:url(a)} @media screen{rect+g>[class~=b]{display:none}}", "", 1.0),
            ("@media print{.a{display:none}} .a:hover{display:none}", "", 5.0),
            ("#g .a{fill:none} .a.b{fill:red}", "", 1.0),
            (".a{fill:none!important}", r#"style="fill:red""#, 1.0),
            ("g{fill-opacity:0}", r#"fill-opacity="50%""#, 5.0),
            ("g{fill-opacity:0}", r#"fill="red""#, 1.0),
            ("g{visibility:hidden}", r#"visibility="visible""#, 5.0),
            ("g{color:transparent}", r#"fill="currentColor""#, 1.0),
            ("", r#"opacity="0%""#, 1.0),
            ("", r#"e:rx="1" e:fill="none" e:transform="scale(9)""#, 5.0),
            (
                ".a{transform:translate(0.5in,0) rotate(0.25turn) scaleX(3)}",
                r#"transform="scale(7)""#,
                13.0,
            ),
            ("li:nth-child(2){font-size:2em}", "", 5.0),
        ],
    );
}

#[test]
fn what_is_not_understood_is_refused_by_name() {
    check(
        assert_errors,
        &[
            (".a{width:3px}", "", "width"),
            (".a{d:path('M0 0')}", "", "`d:"),
            ("", r#"style="zoom:2""#, "zoom"),
            ("", r#"filter="url(#f)""#, "filter"),
            ("", r#"style="transform:scale(2);transform-origin:center""#, "transform-origin"),
            ("", r#"style="transform:translate(5,0)""#, "translate(5,0)"),
            ("", r#"fill-rule="even-odd""#, "even-odd"),
            ("", r#"fill="url(#gone)""#, "#gone"),
            ("", r#"systemLanguage="de""#, "systemLanguage"),
            ("rect:not(.a){fill:none}", "", ":not(.a)"),
            ("@media (min-width:9px){.a{fill:none}}", "", "@media"),
            ("@import 'more.css';", "", "@import"),
            ("g{.a{fill:none}}", "", ".a{fill:none}"),
        ],
    );
    assert_errors(&[
        (r#"<?xml-stylesheet href="a.css"?><svg><circle r="1"/></svg>"#, "xml-stylesheet"),
        (r#"<svg><svg height="1"><circle r="9"/></svg></svg>"#, "nested viewport"),
    ]);
}

#[test]
fn structure_is_followed() {
    let chain = format!(
        "<svg><style>x {}circle{{fill:none}}</style>{}<circle r='1'/>{}</svg>",
        "g ".repeat(25),
        "<g>".repeat(50),
        "</g>".repeat(50)
    );
    assert_areas(&[
        (
            "<svg><defs><circle id='c' r='1'/><circle id='c' r='2'/></defs><use href='#c'/></svg>",
            PI,
        ),
        (
            "<svg><switch><title/><g requiredExtensions='x'><circle r='2'/></g><circle r='1'/><circle r='3'/></switch></svg>",
            PI,
        ),
        ("<!DOCTYPE svg [<!ENTITY s 'fill:red'>]><svg><circle r='1' style='&s;'/></svg>", PI),
        (
            &format!(
                "<svg><desc>{}</desc><!-- {} --><circle r='1'/></svg>",
                "<b/>a".repeat(999),
                "<g>".repeat(999)
            ),
            PI,
        ),
        (&chain, PI),
    ]);
    assert_warnings(&[
        ("<svg><path fill='#fff' d='M-5-5H5V5H-5z'/><circle r='1'/></svg>", "taken for the page"),
        (
            "<svg><rect width='100%' height='100%' fill='#fff'/><circle r='1'/></svg>",
            "taken for the page",
        ),
        ("<svg fill='white' stroke='red'><circle r='2'/><circle r='1'/></svg>", "is no hole"),
        ("<svg><circle r='2' opacity='.1'/><circle r='1'/></svg>", "is no hole"),
        ("<svg><circle r='1'/><circle r='1' cx='5' fill='white'/></svg>", "white shapes"),
        ("<svg><circle r='1'/><circle r='5' fill='none' stroke='red'/></svg>", "without fill"),
        ("<svg><circle r='1'/><circle r='1' cx='1' fill='red'/></svg>", "different colours"),
        ("<svg viewBox='0 0 5 5'><circle r='1'/></svg>", "viewBox"),
        ("<svg><circle r='1'><set attributeName='r' to='2'/></circle></svg>", "<set>"),
        ("<svg><circle r='1'/><text>A</text></svg>", "<text>"),
    ]);
    assert_errors(&[(
        "<svg><circle r='1'/><circle r='1' cx='1' fill='white'/></svg>",
        "ambiguous",
    )]);
}

#[test]
fn loose_strokes_are_chained() {
    let drawing = |more: &str| {
        format!(
            "<svg stroke='red' fill='none'><line x2='4'/><path d='M0 2H4'/><path d='M4 2A1 1 0 0 0 4 0'/>{more}</svg>"
        )
    };
    assert_areas(&[
        (&drawing("<polyline points='0 0 -1 1 0 2'/>"), 9.0 + PI / 2.0),
        (&drawing("<line y2='2'/><line y1='2'/><circle cx='2' cy='1' r='.5'/>"), 8.0 + PI / 4.0),
        (&drawing("<line y2='2'/><path stroke='none' d='M-9-9H9V9H-9z'/>"), 8.0 + PI / 2.0),
    ]);
    assert_warnings(&[
        (&drawing("<line y2='2'/><path d='M-3 1H9'/>"), "bound nothing"),
        (&drawing("<line y2='1.99999'/>"), "small gaps"),
        (&drawing("<line y2='2'/><line x2='4' y2='2'/>"), "faces"),
        (&drawing("<line y2='2'/><circle cx='2' cy='1' r='.5' stroke-dasharray='2 1'/>"), "dashed"),
    ]);
    assert_errors(&[(
        &drawing("<line y2='1.9'/><circle cx='2' cy='1' r='.5'/>"),
        "gap of 0.1 between strokes that end at (0, 2) and (0, 1.9)",
    )]);
}

#[test]
fn new_colours_idle_clips_clones_and_pages_are_read() {
    let clipped = |side: u32| {
        format!(
            "<svg><clipPath id='c'><rect x='-2' y='-2' width='{side}' height='4'/></clipPath><g clip-path='url(#c)' transform='rotate(30)'><circle r='1'/></g></svg>"
        )
    };
    for colour in [
        "color(display-p3 .5 .5 .5)",
        "oklch(60% .1 20 / 80%)",
        "color-mix(in srgb, red 20%, blue)",
    ] {
        assert_areas(&[(
            &format!(
                "<svg><circle r='1' fill='{colour}'/><circle r='5' fill='lab(50 0 0 / 0)'/></svg>"
            ),
            PI,
        )]);
    }
    assert_areas(&[(&clipped(3), PI)]);
    assert_errors(&[
        (&clipped(2), "clip-path"),
        ("<svg><circle r='2'/><circle r='1' fill='oklab(1 0 0)'/></svg>", "ambiguous"),
    ]);
    let clone = "<svg><style>.off circle{display:none}</style><g class='off'><circle id='a' r='1'/></g><use href='#a'/></svg>";
    crate::strokes::assert_read(clone, PI, "clone");
    assert_warnings(&[(
        "<svg width='3' height='5'><rect width='30' height='2'/></svg>",
        "beyond the page",
    )]);
    let sheet = Outline::parse(
        "<svg width='5cm' height='5cm' viewBox='0 0 200 200'><rect width='3' height='2'/></svg>",
    );
    assert!(sheet.unwrap().notes().concat().contains("0.25 mm"));
}
