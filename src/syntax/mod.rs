//! Terms, values, types and judgements. Knows no rules and no screen.

mod chain;
mod claim;
mod env;
mod facts;
mod holes;
mod integer;
pub mod intern;
pub mod limits;
mod model;
mod name;
mod polynomial;
mod question;
mod set;
#[cfg_attr(all(feature = "browser", target_family = "wasm"), path = "stack_in_browser.rs")]
mod stack;
mod substitution;
mod symbolic;
mod term;
mod tree;
mod types;
mod value;
mod views;

pub use chain::{Chain, Law};
pub use claim::{Claim, Evaluation, ForAll, Reach};
pub use env::{Entry, Env};
pub use holes::Filling;
pub use integer::{Integer, Operator};
pub use model::{Features, Model};
pub use name::{Name, script_letter, subscript, subscript_digit};
pub use polynomial::Polynomial;
pub use question::{Form, Question};
pub use set::{Member, Set, Trie};
pub use stack::deep;
pub use substitution::renamed_apart;
pub use symbolic::Instance;
pub use term::Path;
pub use tree::{
    Address, Atom, Family, Hole, Row, Side, Sort, Table, Term, TermKind, Union, Value, ValueKind, Variable,
};
pub use types::{Type, TypeKind};
pub use value::Stores;
pub use views::{Conversion, valof};

/// A range of bytes in a statement.
pub type Span = std::ops::Range<usize>;
