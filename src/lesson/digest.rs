//! A short mark of a text, the same on every machine and in every release.

use std::hash::Hasher;

use serde::{Deserialize, Serialize};

/// The default is that of no text in particular.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Digest(pub u32);

impl Digest {
    /// Of what came before, and then this. Spaces do not count.
    pub fn and(self, text: &str) -> Self {
        let mut hasher = fnv::FnvHasher::default();
        hasher.write(&self.0.to_le_bytes());
        text.split_whitespace().for_each(|word| hasher.write(word.as_bytes()));
        let hash = hasher.finish();
        Self((hash ^ (hash >> 32)) as u32)
    }
}
