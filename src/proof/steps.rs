//! A proof as the steps that build it again. They use no name but those of the families and lemmas that
//! the proof keeps, so with those they mean the same in any session.

use super::names;
use super::open_proof::MOST_GOALS;
use super::state::goals::{CONCLUSION, GoalId, Proof, State};
use crate::answer::{Error, Formula};
use crate::kernel::{Derivation, Rule};
use crate::reader::scan;
use crate::render::spelled_within;
use crate::session::{Call, Session};
use crate::syntax::{Claim, TermKind, Value};

const LONGEST_VALUE: usize = 100_000;

/// What becomes of the ⊑ of a `sub` that a proof term gave.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SideConditions {
    Routine,
    Written,
}

struct Writer<'a> {
    proof: &'a Proof,
    side_conditions: SideConditions,
    steps: Vec<String>,
    /// The setting `order`, as the steps so far leave it.
    order: bool,
    /// The goals to the left that stay open.
    skipped: usize,
}

/// `order` is that setting at the start. `None` if the proof is too large to build by hand.
pub fn steps(proof: &Proof, order: bool, side_conditions: SideConditions) -> Option<Vec<String>> {
    let mut writer = Writer { proof, side_conditions, steps: Vec::new(), order, skipped: 0 };
    writer.goal(CONCLUSION)?;
    Some(writer.steps)
}

pub fn set_order(is_on: bool) -> String {
    format!(":set order {}", if is_on { "on" } else { "off" })
}

/// Refuses a step whose values would not be read back as they are.
pub fn require_writable(
    session: &Session,
    proof: &Proof,
    goal: GoalId,
    values: &[&Value],
) -> Result<(), Error> {
    for value in values.iter().filter(|value| value.is_symbolic()) {
        let statement = spelled(value).and_then(|text| scan::statements(&text).next());
        let read = statement
            .and_then(|own| names::read_values(&session.clone(), proof, goal, &Call::from(&own, 0)).ok());
        if read.is_none_or(|(read, _)| read != [(*value).clone()]) {
            let help = "two of its families may have one name; give one another, and start again";
            return Err(Error::new("this step cannot be written down").with_help(help.to_string()));
        }
    }
    Ok(())
}

fn spelled(value: &Value) -> Option<String> {
    spelled_within(&Formula::Value(value.clone()), LONGEST_VALUE)
}

fn with_values<'a>(word: &str, values: impl IntoIterator<Item = &'a Value>) -> Option<String> {
    let values: Vec<String> = values.into_iter().map(spelled).collect::<Option<_>>()?;
    Some(format!("{word} {}", values.join(", ")).trim_end().into())
}

impl Writer<'_> {
    fn goal(&mut self, goal: GoalId) -> Option<()> {
        let proof = self.proof;
        match proof.state(goal) {
            State::Open => self.skipped += 1,
            State::Routine(_) => {}
            State::Auto(_) => self.take(":auto".into())?,
            State::Given(derivation) => self.derivation(derivation)?,
            State::Cited(name, values, _) => self.take(with_values(name, values)?)?,
            State::Step(rule, _, premises) => {
                let is_routine =
                    premises.iter().any(|premise| matches!(proof.state(*premise), State::Routine(_)));
                let claims: Vec<_> = premises.iter().map(|premise| proof.claim(*premise)).collect();
                if let Some(scheme) = proof.scheme(goal) {
                    self.take(format!("{} {} {}", rule.name(), scheme.variable.name, scheme.bases))?;
                } else if *rule == Rule::Runs {
                    self.take(format!("{} {}", rule.name(), proof.steps(goal)))?;
                } else if *rule != Rule::ForAllIntro {
                    self.rule(*rule, &claims, !is_routine)?;
                }
                for premise in premises {
                    self.goal(*premise)?;
                }
            }
        }
        Some(())
    }

    fn derivation(&mut self, node: &Derivation) -> Option<()> {
        let is_written = self.side_conditions == SideConditions::Written;
        self.rule(
            node.rule(),
            &node.premises().iter().map(Derivation::claim).collect::<Vec<_>>(),
            is_written,
        )?;
        for premise in node.shown_premises(is_written) {
            self.derivation(premise)?;
        }
        Some(())
    }

    fn rule(&mut self, rule: Rule, premises: &[&Claim], order: bool) -> Option<()> {
        if matches!(rule, Rule::Sub | Rule::Smaller | Rule::Part) && order != self.order {
            self.steps.push(set_order(order));
            self.order = order;
        }
        self.take(with_values(rule.name(), needed(rule, premises))?)
    }

    fn take(&mut self, step: String) -> Option<()> {
        if self.skipped > 0 {
            self.steps.push(format!(":goal {}", self.skipped + 1));
        }
        self.steps.push(step);
        (self.steps.len() <= 3 * MOST_GOALS).then_some(())
    }
}

/// The values that a rule must be given to make these goals.
pub fn needed<'a>(rule: Rule, premises: &[&'a Claim]) -> Vec<&'a Value> {
    let first_value = |claim: &&'a Claim| claim.affirmed().values().next();
    match (rule, premises) {
        (Rule::Sub, [Claim::Denotes(env, term, larger), _]) if matches!(term.kind(), TermKind::Var(x) if env.value_of(*x) == Some(larger)) => {
            Vec::new()
        }
        (Rule::MapElim | Rule::Trans, [_, premise])
        | (Rule::Sub | Rule::Smaller | Rule::Replace | Rule::IfTrue, [premise, _])
        | (Rule::Part | Rule::Beyond | Rule::NotPart, [premise, ..]) => Vec::from_iter(first_value(premise)),
        (Rule::App | Rule::Op | Rule::Union | Rule::AtMostApp, _) => {
            premises.iter().filter_map(first_value).collect()
        }
        _ => Vec::new(),
    }
}
