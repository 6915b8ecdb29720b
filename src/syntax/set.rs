//! Finite sets as interned Patricia trees.
//!
//! A set has exactly one tree, so equal sets are one node, and a set shares all but one path with
//! the set that it extends. Union and inclusion skip whatever two trees share.

use std::fmt;
use std::hash::Hash;
use std::thread::LocalKey;

use super::intern::{Interned, Pool, Shape};

pub trait Member: Clone + Hash + Eq + 'static {
    /// What a set knows about all its members without visiting them.
    type Summary: Copy + Default;
    /// Different for different members.
    fn key(&self) -> u128;
    fn summary(&self) -> Self::Summary;
    fn merge(left: Self::Summary, right: Self::Summary) -> Self::Summary;
    fn pool() -> &'static LocalKey<Pool<Trie<Self>>>;
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Set<T: Member>(Option<Tree<T>>);

type Tree<T> = Interned<Trie<T>>;

#[derive(PartialEq, Eq, Hash)]
pub enum Trie<T: Member> {
    Vacant,
    Leaf(T),
    Branch(Tree<T>, Tree<T>),
}

pub struct TrieFacts<T: Member> {
    /// The two halves of the least key below; a `u128` would pad every node.
    key: [u64; 2],
    /// The keys below differ only in this many low bits.
    height: u8,
    len: u32,
    summary: T::Summary,
}

impl<T: Member> Shape for Trie<T> {
    type Facts = TrieFacts<T>;
    const LEAF: Self = Self::Vacant;

    fn facts(&self) -> TrieFacts<T> {
        match self {
            Self::Vacant => TrieFacts { key: [0; 2], height: 0, len: 0, summary: T::Summary::default() },
            Self::Leaf(member) => {
                let key = [(member.key() >> 64) as u64, member.key() as u64];
                TrieFacts { key, height: 0, len: 1, summary: member.summary() }
            }
            Self::Branch(left, right) => TrieFacts {
                key: left.facts().key,
                height: divergence(key(left), key(right)),
                len: left.facts().len.saturating_add(right.facts().len),
                summary: T::merge(left.facts().summary, right.facts().summary),
            },
        }
    }

    fn pool() -> &'static LocalKey<Pool<Self>> {
        T::pool()
    }

    fn youngest_child(&self) -> Option<&Interned<Self>> {
        if let Self::Branch(left, right) = self { Some(left.younger(right)) } else { None }
    }
}

impl<T: Member> Set<T> {
    pub const EMPTY: Self = Self(None);

    pub fn of(member: T) -> Self {
        Self(Some(Trie::Leaf(member).into()))
    }

    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |tree| tree.facts().len as usize)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn summary(&self) -> T::Summary {
        self.0.as_ref().map(|tree| tree.facts().summary).unwrap_or_default()
    }

    pub fn contains(&self, member: &T) -> bool {
        !self.near(member.key(), 0).is_empty()
    }

    /// The members whose keys differ from `wanted` only in the lowest `bits` bits.
    pub fn near(&self, wanted: u128, bits: u8) -> Self {
        let Some(mut tree) = self.0.as_ref() else { return Self::EMPTY };
        while let Trie::Branch(left, right) = tree.kind()
            && tree.facts().height > bits
        {
            tree = if goes_right(wanted, tree) { right } else { left };
        }
        Self((divergence(key(tree), wanted) <= bits).then(|| tree.clone()))
    }

    pub fn with(&self, member: T) -> Self {
        self.union(&Self::of(member))
    }

    pub fn without(&self, member: &T) -> Self {
        Self(self.0.as_ref().and_then(|tree| remove(tree, member.key())))
    }

    pub fn union(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Some(left), Some(right)) => Self(Some(union(left, right))),
            (None, _) => other.clone(),
            (_, None) => self.clone(),
        }
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Some(part), Some(whole)) => is_subset(part, whole),
            (part, _) => part.is_none(),
        }
    }

    /// The members in the order of their keys.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        let mut next = self.0.as_ref();
        let mut later = Vec::new();
        std::iter::from_fn(move || {
            let mut tree = next.take().or_else(|| later.pop())?;
            loop {
                match tree.kind() {
                    Trie::Vacant => return None,
                    Trie::Leaf(member) => return Some(member),
                    Trie::Branch(left, right) if left.facts().len == 1 => (tree, next) = (left, Some(right)),
                    Trie::Branch(left, right) => {
                        later.push(right);
                        tree = left;
                    }
                }
            }
        })
    }
}

