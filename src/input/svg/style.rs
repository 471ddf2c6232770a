//! The properties of an element, from its attributes, the style sheets and its `style`.

use roxmltree::Node;
use simplecss::{AttributeOperator, DeclarationTokenizer, PseudoClass, StyleSheet};
use std::collections::HashMap;

pub(super) struct Styles<'a>(StyleSheet<'a>);

impl<'a> Styles<'a> {
    pub fn new(root: Node<'a, 'a>) -> Self {
        let mut sheet = StyleSheet::new();
        let sheets = root.descendants().filter(|node| node.tag_name().name() == "style");
        sheets
            .flat_map(|node| node.children())
            .filter_map(|child| child.text())
            .for_each(|text| sheet.parse_more(text));
        Self(sheet)
    }

    /// The properties that `node` sets itself. Later sources win, and `!important` over all.
    pub fn of(&self, node: Node<'a, 'a>) -> HashMap<&'a str, &'a str> {
        let matching = self
            .0
            .rules
            .iter()
            .filter(|rule| rule.selector.matches(&Element(node)))
            .flat_map(|rule| rule.declarations.iter().copied());
        let mut declared: Vec<_> = matching
            .chain(DeclarationTokenizer::from(node.attribute("style").unwrap_or("")))
            .collect();
        declared.sort_by_key(|declaration| declaration.important);
        let attributes = node.attributes().map(|attribute| (attribute.name(), attribute.value()));
        let all = attributes
            .chain(declared.iter().map(|declaration| (declaration.name, declaration.value)));
        all.map(|(name, value)| (name, value.trim()))
            .filter(|&(_, value)| value != "inherit")
            .collect()
    }
}

/// One spelling for each paint, and `none` for one that leaves no mark.
pub(super) fn colour(paint: &str) -> String {
    match if paint == "currentColor" { "black" } else { paint }.parse::<svgtypes::Color>() {
        Ok(colour) if colour.alpha == 0 => "none".into(),
        Ok(colour) => format!("{colour:?}"),
        Err(_) => paint.to_lowercase(),
    }
}

struct Element<'a>(Node<'a, 'a>);

impl simplecss::Element for Element<'_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Self)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Self)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.0.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        matches!(class, PseudoClass::FirstChild) && self.0.prev_sibling_element().is_none()
    }
}
