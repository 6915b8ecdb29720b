//! A call-by-name machine with a stack of arguments. It runs a term until a head appears.

use std::rc::Rc;
use std::thread::LocalKey;

use rustc_hash::FxHashMap;

use crate::engine::flow::{self, Captured, Endless};
use crate::engine::loops::{LoopWatch, Recurrence};
use crate::engine::{Fuel, Search};
use crate::syntax::intern::{Interned, Pool, Shape, pool};
use crate::syntax::{Env, Model, Name, Set, Term, TermKind, Value, deep};

/// What a variable stands for. Closures are interned, so a repeated state is seen to be one.
pub type Closure = Interned<ClosureKind>;

#[derive(PartialEq, Eq, Hash)]
pub enum ClosureKind {
    /// An argument that has not been run, with what its free variables stand for, in their order.
    Delayed(Term, Box<[Closure]>),
    /// A variable whose value is given.
    Given(Name, Value),
    /// A variable whose value is yet to be chosen.
    Parameter(Name, ParameterId),
    Vacant,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ParameterId(pub usize);

/// Where a run ends.
pub enum Head {
    /// A λ with no argument left for it.
    Lambda(Lambda),
    /// A given variable or a parameter, and its arguments from first to last.
    Variable(Closure, Vec<Closure>),
    /// This function is applied to this argument, and that never reaches a head.
    Loop(Closure, Closure, Recurrence),
}

pub struct Lambda {
    pub parameter: Name,
    pub body: Term,
    scope: Scope,
}

/// One step of a run, as [`super::sketch`] needs it.
pub enum Move {
    /// Put an application's argument on the stack.
    Push(Term, Closure),
    /// Gave the top of the stack to a λ with this parameter.
    Beta(Name),
    /// Looked up a variable.
    Enter(Name, Closure),
}

pub struct Machine {
    focus: Focus,
    scope: Scope,
    stack: Vec<Closure>,
    watch: LoopWatch<(Closure, Closure)>,
    pub has_reduced: bool,
    /// Kept only by a machine made with [`Machine::recording`].
    pub moves: Option<Vec<Move>>,
}

enum Focus {
    Term(Term),
    Closure(Closure),
}

#[derive(Clone, Default)]
struct Scope(Vec<(Name, Closure)>);

/// To look up more variables than this, a scope is indexed first.
const MOST_SCANS: usize = 32;

impl Machine {
    pub fn new(start: &Closure) -> Self {
        Self {
            focus: Focus::Closure(start.clone()),
            scope: Scope::default(),
            stack: Vec::new(),
            watch: LoopWatch::default(),
            has_reduced: false,
            moves: None,
        }
    }

    pub fn recording(start: &Closure) -> Self {
        Self { moves: Some(Vec::new()), ..Self::new(start) }
    }

    pub fn run(&mut self, fuel: &mut Fuel) -> Search<Head> {
        loop {
            if let Some(head) = self.step(fuel)? {
                return Ok(head);
            }
        }
    }

    pub fn step(&mut self, fuel: &mut Fuel) -> Search<Option<Head>> {
        fuel.burn(1 + self.scope.0.len() / 16)?;
        let term = match &self.focus {
            Focus::Term(term) => term.clone(),
            Focus::Closure(closure) => {
                let ClosureKind::Delayed(term, captured) = closure.kind() else {
                    return Ok(Some(Head::Variable(closure.clone(), self.stack.drain(..).rev().collect())));
                };
                self.scope.0.clear();
                self.scope.0.extend(term.free().iter().copied().zip(captured.iter().cloned()));
                term.clone()
            }
        };
        self.focus = match term.kind() {
            TermKind::App(function, argument) => {
                fuel.burn(1 + self.scope.price(argument))?;
                let delayed = self.scope.close(argument);
                self.record(|| Move::Push(argument.clone(), delayed.clone()));
                self.stack.push(delayed);
                Focus::Term(function.clone())
            }
            TermKind::Lam(x, _, body) => {
                let Some(argument) = self.stack.pop() else {
                    fuel.burn(self.scope.price(body))?;
                    let scope = std::mem::take(&mut self.scope);
                    return Ok(Some(Head::Lambda(Lambda { parameter: *x, body: body.clone(), scope })));
                };
                let function = || self.scope.close(&term);
                let is_same =
                    |(f, a): &(Closure, Closure)| *a == argument && f.is_of(&term) && *f == function();
                if self.watch.repeats(self.stack.len(), is_same, || (function(), argument.clone())) {
                    return Ok(Some(Head::Loop(function(), argument, Recurrence::Repeats)));
                } else if let Some(((function, argument), size)) =
                    self.watch.due_for_analysis().filter(|_| self.moves.is_none())
                    && let Some(endless) = grows(function, argument, size, fuel)?
                {
                    return Ok(Some(Head::Loop(
                        function.clone(),
                        argument.clone(),
                        Recurrence::Grows(endless),
                    )));
                }
                self.has_reduced = true;
                self.record(|| Move::Beta(*x));
                self.scope.0.push((*x, argument));
                Focus::Term(body.clone())
            }
            kind => {
                let meaning = self.scope.close(&term);
                if let TermKind::Var(x) = kind {
                    self.record(|| Move::Enter(*x, meaning.clone()));
                }
                Focus::Closure(meaning)
            }
        };
        Ok(None)
    }

