//! A proof that is being built by hand.
//!
//! A step turns a goal into smaller goals, and keeps the kernel's function for putting their proofs
//! together. Nothing counts as proved until the whole tree has gone through those functions.

use std::any::Any;
use std::rc::Rc;

use crate::answer::{Draft, Labels, Prose};
use crate::kernel::induction::{self, Scheme};
use crate::kernel::{Checked, Derivation, Refusal, Rule};
use crate::syntax::{Claim, Model, Name, Sort, Value, Variable, deep};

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
    /// The families of its claim.
    kept: Vec<Kept>,
    /// The first vertex of the path of `Dᶜ n`, in a proof about every number.
    pub path: Option<Name>,
}

/// A definition whose name keeps its meaning within the proof. Only `proof::names` looks inside.
pub type Kept = Rc<dyn Any>;

/// A step that can be undone.
#[derive(Clone)]
struct Taken {
    closed: GoalId,
    goals_before: usize,
    /// What was typed, and the definitions behind that, as they were then.
    sources: Vec<String>,
    kept: Vec<Kept>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct GoalId(usize);

#[derive(Clone)]
pub struct Goal {
    claim: Claim,
    state: State,
    /// Those of the inductions whose step it is in.
    hypotheses: Vec<Derivation>,
    /// The last induction that was done on it.
    scheme: Option<Scheme>,
    /// How far the last `reduce` of a refutation took it.
    steps: usize,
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
    /// By `ih` or a lemma's name, with any values that were given for its variables.
    Cited(String, Vec<Value>, Derivation),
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
const CBV_ORDER_RULES: &[Rule] = &[Rule::BelowTable, Rule::Refl];
/// What a proof about every number has besides, by value. In filter it has only `reduce`.
const LEMMA_RULES: &[Rule] = &[Rule::Union, Rule::Smaller, Rule::Reduce, Rule::Replace];
/// For `¬ γ ⊢ M ↓ v`, `γ ⊢ M ≤ u` and `¬ v ⊑ w`.
const LACK_RULES: &[Rule] = &[Rule::Part, Rule::Row, Rule::Runs, Rule::Beyond, Rule::Again];
const BOUND_RULES: &[Rule] = &[Rule::AtMostVar, Rule::AtMostApp, Rule::AtMostLoop];
const NOT_BELOW_RULES: &[Rule] = &[Rule::NotPart, Rule::NotRow];
pub const HYPOTHESIS: &str = "ih";

const MOST_DRAWN_OUT: usize = 30;
pub const CONCLUSION: GoalId = GoalId(0);

/// What is typed for a rule.
pub fn word(rule: Rule) -> &'static str {
    if rule == Rule::Hypothesis { HYPOTHESIS } else { rule.name() }
}

pub fn step<const N: usize>(
    subgoals: [Claim; N],
    assemble: impl Fn([Derivation; N]) -> Checked + 'static,
) -> Applied {
    let exactly =
        move |premises: Vec<_>| assemble(premises.try_into().map_err(|_| Refusal("a premise is missing"))?);
    Ok((subgoals.into(), Rc::new(exactly)))
}

impl Goal {
    pub fn new(claim: Claim, state: State) -> Self {
        Self { claim, state, hypotheses: Vec::new(), scheme: None, steps: 0 }
    }
}

impl Proof {
    pub fn new(claim: Claim, model: Model, labels: Labels) -> Self {
        Self {
            model,
            labels,
            lemma: None,
            hints: 0,
            chosen: CONCLUSION,
            goals: vec![Goal::new(claim, State::Open)],
            history: Vec::new(),
            kept: Vec::new(),
            path: None,
        }
    }

    /// Takes the `∀` off the conclusion, which leaves a goal for each case of its bounds. This is no step to undo.
    pub fn introduce(&mut self) -> Result<(), Refusal> {
        let Claim::ForAll(all) = self.conclusion().clone() else { return Ok(()) };
        let cases =
            induction::within_bounds(&all)?.into_iter().map(|case| Goal::new(case.claim, State::Open));
        let cases = cases.collect();
        self.refine(
            CONCLUSION,
            Rule::ForAllIntro,
            Rc::new(move |cases| induction::for_all_intro(&all, cases)),
            cases,
        );
        self.history.clear();
        Ok(())
    }

    /// Whether it is about every number.
    pub fn is_general(&self) -> bool {
        matches!(self.conclusion(), Claim::ForAll(_))
    }