impl<T: Member> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(members: I) -> Self {
        members.into_iter().fold(Self::EMPTY, |set, member| set.with(member))
    }
}

impl<T: Member + fmt::Debug> fmt::Debug for Set<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

fn key<T: Member>(tree: &Tree<T>) -> u128 {
    let [high, low] = tree.facts().key;
    u128::from(high) << 64 | u128::from(low)
}

/// How many low bits it takes to cover every difference between two keys.
fn divergence(a: u128, b: u128) -> u8 {
    (128 - (a ^ b).leading_zeros()) as u8
}

fn goes_right<T: Member>(key: u128, branch: &Tree<T>) -> bool {
    key >> (branch.facts().height - 1) & 1 == 1
}

fn union<T: Member>(a: &Tree<T>, b: &Tree<T>) -> Tree<T> {
    let (tall, short) = if a.facts().height >= b.facts().height { (a, b) } else { (b, a) };
    let overlap = divergence(key(a), key(b)) <= tall.facts().height;
    let (left, right) = match (tall.kind(), short.kind()) {
        _ if a == b => return a.clone(),
        (Trie::Branch(l, r), Trie::Branch(l2, r2)) if overlap && a.facts().height == b.facts().height => {
            (union(l, l2), union(r, r2))
        }
        (Trie::Branch(l, r), _) if overlap && goes_right(key(short), tall) => (l.clone(), union(r, short)),
        (Trie::Branch(l, r), _) if overlap => (union(l, short), r.clone()),
        _ if key(a) < key(b) => (a.clone(), b.clone()),
        _ => (b.clone(), a.clone()),
    };
    match tall.kind() {
        Trie::Branch(l, r) if *l == left && *r == right => tall.clone(),
        _ => Trie::Branch(left, right).into(),
    }
}

fn is_subset<T: Member>(part: &Tree<T>, whole: &Tree<T>) -> bool {
    let height = whole.facts().height;
    let could_fit = part.facts().len < whole.facts().len
        && part.facts().height <= height
        && divergence(key(part), key(whole)) <= height;
    match (part.kind(), whole.kind()) {
        _ if !could_fit => part == whole,
        (Trie::Branch(l, r), Trie::Branch(l2, r2)) if part.facts().height == height => {
            is_subset(l, l2) && is_subset(r, r2)
        }
        (_, Trie::Branch(l, r)) => is_subset(part, if goes_right(key(part), whole) { r } else { l }),
        _ => false,
    }
}

fn remove<T: Member>(tree: &Tree<T>, unwanted: u128) -> Option<Tree<T>> {
    if divergence(key(tree), unwanted) > tree.facts().height {
        return Some(tree.clone());
    }
    let Trie::Branch(left, right) = tree.kind() else { return None };
    match (remove(left, unwanted), remove(right, unwanted)) {
        (Some(left), Some(right)) => Some(Trie::Branch(left, right).into()),
        (left, right) => left.or(right),
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::Set;
    use crate::syntax::Name;

    #[test]
    fn sets_agree_with_the_standard_library() {
        let mut random = fastrand::Rng::with_seed(1);
        let name = |n: &u8| Name::new(&format!("n{n}"));
        let set = |numbers: &BTreeSet<u8>| numbers.iter().map(name).collect::<Set<Name>>();
        for _ in 0..2000 {
            let mut sample = || (0..random.usize(..10)).map(|_| random.u8(..12)).collect::<BTreeSet<u8>>();
            let (a, b) = (sample(), sample());
            assert_eq!(set(&a).union(&set(&b)), set(&(&a | &b)));
            assert_eq!(set(&a).is_subset(&set(&b)), a.is_subset(&b));
            assert_eq!(b.iter().fold(set(&a), |rest, n| rest.without(&name(n))), set(&(&a - &b)));
            assert_eq!(set(&a).contains(&name(&3)), a.contains(&3));
            assert_eq!(set(&a).iter().count(), a.len());
        }
    }
}
