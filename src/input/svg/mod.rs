//! The filled shapes of an SVG document, in its own coordinates: y points down and the viewBox is not applied.

mod canvas;
mod clip;
mod context;
mod ink;
mod properties;
mod selector;
mod shapes;
mod style;
mod tokens;
mod values;
mod xml;

use super::drawing::{Paint, Shape};
use super::foreign::other_xml;
use super::pen::{Affine, Pen};
use super::reading::{MAX_NESTING, Reading, excerpt};
use crate::numeric::rounded;
use crate::{Complex64, Error, Result};
use canvas::{Corners, Mark};
use clip::Clip;
use context::ElementContext;
use ink::Ink;
use roxmltree::Node;
use std::collections::HashMap;
use style::Styles;
use xml::{MAX_ELEMENTS, attribute, svg_name};

const SHAPES: [&str; 7] = ["path", "rect", "circle", "ellipse", "polygon", "polyline", "line"];
const GROUPS: [&str; 5] = ["svg", "g", "a", "switch", "use"];
/// What is drawn, but has no outline in the file.
const UNTRACED: [&str; 4] = ["text", "image", "foreignObject", "flowRoot"];
/// What may change the drawing once it is shown.
const DYNAMIC: [&str; 5] = ["script", "animate", "animateTransform", "animateMotion", "set"];
/// Most bytes of attributes and styles that are read, counting each `<use>` of them again.
const MAX_BYTES: usize = 256 << 20;

struct SvgReader<'a, 'r, 'o> {
    styles: Styles,
    ids: HashMap<&'a str, Node<'a, 'a>>,
    marks: Vec<Mark>,
    /// The element that is being cloned.
    cloned: Option<Node<'a, 'a>>,
    visited: usize,
    bytes: usize,
    reading: &'r mut Reading<'o>,
}

pub(super) fn read(text: &str, reading: &mut Reading) -> Result<Vec<Shape>> {
    let document = xml::parse(text)?;
    let root = document.root_element();
    if root.tag_name().name() != "svg" {
        return Err(other_xml(root.tag_name().name()));
    }
    if let Some(name) = root.descendants().filter_map(svg_name).find(|name| DYNAMIC.contains(name))
    {
        reading.remarks.warn(format!("<{name}> is not run, so the shapes are read as they are written; remove it if it does not change them"));
    }
    // Of two elements with one id, the first counts.
    let ids =
        root.descendants().rev().filter_map(|node| Some((attribute(node, "id")?, node))).collect();
    let mut reader = SvgReader {
        styles: Styles::new(root)?,
        ids,
        marks: vec![],
        cloned: None,
        visited: 0,
        bytes: 0,
        reading,
    };
    reader.visit(root, &ElementContext::initial())?;
    let marks = reader.marks;
    if let Some(scale) = millimetres_per_unit(root) {
        reading.remarks.note(format!(
            "coordinates are as written, and on the page one unit is {} mm",
            rounded(scale, 7)
        ));
    }
    canvas::shapes(marks, view_box(root).or_else(|| page(root)), reading)
}

/// The page of a drawing without a viewBox, if it has a width and a height.
fn page(root: Node) -> Option<Corners> {
    let side = |name| values::length(name, attribute(root, name)?).ok();
    Some((Complex64::ZERO, Complex64::new(side("width")?, side("height")?)))
}

/// The scale of a drawing whose page is measured in physical units.
fn millimetres_per_unit(root: Node) -> Option<f64> {
    const MILLIMETRES_PER_PIXEL: f64 = 25.4 / 96.0;
    let is_physical = |width: &&str| {
        ["mm", "cm", "in", "pt", "pc"].iter().any(|unit| width.trim().ends_with(unit))
    };
    attribute(root, "width").filter(is_physical)?;
    let (_, page) = page(root)?;
    let fitted = |(low, high): Corners| (page.re / (high - low).re).min(page.im / (high - low).im);
    Some(MILLIMETRES_PER_PIXEL * view_box(root).map_or(1.0, fitted))
}

fn view_box(root: Node) -> Option<Corners> {
    let svgtypes::ViewBox { x, y, w, h } = attribute(root, "viewBox")?.parse().ok()?;
    Some((Complex64::new(x, y), Complex64::new(x + w, y + h)))
}

