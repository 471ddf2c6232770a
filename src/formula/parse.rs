//! From text to a program. Errors point at their place.

use super::constant::Constant;
use super::functions::{self, FUNCTIONS};
use super::operator::{NAMED, Operator};
use super::program::{FormulaNode, Program};
use crate::numeric::interval::Twofold;
use crate::numeric::{I, ZERO, suggestion};
use crate::{Cause, Complex64, Error, Result};

const MAX_LENGTH: usize = 10_000;
const MAX_NESTING: usize = 100;
/// Each symbol with the function that tests the larger side less the smaller.
const COMPARISONS: [(&str, &str); 6] =
    [("<=", "0 <="), (">=", "0 <="), ("≤", "0 <="), ("≥", "0 <="), ("<", "0 <"), (">", "0 <")];

impl Program {
    /// Parses `text`, in which the names in `variables` may appear.
    pub fn parse(text: &str, variables: &[&str]) -> Result<Self> {
        Self::parse_with(text, variables, &mut |_| false)
    }

    /// Like [`parse`](Self::parse). `is_free` hears each name that is used as a value, and says whether to let
    /// it pass if it is unknown. The program then means nothing.
    pub fn parse_with(
        text: &str,
        variables: &[&str],
        is_free: &mut dyn FnMut(&str) -> bool,
    ) -> Result<Self> {
        ensure!(
            text.len() <= MAX_LENGTH,
            Limit,
            "the formula is longer than the limit of {MAX_LENGTH} characters"
        );
        let plain = |c: char| match c {
            '−' | '–' => '-',
            '×' | '·' => '*',
            c if c.is_whitespace() => ' ',
            c => c,
        };
        let mut parser = Parser {
            text: text.chars().map(plain).collect(),
            at: 0,
            variables,
            is_free,
            program: Program::default(),
            nesting: 0,
        };
        let whole = parser.comparison()?;
        match parser.peek() {
            None => Ok(parser.program.part(whole)),
            Some(')') => Err(parser.error("this `)` closes nothing")),
            Some(_) => Err(parser.missing_operator()),
        }
    }
}

/// Each of its rules returns the place in the program of what it has read.
struct Parser<'a> {
    text: Vec<char>,
    at: usize,
    variables: &'a [&'a str],
    is_free: &'a mut dyn FnMut(&str) -> bool,
    program: Program,
    nesting: usize,
}

