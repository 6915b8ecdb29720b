//! `∀ n. J`. It holds only by a proof, and fails only at an instance that is refuted.

use super::context::SearchContext;
use super::finding::{Finding, holds, unknown};
use crate::answer::{Block, Evidence, Prose, Ruling, Verdict, say};
use crate::engine::induction::instances::{Point, large_numbers, small_points};
use crate::engine::induction::{self, Library, Stuck};
use crate::engine::{Search, Stop};
use crate::kernel::Derivation;
use crate::syntax::{Claim, ForAll, Question, Sort};

/// A counterexample is the most useful answer and the cheapest, so this many instances come before any proof.
const FIRST_POINTS: usize = 6;
const MOST_SMALL_POINTS: usize = 20_000;
const MOST_GAPS: usize = 8;
/// The fuel for one of the first instances.
const FIRST_POINT: u64 = 50_000;

/// Tests instances, and knows how far that has got.
struct Tester<'t> {
    all: &'t ForAll<Claim>,
    /// Every small point whose numbers add up to less than this holds.
    below: usize,
    /// How many instances were not settled. After one, `below` goes no further.
    gaps: usize,
    /// The largest number at which an instance held.
    largest: usize,
}

enum Trial {
    /// It does not meet the bounds.
    Outside,
    Passes,
    Unsettled,
    Fails(Box<Finding>),
}

/// The verdict on a claim with variables. `facts` are the hypotheses that its proof may use.
pub fn decide(claim: &Claim, facts: &[Derivation], context: &mut SearchContext) -> Search<Finding> {
    let all = match claim {
        Claim::ForAll(all) => ForAll::clone(all),
        _ => ForAll {
            variables: claim.free_variables().into_iter().collect(),
            bounds: Vec::new(),
            body: claim.clone(),
        },
    };
    let mut tester = Tester { all: &all, below: 0, gaps: 0, largest: 0 };
    let mut points = small_points(&all.variables);
    if let Some(refuted) = tester.in_order(points.by_ref().take(FIRST_POINTS), FIRST_POINT, context)? {
        return Ok(refuted);
    }
    let mut library: Library = context.session.library(context.model);
    library.facts.extend_from_slice(facts);
    let (model, share) = (context.model, context.fuel.left() / 3);
    let stuck = match context.fuel.attempt(share, |fuel| induction::prove(claim, model, &library, fuel))? {
        Some(Ok(proof)) => return Ok(holds(proof)),
        Some(Err(stuck)) => Some(stuck),
        None => None,
    };
    let floor = context.fuel.left() / 3 * 2;
    for point in points.take(MOST_SMALL_POINTS) {
        if context.fuel.left() <= floor || tester.gaps > MOST_GAPS {
            break;
        } else if let Some(refuted) = tester.in_order([point], floor / 4, context)? {
            return Ok(refuted);
        }
    }
    if let Some(refuted) = tester.large_points(context)? {
        return Ok(refuted);
    }
    Ok(unknown([tester.report(), where_stuck(stuck, context)].concat()))
}