    fn record(&mut self, step: impl FnOnce() -> Move) {
        if let Some(moves) = &mut self.moves {
            moves.push(step());
        }
    }
}

#[cold]
fn grows(function: &Closure, argument: &Closure, size: u64, fuel: &Fuel) -> Search<Option<Rc<Endless>>> {
    let call = |how| {
        fuel.aside(size)
            .at_most(size, |fuel| Ok(Term::app(outline(function, how, fuel)?, outline(argument, how, fuel)?)))
    };
    flow::endless_run(Model::Filter, true, call, fuel)
}

/// A closure as a term, with a free variable for each that is given or open. Too deep a part is one too.
fn outline(closure: &Closure, how: Captured, fuel: &mut Fuel) -> Search<Term> {
    fn down_to(depth: usize, closure: &Closure, how: Captured, fuel: &mut Fuel) -> Search<Term> {
        let (ClosureKind::Delayed(term, captured), 1..) = (closure.kind(), depth) else {
            return Ok(Term::var(Name::new("?")));
        };
        fuel.burn(term.size() as usize)?;
        let meanings = term
            .free()
            .iter()
            .zip(captured)
            .map(|(x, own)| Ok((*x, deep(|| down_to(depth - 1, own, how, fuel))?)));
        Ok(how.close(term, &meanings.collect::<Search<Vec<_>>>()?))
    }
    fuel.share(2, |fuel| down_to(300, closure, how, fuel))?.map_or_else(|| down_to(4, closure, how, fuel), Ok)
}

impl Lambda {
    /// The body, with the parameter standing for `meaning`.
    pub fn open(mut self, meaning: ClosureKind) -> Closure {
        self.scope.0.push((self.parameter, meaning.into()));
        self.scope.close(&self.body)
    }
}

impl Scope {
    /// A variable is looked up at once, so that Ω really does come back to where it was.
    fn close(&self, term: &Term) -> Closure {
        match term.kind() {
            TermKind::Var(x) => self.look_up(*x),
            _ => ClosureKind::Delayed(term.clone(), self.look_up_all(term.free())).into(),
        }
    }

    /// What it costs to close a term, beyond one step.
    fn price(&self, term: &Term) -> usize {
        let (wanted, bound) = (term.free().len(), self.0.len());
        wanted / 4 + if wanted > MOST_SCANS { bound / 4 } else { wanted * bound / 128 }
    }

    fn look_up_all(&self, variables: &Set<Name>) -> Box<[Closure]> {
        if variables.len() <= MOST_SCANS {
            return variables.iter().map(|x| self.look_up(*x)).collect();
        }
        let index: FxHashMap<Name, &Closure> = self.0.iter().map(|(x, closure)| (*x, closure)).collect();
        variables
            .iter()
            .map(|x| index.get(x).map_or_else(|| self.look_up(*x), |found| (*found).clone()))
            .collect()
    }

    fn look_up(&self, x: Name) -> Closure {
        let bound = self.0.iter().rev().find(|(name, _)| *name == x);
        bound.map_or_else(|| ClosureKind::Given(x, Value::bottom()).into(), |(_, closure)| closure.clone())
    }
}

impl Closure {
    /// A term whose free variables have the values in `env`.
    pub fn given_in(env: &Env, term: &Term) -> Self {
        Scope(env.values().map(|(x, value)| (x, ClosureKind::Given(x, value.clone()).into())).collect())
            .close(term)
    }

    fn is_of(&self, term: &Term) -> bool {
        matches!(self.kind(), ClosureKind::Delayed(own, _) if own == term)
    }
}

impl Shape for ClosureKind {
    type Facts = ();
    const LEAF: Self = Self::Vacant;

    fn facts(&self) {}

    fn pool() -> &'static LocalKey<Pool<Self>> {
        pool!(ClosureKind)
    }

    fn youngest_child(&self) -> Option<&Interned<Self>> {
        if let Self::Delayed(_, captured) = self { captured.iter().reduce(Closure::younger) } else { None }
    }
}
