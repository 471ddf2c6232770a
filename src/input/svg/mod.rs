//! The filled shapes of an SVG document, in its own coordinates: y points down and the viewBox is not applied.

mod path;
mod shapes;
mod style;

use super::fill::{FillRule, Shape};
use super::{MAX_NESTING, check_vertices};
use crate::Result;
use path::{Affine, Pen};
use roxmltree::{Document, Node, ParsingOptions};
use std::collections::HashMap;
use style::Styles;

/// Most elements that are visited, counting each `<use>` of one again.
const MAX_ELEMENTS: usize = 500_000;

/// What an element inherits.
#[derive(Clone)]
struct Context {
    transform: Affine,
    paint: String,
    rule: FillRule,
    visible: bool,
    depth: usize,
}

struct Reader<'a> {
    styles: Styles<'a>,
    ids: HashMap<&'a str, Node<'a, 'a>>,
    filled: Vec<Shape>,
    /// Closed shapes with no fill, which stand in if nothing is filled.
    outlines: Vec<super::fill::Ring>,
    ignored: usize,
    visited: usize,
    vertices: usize,
}

pub(super) fn read(text: &str, notes: &mut Vec<String>) -> Result<Vec<Shape>> {
    check_depth(text)?;
    let options = ParsingOptions {
        allow_dtd: true,
        nodes_limit: 4 * MAX_ELEMENTS as u32,
        ..ParsingOptions::default()
    };
    let document = Document::parse_with_options(text.trim_end_matches('\u{1a}'), options)
        .map_err(|cause| error!(File, "this is not valid SVG: {cause}"))?;
    let root = document.root_element();
    ensure!(
        root.tag_name().name() == "svg",
        File,
        "this XML is not SVG: its root element is not <svg>"
    );
    let ids = root.descendants().filter_map(|node| Some((node.attribute("id")?, node))).collect();
    let mut reader = Reader {
        styles: Styles::new(root),
        ids,
        filled: vec![],
        outlines: vec![],
        ignored: 0,
        visited: 0,
        vertices: 0,
    };
    reader.visit(
        root,
        &Context {
            transform: Affine::IDENTITY,
            paint: style::colour("black"),
            rule: FillRule::NonZero,
            visible: true,
            depth: 0,
        },
    )?;
    if reader.filled.is_empty() {
        ensure!(
            !reader.outlines.is_empty(),
            File,
            "the SVG has no filled or closed shape; convert text and strokes to paths"
        );
        notes.push("nothing is filled, so the closed outlines are used".into());
        reader.filled.push(Shape {
            rings: std::mem::take(&mut reader.outlines),
            rule: FillRule::EvenOdd,
            paint: String::new(),
        });
    }
    if let ignored @ 1.. = reader.ignored + reader.outlines.len() {
        notes.push(format!("text, images and shapes without fill are ignored ({ignored})"));
    }
    Ok(reader.filled)
}

/// Refuses deep nesting before the parser, which recurses, meets it.
fn check_depth(text: &str) -> Result<()> {
    let mut depth = 0_usize;
    for tag in text.split('<').skip(1) {
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with(['!', '?']) && !tag.trim_end().ends_with("/>") {
            depth += 1;
        }
        ensure!(
            depth <= 4 * MAX_NESTING,
            Limit,
            "the SVG nests deeper than the limit of {MAX_NESTING}; flatten its groups"
        );
    }
    Ok(())
}