fn within(node: Node, cause: Error) -> Error {
    let line = node.document().text_pos_at(node.range().start).row;
    cause.in_part_of_line(format_args!("<{}>", node.tag_name().name()), line as usize)
}

/// Whether an element's conditions hold in every viewer, or in none.
fn is_chosen(node: Node) -> Result<bool> {
    ensure!(
        attribute(node, "systemLanguage").is_none() || UNTRACED.contains(&node.tag_name().name()),
        File,
        "systemLanguage shows it to some viewers only; remove that attribute, or the element"
    );
    Ok(attribute(node, "requiredExtensions").is_none())
}

impl<'a> SvgReader<'a, '_, '_> {
    fn visit(&mut self, node: Node<'a, 'a>, parent: &ElementContext) -> Result<()> {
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
        let Some(name) = svg_name(node).filter(|name| is_drawn(name)) else { return Ok(()) };
        let here = |cause| within(node, cause);
        let context = self.context(node, parent);
        if UNTRACED.contains(&name) {
            if !matches!(context, Ok(None)) {
                self.reading.remarks.warn(format!(
                    "<{name}> is ignored; if it belongs to the domain, convert it to a path"
                ));
            }
            return Ok(());
        }
        let Some(mut context) = context.map_err(here)? else { return Ok(()) };
        if name == "use" {
            let shift = Affine::shift(shapes::point(node, "x", "y").map_err(here)?);
            context.transform = context.transform.after(shift);
        }
        if let Some(id) = &context.clip_id {
            let clip = self.clip(id, context.transform).ok_or_else(|| here(clipped()))?;
            context.clips.push(clip);
        }
        if SHAPES.contains(&name) {
            self.draw(node, &context).map_err(here)
        } else if name == "use" {
            let target = self.target(node).map_err(here)?;
            let outer = self.cloned.replace(target);
            self.visit(target, &context)?;
            self.cloned = outer;
            Ok(())
        } else if name == "switch" {
            for child in node.children().filter(|&child| svg_name(child).is_some_and(is_drawn)) {
                self.visited += 1;
                if is_chosen(child).map_err(|cause| within(child, cause))? {
                    return self.visit(child, &context);
                }
            }
            Ok(())
        } else {
            self.bytes += node.children().count();
            node.children()
                .filter(Node::is_element)
                .try_for_each(|child| self.visit(child, &context))
        }
    }

