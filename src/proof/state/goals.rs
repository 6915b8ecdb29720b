//! A proof that is being built by hand.
//!
//! A step turns a goal into smaller goals, and keeps the kernel's function for putting their proofs
//! together. Nothing counts as proved until the whole tree has gone through those functions.

use std::rc::Rc;

use crate::answer::{Draft, Labels, Prose};
use crate::kernel::{Checked, Derivation, Refusal, Rule};
use crate::syntax::{Claim, Model, deep};

#[derive(Clone)]
pub struct Proof {
    pub model: Model,
    pub labels: Labels,
    /// The lemma whose hole opened it.
    pub lemma: Option<String>,
    /// How many hints the current goal has had.
    pub hints: usize,
    /// The goal that the user chose to work on. Its own subgoals come next.
    chosen: GoalId,
    /// The first is the conclusion. A step adds its subgoals at the end.
    goals: Vec<Goal>,
    history: Vec<Taken>,
}

/// A step that can be undone.
#[derive(Clone)]
struct Taken {
    closed: GoalId,
    goals_before: usize,
    /// What was typed, and the definitions behind that, as they were then.
    sources: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct GoalId(usize);

#[derive(Clone)]
pub struct Goal {
    pub claim: Claim,
    pub state: State,
}

#[derive(Clone)]
pub enum State {
    Open,
    Step(Rule, Assemble, Vec<GoalId>),
    /// The ⊑ of a `sub`, which is proved for the student unless `order` is on.
    Routine(Derivation),
    Auto(Derivation),
    /// A proof term gave all of it.
    Given(Derivation),
}

/// As much of a proof as a proof term gives.
pub enum Partial {
    Open(Claim),
    Done(Derivation),
    Step(Claim, Rule, Assemble, Vec<Partial>),
}

pub type Assemble = Rc<dyn Fn(Vec<Derivation>) -> Checked>;

/// What a rule makes of a goal, or why it does not fit.
pub type Applied = Result<(Vec<Claim>, Assemble), Prose>;

pub const FILTER_RULES: &[Rule] =
    &[Rule::Var, Rule::MapIntro, Rule::MapElim, Rule::BottomIntro, Rule::JoinIntro, Rule::Sub];
pub const ORDER_RULES: &[Rule] =
    &[Rule::Bot, Rule::ConjL, Rule::ConjR1, Rule::ConjR2, Rule::Trans, Rule::Fun, Rule::Dist, Rule::Refl];
pub const CBV_RULES: &[Rule] =
    &[Rule::Int, Rule::Op, Rule::Lookup, Rule::Lam, Rule::App, Rule::IfTrue, Rule::IfFalse];

const MOST_DRAWN_OUT: usize = 30;
pub const CONCLUSION: GoalId = GoalId(0);

pub fn step<const N: usize>(
    subgoals: [Claim; N],
    assemble: impl Fn([Derivation; N]) -> Checked + 'static,
) -> Applied {
    let exactly =
        move |premises: Vec<_>| assemble(premises.try_into().map_err(|_| Refusal("a premise is missing"))?);
    Ok((subgoals.into(), Rc::new(exactly)))
}

impl Proof {
    pub fn new(claim: Claim, model: Model, labels: Labels) -> Self {
        Self {
            model,
            labels,
            lemma: None,
            hints: 0,
            chosen: CONCLUSION,
            goals: vec![Goal { claim, state: State::Open }],
            history: Vec::new(),
        }
    }

    pub fn conclusion(&self) -> &Claim {
        self.claim(CONCLUSION)
    }

    /// The rules for the current goal.
    pub fn rules(&self) -> &'static [Rule] {
        match self.current().map(|goal| self.claim(goal)) {
            None => &[],
            Some(Claim::Denotes(..)) => FILTER_RULES,
            Some(Claim::Below(..)) => ORDER_RULES,
            Some(_) => CBV_RULES,
        }
    }

