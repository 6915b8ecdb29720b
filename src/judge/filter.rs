//! Words the verdicts of PLFA's model.

use super::context::SearchContext;
use super::finding::{Finding, disproved, holds, unknown};
use super::refuting::refutation;
use crate::answer::{Block, Evidence, Prose, Repair, Ruling, say};
use crate::engine::filter::failure::{self, Cause, Obstacle};
use crate::engine::filter::read_back::Renamed;
use crate::engine::filter::unknowns::{self, Choice};
use crate::engine::filter::{self as engine, general, reading};
use crate::engine::loops::{Looping, Recurrence};
use crate::engine::refuting::{Failure, Refutation};
use crate::engine::{Fuel, Outcome, Search, Stop};
use crate::syntax::{Claim, Env, Features, Instance, Model, Sort, Term, TermKind, Value, Variable};

/// The fuel for finding other real values, which bear out the reasons as they are given with unknowns.
const SECOND_SEARCH: u64 = 100_000;

pub fn check(env: &Env, term: &Term, value: &Value, context: &mut SearchContext) -> Search<Finding> {
    let obstacles = match engine::refute(env, term, value, &mut context.fuel)? {
        Outcome::Holds(derivation) => return Ok(holds(derivation)),
        Outcome::Fails(Failure::Checked(refutation)) => {
            let obstacles = reading::obstacles(&refutation, &mut context.session.fuel())?;
            return Ok(disproved(Some(refutation.tree), explain(&obstacles)));
        }
        Outcome::Fails(Failure::Unchecked(obstacles)) => obstacles,
    };
    let claim = Claim::Denotes(env.clone(), term.clone(), value.clone());
    if unknowns::unknowns_in(claim.values()).is_empty() {
        return Ok(disproved(None, explain(&obstacles)));
    }
    let is_false = |choice: &Choice, fuel: &mut Fuel| {
        Ok(!engine::has(&choice.apply_to_env(env, fuel)?, term, &choice.apply(value, fuel)?, fuel)?)
    };
    refuted(&claim, explain(&obstacles), context, is_false, |choice, refutation, fuel| {
        let real = reading::obstacles(refutation, fuel)?;
        let is_same = failure::are_instances(&real, &obstacles, choice, fuel)?;
        Ok(if is_same { Reasons::Same } else { Reasons::Other(explain(&real)) })
    })
}

/// Why a claim is false at real values, beside why it has no derivation with unknowns in their place.
pub enum Reasons {
    Same,
    Other(Vec<Block>),
}

/// The verdict on a claim that has no derivation as it stands. If it holds unknowns, it fails only when some
/// real values in their place make it fail. Its `reasons` are then given only if the refutation there bears them out.
pub fn refuted(
    claim: &Claim,
    mut reasons: Vec<Block>,
    context: &mut SearchContext,
    is_false: impl Fn(&Choice, &mut Fuel) -> Search<bool>,
    reasons_at: impl Fn(&Choice, &Refutation, &mut Fuel) -> Search<Reasons>,
) -> Search<Finding> {
    let (unknowns, session, fuel) =
        (unknowns::unknowns_in(claim.values()), context.session, &mut context.fuel);
    let examined = |choice: &Choice, fuel: &mut Fuel| -> Search<Option<Counterexample>> {
        let point: Vec<_> = choice
            .0
            .iter()
            .map(|(name, value)| (Variable { name: *name, sort: Sort::Filter }, value.clone()))
            .collect();
        let Some(Ok(instance)) = Instance::new(point.clone()).map(|mut instance| instance.claim(claim))
        else {
            return Ok(None);
        };
        let Some(refutation) = refutation(&instance, fuel)? else { return Ok(None) };
        // The verdict stands even if there is no fuel left to word it.
        let reasons = fuel.at_most(u64::MAX, |fuel| reasons_at(choice, &refutation, fuel))?;
        let mut evidence = Evidence::Disproved(refutation.tree);
        if !point.is_empty() {
            let instance = Box::new(Ruling::on(&(&instance).into(), Model::Filter, evidence)?);
            evidence = Evidence::Counterexample { point, instance };
        }
        Ok(Some(Counterexample { evidence, reasons: reasons.unwrap_or(Reasons::Other(Vec::new())) }))
    };
    if unknowns.is_empty() {
        return Ok(match examined(&Choice(Default::default()), &mut session.fuel())? {
            Some(Counterexample { evidence, reasons: Reasons::Other(reasons) }) => {
                Finding { evidence, reasons }
            }
            Some(Counterexample { evidence, .. }) => Finding { evidence, reasons },
            None => disproved(None, reasons),
        });
    }
    let Some(mut choice) = unknowns::counterexample(&unknowns, fuel, &is_false)? else {
        let doubt = "No one derivation serves for all values of the unknowns, yet no real values were found at which it is false. Try it with real values.";
        reasons.push(Block::Paragraph(doubt.into()));
        return Ok(unknown(reasons));
    };
    let offer = |choice: &Choice| {
        let equations = choice.0.iter().map(|(name, value)| say!("{} = {}", &Value::unknown(*name), value));
        say!("It is false for real values: take {}.", Prose::list(equations))
    };
    let Some(mut found) = examined(&choice, &mut session.fuel())? else {
        return Ok(disproved(None, [Block::Paragraph(offer(&choice))]));
    };
    if let Reasons::Other(_) = found.reasons {
        let bears_out = |other: &Choice, fuel: &mut Fuel| {
            let own = if is_false(other, fuel)? { examined(other, fuel)? } else { None };
            let Some(own @ Counterexample { reasons: Reasons::Same, .. }) = own else { return Ok(false) };
            (choice, found) = (other.clone(), own);
            Ok(true)
        };
        fuel.aside(SECOND_SEARCH)
            .attempt(SECOND_SEARCH, |fuel| unknowns::counterexample(&unknowns, fuel, bears_out))?;
    }
    let reasons = match found.reasons {
        Reasons::Same => [reasons, vec![Block::Paragraph(offer(&choice))]].concat(),
        Reasons::Other(own) if own.is_empty() => vec![Block::Paragraph(offer(&choice))],
        Reasons::Other(own) => [vec![Block::Paragraph(say!("{} Then:", offer(&choice)))], own].concat(),
    };
    Ok(Finding { evidence: found.evidence, reasons })
}

