//! The shapes of terms and values. They are defined together since each can hold the other: a closure has a term,
//! and a term under `∀` has numbers.

use std::rc::Rc;

use super::intern::Interned;
use super::{Features, Integer, Name, Operator, Polynomial, Set, Type};

pub type Term = Interned<TermKind>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TermKind {
    Var(Name),
    Lam(Name, Option<Type>, Term),
    App(Term, Term),
    Int(Integer),
    Op(Operator, Term, Term),
    If(Term, Term, Term),
    TypeLam(Name, Term),
    Instance(Term, Type),
    Fix(Name, Type, Term),
    Pair(Term, Term),
    Project(Side, Term),
    Ref(Term),
    Deref(Term),
    Assign(Term, Term),
    /// An integer that depends on the variables of a `∀`.
    Number(Value),
    /// `fⁿ x`, where n does. Only [`Term::iterate`] makes one.
    Iterate(Term, Value, Term),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
}

pub type Value = Interned<ValueKind>;

#[derive(Debug, PartialEq, Eq, Hash)]
pub enum ValueKind {
    // PLFA's values. They are trees: `u ⊔ v` and `v ⊔ u` differ.
    Bottom,
    Unknown(Name),
    Map(Value, Value),
    Join(Value, Value),
    // The paper's values.
    Int(Integer),
    Table(Table),
    Wrong,
    Thunk(Option<Value>),
    Pair(Value, Value),
    Address(Address),

    /// `⟨λx. e, ϱ⟩`, a result of the semantics that the paper compares itself with.
    Closure(Box<Closure>),
    /// `?`, in any model. A refutation of a claim with holes is of every way to fill them.
    Hole(Hole),

    // Values with the variables of a `∀` in them. Only `symbolic/` makes these.
    Variable(Variable),
    /// A number that is neither a constant nor one atom.
    Sum(Box<Polynomial<Atom>>),
    Union(Box<Union>),
    /// A member that no clause of its family unfolds.
    Member(Family, Value),
    /// `aₙ`, by the name of `a₀`.
    Vertex(Name, Value),
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Closure {
    pub function: Term,
    /// Outermost first.
    pub captives: Vec<(Name, Value)>,
}

/// A `?`, by where it stands in its statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Hole(pub usize);

pub type Table = Set<Row>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Row {
    pub input: Value,
    pub output: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    pub name: Name,
    pub sort: Sort,
}

/// What a variable ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Sort {
    Natural,
    Integer,
    Table,
    /// An integer or a table.
    ByValue,
    /// A value of PLFA's model. Such a variable is an unknown.
    Filter,
}

/// A number variable, or a member of a family of numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Atom(pub Value);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Union {
    /// The tables that do not unfold, each once and in a fixed order.
    pub folded: Vec<Value>,
    pub rows: Table,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Family(pub(super) Rc<Clauses>);

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Clauses {
    pub name: Name,
    pub sort: Sort,
    /// The members 0 to b − 1.
    pub bases: Vec<Value>,
    /// The member [`Family::index`] + b, in terms of that index and the [`Family::earlier`] members.
    pub step: Value,
    /// Its other variables.
    pub parameters: Vec<Variable>,
    pub features: Features,
}
