//! The one module that knows serde_yaml, which is archived upstream and may have to be replaced.

use crate::Result;
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};
use std::cell::Cell;

/// The parser's time is quadratic in the depth of brackets.
const MAX_BRACKETS: i32 = 200;
/// Most values, counting those of an alias again: enough for the most vertices that a domain may have.
/// The parser holds a few hundred bytes for each.
const MAX_VALUES: usize = 1_000_000;
/// Most text, counted likewise.
const MAX_BYTES: usize = 16 << 20;

/// A YAML document as plain data. A key that appears twice is an error.
pub(crate) fn parse(text: &str) -> Result<Value> {
    let too_large = || {
        error!(
            Limit,
            "the YAML, with its aliases written out, is past the limit of {} MB or {MAX_VALUES} values; put a long outline in a boundary file",
            MAX_BYTES >> 20
        )
    };
    // The parser reads the whole text before it hands over a value, and each value follows such a mark.
    let marks = text.matches([',', '[', '{', ':', '?']).count()
        + text.matches("- ").count()
        + text.matches("-\n").count();
    if text.len() > MAX_BYTES || marks > MAX_VALUES {
        return Err(too_large());
    }
    let depths = text.bytes().scan(0, |depth, byte| {
        *depth =
            0.max(*depth + i32::from(b"[{".contains(&byte)) - i32::from(b"]}".contains(&byte)));
        Some(*depth)
    });
    ensure!(
        depths.max() <= Some(MAX_BRACKETS),
        Limit,
        "the YAML nests deeper than the limit of {MAX_BRACKETS}"
    );

    let spent = Spent::default();
    LimitedVisitor(&spent).deserialize(serde_yaml::Deserializer::from_str(text)).map_err(|cause| {
        if spent.is_too_much() {
            too_large()
        } else {
            error!(File, "this is not valid YAML").with_source(cause)
        }
    })
}

#[derive(Default)]
struct Spent {
    values: Cell<usize>,
    bytes: Cell<usize>,
}

impl Spent {
    fn is_too_much(&self) -> bool {
        self.values.get() > MAX_VALUES || self.bytes.get() > MAX_BYTES
    }
}

/// Builds a value, and stops once the document has grown past its limits.
#[derive(Clone, Copy)]
struct LimitedVisitor<'a>(&'a Spent);

impl<'de> DeserializeSeed<'de> for LimitedVisitor<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, source: D) -> Result<Value, D::Error> {
        self.0.values.update(|values| values + 1);
        if self.0.is_too_much() {
            return Err(de::Error::custom("it is too large"));
        }
        source.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for LimitedVisitor<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a number, text, a list or a mapping, without a tag")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        self.0.bytes.update(|bytes| bytes + text.len());
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        std::iter::from_fn(|| list.next_element_seed(self).transpose()).collect()
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        let mut map = Map::new();
        while let Some((key, value)) = entries.next_entry_seed(self, self)? {
            let key = key.as_str().map_or_else(|| key.to_string(), str::to_owned);
            if map.insert(key.clone(), value).is_some() {
                return Err(de::Error::custom(format_args!("duplicate entry with key {key:?}")));
            }
        }
        Ok(map.into())
    }
}