/// A claim, refuted at real values.
struct Counterexample {
    evidence: Evidence,
    reasons: Reasons,
}

pub fn find(env: &Env, term: &Term, context: &mut SearchContext) -> Search<Finding> {
    let (session, depth) = (context.session, context.session.settings.depth);
    // Variables have names of their own, so only an environment's unknowns can be in the way.
    let code = if env.is_empty() { "" } else { &context.call.statement.code };
    let found =
        general::find(env, term, depth, &|count| session.fresh_unknowns(code, count), &mut context.fuel)?;
    if found.ran_out_of_fuel && found.value.is_bottom() {
        return Err(Stop::OutOfFuel);
    }
    let mut finding = check(env, term, &found.value, context)?;
    let is_all = found.value.is_bottom() && !found.is_cut;
    let has_unknowns = env.values().any(|(_, value)| value.features().contains(Features::UNKNOWNS));
    let mut note = |prose| finding.reasons.push(Block::Paragraph(prose));
    match &found.looping {
        Some(looping) if is_all => note(say!(
            "⊥ is all there is. Every term has ⊥, and a closed term that has more reduces to a λ. But {} never does: {}",
            term,
            comes_back(term, looping),
        )),
        None if is_all && has_unknowns => note(say!(
            "⊥ is all that holds whatever the unknowns are. With real values in their place, {} may have more.",
            term
        )),
        None if is_all => {
            note(say!("⊥ is all there is: the environment has no row that gives {} more.", term))
        }
        Some(Looping { recurrence: Recurrence::Grows(endless), .. }) => {
            note(say!("One part is only ⊥: {}", super::endless::reason(endless)))
        }
        Some(Looping { term: looping, .. }) => {
            note(say!("One part is only ⊥, because {} comes back to itself and never reaches a λ.", looping))
        }
        None => {}
    }
    if found.is_cut {
        note(say!(
            "This is an approximation: the term unfolds further, and is cut at depth {}. `:set depth {}` shows more.",
            depth,
            depth + 1
        ));
    }
    if found.ran_out_of_fuel {
        note("This is an approximation: the fuel ran out on one part, which is given only ⊥.".into());
        finding.reasons.push(session.more_fuel());
    }
    Ok(finding)
}

fn comes_back(term: &Term, Looping { term: call, recurrence }: &Looping) -> Prose {
    match (recurrence, call.kind()) {
        (Recurrence::Grows(endless), _) => super::endless::reason(endless),
        (_, TermKind::App(function, argument)) if term == call => {
            say!("it applies {} to {}, which leads to the same application again.", function, argument)
        }
        _ => say!("it runs into {}, which comes back to itself.", call),
    }
}

fn circular(need: Prose) -> Prose {
    say!("{}, but that is already being asked, and a derivation cannot rest on itself.", need)
}

fn explain(obstacles: &[Obstacle]) -> Vec<Block> {
    let mut points = Vec::new();
    for (index, Obstacle { term, wanted, cause, renamed }) in obstacles.iter().enumerate() {
        points.extend(renamed.iter().map(|Renamed { original, name, value }| {
            say!(
                "Another variable is also called {}, so write {} for the one that has {}.",
                *original,
                *name,
                value
            )
        }));
        let need = say!("{} must have {}", term, wanted);
        let is_repeat =
            obstacles[..index].iter().any(|earlier| earlier.term == *term && earlier.wanted == *wanted);
        points.push(match cause {
            _ if is_repeat => circular(need),
            Cause::Circular => circular(need),
            Cause::Loops(looping) => say!("{}, but it has only ⊥: {}", need, comes_back(term, looping)),
            Cause::IsLambda => {
                say!("{}, but it is a λ, which has only rows, and {} may be any value.", need, wanted)
            }
            Cause::TooSmall { variable, has } => {
                say!(
                    "{}, but {} has only {}, and {} ⊑ {} cannot be shown.",
                    need,
                    *variable,
                    has,
                    wanted,
                    has
                )
            }
            Cause::Call { variable, has, rejected, .. } => match rejected.as_slice() {
                [] => say!(
                    "{}, but it has no row to use: {} has {}, where no output is large enough.",
                    need,
                    *variable,
                    has
                ),
                rows => rows.iter().fold(say!("{}.", need), |prose, rejected| {
                    let (row, argument, input) = (&rejected.row, &rejected.argument, &rejected.input);
                    say!(
                        "{} The row {} of {} would give it, but {} does not have {}.",
                        prose,
                        row,
                        *variable,
                        argument,
                        input
                    )
                }),
            },
        });
    }
    points.into_iter().map(Block::Point).chain(obstacles.iter().rev().find_map(repair)).collect()
}

/// The obstacle that is furthest in asks for the least.
fn repair(Obstacle { wanted, cause, .. }: &Obstacle) -> Option<Block> {
    let (variable, has, more) = match cause {
        Cause::TooSmall { variable, has } => (variable, has, wanted),
        Cause::Call { variable, has, missing: Some(row), .. } => (variable, has, row),
        _ => return None,
    };
    let repair = Repair { variable: *variable, has: has.clone(), more: more.clone() };
    (!repair.mended().has_holes()).then_some(Block::Repair(repair))
}
