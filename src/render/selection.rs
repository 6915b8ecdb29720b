//! The nodes of a derivation that are drawn. It starts as a stub, and is opened a bar at a time.

use std::collections::VecDeque;
use std::ops::Index;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::cases;
use crate::answer::conditions::conditions;
use crate::answer::{Block, Branch, Citation, Draft, Labels, Prose, Reading};
use crate::kernel::{Derivation, Rule};

#[derive(Clone)]
pub struct Selection {
    nodes: Vec<Node>,
    pub side_conditions: bool,
    citations: Rc<FxHashMap<Derivation, Citation>>,
    has_filter_types: bool,
    /// Its bars leave out what is routine, as a proof for every number does.
    is_terse: bool,
    /// If there are any, the conclusion is not drawn, and each of its premises stands under one of these.
    pub headings: Rc<[Prose]>,
    /// The subderivations that are drawn once however often they are used, if any are.
    shared: Option<FxHashMap<Derivation, NodeId>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(usize);

#[derive(Clone)]
pub struct Node {
    pub source: Draft,
    /// How many of its first premises are drawn elsewhere.
    pub skipped: usize,
    pub kind: Kind,
    /// How many nodes have it as a premise.
    pub uses: usize,
}

#[derive(Clone)]
pub enum Kind {
    Step(Step),
    Stub,
    /// So many premises that a long list has no room for.
    More(usize),
    /// A goal of an unfinished proof, with its number.
    Goal(usize),
}

#[derive(Clone)]
pub struct Step {
    pub rule: String,
    /// It stands for several steps.
    pub is_double: bool,
    pub conditions: Vec<Prose>,
    pub premises: Vec<NodeId>,
}

/// Whether one bar may stand for several steps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bars {
    Single,
    Abridged,
}

pub const CONCLUSION: NodeId = NodeId(0);
pub const MOST_PREMISES: usize = 6;
/// A subtree this small takes no more room than a stub would.
const TINY_SUBTREE: usize = 3;

impl Selection {
    pub fn stub(source: Draft, skipped: usize, side_conditions: bool) -> Self {
        Self {
            nodes: vec![Node::stub(source, skipped)],
            side_conditions,
            citations: Rc::default(),
            has_filter_types: false,
            is_terse: false,
            headings: Rc::default(),
            shared: None,
        }
    }

    /// With the rules' names as the answer has them.
    pub fn named_by(self, labels: &Labels) -> Self {
        Self { has_filter_types: labels.reading == Reading::FilterTypes, ..self }
    }

    /// The same, and with a bar for each lemma that is cited.
    pub fn citing(self, labels: &Labels) -> Self {
        Self { citations: labels.citations.clone(), ..self.named_by(labels) }
    }

    pub fn terse(self, headings: Vec<Prose>) -> Self {
        Self { is_terse: true, headings: headings.into(), ..self }
    }

    pub fn sharing(self) -> Self {
        Self { shared: Some(FxHashMap::default()), ..self }
    }

    /// With every bar, if that takes no more than `most` nodes.
    pub fn whole(mut self, most: usize) -> Option<Self> {
        for index in 0..=most {
            let Some(node) = self.nodes.get(index) else { return Some(self) };
            if matches!(node.kind, Kind::Stub) && !self.is_automatic(NodeId(index)) {
                self.open(NodeId(index), MOST_PREMISES, Bars::Single);
            }
        }
        None
    }

    /// Whether it is a part of an unfinished proof that `:auto` made.
    pub fn is_automatic(&self, id: NodeId) -> bool {
        let has_premises = self[id]
            .source
            .derivation()
            .is_some_and(|done| !done.premises().is_empty() && !self.citations.contains_key(done));
        has_premises && self[CONCLUSION].source.derivation().is_none()
    }

    /// Draws a node's bar, with stubs for up to `most` of its premises.
    pub fn open(&mut self, id: NodeId, most: usize, bars: Bars) {
        let Node { source, skipped, .. } = self[id].clone();
        let Some(own) = source.rule() else { return };
        let citation = source.derivation().and_then(|done| self.citations.get(done));
        if let Some(Citation::Lemma(name, hypotheses)) = citation.cloned() {
            let premises = hypotheses.into_iter().map(|proof| self.add(Draft::Done(proof))).collect();
            self.nodes[id.0].kind =
                Kind::Step(Step { rule: name, is_double: false, conditions: Vec::new(), premises });
            return;
        }
        if let Some(terse) =
            source.derivation().filter(|_| self.is_terse && skipped == 0).and_then(cases::terse)
        {
            let premises = terse.premises.into_iter().map(|premise| self.add(Draft::Done(premise))).collect();
            let rule = own.name().into();
            self.nodes[id.0].kind =
                Kind::Step(Step { rule, is_double: true, conditions: terse.conditions, premises });
            return;
        }
        let most = if id == CONCLUSION { most.max(self.headings.len()) } else { most };
        let may_abridge =
            skipped == 0 && (self.is_terse || bars == Bars::Abridged && self.citations.is_empty());
        let abridged = source
            .derivation()
            .filter(|_| may_abridge)
            .and_then(|done| abridged(done, most, self.side_conditions));
        let is_double = abridged.is_some();
        let count = source.premise_count(self.side_conditions).saturating_sub(skipped);
        let shown = if count > most.max(2) { most.max(2) - 1 } else { count };
        let (rule, sources) = abridged.unwrap_or_else(|| {
            (own.name(), (skipped..skipped + shown).filter_map(|position| source.premise(position)).collect())
        });
        let mut rule = if self.has_filter_types {
            rule.replace('↦', "→").replace('⊔', "∧").replace('⊥', "⊤").replace('⊑', "<:")
        } else {
            rule.into()
        };
        if let Some(Citation::Mark(mark)) = citation {
            rule = format!("{rule} ◀ {mark}");
        }
        let mut premises: Vec<NodeId> = sources.into_iter().map(|premise| self.add(premise)).collect();
        let conditions =
            source.derivation().map(|done| conditions(done, self.side_conditions)).unwrap_or_default();
        if shown < count {
            premises.push(NodeId(self.nodes.len()));
            self.nodes.push(Node { kind: Kind::More(count - shown), ..Node::stub(source, skipped + shown) });
        }
        self.nodes[id.0].kind = Kind::Step(Step { rule, is_double, conditions, premises });
    }

