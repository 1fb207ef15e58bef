//! Tables that load quickly: in JSON, each is a few strings of little-endian numbers in Base64.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub trait Cell: Copy + Default {
    fn append_to(self, bytes: &mut Vec<u8>);
    fn read_all(bytes: &[u8]) -> Option<Vec<Self>>;
}

macro_rules! cells {
    ($($number:ty),*) => {$(
        impl Cell for $number {
            fn append_to(self, bytes: &mut Vec<u8>) {
                bytes.extend(self.to_le_bytes());
            }

            fn read_all(bytes: &[u8]) -> Option<Vec<Self>> {
                let (whole, rest) = bytes.as_chunks();
                rest.is_empty().then(|| whole.iter().map(|&own| Self::from_le_bytes(own)).collect())
            }
        }
    )*};
}

cells!(i8, i32, u32, u64);

#[derive(Clone, Debug, Default)]
pub struct Column<T>(pub Vec<T>);

impl<T: Cell> Serialize for Column<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut bytes = Vec::new();
        self.0.iter().for_each(|cell| cell.append_to(&mut bytes));
        serializer.serialize_str(&STANDARD.encode(bytes))
    }
}

impl<'de, T: Cell> Deserialize<'de> for Column<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let bytes = STANDARD.decode(String::deserialize(deserializer)?).map_err(Error::custom)?;
        T::read_all(&bytes).map(Column).ok_or_else(|| Error::custom("a column ends in a number"))
    }
}

/// Lists, numbered from 0. One that is not there is empty, so no file can cause a panic.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(bound = "T: Cell")]
pub struct Lists<T> {
    /// Where each list ends among the cells.
    ends: Column<u32>,
    cells: Column<T>,
}

impl<T: Cell> Lists<T> {
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.cells.0.extend(list);
        self.ends.0.push(self.cells.0.len() as u32);
    }

    pub fn count(&self) -> usize {
        self.ends.0.len()
    }

    pub fn get(&self, number: usize) -> &[T] {
        let end = |number: usize| self.ends.0.get(number).map_or(0, |&end| end as usize);
        self.cells.0.get(number.checked_sub(1).map_or(0, end)..end(number)).unwrap_or_default()
    }
}

/// A list for each key.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(bound = "K: Cell, T: Cell")]
pub struct Table<K, T> {
    /// In rising order.
    keys: Column<K>,
    lists: Lists<T>,
}

impl<K: Cell + Ord, T: Cell> Table<K, T> {
    /// The rows are those of a map.
    pub fn new<V, L: IntoIterator<Item = T>>(
        rows: impl IntoIterator<Item = (K, V)>,
        list: impl Fn(V) -> L,
    ) -> Self {
        let (mut table, mut rows) = (Table::default(), Vec::from_iter(rows));
        rows.sort_unstable_by_key(|&(key, _)| key);
        for (key, value) in rows {
            table.keys.0.push(key);
            table.lists.push(list(value));
        }
        table
    }

    pub fn count(&self) -> usize {
        self.keys.0.len()
    }

    pub fn position(&self, key: K) -> Option<usize> {
        self.keys.0.binary_search(&key).ok()
    }

    pub fn get(&self, key: K) -> &[T] {
        self.position(key).map_or(&[], |position| self.lists.get(position))
    }

    /// The first cells of a key's list, with zeros for those that are missing.
    pub fn first<const N: usize>(&self, key: K) -> [T; N] {
        let list = self.get(key);
        std::array::from_fn(|index| list.get(index).copied().unwrap_or_default())
    }
}