    /// Whether a goal takes the rules of refutation. The `⊑` of a `part` does not.
    pub fn is_refuting(&self, goal: GoalId) -> bool {
        matches!(self.claim(goal), Claim::Not(_) | Claim::AtMost(..))
    }

    /// The goals that a goal serves, from the nearest to the conclusion.
    pub fn way_down(&self, goal: GoalId) -> impl Iterator<Item = GoalId> {
        let below = move |above: &GoalId| {
            let has_it =
                |own: &Goal| matches!(&own.state, State::Step(_, _, premises) if premises.contains(above));
            self.goals.iter().position(has_it).map(GoalId)
        };
        std::iter::successors(Some(goal), below).skip(1)
    }

    /// How many steps the `reduce` took that closed a goal of a refutation.
    pub fn steps(&self, goal: GoalId) -> usize {
        self.goals[goal.0].steps
    }

    pub fn set_steps(&mut self, goal: GoalId, steps: usize) {
        self.goals[goal.0].steps = steps;
    }

    /// What it set out to prove, without any `∀`.
    pub fn cases(&self) -> Vec<&Claim> {
        match self.state(CONCLUSION) {
            State::Step(Rule::ForAllIntro, _, cases) => cases.iter().map(|case| self.claim(*case)).collect(),
            _ => vec![self.conclusion()],
        }
    }

    pub fn conclusion(&self) -> &Claim {
        self.claim(CONCLUSION)
    }

    /// The rules for the current goal.
    pub fn rules(&self) -> Vec<Rule> {
        self.current().map(|goal| self.rules_for(goal)).unwrap_or_default()
    }

    pub fn rules_for(&self, goal: GoalId) -> Vec<Rule> {
        let (printed, lemmas): (_, &[Rule]) = match self.claim(goal) {
            Claim::Denotes(..) => (FILTER_RULES, &[Rule::Reduce]),
            Claim::Below(..) if self.model == Model::Filter => (ORDER_RULES, &[]),
            Claim::Below(..) => (CBV_ORDER_RULES, &[]),
            Claim::Not(denied) if matches!(**denied, Claim::Below(..)) => (NOT_BELOW_RULES, &[]),
            Claim::Not(_) => (LACK_RULES, &[]),
            Claim::AtMost(..) => (BOUND_RULES, &[]),
            _ => (CBV_RULES, LEMMA_RULES),
        };
        let mut rules = printed.to_vec();
        if self.is_general() {
            rules.extend(lemmas);
            rules.extend((!self.numbers(goal).is_empty()).then_some(Rule::Induction));
            rules.extend((!self.hypotheses(goal).is_empty()).then_some(Rule::Hypothesis));
        }
        rules
    }

    /// Those for any kind of goal.
    pub fn all_rules(&self) -> impl Iterator<Item = &'static Rule> {
        let general = [CBV_ORDER_RULES, LEMMA_RULES, &[Rule::Induction, Rule::Hypothesis]];
        let general = self.is_general().then_some(general).into_iter().flatten();
        let refuting = self.is_refuting(CONCLUSION).then_some([LACK_RULES, BOUND_RULES, NOT_BELOW_RULES]);
        [FILTER_RULES, ORDER_RULES, CBV_RULES]
            .into_iter()
            .chain(general)
            .chain(refuting.into_iter().flatten())
            .flatten()
    }

    pub fn claim(&self, goal: GoalId) -> &Claim {
        &self.goals[goal.0].claim
    }

    pub fn state(&self, goal: GoalId) -> &State {
        &self.goals[goal.0].state
    }

    /// Those of all its goals, open or not.
    pub fn claims(&self) -> impl Iterator<Item = &Claim> {
        self.goals.iter().map(|goal| &goal.claim)
    }

    pub fn hypotheses(&self, goal: GoalId) -> &[Derivation] {
        &self.goals[goal.0].hypotheses
    }

    /// The induction that closed a goal, if one did.
    pub fn scheme(&self, goal: GoalId) -> Option<&Scheme> {
        self.goals[goal.0]
            .scheme
            .as_ref()
            .filter(|_| matches!(self.state(goal), State::Step(Rule::Induction, ..)))
    }

    /// The variables of a goal on which there can be an induction.
    pub fn numbers(&self, goal: GoalId) -> Vec<Variable> {
        self.claim(goal).free_variables().into_iter().filter(|own| own.sort == Sort::Natural).collect()
    }