    /// What `node` passes on, or `None` if it is not displayed.
    fn context<'p>(
        &mut self,
        node: Node<'a, 'a>,
        parent: &'p ElementContext<'p>,
    ) -> Result<Option<ElementContext<'p>>> {
        let settings = self.styles.of(node, self.cloned, &mut self.reading.remarks)?;
        self.bytes += node.attributes().map(|own| own.value().len()).sum::<usize>();
        self.bytes += settings.values().map(|setting| setting.value.len()).sum::<usize>();
        ensure!(
            self.bytes <= MAX_BYTES,
            Limit,
            "with its clones, the SVG is larger than the limit of {} MB; simplify it",
            MAX_BYTES >> 20
        );
        let Some(context) = parent.child(settings)? else { return Ok(None) };
        let is_placed = ["x", "y", "width", "height", "viewBox"]
            .iter()
            .any(|name| attribute(node, name).is_some());
        ensure!(
            !(node.tag_name().name() == "svg" && parent.depth > 0 && is_placed),
            File,
            "a nested viewport moves and clips its content, and is not supported; use a group with a transform"
        );
        Ok(is_chosen(node)?.then_some(context))
    }

    /// The element that a `<use>` clones. A plain `href` wins over XLink's.
    fn target(&self, node: Node<'a, 'a>) -> Result<Node<'a, 'a>> {
        let link = attribute(node, "href")
            .or_else(|| node.attribute(("http://www.w3.org/1999/xlink", "href")));
        let target = link.and_then(|link| self.ids.get(link.trim().strip_prefix('#')?));
        let is_sized = ["width", "height"].iter().any(|name| attribute(node, name).is_some());
        let is_viewport = |name: &str| name == "symbol" || (name == "svg" && is_sized);
        target.copied().filter(|target| !is_viewport(target.tag_name().name())).ok_or_else(|| {
            error!(
                File,
                "it refers to a symbol, a viewport, or nothing in this file; unlink the clone"
            )
        })
    }

    /// The clip path with this `id`, if it is one plain parallelogram.
    fn clip(&mut self, id: &str, transform: Affine) -> Option<Clip> {
        let path = *self.ids.get(id).filter(|&&path| svg_name(path) == Some("clipPath"))?;
        let [shape] = path.children().filter(Node::is_element).take(2).collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let mut top = ElementContext::initial();
        top.transform = transform;
        let around = self.context(path, &top).ok()??;
        let own = self.context(shape, &around).ok()??;
        let is_plain = attribute(path, "clipPathUnits")
            .is_none_or(|units| units == "userSpaceOnUse")
            && svg_name(shape).is_some_and(|name| SHAPES.contains(&name))
            && own.is_visible
            && around.clip_id.is_none()
            && own.clip_id.is_none();
        let mut pen = Pen::new(own.transform);
        shapes::draw(shape, &mut pen).ok().filter(|()| is_plain)?;
        Clip::new(&pen.finish())
    }

    fn draw(&mut self, node: Node<'a, 'a>, context: &ElementContext) -> Result<()> {
        if !context.is_visible {
            return Ok(());
        }
        let ink = context.ink(&context.fill).filter(|_| node.tag_name().name() != "line");
        let is_translucent =
            context.is_translucent || matches!(ink, Some(Ink::Colour { is_translucent: true, .. }));
        let is_white = ink.as_ref().is_some_and(Ink::is_white);
        let is_stroked =
            context.ink(&context.stroke).is_some_and(|border| !(is_white && border.is_white()));
        let fills_view =
            ["width", "height"].iter().all(|name| attribute(node, name) == Some("100%"));
        if fills_view && !is_stroked && (ink.is_none() || (is_white && self.marks.is_empty())) {
            if is_white {
                self.reading.remarks.warn(canvas::doubt_of_page().warning([None; 2]));
            }
            return Ok(());
        }

        let mut pen = Pen::new(context.transform);
        pen.is_dashed = context.is_dashed;
        shapes::draw(node, &mut pen)?;
        self.reading.count(pen.drawn())?;
        if pen.has_snapped {
            self.reading.remarks.changed(
                "an arc whose radii fit its chord but for rounding is taken for half an ellipse",
            );
        }
        let strokes = pen.finish();
        let mut pieces = strokes.iter().flat_map(|stroke| &stroke.pieces);
        if !pieces.all(|piece| context.clips.iter().all(|clip| clip.holds(piece))) {
            return Err(clipped());
        }
        if context.has_markers {
            self.reading.remarks.warn("markers, such as arrowheads, are ignored; if they belong to the domain, convert them to paths");
        }
        let fill = ink.map(|ink| self.paint(ink)).transpose()?.map(|paint| (paint, context.rule));
        if !strokes.is_empty() {
            self.marks.push(Mark { strokes, fill, is_stroked, is_translucent });
        }
        Ok(())
    }

    fn paint(&mut self, ink: Ink) -> Result<Paint> {
        let id = match ink {
            Ink::Server(id) => id,
            Ink::Colour { name, is_white: false, .. } => return Ok(Paint::Other(name)),
            _ => return Ok(Paint::White),
        };
        let server = self.ids.get(id.as_str()).and_then(|&server| svg_name(server));
        ensure!(
            server.is_some_and(|name| name == "pattern" || name.ends_with("Gradient")),
            File,
            "its fill url(#{}) is no gradient or pattern of this file; give it a plain colour",
            excerpt(&id)
        );
        self.reading.remarks.warn("a shape with a gradient or a pattern counts in full, even where that is transparent; give it a plain colour if that is right");
        Ok(Paint::Other(id))
    }
}

fn clipped() -> Error {
    error!(
        File,
        "a clip-path is read only if it is a rectangle that cuts nothing; apply it in your editor, or remove it"
    )
}

fn is_drawn(name: &str) -> bool {
    SHAPES.contains(&name) || GROUPS.contains(&name) || UNTRACED.contains(&name)
}
