//! `ℰ⟦e⟧ρ = ∅`, the one negative premise: `thunk(none)` needs it.
//!
//! No tree of rules shows that there is no derivation, so the kernel runs the term itself. This
//! small interpreter errs towards too many results, and so if it finds none there are none. A call
//! that comes again inside itself is assumed to have none, and must then turn out to have none.

use std::thread::LocalKey;

use rustc_hash::FxHashMap;

use crate::kernel::tables::is_below;
use crate::kernel::{Checked, Refusal, Rule, conclude, require};
use crate::syntax::intern::{Interned, Pool, Shape, pool};
use crate::syntax::{Claim, Env, Integer, Model, Name, Term, TermKind, Value, ValueKind, deep};

type Object = Interned<Kind>;
type Bindings = Vec<(Name, Object)>;
type Results = Result<Vec<Object>, Refusal>;

#[derive(PartialEq, Eq, Hash)]
enum Kind {
    Value(Value),
    /// A λ, a Λ, or a `fix` around a λ.
    Closure(Term, Bindings),
    Vacant,
}

/// Gives up after `steps` steps.
pub fn no_value(env: &Env, term: &Term, steps: usize) -> Checked {
    require(Model::SystemF.covers(term.features()), "the term is not of systemf")?;
    let bindings = env.values().map(|(x, value)| (x, plain(value.clone()))).collect();
    let results = Run { steps, open: FxHashMap::default() }.eval(term, &bindings)?;
    require(results.is_empty(), "the body of the Λ may have a value")?;
    Ok(conclude(Rule::NoValue, [], Claim::NoValue(Model::SystemF, env.clone(), term.clone())))
}

struct Run {
    steps: usize,
    /// The calls that have not returned, and whether each has come again.
    open: FxHashMap<(Object, Object), bool>,
}

fn plain(value: Value) -> Object {
    Kind::Value(value).into()
}

fn value(object: &Object) -> Option<&ValueKind> {
    if let Kind::Value(value) = object.kind() { Some(value.kind()) } else { None }
}

impl Run {
    fn eval(&mut self, term: &Term, env: &Bindings) -> Results {
        self.steps = self
            .steps
            .checked_sub(1 + env.len() / 8)
            .ok_or(Refusal("it takes too long to show that the body of the Λ has no value"))?;
        let look_up = |x: &Name| {
            env.iter().rfind(|(y, _)| y == x).cloned().ok_or(Refusal("a variable is not in the environment"))
        };
        let first = match term.kind() {
            TermKind::Int(n) => return Ok(vec![plain(Value::int(n.clone()))]),
            TermKind::Var(x) => return Ok(vec![look_up(x)?.1]),
            TermKind::Fix(_, _, body) if !matches!(body.kind(), TermKind::Lam(..)) => {
                return Err(Refusal("a fix is not around a λ"));
            }
            TermKind::Lam(..) | TermKind::TypeLam(..) | TermKind::Fix(..) => {
                return Ok(vec![
                    Kind::Closure(term.clone(), term.free().iter().map(look_up).collect::<Result<_, _>>()?)
                        .into(),
                ]);
            }
            kind => kind.children().next().ok_or(Refusal("the term has no operand"))?,
        };
        let mut results = Vec::new();
        for operand in deep(|| self.eval(first, env))? {
            results.extend(deep(|| self.go_on(term, env, &operand))?);
        }
        Ok(results)
    }

    fn go_on(&mut self, term: &Term, env: &Bindings, first: &Object) -> Results {
        let wrong = || vec![plain(Value::wrong())];
        match (term.kind(), value(first), first.kind()) {
            (_, Some(ValueKind::Wrong), _) => Ok(wrong()),
            (TermKind::If(_, yes, no), Some(ValueKind::Int(n)), _) => {
                self.eval(if *n == Integer::ZERO { no } else { yes }, env)
            }
            (TermKind::Instance(..), Some(ValueKind::Thunk(content)), _) => {
                Ok(content.iter().cloned().map(plain).collect())
            }
            (TermKind::Instance(..), _, Kind::Closure(delayed, captured))
                if let TermKind::TypeLam(_, body) = delayed.kind() =>
            {
                self.eval(body, captured)
            }
            (TermKind::App(_, second) | TermKind::Op(_, _, second), ..) => {
                let mut results = Vec::new();
                for second in self.eval(second, env)? {
                    results.extend(match (term.kind(), value(first), value(&second)) {
                        (_, _, Some(ValueKind::Wrong)) => wrong(),
                        (TermKind::Op(operator, ..), Some(ValueKind::Int(m)), Some(ValueKind::Int(n))) => {
                            vec![plain(Value::int(
                                operator.apply(m, n).map_err(|_| Refusal("an integer is too large"))?,
                            ))]
                        }
                        (TermKind::App(..), ..) => self.apply(first, &second)?,
                        _ => wrong(),
                    });
                }
                Ok(results)
            }
            _ => Ok(wrong()),
        }
    }

    fn apply(&mut self, function: &Object, argument: &Object) -> Results {
        if let Some(ValueKind::Table(rows)) = value(function) {
            let may_fit = |input: &Value| match argument.kind() {
                Kind::Value(given) => is_below(input, given),
                _ => input.as_int().is_none(),
            };
            return Ok(rows
                .iter()
                .filter(|row| may_fit(&row.input))
                .map(|row| plain(row.output.clone()))
                .collect());
        }
        let Kind::Closure(term, captured) = function.kind() else { return Ok(vec![plain(Value::wrong())]) };
        let mut env = captured.clone();
        let lambda = match term.kind() {
            TermKind::Fix(f, _, lambda) => {
                env.push((*f, function.clone()));
                lambda
            }
            _ => term,
        };
        let TermKind::Lam(x, _, body) = lambda.kind() else { return Ok(vec![plain(Value::wrong())]) };
        let call = (function.clone(), argument.clone());
        if let Some(has_come_again) = self.open.get_mut(&call) {
            *has_come_again = true;
            return Ok(Vec::new());
        }
        self.open.insert(call.clone(), false);
        env.push((*x, argument.clone()));
        let results = self.eval(body, &env)?;
        require(
            self.open.remove(&call) == Some(false) || results.is_empty(),
            "a call that comes again may have a value",
        )?;
        Ok(results)
    }
}

impl Shape for Kind {
    type Facts = ();
    const LEAF: Self = Self::Vacant;

    fn facts(&self) {}

    fn pool() -> &'static LocalKey<Pool<Self>> {
        pool!(Kind)
    }
}
