//! A value as it was written, such as `Mt(n) ∪ {(Mt(n), Ft(n))}`, before it is worked out.

use crate::syntax::{Name, Operator, Span, Value};

/// The steps in postfix order, so that neither evaluating nor dropping one is recursive.
#[derive(Clone, Debug, Default)]
pub struct Formula(pub Vec<(Step, Span)>);

/// Each step takes its operands from a stack, and leaves its result there.
#[derive(Clone, Debug)]
pub enum Step {
    Constant(Value),
    /// A family's parameter, a defined value, or else an unknown.
    Name(Name),
    /// `Mt(n)`
    Family(Name),
    Map,
    /// ⊔ or ∪, which share their ASCII spelling.
    Join,
    Arithmetic(Operator),
    Factorial,
    Table {
        rows: usize,
    },
    Pair,
    Thunk,
    Domain,
    Codomain,
    /// A length, then that many vertices. With none, the path is of fresh unknowns.
    Path {
        table: PathTable,
        vertices: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathTable {
    /// `D^suc`
    Successor,
    /// `Dᶜ`
    Church,
}

/// The left side of a family's clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// `Mt(0)`
    Exactly(usize),
    /// `Mt(n+1)`
    AtLeast { parameter: Name, offset: usize },
}
