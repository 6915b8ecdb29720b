//! Says why a judgement fails, by following its checked refutation from the conclusion up.

use rustc_hash::{FxHashMap, FxHashSet};

use super::failure::{Cause, Obstacle, Rejected, SHOWN_ROWS, abridged, missing_row, row};
use super::goals::{Neutral, Questions};
use super::machine::Closure;
use super::read_back::{ReadBack, Renamed};
use crate::engine::loops::{Looping, Recurrence};
use crate::engine::refuting::Refutation;
use crate::engine::{Fuel, LOST, Search};
use crate::kernel::refutation::Lack;
use crate::kernel::{Derivation, Rule};
use crate::syntax::{Env, Name, Term, TermKind, Value};

/// A `beyond` or an `again`, where one way up the tree stops or goes into an argument.
struct Link<'a> {
    node: &'a Derivation,
    /// Its term, before any `reduce` just below it.
    asked: Term,
    recurrence: Recurrence,
    /// Each row that would have served, with the refutation that drops it.
    dropped: Vec<(Value, &'a Derivation)>,
}

/// A bound taken apart: that of the head, and each `≤-app` over it from the first argument to the last.
struct Spine<'a> {
    head: &'a Derivation,
    calls: Vec<&'a Derivation>,
}

pub fn obstacles(refutation: &Refutation, fuel: &mut Fuel) -> Search<Vec<Obstacle>> {
    let (mut links, mut questions) = (Vec::new(), Questions::default());
    let mut next = Some(&refutation.tree);
    while let Some(node) = next {
        // The verdict stands even if there is no fuel left to word it.
        let Some(link) = fuel.share(2, |fuel| link(refutation, node, &mut questions, fuel))? else { break };
        next = link.dropped.first().map(|(_, premise)| *premise);
        links.push(link);
    }
    let Lack { env, term, .. } = lack(&refutation.tree)?;
    let (mut read_back, mut obstacles) = (ReadBack::under(&env), Vec::new());
    let binders = term.parts().filter_map(|part| Some(part.kind().binding()?.0));
    let mut known: FxHashSet<Name> = binders.chain(env.values().map(|(x, _)| x)).collect();
    for link in abridged(links) {
        // A substitution may have renamed a binder, to keep it apart from another.
        let Lack { env, term, .. } = lack(link.node)?;
        for name in term.free().iter().copied().filter(|name| known.insert(*name)) {
            let (original, value) =
                (Name::new(name.stem().trim_end_matches('′')), env.value_of(name).ok_or(LOST)?);
            read_back.renamed.push(Renamed { original, name, value: value.clone() });
        }
        obstacles.extend(fuel.share(4, |fuel| obstacle(link, &mut read_back, fuel))?);
    }
    Ok(obstacles)
}

fn link<'a>(
    refutation: &Refutation,
    mut node: &'a Derivation,
    questions: &mut Questions,
    fuel: &mut Fuel,
) -> Search<Link<'a>> {
    let (mut asked, mut recurrence) = (lack(node)?.term, refutation.recurrence(node));
    while let (Rule::Part | Rule::Runs | Rule::Row, [premise, ..]) = (node.rule(), node.premises()) {
        fuel.burn(1)?;
        if node.rule() == Rule::Row {
            asked = lack(premise)?.term;
        }
        if let Recurrence::Repeats = recurrence {
            recurrence = refutation.recurrence(premise);
        }
        node = premise;
    }
    let mut dropped = Vec::new();
    if let Some(spine) = Spine::under(node).filter(|spine| spine.head.rule() == Rule::AtMostVar) {
        let (goal, mut against) = (lack(node)?, FxHashMap::default());
        for (position, call) in spine.calls.iter().enumerate() {
            for premise in &call.premises()[1..] {
                against.insert((position, lack(premise)?.value.ok_or(LOST)?), premise);
            }
        }
        for entry in questions.helpful(&spine.neutral(&goal.env)?, &goal.value.ok_or(LOST)?, fuel)? {
            let misfit = entry.inputs.iter().cloned().enumerate().find_map(|input| against.get(&input));
            dropped.push((row(entry.inputs.iter().cloned(), &entry.output), *misfit.ok_or(LOST)?));
        }
    }
    Ok(Link { node, asked, recurrence, dropped })
}

fn obstacle(link: Link, read_back: &mut ReadBack, fuel: &mut Fuel) -> Search<Obstacle> {
    let Lack { env, term: reached, value: Some(wanted), .. } = lack(link.node)? else { return Err(LOST) };
    let mut shown = |term: &Term, fuel: &mut Fuel| read_back.term(&Closure::given_in(&env, term), fuel);
    let (term, cause) = match Spine::under(link.node) {
        None => (shown(&link.asked, fuel)?, Cause::Circular),
        Some(Spine { head, .. }) if head.rule() == Rule::AtMostLoop => {
            let (_, call) = head.claim().subject().ok_or(LOST)?;
            let looping = Looping { term: shown(call, fuel)?, recurrence: link.recurrence };
            (shown(&link.asked, fuel)?, Cause::Loops(looping))
        }
        Some(spine) if spine.calls.is_empty() => {
            let (term, call) = (shown(&link.asked, fuel)?, spine.neutral(&env)?);
            (term, Cause::TooSmall { variable: read_back.given(call.variable, &call.value), has: call.value })
        }
        Some(spine) => {
            let (mut rejected, call) = (Vec::new(), spine.neutral(&env)?);
            for (row, premise) in link.dropped.into_iter().take(SHOWN_ROWS) {
                let Lack { term, value, .. } = lack(premise)?;
                rejected.push(Rejected { row, argument: shown(&term, fuel)?, input: value.ok_or(LOST)? });
            }
            let (term, missing) = (shown(&reached, fuel)?, missing_row(&call, &wanted, fuel)?);
            let variable = read_back.given(call.variable, &call.value);
            (term, Cause::Call { variable, has: call.value, missing, rejected })
        }
    };
    Ok(Obstacle { term, wanted, cause, renamed: std::mem::take(&mut read_back.renamed) })
}

impl<'a> Spine<'a> {
    /// That of the bound in a `beyond`.
    fn under(node: &'a Derivation) -> Option<Self> {
        let (mut head, mut calls) = (node.premises().first()?, Vec::new());
        while head.rule() == Rule::AtMostApp {
            calls.push(head);
            head = head.premises().first()?;
        }
        calls.reverse();
        Some(Self { head, calls })
    }

    fn neutral(&self, env: &Env) -> Search<Neutral> {
        let term = |bound: &'a Derivation| bound.claim().terms().next().ok_or(LOST);
        let (TermKind::Var(variable), Some(value)) = (term(self.head)?.kind(), self.head.claim().value())
        else {
            return Err(LOST);
        };
        let argument = |call: &&'a Derivation| Ok(Closure::given_in(env, term(call)?.at(&[1]).ok_or(LOST)?));
        let arguments = self.calls.iter().map(argument).collect::<Search<_>>()?;
        Ok(Neutral { variable: *variable, value: value.clone(), arguments })
    }
}

fn lack(node: &Derivation) -> Search<Lack> {
    Lack::of(node.claim()).ok_or(LOST)
}
