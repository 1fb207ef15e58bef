//! Refuses the JSON that serde would take besides the specified form: an array for an object, and
//! `{"not": null}` for `"not"`.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, StrDeserializer};
use serde::de::{Deserialize, DeserializeOwned, Deserializer, Error, MapAccess, Visitor};

/// What is written as an object or, if it is an enum's variant with no content, as a string.
pub trait Entry: DeserializeOwned {
    fn is_string(&self) -> bool {
        false
    }
}

pub struct Exact<T>(pub T);

impl<'de, T: Entry> Deserialize<'de> for Exact<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        entry(deserializer).map(Exact)
    }
}

pub fn entry<'de, D: Deserializer<'de>, T: Entry>(deserializer: D) -> Result<T, D::Error> {
    deserializer.deserialize_any(EntryVisitor(PhantomData))
}

pub fn entries<'de, D: Deserializer<'de>, T: Entry>(deserializer: D) -> Result<Vec<T>, D::Error> {
    Ok(Vec::deserialize(deserializer)?.into_iter().map(|Exact(entry)| entry).collect())
}

/// A field that may be left out, and is then not the same as `null`.
pub fn present<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    from: D,
) -> Result<Option<T>, D::Error> {
    T::deserialize(from).map(Some)
}

struct EntryVisitor<T>(PhantomData<T>);

impl<'de, T: Entry> Visitor<'de> for EntryVisitor<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object or a string")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<T, E> {
        T::deserialize(StrDeserializer::new(text))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
        let entry = T::deserialize(MapAccessDeserializer::new(map))?;
        if entry.is_string() { Err(Error::custom("expected a string")) } else { Ok(entry) }
    }
}