    /// Keeps some definitions for as long as the last step stands, or the claim if there is none.
    pub fn keep(&mut self, definitions: Vec<Kept>) {
        self.history.last_mut().map_or(&mut self.kept, |taken| &mut taken.kept).extend(definitions);
    }

    /// Earliest first.
    pub fn kept(&self) -> impl Iterator<Item = &Kept> {
        self.kept.iter().chain(self.history.iter().flat_map(|taken| &taken.kept))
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
                State::Routine(_) | State::Auto(_) | State::Given(_) | State::Cited(..) => {}
            }
        }
        open
    }

    /// Closes a goal with a rule.
    pub fn refine(&mut self, goal: GoalId, rule: Rule, assemble: Assemble, subgoals: Vec<Goal>) {
        let first = self.goals.len();
        self.close(goal, State::Step(rule, assemble, (first..).take(subgoals.len()).map(GoalId).collect()));
        self.goals.extend(subgoals);
        self.hand_down(goal, first);
    }

    /// Closes a goal by induction, and gives the goal of its step.
    pub fn induct(&mut self, goal: GoalId, scheme: Scheme) -> Result<GoalId, Refusal> {
        let claim = self.claim(goal).clone();
        let cases = scheme.cases(&claim)?;
        let subgoals = cases.bases.into_iter().chain([cases.step]).map(|case| Goal::new(case, State::Open));
        self.goals[goal.0].scheme = Some(scheme.clone());
        let assemble = Rc::new(move |premises| induction::induction(&claim, &scheme, premises));
        self.refine(goal, Rule::Induction, assemble, subgoals.collect());
        let step = self.goals.len() - 1;
        self.goals[step].hypotheses.extend(cases.hypotheses.iter().map(induction::assume));
        Ok(GoalId(step))
    }

    /// Gives a goal's hypotheses to all the goals from `first` on.
    fn hand_down(&mut self, goal: GoalId, first: usize) {
        let hypotheses = self.hypotheses(goal).to_vec();
        for subgoal in &mut self.goals[first..] {
            subgoal.hypotheses.clone_from(&hypotheses);
        }
    }

    /// Takes all the steps of a proof term as one.
    pub fn graft(&mut self, goal: GoalId, partial: Partial) {
        let first = self.goals.len();
        self.close(goal, State::Open);
        self.goals[goal.0].state = self.grafted(partial, false).state;
        self.hand_down(goal, first);
    }

    fn grafted(&mut self, partial: Partial, is_routine: bool) -> Goal {
        match partial {
            Partial::Open(claim) => Goal::new(claim, State::Open),
            Partial::Done(done) => Goal::new(
                done.claim().clone(),
                if is_routine { State::Routine(done) } else { State::Given(done) },
            ),
            Partial::Step(claim, rule, assemble, premises) => {
                let mut ids = Vec::new();
                for (position, premise) in premises.into_iter().enumerate() {
                    let goal = deep(|| self.grafted(premise, rule == Rule::Sub && position == 1));
                    ids.push(GoalId(self.goals.len()));
                    self.goals.push(goal);
                }
                Goal::new(claim, State::Step(rule, assemble, ids))
            }
        }
    }

    pub fn close(&mut self, goal: GoalId, state: State) {
        let goals_before = self.goals.len();
        self.history.push(Taken { closed: goal, goals_before, sources: Vec::new(), kept: Vec::new() });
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
        // With one case, the `∀` would only say the same again.
        let root = match self.state(CONCLUSION) {
            State::Step(Rule::ForAllIntro, _, cases) if cases.len() == 1 => cases[0],
            _ => CONCLUSION,
        };
        self.draft_from(root, &self.open_goals())
    }

    fn assemble_from(&self, goal: GoalId) -> Checked {
        match &self.goals[goal.0].state {
            State::Open => Err(Refusal("a goal is still open")),
            State::Step(_, assemble, premises) => {
                let premises = premises.iter().map(|premise| deep(|| self.assemble_from(*premise)));
                assemble(premises.collect::<Result<_, _>>()?)
            }
            State::Routine(derivation)
            | State::Auto(derivation)
            | State::Given(derivation)
            | State::Cited(_, _, derivation) => Ok(derivation.clone()),
        }
    }

    fn draft_from(&self, goal: GoalId, open: &[GoalId]) -> Draft {
        let Goal { claim, state, .. } = &self.goals[goal.0];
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
            State::Routine(derivation) | State::Auto(derivation) | State::Cited(_, _, derivation) => {
                Draft::Done(derivation.clone())
            }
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