    pub fn close(&mut self, id: NodeId) {
        self.nodes[id.0].kind = Kind::Stub;
    }

    pub fn premises(&self, id: NodeId) -> &[NodeId] {
        if let Kind::Step(step) = &self[id].kind { &step.premises } else { &[] }
    }

    /// The nodes that are drawn, level by level, each once.
    pub fn drawn(&self) -> Vec<NodeId> {
        let (mut drawn, mut queue) = (Vec::new(), VecDeque::from([CONCLUSION]));
        let mut is_taken = vec![false; self.nodes.len()];
        while let Some(id) = queue.pop_front() {
            drawn.push(id);
            queue.extend(
                self.premises(id).iter().filter(|next| !std::mem::replace(&mut is_taken[next.0], true)),
            );
        }
        drawn
    }

    /// Whether it, or a step a little above it, has a mark that the class should see.
    pub fn is_marked(&self, id: NodeId) -> bool {
        let mut pending = Vec::from_iter(self[id].source.derivation().filter(|_| !self.citations.is_empty()));
        let near = std::iter::from_fn(|| {
            pending.pop().inspect(|node| pending.extend(node.premises().iter().take(4)))
        });
        near.take(60).any(|node| matches!(self.citations.get(node), Some(Citation::Mark(_))))
    }

    pub fn is_tiny(&self, id: NodeId) -> bool {
        self[id].source.derivation().is_some_and(|done| is_tiny(done, self.side_conditions))
    }

    fn add(&mut self, source: Draft) -> NodeId {
        let id = NodeId(self.nodes.len());
        let worth_sharing = source.derivation().filter(|done| !is_tiny(done, self.side_conditions));
        if let Some((shared, done)) = self.shared.as_mut().zip(worth_sharing) {
            let known = *shared.entry(done.clone()).or_insert(id);
            if known != id {
                self.nodes[known.0].uses += 1;
                return known;
            }
        }
        self.nodes.push(Node::stub(source, 0));
        id
    }
}

impl Index<NodeId> for Selection {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }
}

impl Node {
    fn stub(source: Draft, skipped: usize) -> Self {
        let kind = if let Draft::Open(_, number) = source { Kind::Goal(number) } else { Kind::Stub };
        Self { source, skipped, kind, uses: 1 }
    }

    /// What `:zoom` draws for it.
    pub fn block(&self) -> Block {
        match self.source.clone() {
            Draft::Done(derivation) => Block::Tree(Branch { derivation, skipped: self.skipped }),
            draft => Block::Draft(draft),
        }
    }
}

/// The name and the premises of one bar for a run of λs, a join of joins, or `sub` over `var`.
fn abridged(node: &Derivation, most: usize, side_conditions: bool) -> Option<(&'static str, Vec<Draft>)> {
    let rule = node.rule();
    let mut premises: Vec<&Derivation> = node.shown_premises(side_conditions).iter().take(most + 1).collect();
    match (rule, premises.as_slice()) {
        (Rule::Sub | Rule::TypeSub, [var]) if matches!(var.rule(), Rule::Var | Rule::TypeVar) => {
            return Some(("sub var", Vec::new()));
        }
        (Rule::MapIntro | Rule::ArrowIntro | Rule::Lam, [_]) | (Rule::JoinIntro | Rule::MeetIntro, _) => {}
        _ => return None,
    }
    let continues =
        |premise: &&Derivation| premise.rule() == rule && premise.premises().len() == node.premises().len();
    let mut is_run = false;
    while let Some(position) =
        premises.iter().position(continues).filter(|_| premises.len() < most.clamp(2, 3))
    {
        let inner = premises[position].premises();
        premises.splice(position..=position, inner);
        is_run = true;
    }
    is_run.then(|| (rule.name(), premises.into_iter().cloned().map(Draft::Done).collect()))
}

fn is_tiny(derivation: &Derivation, side_conditions: bool) -> bool {
    let mut pending = vec![derivation];
    for _ in 0..TINY_SUBTREE {
        let Some(node) = pending.pop() else { break };
        pending.extend(node.shown_premises(side_conditions).iter().take(TINY_SUBTREE));
    }
    pending.is_empty()
}
