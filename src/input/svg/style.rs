//! The cascade: the properties of an element, from its attributes, the style sheets and its `style`.

use super::properties::{UNDERSTOOD, is_harmless};
use super::selector::Selector;
use super::tokens::{Item, items, trimmed, written};
use super::xml::{attribute, svg_name};
use crate::Result;
use crate::input::reading::{Remarks, excerpt};
use cssparser::Token;
use roxmltree::Node;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Most tests of selectors and copies of values: a few seconds.
const MAX_WORK: usize = 30_000_000;
const MAX_RULES: usize = 100_000;
/// At-rules that style nothing by themselves.
const INERT: [&str; 7] = [
    "charset",
    "font-face",
    "keyframes",
    "-webkit-keyframes",
    "page",
    "namespace",
    "color-profile",
];
const AS_ATTRIBUTES: &str = "remove it, or save the file with its styles as attributes";

#[derive(Clone)]
struct Declaration {
    name: Rc<str>,
    value: Rc<str>,
    is_important: bool,
}

/// A property that an element sets itself.
pub(super) struct OwnSetting {
    pub value: Rc<str>,
    /// Whether it is from CSS, whose transforms have units, and not from an attribute.
    pub is_css: bool,
}

pub(super) type OwnSettings = BTreeMap<Rc<str>, OwnSetting>;

#[derive(Default)]
pub(super) struct Styles {
    /// In the order in which they override each other.
    rules: Vec<(Selector, Rc<[Declaration]>)>,
    work: usize,
}

impl Styles {
    pub fn new<'a>(root: Node<'a, 'a>) -> Result<Self> {
        let mut styles = Self::default();
        for node in root.document().descendants() {
            let is_link =
                node.tag_name().name() == "link" && attribute(node, "rel") == Some("stylesheet");
            ensure!(
                !is_link
                    && node.pi().is_none_or(|instruction| instruction.target != "xml-stylesheet"),
                File,
                "the style sheet that xml-stylesheet or <link> names is in another file, which is not read; {AS_ATTRIBUTES}"
            );
            let is_css = || {
                attribute(node, "type")
                    .is_none_or(|kind| kind.is_empty() || kind.eq_ignore_ascii_case("text/css"))
            };
            if node.tag_name().name() == "style" && is_css() {
                ensure!(
                    svg_name(node).is_some(),
                    File,
                    "a <style> of another namespace is not read; {AS_ATTRIBUTES}"
                );
                let text: String = node
                    .children()
                    .filter(Node::is_text)
                    .filter_map(|child| child.text())
                    .collect();
                styles.add_media(attribute(node, "media").unwrap_or(""), &text, 0)?;
            }
        }
        styles.rules.sort_by_key(|(selector, _)| selector.specificity);
        Ok(styles)
    }

    /// Adds the rules of `sheet` if they are for a plain screen.
    fn add_media(&mut self, query: &str, sheet: &str, depth: usize) -> Result<()> {
        const DEEPEST: usize = 8;
        let query = query.to_lowercase().replace(char::is_whitespace, "");
        let applies = |one: &str| match one.trim_start_matches("only") {
            "" | "all" | "screen" | "(prefers-color-scheme:light)" => Some(true),
            "print" | "speech" | "(prefers-color-scheme:dark)" => Some(false),
            _ => None,
        };
        let verdicts: Vec<Option<bool>> = query.split(',').map(applies).collect();
        ensure!(depth < DEEPEST, Limit, "@media nests deeper than the limit of {DEEPEST}");
        if verdicts.contains(&Some(true)) {
            return self.add_sheet(sheet, depth + 1);
        }
        if verdicts.contains(&None) {
            let known = self.rules.len();
            self.add_sheet(sheet, depth + 1)?;
            ensure!(
                self.rules.len() == known,
                File,
                "what @media {} selects depends on the viewer; {AS_ATTRIBUTES}",
                excerpt(&query)
            );
        }
        Ok(())
    }

    fn add_sheet(&mut self, sheet: &str, depth: usize) -> Result<()> {
        let all = items(sheet)?;
        let mut rest = trimmed(&all);
        while let Some(first) = rest.first() {
            let keyword = match &first.token {
                Token::AtKeyword(name) => Some(name.to_lowercase()),
                _ => None,
            };
            let ends = |item: &Item| {
                item.token == Token::CurlyBracketBlock
                    || (keyword.is_some() && item.token == Token::Semicolon)
            };
            let end = rest.iter().position(ends).unwrap_or(rest.len());
            let (prelude, block) = (&rest[..end], rest.get(end).map_or("", |item| item.inner));
            match keyword.as_deref() {
                None => self.add_rule(prelude, block)?,
                Some("media") => self.add_media(&written(&prelude[1..]), block, depth)?,
                Some(name) => ensure_inert(name, prelude)?,
            }
            rest = trimmed(rest.get(end + 1..).unwrap_or_default());
        }
        Ok(())
    }

    fn add_rule(&mut self, selectors: &[Item], block: &str) -> Result<()> {
        let declarations: Rc<[Declaration]> = declarations(block)?.into();
        if declarations.is_empty() {
            return Ok(());
        }
        for one in selectors.split(|item| item.token == Token::Comma) {
            let selector = Selector::parse(one).ok_or_else(|| {
                error!(
                    File,
                    "the CSS selector `{}` is not supported; {AS_ATTRIBUTES}",
                    excerpt(&written(one))
                )
            })?;
            self.rules.push((selector, declarations.clone()));
        }
        ensure!(
            self.rules.len() <= MAX_RULES,
            Limit,
            "the CSS has more than the limit of {MAX_RULES} rules; remove those that are not used"
        );
        Ok(())
    }

    /// What `node` sets itself, but for harmless properties. Later sources win, and `!important` over all.
    pub fn of<'a>(
        &mut self,
        node: Node<'a, 'a>,
        top: Option<Node>,
        remarks: &mut Remarks,
    ) -> Result<OwnSettings> {
        let mut declared = vec![];
        for (selector, declarations) in &self.rules {
            if selector.matches(node, top, &mut self.work) {
                self.work += 8 * declarations.len();
                declared.extend(declarations.iter().cloned());
            } else if top.is_some()
                && !declarations.is_empty()
                && selector.matches(node, None, &mut self.work)
            {
                remarks.warn("a CSS rule applies to an element but not to its clone, as in SVG 2, though some viewers apply it to both; unlink the clone");
            }
            ensure!(
                self.work <= MAX_WORK,
                Limit,
                "matching the CSS takes more than the limit of {MAX_WORK} steps; save the file with its styles as attributes"
            );
        }
        declared.extend(declarations(attribute(node, "style").unwrap_or(""))?);
        declared.sort_by_key(|declaration| declaration.is_important);
        let presented = (node.attributes())
            .filter(|own| {
                own.namespace().is_none()
                    && UNDERSTOOD.contains(&own.name())
                    && !own.value().trim().is_empty()
            })
            .map(|own| {
                (own.name().into(), OwnSetting { value: own.value().trim().into(), is_css: false })
            });
        let styled = declared
            .into_iter()
            .map(|one| (one.name, OwnSetting { value: one.value, is_css: true }));
        let mut settings = OwnSettings::new();
        settings.extend(presented.chain(styled));
        Ok(settings)
    }
}