    /// Those for any kind of goal.
    pub fn all_rules(&self) -> impl Iterator<Item = &'static Rule> {
        [FILTER_RULES, ORDER_RULES, CBV_RULES].into_iter().flatten()
    }

    pub fn claim(&self, goal: GoalId) -> &Claim {
        &self.goals[goal.0].claim
    }

    pub fn state(&self, goal: GoalId) -> &State {
        &self.goals[goal.0].state
    }

    /// Notes where the last step came from, unless that is known.
    pub fn credit_last_step(&mut self, sources: Vec<String>) {
        if let Some(taken) = self.history.last_mut().filter(|taken| taken.sources.is_empty()) {
            taken.sources = sources;
        }
    }

    /// The parts that proof terms gave.
    pub fn given(&self) -> impl Iterator<Item = &Derivation> {
        self.goals.iter().filter_map(|goal| {
            if let State::Given(derivation) = &goal.state { Some(derivation) } else { None }
        })
    }

    /// Those of the steps that stand.
    pub fn sources(&self) -> impl Iterator<Item = &String> {
        self.history.iter().flat_map(|taken| &taken.sources)
    }

    pub fn size(&self) -> usize {
        self.goals.len()
    }

    pub fn is_begun(&self) -> bool {
        !self.history.is_empty()
    }

    pub fn used_auto(&self) -> bool {
        self.goals.iter().any(|goal| matches!(goal.state, State::Auto(_)))
    }

    /// Whether the last step made this goal.
    pub fn is_new(&self, goal: GoalId) -> bool {
        self.history.last().is_none_or(|taken| goal.0 >= taken.goals_before)
    }

    pub fn current(&self) -> Option<GoalId> {
        self.open_goals_from(self.chosen).first().copied().or_else(|| self.open_goals().first().copied())
    }

    pub fn choose(&mut self, goal: GoalId) {
        (self.chosen, self.hints) = (goal, 0);
    }

    /// From left to right in the tree.
    pub fn open_goals(&self) -> Vec<GoalId> {
        self.open_goals_from(CONCLUSION)
    }

    fn open_goals_from(&self, root: GoalId) -> Vec<GoalId> {
        let (mut open, mut pending) = (Vec::new(), vec![root]);
        while let Some(goal) = pending.pop() {
            match &self.goals[goal.0].state {
                State::Open => open.push(goal),
                State::Step(_, _, premises) => pending.extend(premises.iter().rev()),
                State::Routine(_) | State::Auto(_) | State::Given(_) => {}
            }
        }
        open
    }

    /// Closes a goal with a rule.
    pub fn refine(&mut self, goal: GoalId, rule: Rule, assemble: Assemble, subgoals: Vec<Goal>) {
        let premises = (self.goals.len()..).take(subgoals.len()).map(GoalId).collect();
        self.close(goal, State::Step(rule, assemble, premises));
        self.goals.extend(subgoals);
    }

    /// Takes all the steps of a proof term as one.
    pub fn graft(&mut self, goal: GoalId, partial: Partial) {
        self.history.push(Taken { closed: goal, goals_before: self.goals.len(), sources: Vec::new() });
        (self.goals[goal.0].state, self.hints) = (self.grafted(partial, false).state, 0);
    }

    fn grafted(&mut self, partial: Partial, is_routine: bool) -> Goal {
        match partial {
            Partial::Open(claim) => Goal { claim, state: State::Open },
            Partial::Done(done) => Goal {
                claim: done.claim().clone(),
                state: if is_routine { State::Routine(done) } else { State::Given(done) },
            },
            Partial::Step(claim, rule, assemble, premises) => {
                let mut ids = Vec::new();
                for (position, premise) in premises.into_iter().enumerate() {
                    let goal = deep(|| self.grafted(premise, rule == Rule::Sub && position == 1));
                    ids.push(GoalId(self.goals.len()));
                    self.goals.push(goal);
                }
                Goal { claim, state: State::Step(rule, assemble, ids) }
            }
        }
    }

    pub fn close(&mut self, goal: GoalId, state: State) {
        self.history.push(Taken { closed: goal, goals_before: self.goals.len(), sources: Vec::new() });
        (self.goals[goal.0].state, self.hints) = (state, 0);
    }

    /// Takes the last step back, if there is one.
    pub fn undo(&mut self) -> Option<()> {
        let Taken { closed: goal, goals_before, .. } = self.history.pop()?;
        self.goals.truncate(goals_before);
        self.chosen = goal;
        (self.goals[goal.0].state, self.hints) = (State::Open, 0);
        Some(())
    }

    /// Puts the finished tree through the kernel.
    pub fn assemble(&self) -> Checked {
        self.assemble_from(CONCLUSION)
    }

    pub fn draft(&self) -> Draft {
        self.draft_from(CONCLUSION, &self.open_goals())
    }

    fn assemble_from(&self, goal: GoalId) -> Checked {
        match &self.goals[goal.0].state {
            State::Open => Err(Refusal("a goal is still open")),
            State::Step(_, assemble, premises) => {
                let premises = premises.iter().map(|premise| deep(|| self.assemble_from(*premise)));
                assemble(premises.collect::<Result<_, _>>()?)
            }
            State::Routine(derivation) | State::Auto(derivation) | State::Given(derivation) => {
                Ok(derivation.clone())
            }
        }
    }

    fn draft_from(&self, goal: GoalId, open: &[GoalId]) -> Draft {
        let Goal { claim, state } = &self.goals[goal.0];
        match state {
            State::Open => {
                Draft::Open(claim.clone(), 1 + open.iter().take_while(|other| **other != goal).count())
            }
            State::Step(rule, _, premises) => {
                let shown = premises
                    .iter()
                    .filter(|premise| !matches!(self.goals[premise.0].state, State::Routine(_)));
                Draft::Step(
                    claim.clone(),
                    *rule,
                    shown.map(|premise| deep(|| self.draft_from(*premise, open))).collect(),
                )
            }
            State::Routine(derivation) | State::Auto(derivation) => Draft::Done(derivation.clone()),
            State::Given(derivation) => drawn_out(derivation, &self.labels, &mut { MOST_DRAWN_OUT }),
        }
    }
}

/// The first few steps of a finished part, as far as its citations.
fn drawn_out(derivation: &Derivation, labels: &Labels, most: &mut usize) -> Draft {
    if *most == 0 || labels.citations.contains_key(derivation) {
        return Draft::Done(derivation.clone());
    }
    *most -= 1;
    let premises = derivation.shown_premises(false).iter().map(|premise| drawn_out(premise, labels, most));
    Draft::Step(derivation.claim().clone(), derivation.rule(), premises.collect())
}
