//! What an exercise is worth, and what an answer earns.

use std::fmt;

use crate::lesson::fault::Fault;

/// In hundredths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Marks(u64);

impl Marks {
    pub(super) fn read(key: &str, text: &str, line: usize) -> Result<Self, Fault> {
        let number = text.parse::<f64>().ok().filter(|marks| (0.0..=1e6).contains(marks));
        let fault = || Fault(line, format!("`{key}:` is a number from 0 to 1000000, such as 2 or 0.5"));
        number.map(Self::of).ok_or_else(fault)
    }

    pub fn of(number: f64) -> Self {
        Self((number * 100.0).round() as u64)
    }

    pub fn number(self) -> f64 {
        self.0 as f64 / 100.0
    }
}

impl std::iter::Sum for Marks {
    fn sum<I: Iterator<Item = Self>>(marks: I) -> Self {
        Self(marks.map(|marks| marks.0).sum())
    }
}

impl fmt::Display for Marks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.number())
    }
}

impl serde::Serialize for Marks {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        if self.0.is_multiple_of(100) {
            out.serialize_u64(self.0 / 100)
        } else {
            out.serialize_f64(self.number())
        }
    }
}

impl<'de> serde::Deserialize<'de> for Marks {
    fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        f64::deserialize(input).map(Self::of)
    }
}
