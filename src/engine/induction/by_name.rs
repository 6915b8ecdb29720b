//! `γ ⊢ M ↓ v`, with variables.

use super::{Attempt, Prover, Setback, blame, blame_folded, every_way_stuck, stuck, tried};
use crate::engine::{LOST, Outcome, filter as engine};
use crate::kernel::{Derivation, filter as rule};
use crate::syntax::{Claim, Env, Name, Term, TermKind, Value, ValueKind};

/// A way through a curried table: a row, a row of its output, and so on.
struct Rows {
    inputs: Vec<Value>,
    output: Value,
}

/// The fuel for a goal that has no variables but unknowns.
const PLAIN_GOAL: u64 = 200_000;

impl Prover<'_> {
    pub(super) fn denotes(&mut self, env: &Env, term: &Term, value: &Value) -> Attempt<Derivation> {
        if value.is_bottom() {
            return Ok(rule::bottom_intro(env, term)?);
        }
        let mut facts = self.cited(env, term)?;
        facts.sort_by_key(|fact| fact.claim().value() != Some(value));
        for fact in facts {
            if self.order.below(value, fact.claim().value().ok_or(LOST)?, self.fuel)? {
                return self.narrowed(fact, value);
            }
        }
        if Claim::Denotes(env.clone(), term.clone(), value.clone()).is_symbolic() {
            return self.by_the_term(env, term, value);
        }
        match self.fuel.at_most(PLAIN_GOAL, |fuel| engine::check(env, term, value, fuel))? {
            Some(Outcome::Holds(proof)) => Ok(proof),
            _ => self.by_the_term(env, term, value),
        }
    }

    fn by_the_term(&mut self, env: &Env, term: &Term, value: &Value) -> Attempt<Derivation> {
        let has =
            |env: &Env, term: &Term, value: &Value| Claim::Denotes(env.clone(), term.clone(), value.clone());
        let goal = has(env, term, value);
        match (term.kind(), term.spine().0.kind(), value.kind()) {
            (TermKind::Var(x), ..) => self.narrowed(rule::var(env, *x)?, value),
            (_, _, ValueKind::Join(v, w)) => {
                Ok(rule::join_intro(self.goal(&has(env, term, v))?, self.goal(&has(env, term, w))?)?)
            }
            (TermKind::Lam(x, _, body), _, ValueKind::Map(v, w)) => {
                Ok(rule::map_intro(self.goal(&has(&env.bind(*x, v.clone()), body, w))?)?)
            }
            (TermKind::Lam(..), ..) => Err(stuck(goal, blame_folded([value]))),
            (_, TermKind::Var(x), _) => self.call(env, term, *x, value),
            (_, TermKind::Iterate(_, count, _), _) => Err(stuck(goal, blame(count, 1))),
            _ => {
                let reduct = self.reduct(term)?;
                if reduct.is_cut || reduct.steps.is_empty() {
                    return Err(stuck(goal, blame_folded([value])));
                }
                let proof = self.by_the_term(env, &reduct.end, value)?;
                Ok(self.converted(proof, term)?.ok_or(LOST)?)
            }
        }
    }

    /// `x M₁ … Mₙ`. One way through x's table may be enough; if not, the outputs of all that apply are joined.
    fn call(&mut self, env: &Env, term: &Term, x: Name, value: &Value) -> Attempt<Derivation> {
        let table = env.value_of(x).ok_or(LOST)?;
        let mut ways = vec![Rows { inputs: Vec::new(), output: table.clone() }];
        for _ in 0..term.spine().1 {
            self.fuel.burn(4 * ways.len())?;
            ways = ways.iter().flat_map(Rows::longer).collect();
        }
        let (mut setbacks, mut others) = (Vec::new(), Vec::new());
        for way in ways {
            if !self.order.below(value, &way.output, self.fuel)? {
                others.push(way);
            } else if let Some(proof) = tried(self.applied(env, term, &way.inputs, value), &mut setbacks)? {
                return Ok(proof);
            }
        }
        let mut joined: Option<Derivation> = None;
        for way in others {
            if let Some(proof) = tried(self.applied(env, term, &way.inputs, &way.output), &mut Vec::new())? {
                joined = Some(match joined {
                    Some(earlier) => rule::join_intro(earlier, proof)?,
                    None => proof,
                });
            }
        }
        match joined.map(|joined| self.narrowed(joined, value)) {
            Some(Err(Setback::Stuck(_))) | None => {}
            Some(result) => return result,
        }
        let goal = Claim::Denotes(env.clone(), term.clone(), value.clone());
        Err(every_way_stuck(goal, setbacks, blame_folded([table, value])))
    }

    /// ↦-elim for each argument, at these values.
    fn applied(&mut self, env: &Env, term: &Term, inputs: &[Value], output: &Value) -> Attempt<Derivation> {
        match (term.kind(), inputs.split_last()) {
            (TermKind::App(function, argument), Some((input, earlier))) => {
                let argument = self.goal(&Claim::Denotes(env.clone(), argument.clone(), input.clone()))?;
                let row = Value::map(input.clone(), output.clone());
                let function = crate::syntax::deep(|| self.applied(env, function, earlier, &row))?;
                Ok(rule::map_elim(function, argument)?)
            }
            _ => self.by_the_term(env, term, output),
        }
    }
}

impl Rows {
    fn longer(&self) -> Vec<Self> {
        let rows = self.output.leaves().into_iter().filter_map(Value::as_map);
        let longer = |(input, output): (&Value, &Value)| Self {
            inputs: self.inputs.iter().chain([input]).cloned().collect(),
            output: output.clone(),
        };
        rows.map(longer).collect()
    }
}
