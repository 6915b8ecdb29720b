//! `¬ J`: trees that show that there is no derivation. They follow from PLFA's inversion lemmas, and by value from
//! the paper's theorems that a term has just the values of what it runs to.
//!
//! A refutation may meet its own goal again, and close that branch with [`again`]. By name, a value belongs to some
//! finite part of a term's unfolding. No rule here needs a larger part for its premises than for its conclusion,
//! and an argument of `≤-app` needs a smaller one. By value the same is true of the size of a derivation, written
//! with a copy of an argument's for each use of it, and each premise of `lookup` has a smaller one. So by induction
//! on that size a goal may be assumed, provided that each way to the assumption is *guarded* by such a premise.
//!
//! A claim with holes is refuted for every way to fill them: a rule refuses wherever its check would look into one.
//!
//! In systemf these rules show only that a term has no value at all. A smaller environment can give a Λ `thunk(none)`,
//! so there β does not keep a term's values. It does if every Λ is allowed `thunk(none)`, which only adds values. So
//! "no value" is shown in that sense, as the flow analysis shows it too: no rule says that a Λ lacks some thunk.

pub mod by_name;
pub mod by_value;
pub mod corollaries;
pub mod reductions;
pub mod values;

use super::run::{Run, is_real, is_real_value};
use crate::kernel::{
    Checked, Choice, Derivation, General, Refusal, Rule, conclude_assuming, hypotheses_of, require,
};
use crate::syntax::{Claim, Env, Model, Row, Term, Value};

/// That a term lacks a value. With none, that by value it has none at all.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Lack {
    pub model: Model,
    pub env: Env,
    pub term: Term,
    pub value: Option<Value>,
}

impl Lack {
    pub fn of(claim: &Claim) -> Option<Self> {
        let (model, (env, term), value) = match claim {
            Claim::NoValue(model @ (Model::Cbv | Model::SystemF), env, term) => (*model, (env, term), None),
            Claim::Not(denied) => match denied.as_ref() {
                Claim::Denotes(env, term, value) => (Model::Filter, (env, term), Some(value)),
                Claim::Evaluates(run) => (run.model, (&run.env, &run.term), Some(&run.value)),
                _ => return None,
            },
            _ => return None,
        };
        Some(Self { model, env: env.clone(), term: term.clone(), value: value.cloned() })
    }

    pub fn claim(&self) -> Claim {
        match &self.value {
            Some(value) => Claim::has(self.model, &self.env, &self.term, value).negated(),
            None => Claim::NoValue(self.model, self.env.clone(), self.term.clone()),
        }
    }

    /// The same value, for another term.
    pub fn about(&self, env: &Env, term: &Term) -> Self {
        Self { env: env.clone(), term: term.clone(), ..self.clone() }
    }

    /// Its claim without the variables that the term does not use. It is the same goal if this is the same.
    pub fn essence(&self) -> Claim {
        let used = self.term.free().iter().filter_map(|x| Some((*x, self.env.value_of(*x)?)));
        self.about(&used.fold(Env::EMPTY, |env, (x, value)| env.bind(x, value.clone())), &self.term).claim()
    }

    fn run(&self) -> Result<Run, Refusal> {
        Run::new(self.model, &self.env, &self.term)
    }

    fn conclude(&self, rule: Rule, premises: Vec<Derivation>, guarded: usize, choice: Choice) -> Checked {
        let is_real_target = match &self.value {
            Some(value) => !self.model.has_wrong() && is_real_value(self.model, value),
            None => self.model != Model::Filter,
        };
        require(
            is_real_target && is_real(self.model, &self.env, &self.term),
            "a claim is refuted at real values",
        )?;
        let mut general = General { choice, ..guarding(&premises, guarded) };
        if !general.guarded.is_empty() && general.guarded.contains(&self.essence()) {
            let essence = self.essence();
            general.hypotheses.retain(|hypothesis| *hypothesis != essence);
            general.guarded.retain(|hypothesis| *hypothesis != essence);
        }
        Ok(conclude_assuming(rule, premises.into(), self.claim(), general))
    }
}