impl Parser<'_> {
    /// The message, then the text around the current place with a caret under it.
    fn error(&self, message: &str) -> Error {
        let shown = self.at.saturating_sub(60)..self.text.len().min(self.at + 40);
        let line: String = self.text[shown.clone()]
            .iter()
            .map(|&c| if c.is_control() { '?' } else { c })
            .collect();
        error!(
            Syntax,
            "column {}: {message}\n  {line}\n  {}^",
            self.at + 1,
            " ".repeat(self.at - shown.start)
        )
    }

    fn missing_operator(&self) -> Error {
        let hint = if self.text[self.at] == ',' {
            "; write decimals with a point, and give each function its number of arguments"
        } else if "&=!".contains(self.text[self.at]) {
            "; compare by < <= > >=, and multiply conditions that must all hold, as in (x>0)*(y>0)"
        } else {
            ", such as `*`"
        };
        self.error(&format!("expected an operator here{hint}"))
    }

    fn peek(&mut self) -> Option<char> {
        self.skip(|c| c == ' ');
        self.text.get(self.at).copied()
    }

    fn skip(&mut self, wanted: impl Fn(char) -> bool) {
        self.at += self.text[self.at..].iter().take_while(|&&c| wanted(c)).count();
    }

    fn eat(&mut self, symbol: &str) -> bool {
        self.peek();
        let found = symbol.chars().enumerate().all(|(k, c)| self.text.get(self.at + k) == Some(&c));
        self.at += if found { symbol.chars().count() } else { 0 };
        found
    }

    fn constant(&mut self, value: Complex64) -> usize {
        self.program.push(FormulaNode::Constant(value.into()))
    }

    fn binary(&mut self, operator: Operator, a: usize, b: usize) -> usize {
        self.program.push_folded(FormulaNode::Binary(operator, a, b))
    }

    /// A sum, or a chain such as 0 < x <= y, which holds if each of its links does.
    fn comparison(&mut self) -> Result<usize> {
        let mut left = self.sum()?;
        let mut chain = None;
        while let Some((symbol, test)) =
            COMPARISONS.into_iter().find(|(symbol, _)| self.eat(symbol))
        {
            let right = self.sum()?;
            let (larger, smaller) =
                if symbol.starts_with(['>', '≥']) { (left, right) } else { (right, left) };
            let difference = self.binary(Operator::Subtract, larger, smaller);
            let link = self.program.push_call(test, difference);
            chain = Some(chain.map_or(link, |chain| self.binary(Operator::Multiply, chain, link)));
            left = right;
        }
        Ok(chain.unwrap_or(left))
    }

    fn sum(&mut self) -> Result<usize> {
        let mut sum = self.product()?;
        while let Some(operator) = self
            .eat("+")
            .then_some(Operator::Add)
            .or_else(|| self.eat("-").then_some(Operator::Subtract))
        {
            let term = self.product()?;
            sum = self.binary(operator, sum, term);
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<usize> {
        let mut pending = None;
        loop {
            let start = self.at;
            let last = self.signed()?;
            let product =
                pending.map_or(last, |(first, operator)| self.binary(operator, first, last));
            // A plain number may stand before a name or a bracket, as in 3z^2. After a division it may
            // not, since people disagree on 1/2z.
            let factor: String = self.text[start..self.at].iter().filter(|&&c| c != ' ').collect();
            let implied = factor.trim_end_matches(['i', 'j']).parse::<f64>().is_ok()
                && self.peek().is_some_and(|c| c.is_alphabetic() || c == '(');
            let operator = match () {
                () if implied && matches!(pending, Some((_, Operator::Divide))) => {
                    return Err(
                        self.error("this is ambiguous after a division; write `*` or brackets")
                    );
                }
                () if implied || self.eat("*") || self.eat(".*") => Operator::Multiply,
                () if self.eat("/") || self.eat("./") => Operator::Divide,
                () => return Ok(product),
            };
            pending = Some((product, operator));
        }
    }

    /// A sign binds less tightly than a power: -z^2 is -(z^2). Powers group to the right.
    fn signed(&mut self) -> Result<usize> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(
                self.error(&format!("the formula nests deeper than the limit of {MAX_NESTING}"))
            );
        }
        let signed = if self.eat("-") {
            // Subtracting from zero keeps a real number's imaginary part +0, above the branch cuts.
            let (zero, operand) = (self.constant(ZERO), self.signed()?);
            self.binary(Operator::Subtract, zero, operand)
        } else if self.eat("+") {
            self.signed()?
        } else {
            let base = self.atom()?;
            self.exponent()?.map_or(base, |exponent| self.binary(Operator::Power, base, exponent))
        };
        self.nesting -= 1;
        Ok(signed)
    }

    fn exponent(&mut self) -> Result<Option<usize>> {
        if self.eat("^") || self.eat("**") || self.eat(".^") {
            return self.signed().map(Some);
        }
        let superscript = [("²", 2.0), ("³", 3.0)].into_iter().find(|(symbol, _)| self.eat(symbol));
        Ok(superscript.map(|(_, exponent)| self.constant(exponent.into())))
    }

    fn atom(&mut self) -> Result<usize> {
        match self.peek() {
            Some('(') => self.bracketed(),
            Some(c) if c.is_ascii_digit() || c == '.' => self.number(),
            Some(c) if c.is_alphabetic() || c == '_' => self.name(),
            Some('|') => Err(self.error("write a modulus as abs(…)")),
            Some(_) => Err(self.error("expected a number, a name or `(` here")),
            None => Err(self.error("the formula ends where a number, a name or `(` should follow")),
        }
    }

    fn bracketed(&mut self) -> Result<usize> {
        let open = self.at;
        self.at += 1;
        let inside = self.comparison()?;
        self.close(open)?;
        Ok(inside)
    }

    /// The two arguments of a function such as atan2. min and max take any number more.
    fn arguments(&mut self, name: &str, operator: Operator) -> Result<usize> {
        let open = self.at;
        let example = format!("as in {name}(…, …)");
        if !self.eat("(") {
            return Err(self.error(&format!("expected `(` here, {example}")));
        }
        let mut call = self.comparison()?;
        if self.peek() == Some(')') {
            return Err(self.error(&format!("expected a second argument here, {example}")));
        }
        while self.eat(",") {
            let argument = self.comparison()?;
            call = self.binary(operator, call, argument);
            if !matches!(operator, Operator::Min | Operator::Max) {
                break;
            }
        }
        self.close(open)?;
        Ok(call)
    }

    /// Expects the `)` for the `(` at `open`.
    fn close(&mut self, open: usize) -> Result<()> {
        if self.peek().is_none() {
            self.at = open;
            return Err(self.error("this `(` is never closed"));
        }
        if self.eat(")") { Ok(()) } else { Err(self.missing_operator()) }
    }

    fn number(&mut self) -> Result<usize> {
        let start = self.at;
        self.skip(|c| c.is_ascii_digit() || c == '.');
        if let ['e' | 'E', '+' | '-', '0'..='9', ..] | ['e' | 'E', '0'..='9', ..] =
            self.text[self.at..]
        {
            self.at += 2;
            self.skip(|c| c.is_ascii_digit());
        }
        let Some(value) = self.text[start..self.at]
            .iter()
            .collect::<String>()
            .parse()
            .ok()
            .filter(|x: &f64| x.is_finite())
        else {
            self.at = start;
            return Err(self.error("this is not a finite number"));
        };
        let imaginary = matches!(self.text.get(self.at), Some('i' | 'j'))
            && !self.text.get(self.at + 1).is_some_and(|c| c.is_alphanumeric());
        self.at += usize::from(imaginary);
        Ok(self.constant(if imaginary { Complex64::new(0.0, value) } else { value.into() }))
    }

    fn name(&mut self) -> Result<usize> {
        let start = self.at;
        self.skip(|c| c.is_alphabetic() || c.is_ascii_digit() || c == '_');
        let name: String = self.text[start..self.at].iter().collect();
        let is_free = self.peek() != Some('(') && (self.is_free)(&name);
        let variable =
            self.variables.iter().position(|&known| known == name).map(FormulaNode::Variable);
        let constant = || match name.as_str() {
            "i" | "j" => Some(I.into()),
            "pi" | "π" => Some(Constant::real(Twofold::PI)),
            "e" => Some(Constant::real(Twofold::E)),
            _ => None,
        };
        if let Some(node) = variable.or_else(|| constant().map(FormulaNode::Constant)) {
            Ok(self.program.push(node))
        } else if is_free {
            Ok(self.program.push(FormulaNode::Variable(0)))
        } else if let Some(function) = functions::named(&name) {
            if self.peek() != Some('(') {
                return Err(self.error(&format!("expected `(` here, as in {name}(…)")));
            }
            let argument = self.bracketed()?;
            Ok(self.program.push_folded(FormulaNode::Call(function, argument)))
        } else if let Some(operator) = Operator::named(&name) {
            self.peek();
            self.arguments(&name, operator)
        } else {
            let values = self.variables.iter().copied().chain(["i", "pi", "e"]);
            let hint = if self.peek() == Some('(') {
                let of_one = FUNCTIONS
                    .iter()
                    .map(|function| function.name)
                    .filter(|name| !name.contains(' '));
                suggestion(&name, of_one.chain(NAMED.map(|(name, _)| name)))
            } else {
                suggestion(&name, values)
            };
            self.at = start;
            Err(self.error(&format!("unknown name `{name}`; {hint}")).because(Cause::UnknownName))
        }
    }
}
