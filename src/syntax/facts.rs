//! What is known of a term or a type from the moment that it is made.

use super::intern::{Interned, Shape};
use super::{Features, Name, Set};

pub struct Facts {
    pub free: Set<Name>,
    /// The type variables that a term's annotations mention, and that no Λ in it binds.
    pub free_types: Set<Name>,
    pub size: u32,
    pub features: Features,
}

impl Facts {
    /// Of a construct that neither is a variable nor binds one.
    pub fn around<'a>(features: Features, children: impl Iterator<Item = &'a Self>) -> Self {
        let alone = Self { free: Set::EMPTY, free_types: Set::EMPTY, size: 1, features };
        children.fold(alone, |facts, child| Self {
            free: facts.free.union(&child.free),
            free_types: facts.free_types.union(&child.free_types),
            size: facts.size.saturating_add(child.size),
            features: facts.features | child.features,
        })
    }
}

impl<S: Shape<Facts = Facts>> Interned<S> {
    pub fn free(&self) -> &Set<Name> {
        &self.facts().free
    }

    /// How many parts it has when written out, or `u32::MAX` if it has more.
    pub fn size(&self) -> u32 {
        self.facts().size
    }

    pub fn features(&self) -> Features {
        self.facts().features
    }
}
