//! A plain interpreter by value, which shares no code with the engine.

use std::rc::Rc;

use crate::syntax::{Integer, Name, Term, TermKind, deep};

#[derive(Clone, Debug)]
pub enum Outcome {
    Int(Integer),
    /// A λ or a Λ, and its environment.
    Closure(Term, Bindings),
    /// A `fix`, to be unrolled when the variable is used.
    Recursive(Term, Bindings),
    Pair(Rc<(Outcome, Outcome)>),
    Cell(usize),
}

#[derive(Debug, PartialEq, Eq)]
pub enum Failure {
    Stuck,
    TooLong,
}

type Bindings = Option<Rc<Binding>>;

#[derive(Debug)]
pub struct Binding(Name, Outcome, Bindings);

pub fn run(term: &Term) -> Result<Outcome, Failure> {
    Interpreter { store: Vec::new(), steps: 2000 }.eval(term, &None)
}

struct Interpreter {
    store: Vec<Outcome>,
    steps: usize,
}

impl Interpreter {
    fn eval(&mut self, term: &Term, env: &Bindings) -> Result<Outcome, Failure> {
        self.steps = self.steps.checked_sub(1).ok_or(Failure::TooLong)?;
        deep(|| self.step(term, env))
    }

    fn step(&mut self, term: &Term, env: &Bindings) -> Result<Outcome, Failure> {
        use Outcome::*;
        let bind = |x: &Name, outcome, env: &Bindings| Some(Rc::new(Binding(*x, outcome, env.clone())));
        let strict = match term.kind() {
            TermKind::Lam(..) | TermKind::TypeLam(..) => return Ok(Closure(term.clone(), env.clone())),
            TermKind::Fix(f, _, body) => {
                return self.eval(body, &bind(f, Recursive(term.clone(), env.clone()), env));
            }
            TermKind::If(..) => 1,
            _ => 2,
        };
        let operands = term
            .kind()
            .children()
            .take(strict)
            .map(|child| self.eval(child, env))
            .collect::<Result<Vec<_>, _>>()?;
        Ok(match (term.kind(), operands.as_slice()) {
            (TermKind::Int(n), _) => Int(n.clone()),
            (TermKind::Var(x), _) => {
                let mut bindings = std::iter::successors(env.as_ref(), |binding| binding.2.as_ref());
                match &bindings.find(|binding| binding.0 == *x).ok_or(Failure::Stuck)?.1 {
                    Recursive(fix, env) => self.eval(fix, env)?,
                    outcome => outcome.clone(),
                }
            }
            (TermKind::Op(operator, ..), [Int(a), Int(b)]) => {
                Int(operator.apply(a, b).map_err(|_| Failure::TooLong)?)
            }
            (TermKind::If(_, yes, no), [Int(n)]) => {
                self.eval(if *n == Integer::ZERO { no } else { yes }, env)?
            }
            (TermKind::App(..) | TermKind::Instance(..), [Closure(function, captured), rest @ ..]) => {
                match (function.kind(), rest) {
                    (TermKind::Lam(x, _, body), [argument]) => {
                        self.eval(body, &bind(x, argument.clone(), captured))?
                    }
                    (TermKind::TypeLam(_, body), []) => self.eval(body, captured)?,
                    _ => return Err(Failure::Stuck),
                }
            }
            (TermKind::Pair(..), [a, b]) => Pair(Rc::new((a.clone(), b.clone()))),
            (TermKind::Project(side, _), [Pair(pair)]) => side.pick(&pair.0, &pair.1).clone(),
            (TermKind::Ref(_), [content]) => {
                self.store.push(content.clone());
                Cell(self.store.len() - 1)
            }
            (TermKind::Deref(_), [Cell(address)]) => self.store[*address].clone(),
            (TermKind::Assign(..), [Cell(address), content]) => {
                self.store[*address] = content.clone();
                Cell(*address)
            }
            _ => return Err(Failure::Stuck),
        })
    }
}
