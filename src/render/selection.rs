//! Chooses which nodes of a derivation are drawn.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::answer::{Branch, Draft};
use crate::kernel::{Derivation, Rule};
use crate::syntax::{Claim, deep};

/// The first node is the conclusion.
pub struct Selection {
    pub nodes: Vec<Node>,
}

pub struct Node {
    pub claim: Claim,
    /// An unfinished proof has none.
    pub source: Option<Branch>,
    pub kind: Kind,
    /// How many nodes have it as a premise.
    pub uses: usize,
}

pub enum Kind {
    Step(Rule, Vec<usize>),
    Stub,
    /// So many premises that a long list has no room for.
    More(usize),
    /// A goal of an unfinished proof, with its number.
    Open(usize),
}

const MOST_PREMISES: usize = 6;
/// A subtree this small takes no more room than a stub would.
const TRIFLE: usize = 3;

impl Selection {
    /// Takes nodes level by level until there are about `budget` of them.
    pub fn of(root: &Branch, budget: usize, side_conditions: bool) -> Self {
        let mut nodes = vec![Node::stub(root.clone())];
        let mut shared = FxHashMap::<Derivation, usize>::default();
        let mut queue = VecDeque::from([(0, root.clone())]);
        while let Some((index, Branch { derivation, skipped })) = queue.pop_front() {
            let premises = derivation.shown_premises(side_conditions).get(skipped..).unwrap_or_default();
            let room = if premises.len() > MOST_PREMISES { MOST_PREMISES - 1 } else { MOST_PREMISES };
            if index > 0
                && nodes.len() + premises.len().min(room) > budget
                && !is_trifle(&derivation, side_conditions)
            {
                continue;
            }
            let mut children = Vec::new();
            for premise in premises.iter().take(room) {
                let known = shared.get(premise).copied();
                children.push(known.unwrap_or(nodes.len()));
                if let Some(known) = known {
                    nodes[known].uses += 1;
                    continue;
                }
                if !is_trifle(premise, side_conditions) {
                    shared.insert(premise.clone(), nodes.len());
                }
                queue.push_back((nodes.len(), premise.clone().into()));
                nodes.push(Node::stub(premise.clone().into()));
            }
            if premises.len() > room {
                children.push(nodes.len());
                let rest = Branch { derivation: derivation.clone(), skipped: skipped + room };
                nodes.push(Node { kind: Kind::More(premises.len() - room), ..Node::stub(rest) });
            }
            nodes[index].kind = Kind::Step(derivation.rule(), children);
        }
        Self { nodes }
    }

    /// All of an unfinished proof, with a stub for each part that `:auto` made.
    pub fn of_draft(draft: &Draft) -> Self {
        let mut selection = Self { nodes: Vec::new() };
        selection.add(draft);
        selection
    }

    pub fn has_stubs(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node.kind, Kind::Stub))
    }

    /// The steps from the conclusion up and from left to right, each once.
    pub fn steps(&self) -> Vec<usize> {
        let (mut steps, mut pending) = (Vec::new(), vec![0]);
        let mut is_taken = vec![false; self.nodes.len()];
        while let Some(index) = pending.pop() {
            if let Kind::Step(_, premises) = &self.nodes[index].kind
                && !std::mem::replace(&mut is_taken[index], true)
            {
                steps.push(index);
                pending.extend(premises.iter().rev());
            }
        }
        steps
    }

    fn add(&mut self, draft: &Draft) -> usize {
        let index = self.nodes.len();
        let unfinished = |claim: &Claim, kind| Node { claim: claim.clone(), source: None, kind, uses: 1 };
        match draft {
            Draft::Open(claim, number) => self.nodes.push(unfinished(claim, Kind::Open(*number))),
            Draft::Done(done) if done.premises().is_empty() => {
                self.nodes.push(unfinished(done.claim(), Kind::Step(done.rule(), Vec::new())))
            }
            Draft::Done(done) => self.nodes.push(Node::stub(done.clone().into())),
            Draft::Step(claim, rule, premises) => {
                self.nodes.push(unfinished(claim, Kind::Stub));
                let premises = premises.iter().map(|premise| deep(|| self.add(premise))).collect();
                self.nodes[index].kind = Kind::Step(*rule, premises);
            }
        }
        index
    }
}

impl Node {
    fn stub(source: Branch) -> Self {
        Self { claim: source.derivation.claim().clone(), source: Some(source), kind: Kind::Stub, uses: 1 }
    }
}

pub fn is_trifle(derivation: &Derivation, side_conditions: bool) -> bool {
    let mut pending = vec![derivation];
    for _ in 0..TRIFLE {
        let Some(node) = pending.pop() else { break };
        pending.extend(node.shown_premises(side_conditions).iter().take(TRIFLE));
    }
    pending.is_empty()
}
