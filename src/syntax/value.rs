//! Values: finite descriptions of what a term means.

use std::cmp::Ordering;
use std::thread::LocalKey;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::intern::{Interned, Pool, Shape, pool};
use super::set::{Member, Trie};
use super::{Address, Features, Integer, Model, Name, Row, Set, Table, Value, ValueKind};

/// The store before a term runs, and after.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Stores {
    pub before: Table,
    pub after: Table,
}

impl Stores {
    pub const EMPTY: Self = Self { before: Table::EMPTY, after: Table::EMPTY };

    pub fn unchanged(store: &Table) -> Self {
        Self { before: store.clone(), after: store.clone() }
    }
}

/// A row, read as one call of a function.
pub struct CallRow<'a> {
    pub input: &'a Value,
    pub output: &'a Value,
    pub stores: Stores,
}

#[derive(Clone, Copy, Default)]
pub struct ValueFacts {
    features: Features,
    /// How deep tables and rows nest in it.
    rank: u32,
    /// The least integer that it starts with, which puts rows in a natural order.
    first_integer: i64,
    /// It is a table with one row for each of some addresses, and no other.
    is_store: bool,
}

impl Value {
    pub fn bottom() -> Self {
        ValueKind::Bottom.into()
    }

    pub fn unknown(name: Name) -> Self {
        ValueKind::Unknown(name).into()
    }

    pub fn map(input: Self, output: Self) -> Self {
        ValueKind::Map(input, output).into()
    }

    pub fn join(left: Self, right: Self) -> Self {
        ValueKind::Join(left, right).into()
    }

    /// `v₁ ⊔ v₂ ⊔ …`, grouped to the left, or ⊥ if there are none.
    pub fn join_all(values: impl IntoIterator<Item = Self>) -> Self {
        values.into_iter().reduce(Self::join).unwrap_or_else(Self::bottom)
    }

    pub fn int(n: impl Into<Integer>) -> Self {
        ValueKind::Int(n.into()).into()
    }

    pub fn table(rows: Table) -> Self {
        ValueKind::Table(rows).into()
    }

    pub fn empty() -> Self {
        Self::table(Table::EMPTY)
    }

    pub fn single_row(input: Self, output: Self) -> Self {
        Self::table(Table::of(Row { input, output }))
    }

    pub fn pair(left: Self, right: Self) -> Self {
        ValueKind::Pair(left, right).into()
    }

    pub fn wrong() -> Self {
        ValueKind::Wrong.into()
    }

    pub fn address(address: Address) -> Self {
        ValueKind::Address(address).into()
    }

    pub fn as_address(&self) -> Option<Address> {
        if let ValueKind::Address(address) = self.kind() { Some(*address) } else { None }
    }

    pub fn is_bottom(&self) -> bool {
        *self.kind() == ValueKind::Bottom
    }

    pub fn is_wrong(&self) -> bool {
        *self.kind() == ValueKind::Wrong
    }

    pub fn as_table(&self) -> Option<&Table> {
        if let ValueKind::Table(rows) = self.kind() { Some(rows) } else { None }
    }

    pub fn as_int(&self) -> Option<&Integer> {
        if let ValueKind::Int(n) = self.kind() { Some(n) } else { None }
    }

    pub fn as_join(&self) -> Option<(&Self, &Self)> {
        if let ValueKind::Join(v, w) = self.kind() { Some((v, w)) } else { None }
    }

    pub fn as_map(&self) -> Option<(&Self, &Self)> {
        if let ValueKind::Map(input, output) = self.kind() { Some((input, output)) } else { None }
    }

    pub fn as_pair(&self) -> Option<(&Self, &Self)> {
        if let ValueKind::Pair(left, right) = self.kind() { Some((left, right)) } else { None }
    }

    pub fn features(&self) -> Features {
        self.facts().features
    }

    pub fn rank(&self) -> u32 {
        self.facts().rank
    }

    /// The leaves of the ⊔-tree from left to right, each once. These are PLFA's `u ∈ v`.
    pub fn leaves(&self) -> Vec<&Self> {
        if !matches!(self.kind(), ValueKind::Join(..)) {
            return vec![self];
        }
        let mut seen = FxHashSet::default();
        let mut leaves = Vec::new();
        let mut pending = vec![self];
        while let Some(value) = pending.pop() {
            match value.kind() {
                _ if !seen.insert(value) => {}
                ValueKind::Join(left, right) => pending.extend([right, left]),
                _ => leaves.push(value),
            }
        }
        leaves
    }

