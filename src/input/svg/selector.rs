//! CSS selectors: names, ids, classes, attributes, a few pseudo-classes, and all four combinators.

use super::tokens::{Item, items, trimmed};
use super::xml::attribute;
use cssparser::Token;
use roxmltree::Node;

/// States that no element of a file at rest is in.
const INTERACTIVE: [&str; 6] =
    ["hover", "focus", "active", "visited", "focus-within", "focus-visible"];

enum Test {
    Name(String),
    Attribute { name: String, comparison: Comparison, value: String },
    FirstChild,
    LastChild,
    Root,
    Never,
}

#[derive(Clone, Copy)]
enum Comparison {
    Exists,
    Equals,
    HasWord,
    StartsWith,
    EndsWith,
    Contains,
}

/// Where the element of one compound is, seen from that of the next.
#[derive(Clone, Copy, PartialEq)]
enum Combinator {
    Ancestor,
    Parent,
    Previous,
    Earlier,
}

/// Ids, then classes and the like, then names.
pub(super) type Specificity = [usize; 3];

pub(super) struct Selector {
    /// The tests of the element itself.
    subject: Vec<Test>,
    /// Those of the elements around it, from left to right.
    context: Vec<(Vec<Test>, Combinator)>,
    pub specificity: Specificity,
}

impl Selector {
    /// `None` if it has anything that is not understood.
    pub fn parse(items: &[Item]) -> Option<Self> {
        let mut selector = Self { subject: vec![], context: vec![], specificity: [0; 3] };
        let mut combinator = None;
        let mut rest = Some(trimmed(items)).filter(|items| !items.is_empty())?.iter();
        while let Some(item) = rest.next() {
            match item.token {
                Token::WhiteSpace(_) => combinator = combinator.or(Some(Combinator::Ancestor)),
                Token::Delim('>') => combinator = Some(Combinator::Parent),
                Token::Delim('+') => combinator = Some(Combinator::Previous),
                Token::Delim('~') => combinator = Some(Combinator::Earlier),
                _ => {
                    if let Some(combinator) = combinator.take() {
                        selector.context.push((std::mem::take(&mut selector.subject), combinator));
                    }
                    selector.add(item, &mut rest)?;
                }
            }
        }
        combinator.is_none().then_some(selector)
    }

    fn add(&mut self, item: &Item, rest: &mut std::slice::Iter<Item>) -> Option<()> {
        let compare = |name: &str, comparison, value: &str| Test::Attribute {
            name: name.into(),
            comparison,
            value: value.into(),
        };
        let mut word = || match &rest.next()?.token {
            Token::Ident(word) => Some(word.to_string()),
            _ => None,
        };
        let (test, rank) = match &item.token {
            Token::Delim('*') => return Some(()),
            Token::Ident(name) => (Test::Name(name.to_string()), 2),
            Token::IDHash(id) => (compare("id", Comparison::Equals, id), 0),
            Token::Delim('.') => (compare("class", Comparison::HasWord, &word()?), 1),
            Token::SquareBracketBlock => (attribute_test(item.inner)?, 1),
            Token::Colon => match word()?.to_lowercase().as_str() {
                "first-child" => (Test::FirstChild, 1),
                "last-child" => (Test::LastChild, 1),
                "root" => (Test::Root, 1),
                state if INTERACTIVE.contains(&state) => (Test::Never, 1),
                _ => return None,
            },
            _ => return None,
        };
        self.subject.push(test);
        self.specificity[rank] += 1;
        Some(())
    }

    /// Follows all the elements that each compound may match at once, and so never backtracks.
    /// Nothing is looked at beyond the `top` of a clone. `work` counts the tests.
    pub fn matches<'a>(&self, node: Node<'a, 'a>, top: Option<Node>, work: &mut usize) -> bool {
        let mut passes = |tests: &[Test], node: Node| {
            *work += 1;
            tests.iter().all(|test| test.passes(node, work))
        };
        if !passes(&self.subject, node) {
            return false;
        }
        let mut matched = vec![node];
        for (tests, combinator) in self.context.iter().rev() {
            let step = match combinator {
                Combinator::Ancestor | Combinator::Parent => Node::parent_element,
                Combinator::Previous | Combinator::Earlier => Node::prev_sibling_element,
            };
            let step = |node: &Node<'a, 'a>| {
                step(node).filter(|_| top.is_none_or(|top| top.id() != node.id()))
            };
            let is_single = matches!(combinator, Combinator::Parent | Combinator::Previous);
            let mut seen = std::collections::HashSet::new();
            let mut next = vec![];
            for node in matched {
                let reached = std::iter::successors(step(&node), step).take(if is_single {
                    1
                } else {
                    usize::MAX
                });
                next.extend(
                    reached
                        .take_while(|other| seen.insert(other.id()))
                        .filter(|&other| passes(tests, other)),
                );
            }
            if next.is_empty() {
                return false;
            }
            matched = next;
        }
        true
    }
}

fn attribute_test(text: &str) -> Option<Test> {
    let items = items(text).ok()?;
    let tokens: Vec<&Token> =
        items.iter().filter(|item| !item.is_space()).map(|item| &item.token).collect();
    let (name, comparison, value) = match tokens[..] {
        [Token::Ident(name)] => (name, Comparison::Exists, ""),
        [Token::Ident(name), operator, Token::Ident(value) | Token::QuotedString(value)]
            if !value.is_empty() =>
        {
            let comparison = match operator {
                Token::Delim('=') => Comparison::Equals,
                Token::IncludeMatch => Comparison::HasWord,
                Token::PrefixMatch => Comparison::StartsWith,
                Token::SuffixMatch => Comparison::EndsWith,
                Token::SubstringMatch => Comparison::Contains,
                _ => return None,
            };
            (name, comparison, &**value)
        }
        _ => return None,
    };
    Some(Test::Attribute { name: name.to_string(), comparison, value: value.into() })
}

impl Test {
    fn passes(&self, node: Node, work: &mut usize) -> bool {
        /// Bytes of an attribute that cost as much as one test.
        const BYTES: usize = 16;
        match self {
            Self::Name(name) => node.tag_name().name() == name,
            Self::FirstChild => node.prev_sibling_element().is_none(),
            Self::LastChild => node.next_sibling_element().is_none(),
            Self::Root => node.parent_element().is_none(),
            Self::Never => false,
            Self::Attribute { name, comparison, value } => {
                attribute(node, name).is_some_and(|own| {
                    *work += 1 + own.len() / BYTES;
                    match comparison {
                        Comparison::Exists => true,
                        Comparison::Equals => own == value,
                        Comparison::HasWord => own.split_whitespace().any(|word| word == value),
                        Comparison::StartsWith => own.starts_with(value),
                        Comparison::EndsWith => own.ends_with(value),
                        Comparison::Contains => own.contains(value),
                    }
                })
            }
        }
    }
}
