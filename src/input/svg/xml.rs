//! Parses XML, having first made sure that it cannot exhaust the stack or the memory.

use crate::Result;
use crate::input::reading::MAX_NESTING;
use roxmltree::{Document, Node, ParsingOptions};

/// Most elements that are visited, counting each `<use>` of one again.
pub(super) const MAX_ELEMENTS: usize = 500_000;
/// Most text that entities may stand for.
const MAX_EXPANSION: usize = 32 << 20;
/// The parser's time is quadratic in the number of entities, and of one element's attributes.
const MAX_ENTITIES: usize = 256;
const MAX_ATTRIBUTES: usize = 256;
/// Each attribute takes a hundred bytes of memory.
const MAX_ALL_ATTRIBUTES: usize = 8 * MAX_ELEMENTS;
/// The parser keeps a list of the namespaces for each element that declares one.
const MAX_NAMESPACES: usize = 100_000;

pub(super) fn parse(text: &str) -> Result<Document<'_>> {
    check_entities(text)?;
    check_tags(text)?;
    let nodes_limit = 4 * MAX_ELEMENTS as u32;
    let options = ParsingOptions { allow_dtd: true, nodes_limit, ..ParsingOptions::default() };
    Document::parse_with_options(text, options)
        .map_err(|cause| error!(File, "this is not valid SVG").with_source(cause))
}

/// The name of `node` if it is an element of SVG, and not of an editor's own namespace.
pub(super) fn svg_name<'a>(node: Node<'a, 'a>) -> Option<&'a str> {
    let is_ours = node.tag_name().namespace().is_none_or(|space| space.ends_with("/2000/svg"));
    (node.is_element() && is_ours).then(|| node.tag_name().name())
}

/// An attribute of SVG's own. One of another namespace may have the same local name.
pub(super) fn attribute<'a>(node: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    let mut own = node.attributes().filter(|attribute| attribute.namespace().is_none());
    own.find(|attribute| attribute.name() == name).map(|attribute| attribute.value())
}

/// Editors declare entities for namespaces and styles. Those are plain text, so what they expand to
/// can be counted beforehand.
fn check_entities(text: &str) -> Result<()> {
    let mut lengths = std::collections::HashMap::new();
    for (count, (at, mark)) in text.match_indices("<!ENTITY").enumerate() {
        let declaration = text[at + mark.len()..].trim_start().trim_start_matches('%');
        let Some(open) = declaration.find(['"', '\'']) else { break };
        let value = declaration[open + 1..].split(&declaration[open..=open]).next().unwrap_or("");
        let name = declaration[..open].split_whitespace().next().unwrap_or("");
        let is_builtin = |rest: &str| {
            ["#", "amp;", "quot;", "apos;", "lt;", "gt;"].iter().any(|own| rest.starts_with(own))
        };
        ensure!(
            count < MAX_ENTITIES
                && !value.contains('<')
                && value.split('&').skip(1).all(is_builtin),
            Limit,
            "XML entities are read up to a limit of {MAX_ENTITIES}, and only if they hold no elements and no other entities; save the file as plain SVG"
        );
        *lengths.entry(name).or_insert(0) += value.len();
    }
    let references =
        text.split('&').skip(1).filter_map(|rest| lengths.get(rest.split(';').next()?));
    ensure!(
        lengths.is_empty() || references.sum::<usize>() <= MAX_EXPANSION,
        Limit,
        "the XML entities expand to more than the limit of {} MB; save the file as plain SVG",
        MAX_EXPANSION >> 20
    );
    Ok(())
}

/// Counts depth and attributes before the parser, which recurses, meets them.
fn check_tags(text: &str) -> Result<()> {
    const SKIPPED: [(&str, &str); 3] = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
    let mut depth = 0_usize;
    let mut all_attributes = 0;
    let mut rest = text;
    while let Some((_, tag)) = rest.split_once('<') {
        if let Some((inner, end)) =
            SKIPPED.iter().find_map(|(start, end)| Some((tag.strip_prefix(start)?, end)))
        {
            rest = inner.split_once(end).map_or("", |(_, after)| after);
            continue;
        }
        let mut quote = None;
        let mut attributes = 0;
        let ends_tag = |byte: u8| {
            match quote {
                Some(open) => quote = (byte != open).then_some(open),
                None if b"\"'".contains(&byte) => {
                    (quote, attributes) = (Some(byte), attributes + 1)
                }
                None => return byte == b'>' || byte == b'[',
            }
            false
        };
        let end = tag.bytes().position(ends_tag).unwrap_or(tag.len());
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with('!') && !tag[..end].ends_with('/') {
            depth += 1;
        }
        all_attributes += attributes;
        ensure!(
            depth <= 4 * MAX_NESTING,
            Limit,
            "the SVG nests deeper than the limit of {MAX_NESTING}; flatten its groups"
        );
        ensure!(
            attributes <= MAX_ATTRIBUTES && all_attributes <= MAX_ALL_ATTRIBUTES,
            Limit,
            "the SVG has more than the limit of {MAX_ATTRIBUTES} attributes on an element, or {MAX_ALL_ATTRIBUTES} in all; save it as plain SVG"
        );
        rest = &tag[end..];
    }
    ensure!(
        text.matches("xmlns:").count() <= MAX_NAMESPACES,
        Limit,
        "the SVG declares more than the limit of {MAX_NAMESPACES} namespaces; save it as plain SVG"
    );
    Ok(())
}