    /// The values immediately inside it.
    pub fn children(&self) -> Vec<&Self> {
        match self.kind() {
            ValueKind::Map(a, b) | ValueKind::Join(a, b) | ValueKind::Pair(a, b) => vec![a, b],
            ValueKind::Table(rows) => {
                rows.sorted().into_iter().flat_map(|row| [&row.input, &row.output]).collect()
            }
            ValueKind::Thunk(Some(content)) => vec![content],
            ValueKind::Closure(closure) => closure.captives.iter().map(|(_, value)| value).collect(),
            ValueKind::Sum(sum) => sum.0.keys().flatten().map(|atom| &atom.0).collect(),
            ValueKind::Union(union) => {
                let rows = union.rows.sorted().into_iter().flat_map(|row| [&row.input, &row.output]);
                union.folded.iter().chain(rows).collect()
            }
            ValueKind::Member(_, index) | ValueKind::Vertex(_, index) => vec![index],
            _ => Vec::new(),
        }
    }

    /// Every distinct part of the given values, outermost first. Each is visited only when asked for.
    pub fn parts<'a>(roots: impl IntoIterator<Item = &'a Self>) -> impl Iterator<Item = &'a Self> {
        let mut seen = FxHashSet::default();
        let mut pending: Vec<&Self> = roots.into_iter().collect();
        pending.reverse();
        std::iter::from_fn(move || {
            let part = std::iter::from_fn(|| pending.pop()).find(|value| seen.insert(*value))?;
            pending.extend(part.children().into_iter().rev());
            Some(part)
        })
    }

    /// Equality, up to a closure's bound names and the order of its environment.
    pub fn is_same_result(&self, other: &Self) -> bool {
        let (ValueKind::Closure(a), ValueKind::Closure(b)) = (self.kind(), other.kind()) else {
            return self == other;
        };
        let [these, those] =
            [a, b].map(|closure| closure.captives.iter().cloned().collect::<FxHashMap<_, _>>());
        let agrees =
            |(x, v): (&Name, &Self)| those.get(x).is_some_and(|w| super::deep(|| v.is_same_result(w)));
        self == other
            || a.function.alpha_eq(&b.function) && these.len() == those.len() && these.iter().all(agrees)
    }

    /// The order in which a reader expects rows: integers ascending, then small tables before large.
    pub fn reading_order(&self, other: &Self) -> Ordering {
        let key = |v: &Self| (v.rank(), v.as_table().map(Set::len), v.facts().first_integer);
        match (self.kind(), other.kind()) {
            (ValueKind::Int(m), ValueKind::Int(n)) => m.cmp(n),
            _ => key(self).cmp(&key(other)),
        }
    }
}

impl Row {
    /// In refs a row is `(⟨v, μ⟩, ⟨v′, μ′⟩)`; elsewhere it is `(v, v′)`, and its stores are empty.
    pub fn as_call(&self, model: Model) -> Option<CallRow<'_>> {
        if model != Model::Refs {
            return Some(CallRow { input: &self.input, output: &self.output, stores: Stores::EMPTY });
        }
        let ((input, before), (output, after)) = self.input.as_pair().zip(self.output.as_pair())?;
        let store = |value: &Value| value.as_table().filter(|cells| cells.is_store()).cloned();
        Some(CallRow { input, output, stores: Stores { before: store(before)?, after: store(after)? } })
    }

    pub fn of_call(model: Model, input: Value, output: Value, stores: Stores) -> Self {
        let with =
            |value, store| if model == Model::Refs { Value::pair(value, Value::table(store)) } else { value };
        Self { input: with(input, stores.before), output: with(output, stores.after) }
    }
}

impl Table {
    pub fn sorted(&self) -> SmallVec<[&Row; 2]> {
        let mut rows: SmallVec<[&Row; 2]> = self.iter().collect();
        rows.sort_by(|a, b| a.input.reading_order(&b.input).then_with(|| a.output.reading_order(&b.output)));
        rows
    }

    /// The rows with exactly this input, found without a scan.
    pub fn rows_from(&self, input: &Value) -> Self {
        self.near(u128::from(input.id()) << 64, 64)
    }

    /// Whether it has one row for each of some addresses, and no other.
    pub fn is_store(&self) -> bool {
        self.is_empty() || self.summary().is_store
    }

    /// What a store holds at an address.
    pub fn cell(&self, address: &Value) -> Option<Value> {
        self.rows_from(address).iter().next().map(|row| row.output.clone())
    }

