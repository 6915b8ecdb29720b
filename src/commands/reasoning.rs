//! The derivation of an equality, as PLFA's `≃-Reasoning` has it: a chain, and the pairs of its simulations.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::answer::{Answer, Block, Prose, Reasoning, Step, say};
use crate::engine::equality::links::{self, Link};
use crate::kernel::simulation::{Member, Pair, Reason};
use crate::kernel::{Choice, Derivation, Rule};
use crate::syntax::{Claim, Law, Model, Name, Term, TermKind, deep};

/// A pair's closed parts are looked for among so many parts of each side.
const MOST_KNOWN_PARTS: usize = 500;

/// The answer with a chain in place of its tree, if that is of an equality.
pub fn as_chain(mut answer: Answer) -> Answer {
    if let Some(Block::Tree(branch)) = answer.blocks.first()
        && let claim @ (Claim::Equal(_, first, _) | Claim::Interchangeable(_, first, _)) =
            branch.derivation.claim()
        && !claim.is_symbolic()
        && let Ok(links) = links::links(&branch.derivation)
    {
        let mut reasoning =
            Reasoning { tree: branch.clone(), steps: steps(first, &links), pairs: Vec::new() };
        for reason in links.iter().filter_map(|link| link.reason.as_ref()) {
            let pairs = pairs(reason, reasoning.pairs.len());
            reasoning.pairs.extend(pairs);
        }
        answer.blocks[0] = Block::Reasoning(Box::new(reasoning));
    }
    answer
}

fn steps(first: &Term, links: &[Link]) -> Vec<Step> {
    let line = |term: &Term, law| Step { term: term.clone(), redex: None, aside: None, law };
    let mut steps = vec![line(first, None)];
    for Link { to, place, reason, is_backwards } in links {
        let Some(before) = steps.last_mut() else { break };
        before.redex = place.clone().map(|place| (place, String::new()));
        let name = reason.as_ref().map_or(Law::Alpha.name(), |reason| reason.rule().name());
        let is_contextual =
            reason.as_ref().is_some_and(|own| matches!(own.claim(), Claim::Interchangeable(..)));
        let is_step =
            reason.as_ref().is_some_and(|own| matches!(own.rule(), Rule::Beta | Rule::Delta | Rule::Branch));
        let (sign, way) =
            (if is_contextual { "≅" } else { "≃" }, if *is_backwards && is_step { "sym " } else { "" });
        let law = Some(format!("{sign}⟨ {way}{name} ⟩"));
        if let Some(reason) = reason.as_ref().filter(|reason| reason.rule() == Rule::SameInteger)
            && let Some(n) = reason.premises().first().and_then(|run| run.claim().value()?.as_int())
        {
            // Within a larger term, the integer stands where the part did.
            let between = to.replace(place.as_deref().unwrap_or_default(), Term::int(n.clone()));
            if between != before.term && between != *to {
                let redex = before.redex.clone();
                steps.push(Step { redex, ..line(&between, law.clone()) });
            }
        }
        steps.push(line(to, law));
    }
    steps
}

/// A pair, which stands for its converse too if that has the same kind of reason.
struct Row<'a> {
    member: &'a Member,
    is_both_ways: bool,
    needs: BTreeSet<usize>,
}