fn ensure_inert(name: &str, prelude: &[Item]) -> Result<()> {
    // Drawing programs import their web fonts.
    let imports_font = name == "import" && written(prelude).contains("fonts.");
    ensure!(
        INERT.contains(&name) || imports_font,
        File,
        "the CSS rule @{} is not supported; {AS_ATTRIBUTES}",
        excerpt(name)
    );
    Ok(())
}

/// The declarations of a block that may matter.
fn declarations(block: &str) -> Result<Vec<Declaration>> {
    let mut found = vec![];
    for one in items(block)?.split(|item| item.token == Token::Semicolon).map(trimmed) {
        let Some((first, rest)) = one.split_first() else { continue };
        let is_nested = one.iter().any(|item| item.token == Token::CurlyBracketBlock);
        let (Token::Ident(name), [Item { token: Token::Colon, .. }, value @ ..], false) =
            (&first.token, trimmed(rest), is_nested)
        else {
            return Err(error!(
                File,
                "the CSS `{}` is not a plain declaration; {AS_ATTRIBUTES}",
                excerpt(&written(one))
            ));
        };
        let name = if name.starts_with("--") { name.to_string() } else { name.to_lowercase() };
        let mark = value.iter().rposition(|item| item.token == Token::Delim('!'));
        let mark = mark.filter(|&k| written(&value[k + 1..]).eq_ignore_ascii_case("important"));
        let value = written(&value[..mark.unwrap_or(value.len())]);
        if !is_harmless(&name) && !value.is_empty() {
            found.push(Declaration {
                name: name.into(),
                value: value.into(),
                is_important: mark.is_some(),
            });
        }
    }
    Ok(found)
}
