//! The machine's state: what it is working on, what waits for the result, and the store.

use std::thread::LocalKey;

use super::fixed::FixedCells;
use super::object::{Object, ObjectKind, Scope, Store};
use crate::syntax::intern::{Interned, Pool, Shape, pool};
use crate::syntax::{Address, Env, Model, Name, Row, Table, Term, Value};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct State {
    pub focus: Focus,
    pub stack: Stack,
    pub store: Store,
    /// Kept only outside all calls, and only if the claim names its final store.
    pub fixed: Option<FixedCells>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Focus {
    Eval(Term, Scope),
    Return(Object),
}

/// Something that waits for a result.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Frame {
    /// The first operand of this term is running.
    First(Term, Scope),
    /// The second is running, and the first gave this.
    Second(Term, Object),
    /// A call is running, and the fixed cells are counted afresh once it returns.
    Call,
    /// The body of a Λ is running.
    Content,
    /// A `fix` around something other than a λ has been unrolled some number of times.
    Unrolled(Object),
    /// In a plain run, such a `fix` is being unrolled once more, for this application and argument.
    Unrolling(Term, Object),
    /// In a recorded run, this happened, and is written down once its result is known.
    Record(Event),
}

/// What a recorded run notes about a term when it finishes. Variables and integers need no note.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Event {
    /// A λ, or a `fix` around one, became this closure.
    Closed(Object),
    /// The term's operands gave these, and it went on as usual.
    Used(Object, Option<Object>),
    /// The operands that ran gave these, and the result was `wrong`.
    WentWrong(Object, Option<Object>),
    /// An application used this row of a given table.
    LookedUp(Row),
    /// This cell was written, and had held this.
    Wrote(Address, Option<Object>),
    /// A Λ became `thunk(some(…))`, or else `thunk(none)`.
    Suspended { has_content: bool },
    /// A `fix` ran its body with the variable standing for this; or, with `None`, gave ∅.
    Unrolled(Option<Object>),
}

/// Frames in a vector, over older ones that are interned. Freezing makes a copy of the stack cost
/// nothing, and lets two runs that reach the same state be seen to.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Stack {
    fresh: Vec<Frame>,
    frozen: Option<Interned<Frozen>>,
}

#[derive(PartialEq, Eq, Hash)]
struct Frozen(Frame, Option<Interned<Frozen>>);

impl State {
    pub fn start(model: Model, env: &Env, term: &Term, store: &Table) -> Self {
        let captured = term.free().iter().filter_map(|x| Some((*x, bound(model, env.value_of(*x)?))));
        // The outermost scope belongs to no function; any term that is not a `fix` will do for it.
        let closure = ObjectKind::Closure(Term::var(Name::new("_")), captured.collect()).into();
        Self::of_body(term, Scope { closure, parameter: None }, Store::given(store))
    }

    pub fn of_body(body: &Term, scope: Scope, store: Store) -> Self {
        Self { focus: Focus::Eval(body.clone(), scope), stack: Stack::default(), store, fixed: None }
    }
}

/// What a variable with a given value stands for. Only `thunk(none)` can tell that it is exact.
pub fn bound(model: Model, value: &Value) -> Object {
    if model == Model::SystemF { Object::exactly(value) } else { Object::given(value) }
}

impl Stack {
    pub fn height(&self) -> usize {
        self.fresh.len() + self.frozen.as_ref().map_or(0, |top| *top.facts())
    }

    pub fn push(&mut self, frame: Frame) {
        self.fresh.push(frame);
    }

    pub fn pop(&mut self) -> Option<Frame> {
        self.fresh.pop().or_else(|| {
            let top = self.frozen.take()?;
            self.frozen = top.kind().1.clone();
            Some(top.kind().0.clone())
        })
    }

    pub fn freeze(&mut self) {
        for frame in std::mem::take(&mut self.fresh) {
            self.frozen = Some(Frozen(frame, self.frozen.take()).into());
        }
    }
}

impl Shape for Frozen {
    /// The height.
    type Facts = usize;
    const LEAF: Self = Self(Frame::Content, None);

    fn facts(&self) -> usize {
        1 + self.1.as_ref().map_or(0, |below| *below.facts())
    }

    fn pool() -> &'static LocalKey<Pool<Self>> {
        pool!(Frozen)
    }
}