impl<'a> Reader<'a> {
    fn visit(&mut self, node: Node<'a, 'a>, parent: &Context) -> Result<()> {
        let name = node.tag_name().name();
        let here = |cause: crate::Error| {
            cause.within(format_args!(
                "line {}, <{name}>",
                node.document().text_pos_at(node.range().start).row
            ))
        };
        self.visited += 1;
        ensure!(
            parent.depth <= MAX_NESTING,
            Limit,
            "the SVG nests deeper than the limit of {MAX_NESTING}, or a <use> refers to itself"
        );
        ensure!(
            self.visited <= MAX_ELEMENTS,
            Limit,
            "the SVG has more than the limit of {MAX_ELEMENTS} elements"
        );
        let is_ours = node.tag_name().namespace().is_none_or(|space| space.ends_with("/2000/svg"));
        let is_shape = ["path", "rect", "circle", "ellipse", "polygon", "polyline"].contains(&name);
        self.ignored += usize::from(["text", "image", "line"].contains(&name));
        let is_group = ["svg", "g", "a", "switch", "use"].contains(&name);
        if !is_ours || !(is_shape || is_group) {
            return Ok(());
        }
        let Some(mut context) = self.context(node, parent).map_err(here)? else {
            return Ok(());
        };
        if is_shape && context.visible {
            let mut pen = Pen::new(context.transform);
            shapes::draw(node, &mut pen).map_err(here)?;
            let (rings, closed): (Vec<_>, Vec<bool>) = pen.finish().into_iter().unzip();
            self.vertices += rings.iter().map(super::fill::Ring::vertices).sum::<usize>();
            check_vertices(self.vertices)?;
            if context.paint == "none" {
                self.outlines.extend(
                    rings
                        .into_iter()
                        .zip(closed)
                        .filter_map(|(ring, closed)| closed.then_some(ring)),
                );
            } else if !rings.is_empty() {
                self.filled.push(Shape { rings, rule: context.rule, paint: context.paint });
            }
        } else if name == "use" {
            let link = node
                .attributes()
                .find(|attribute| attribute.name() == "href")
                .and_then(|attribute| attribute.value().strip_prefix('#'));
            let target = link
                .and_then(|id| self.ids.get(id))
                .filter(|target| target.tag_name().name() != "symbol");
            let target = *target.ok_or_else(|| {
                here(error!(
                    File,
                    "it refers to a symbol, or to nothing in this file; unlink the clone"
                ))
            })?;
            context.transform = context
                .transform
                .after(Affine::shift(shapes::point(node, "x", "y").map_err(here)?));
            self.visit(target, &context)?;
        } else if is_group {
            let children = node.children().filter(|child| {
                child.is_element()
                    && (name != "switch" || child.tag_name().name() != "foreignObject")
            });
            for child in children.take(if name == "switch" { 1 } else { usize::MAX }) {
                self.visit(child, &context)?;
            }
        }
        Ok(())
    }

    /// What `node` passes on, or `None` if it is not displayed.
    fn context(&self, node: Node<'a, 'a>, parent: &Context) -> Result<Option<Context>> {
        let style = self.styles.of(node);
        let is_nil = |name: &str| style.get(name).is_some_and(|value| value.parse() == Ok(0.0));
        if style.get("display") == Some(&"none") || is_nil("opacity") {
            return Ok(None);
        }
        for name in ["clip-path", "mask", "transform-origin"] {
            ensure!(
                style.get(name).is_none_or(|&value| value == "none"),
                File,
                "{name} changes the shape and is not supported; apply it in your editor, or remove it"
            );
        }
        let placed = ["x", "y", "viewBox"].iter().any(|&name| node.has_attribute(name));
        ensure!(
            !(node.tag_name().name() == "svg" && parent.depth > 0 && placed),
            File,
            "a nested viewport is not supported; use a group with a transform"
        );
        let own = style
            .get("transform")
            .filter(|&&text| text != "none")
            .map_or(Ok(Affine::IDENTITY), |text| Affine::parse(text))?;
        Ok(Some(Context {
            transform: parent.transform.after(own),
            paint: if is_nil("fill-opacity") {
                "none".into()
            } else {
                style.get("fill").map_or_else(|| parent.paint.clone(), |paint| style::colour(paint))
            },
            rule: style.get("fill-rule").map_or(parent.rule, |&rule| {
                if rule == "evenodd" { FillRule::EvenOdd } else { FillRule::NonZero }
            }),
            visible: style
                .get("visibility")
                .map_or(parent.visible, |&visibility| visibility == "visible"),
            depth: parent.depth + 1,
        }))
    }
}
