//! When a piece of work was done, and by which session. Stored work is merged by these.

use serde::{Deserialize, Serialize};

/// No two are equal, and of two the later is the greater. The default is before all others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Stamp {
    /// Since 1970.
    pub microseconds: u64,
    pub session: u32,
}

impl Stamp {
    /// The next stamp of this one's session. It is later than this one, whatever the clock says.
    pub fn next(self, microseconds: u64) -> Self {
        Self { microseconds: microseconds.max(self.microseconds.saturating_add(1)), ..self }
    }

    /// Makes sure that the next stamp is later than one that has been seen.
    pub fn pass(&mut self, seen: Self) {
        self.microseconds = self.microseconds.max(seen.microseconds);
    }
}

impl From<Stamp> for String {
    fn from(stamp: Stamp) -> Self {
        format!("{}-{:x}", stamp.microseconds, stamp.session)
    }
}

impl TryFrom<String> for Stamp {
    type Error = std::num::ParseIntError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let (time, session) = text.split_once('-').unwrap_or((&text, ""));
        Ok(Self { microseconds: time.parse()?, session: u32::from_str_radix(session, 16)? })
    }
}