/// Each pair of a simulation, and its reason. They are numbered on from the `earlier` ones.
fn pairs(simulation: &Derivation, earlier: usize) -> Vec<(Prose, Prose)> {
    let (Choice::Pairs(members), Claim::Equal(model, m, n) | Claim::Interchangeable(model, m, n)) =
        (simulation.choice(), simulation.claim())
    else {
        return Vec::new();
    };
    let is_contextual = matches!(simulation.claim(), Claim::Interchangeable(..));
    let parts = [m, n].into_iter().flat_map(|side| side.parts().take(MOST_KNOWN_PARTS));
    let known: Vec<&Term> = parts.filter(|part| part.free().is_empty()).collect();
    let (rows, forwards, backwards) = (rows(members), Pair::of(m, n), Pair::of(n, m));
    let mut lines = Vec::new();
    for (index, Row { member, is_both_ways, needs }) in rows.iter().enumerate() {
        let [left, right] = match Pair::of(&member.left, &member.right) {
            pair if pair == forwards => [m.clone(), n.clone()],
            pair if pair == backwards => [n.clone(), m.clone()],
            _ => [&member.left, &member.right].map(|side| respelled(side, &known, 0)),
        };
        let pair = match (is_both_ways, is_contextual) {
            (true, false) => say!("{} ≃ {}", &left, &right),
            (true, true) => say!("{} ≅ {}", &left, &right),
            (false, false) => say!("{} has no value that {} lacks", &left, &right),
            (false, true) => say!("{} ends in no program where {} does not", &left, &right),
        };
        let reason = match (&member.reason, is_both_ways, model) {
            (Reason::NoValue(_), true, Model::Filter) => "both have only ⊥",
            (Reason::NoValue(_), false, Model::Filter) => "the first has only ⊥",
            (Reason::NoValue(_), true, _) => "neither has a value",
            (Reason::NoValue(_), false, _) => "the first has no value",
            (Reason::Parts, ..) => "part by part",
            _ => "by running them",
        };
        let (again, new): (Vec<usize>, Vec<usize>) =
            needs.iter().partition(|needed| **needed <= index && leads_to(&rows, **needed, index));
        let mut reason = Prose::from(reason);
        for (words, needed) in [(", which leaves", new), (", and it comes round to", again)] {
            if !needed.is_empty() {
                let numbers = Prose::list(needed.iter().map(|needed| earlier + needed + 1));
                reason =
                    say!("{}{} pair{} {}", reason, words, if needed.len() == 1 { "" } else { "s" }, numbers);
            }
        }
        lines.push((pair, reason));
    }
    lines
}

fn rows(members: &[Member]) -> Vec<Row<'_>> {
    let (mut rows, mut row_of) = (Vec::<Row>::new(), Vec::new());
    let mut waiting = FxHashMap::<_, usize>::default();
    for member in members {
        let kind = std::mem::discriminant(&member.reason);
        match waiting.remove(&(Pair::of(&member.right, &member.left), kind)) {
            Some(converse) => {
                row_of.push(converse);
                rows[converse].is_both_ways = true;
            }
            None => {
                let pair = Pair::of(&member.left, &member.right);
                // `x y` and `y x` make a pair that is its own converse.
                let is_both_ways = pair == Pair::of(&member.right, &member.left);
                waiting.insert((pair, kind), rows.len());
                row_of.push(rows.len());
                rows.push(Row { member, is_both_ways, needs: BTreeSet::new() });
            }
        }
    }
    for (member, row) in members.iter().zip(&row_of) {
        rows[*row].needs.extend(member.needs.iter().map(|needed| row_of[*needed]));
    }
    rows
}

fn leads_to(rows: &[Row], start: usize, end: usize) -> bool {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(row) = pending.pop() {
        if seen.insert(row) {
            pending.extend(&rows[row].needs);
        }
    }
    seen.contains(&end)
}

/// The kernel numbers a pair's variables. This gives a closed part its own spelling back, and so its name.
fn respelled(term: &Term, known: &[&Term], depth: usize) -> Term {
    let is_it = |own: &&&Term| own.size() == term.size() && term.free().is_empty() && own.alpha_eq(term);
    if let Some(own) = known.iter().find(is_it) {
        return Term::clone(own);
    }
    deep(|| match (term.kind(), ["x", "y", "z", "w"].get(depth)) {
        (TermKind::Lam(old, _, body), Some(letter)) => {
            let new = Name::new(letter);
            Term::lam(new, respelled(&body.substitute(*old, &Term::var(new)), known, depth + 1))
        }
        _ => term.map_children(|part| respelled(part, known, depth)),
    })
}