impl Tester<'_> {
    fn in_order(
        &mut self,
        points: impl IntoIterator<Item = Point>,
        allowance: u64,
        context: &mut SearchContext,
    ) -> Search<Option<Finding>> {
        for point in points {
            match self.trial(&point, allowance, context)? {
                Trial::Fails(finding) => return Ok(Some(*finding)),
                Trial::Unsettled => self.gaps += 1,
                Trial::Passes | Trial::Outside if self.gaps == 0 => {
                    self.below = point.size()
                        + usize::from(self.numbers().count() == 1 && self.all.variables.len() == 1)
                }
                Trial::Passes | Trial::Outside => {}
            }
        }
        Ok(None)
    }

    /// Tries large numbers for one variable at a time, and for all at once. From a failure it works down, by halves.
    fn large_points(&mut self, context: &mut SearchContext) -> Search<Option<Finding>> {
        let Some(origin) = small_points(&self.all.variables).next() else { return Ok(None) };
        let positions: Vec<usize> = self.numbers().collect();
        let together = (positions.len() > 1).then(|| positions.clone());
        for positions in positions.iter().map(|position| vec![*position]).chain(together) {
            let at = |number| {
                positions.iter().fold(origin.clone(), |point, position| point.with(*position, number))
            };
            let mut passed = 0;
            for number in large_numbers(&Claim::ForAll(self.all.clone().into())) {
                let mut least = match self.trial(&at(number), context.fuel.left() / 4, context)? {
                    Trial::Fails(finding) => (number, finding),
                    Trial::Unsettled => break,
                    Trial::Outside => continue,
                    Trial::Passes => {
                        (passed, self.largest) = (number, self.largest.max(number));
                        continue;
                    }
                };
                while least.0 > passed + 1 {
                    let middle = passed.midpoint(least.0);
                    match self.trial(&at(middle), context.fuel.left() / 4, context)? {
                        Trial::Fails(finding) => least = (middle, finding),
                        _ => passed = middle,
                    }
                }
                return Ok(Some(*least.1));
            }
        }
        Ok(None)
    }

    fn trial(&self, point: &Point, allowance: u64, context: &mut SearchContext) -> Search<Trial> {
        let (session, call, model) = (context.session, context.call, context.model);
        let settled = context.fuel.at_most(allowance, |fuel| {
            let (claim, work) = point.claim(self.all)?;
            fuel.burn(300 + 20 * work)?;
            let Some(question) = claim.as_ref().map(Question::from) else { return Ok(None) };
            let mut own = SearchContext { session, call, model, fuel: fuel.aside(fuel.left()) };
            let finding = super::search(&question, &mut own);
            fuel.burn((fuel.left() - own.fuel.left()) as usize)?;
            let Finding { evidence, reasons } = finding?;
            Ok(Some((Ruling::on(&question, model, evidence)?, reasons)))
        });
        let (ruling, reasons) = match settled {
            Ok(Some(Some(settled))) => settled,
            Ok(Some(None)) => return Ok(Trial::Outside),
            Err(Stop::Interrupted) => return Err(Stop::Interrupted),
            _ => return Ok(Trial::Unsettled),
        };
        Ok(match ruling.verdict() {
            Verdict::Holds => Trial::Passes,
            Verdict::Unknown => Trial::Unsettled,
            Verdict::Fails => {
                let chosen = point.0.iter().filter(|(variable, value)| variable.value() != *value);
                let chosen =
                    Prose::list(chosen.map(|(variable, value)| say!("{} = {}", &variable.value(), value)));
                let at = (!chosen.0.is_empty()).then(|| {
                    Block::Paragraph(say!("It is false at {}, where it says {}.", chosen, ruling.question()))
                });
                let evidence =
                    Evidence::Counterexample { point: point.0.clone(), instance: Box::new(ruling) };
                Trial::Fails(Box::new(Finding { evidence, reasons: at.into_iter().chain(reasons).collect() }))
            }
        })
    }

    /// The positions of the variables that are numbers.
    fn numbers(&self) -> impl Iterator<Item = usize> {
        (0..self.all.variables.len()).filter(|position| self.all.variables[*position].sort == Sort::Natural)
    }

    fn report(&self) -> Vec<Block> {
        let names: Vec<Prose> =
            self.numbers().map(|position| (&self.all.variables[position].value()).into()).collect();
        let has_values = names.len() < self.all.variables.len();
        let sum = names.iter().cloned().reduce(|sum, name| say!("{} + {}", sum, name));
        let tested = match (sum, self.below) {
            (None, _) if self.gaps == 0 => "It is true at a few small values".into(),
            (None, _) | (_, 0) => {
                return vec![Block::Point("Even its first instances were not all settled.".into())];
            }
            (Some(sum), below) => {
                let larger = if self.largest >= below {
                    format!(", and at some numbers up to {}", self.largest)
                } else {
                    String::new()
                };
                let values = if has_values { ", with a few small values for the rest" } else { "" };
                say!("It is true wherever {} ≤ {}{}{}", sum, below - 1, larger, values)
            }
        };
        vec![Block::Point(say!("{}. No amount of testing proves it.", tested))]
    }
}

fn where_stuck(stuck: Option<Stuck>, context: &SearchContext) -> Vec<Block> {
    let Some(Stuck { goal, .. }) = stuck else {
        return vec![Block::Point("The search for a proof did not end.".into()), context.session.more_fuel()];
    };
    let goal = match &goal {
        Claim::Below(a, b) if a.is_number() && b.is_number() => say!("the equation {} = {}", a, b),
        _ => (&goal).into(),
    };
    let advice = "A lemma may help, since later claims can cite it: `name : ∀ n. …`, and then `name = auto`.";
    vec![Block::Point(say!("The proof stuck at {}.", goal)), Block::Note(advice.into())]
}