    /// The store with no cell at `address`.
    pub fn without_cell(&self, address: &Value) -> Self {
        self.rows_from(address).iter().fold(self.clone(), |store, row| store.without(row))
    }

    /// The store with `content` at `address`, whatever was there.
    pub fn with_cell(&self, address: &Value, content: Value) -> Self {
        self.without_cell(address).with(Row { input: address.clone(), output: content })
    }
}

impl Member for Row {
    type Summary = ValueFacts;

    fn key(&self) -> u128 {
        u128::from(self.input.id()) << 64 | u128::from(self.output.id())
    }

    fn summary(&self) -> ValueFacts {
        let both = around(Features::empty(), &self.input, &self.output);
        ValueFacts { rank: both.rank + 1, is_store: self.input.as_address().is_some(), ..both }
    }

    fn merge(a: ValueFacts, b: ValueFacts) -> ValueFacts {
        ValueFacts {
            features: a.features | b.features,
            rank: a.rank.max(b.rank),
            first_integer: a.first_integer.min(b.first_integer),
            // Rows with one input are next to each other, so two of them would start sibling trees.
            is_store: a.is_store && b.is_store && a.first_integer != b.first_integer,
        }
    }

    fn pool() -> &'static LocalKey<Pool<Trie<Self>>> {
        pool!(Trie<Row>)
    }
}

fn around(own: Features, first: &Value, second: &Value) -> ValueFacts {
    let features = own | first.features() | second.features();
    ValueFacts { features, rank: first.rank().max(second.rank()), ..*first.facts() }
}

impl Shape for ValueKind {
    type Facts = ValueFacts;
    const LEAF: Self = Self::Bottom;

    fn facts(&self) -> ValueFacts {
        let atom = |features, first_integer| ValueFacts { features, rank: 0, first_integer, is_store: false };
        match self {
            Self::Bottom => atom(Features::FILTER, 0),
            Self::Unknown(_) => atom(Features::FILTER | Features::UNKNOWNS, 0),
            Self::Map(a, b) => {
                ValueFacts { rank: a.rank().max(b.rank()) + 1, ..around(Features::FILTER, a, b) }
            }
            Self::Join(a, b) => around(Features::FILTER, a, b),
            Self::Int(n) => atom(Features::BY_VALUE, n.saturated()),
            Self::Table(rows) => {
                ValueFacts { features: rows.summary().features | Features::BY_VALUE, ..rows.summary() }
            }
            Self::Closure(closure) => {
                let mut features = Features::BY_VALUE | Features::CLOSURES | closure.function.features();
                features.set(Features::HOLES, closure.captives.iter().any(|(_, value)| value.has_holes()));
                atom(features, 0)
            }
            // Holes are listed after all else, in the order in which they were written.
            Self::Hole(hole) => atom(Features::HOLES, i64::MAX / 2 + (hole.0 % (1 << 30)) as i64),
            Self::Variable(_) | Self::Sum(_) => atom(Features::BY_VALUE | Features::SYMBOLIC, i64::MAX),
            Self::Union(union) => {
                let own = if union.folded.iter().all(Value::is_hole) {
                    Features::HOLES
                } else {
                    Features::SYMBOLIC
                };
                let features = union.rows.summary().features | Features::BY_VALUE | own;
                ValueFacts { rank: union.rows.summary().rank, ..atom(features, i64::MAX) }
            }
            Self::Member(family, _) => atom(family.features(), i64::MAX),
            Self::Vertex(..) => atom(Features::FILTER | Features::UNKNOWNS | Features::SYMBOLIC, 0),
            Self::Wrong => atom(Features::TYPED, 0),
            Self::Thunk(None) => atom(Features::TYPED | Features::POLYMORPHIC, 0),
            Self::Thunk(Some(v)) => around(Features::TYPED | Features::POLYMORPHIC, v, v),
            Self::Pair(a, b) => around(Features::TYPED | Features::STATE, a, b),
            Self::Address(a) => atom(Features::TYPED | Features::STATE, a.0 as i64),
        }
    }

    fn pool() -> &'static LocalKey<Pool<Self>> {
        pool!(ValueKind)
    }

    fn youngest_child(&self) -> Option<&Interned<Self>> {
        match self {
            Self::Map(a, b) | Self::Join(a, b) | Self::Pair(a, b) => Some(a.younger(b)),
            _ => None,
        }
    }
}