/// The hypotheses of some premises, of which the last `count` guard theirs.
fn guarding(premises: &[Derivation], count: usize) -> General {
    let (hypotheses, open) = (hypotheses_of(premises), &premises[..premises.len() - count]);
    let is_guarded = |hypothesis: &&Claim| {
        open.iter().all(|premise| {
            !premise.hypotheses().contains(hypothesis) || premise.guarded().contains(hypothesis)
        })
    };
    General {
        guarded: hypotheses.iter().filter(is_guarded).cloned().collect(),
        hypotheses,
        choice: Choice::Nothing,
    }
}

/// A goal that is being refuted further down. It stays a hypothesis until a guarded way leads back to it.
pub fn again(goal: &Lack) -> Derivation {
    let general = General { hypotheses: vec![goal.essence()], ..General::default() };
    conclude_assuming(Rule::Again, Default::default(), goal.claim(), general)
}

/// ```text
/// M —↠ N    ¬ γ ⊢ N ↓ v
/// ───────────────────── reduce
///      ¬ γ ⊢ M ↓ v
/// ```
pub fn reduce(run: &Run, premise: Derivation) -> Checked {
    let (reached, (env, term)) = (lack(&premise)?, run.start());
    require(
        reached.model == run.model() && reached.env == *run.env() && reached.term == run.term(),
        "the premise is not about the term that the run has reached",
    )?;
    reached.about(env, term).conclude(Rule::Runs, vec![premise], 0, Choice::Steps(run.steps()))
}

/// By value the row is any one of the λ's table.
///
/// ```text
/// ¬ γ, x := v ⊢ N ↓ w
/// ─────────────────── row
/// ¬ γ ⊢ λx. N ↓ v ↦ w
/// ```
pub fn row(goal: &Lack, premise: Derivation) -> Checked {
    let ((x, body), inner) =
        (goal.term.kind().binding().ok_or(Refusal("the term is not a λ"))?, lack(&premise)?);
    let (input, output) =
        inner.env.value_of(x).zip(inner.value.as_ref()).ok_or(Refusal("the premise is of no row"))?;
    require(
        inner.model == goal.model && inner.term == *body && inner.env == goal.env.bind(x, input.clone()),
        "the premise is not about the body",
    )?;
    let is_its_row = |value: &Value| match value.as_union() {
        Some(union) => union.rows.contains(&Row { input: input.clone(), output: output.clone() }),
        None => value.as_map() == Some((input, output)),
    };
    require(goal.value.as_ref().is_some_and(is_its_row), "the premise is about another row")?;
    goal.conclude(Rule::Row, vec![premise], 0, Choice::Nothing)
}

/// A call that comes again before it returns. By name it has only ⊥.
pub fn comes_back(run: &Run) -> Checked {
    require(run.has_come_back(), "the run has not come back to its start")?;
    let ((env, term), general) =
        (run.start(), General { choice: Choice::Steps(run.steps()), ..General::default() });
    let (rule, claim) = match run.model() {
        Model::Filter => (Rule::AtMostLoop, Claim::AtMost(env.clone(), term.clone(), Value::bottom())),
        model => (Rule::Loop, Claim::NoValue(model, env.clone(), term.clone())),
    };
    Ok(conclude_assuming(rule, Default::default(), claim, general))
}

fn lack(premise: &Derivation) -> Result<Lack, Refusal> {
    Lack::of(premise.claim()).ok_or(Refusal("a premise does not deny a term a value"))
}

/// Whether a premise says that a term has no value here. One with no environment says so of every one.
fn has_no_value(premise: &Derivation, model: Model, env: &Env, term: &Term) -> bool {
    let says = |env: &Env| *premise.claim() == Claim::NoValue(model, env.clone(), term.clone());
    premise.hypotheses().is_empty() && (says(env) || says(&Env::EMPTY))
}
