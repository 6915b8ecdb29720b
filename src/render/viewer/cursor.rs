//! A place in a derivation: the way to it from the conclusion.

use rustc_hash::FxHashMap;

use crate::answer::Draft;
use crate::kernel::Derivation;
use crate::syntax::{Path, Term};

pub struct Cursor {
    root: Stop,
    trail: Vec<Stop>,
    side_conditions: bool,
    /// How many steps each subderivation has when it is written out, if they have been counted.
    sizes: FxHashMap<Derivation, u64>,
    /// The least depth that it has moved down to since it was last asked.
    lowest: usize,
}

pub struct Stop {
    pub source: Draft,
    /// Which premise it is of the step below.
    pub position: usize,
    /// Steps are counted from 1, from the conclusion up and from left to right.
    pub number: u64,
}

impl Cursor {
    pub fn new(root: Draft, side_conditions: bool) -> Self {
        let root = Stop { source: root, position: 0, number: 1 };
        Self { root, trail: Vec::new(), side_conditions, sizes: FxHashMap::default(), lowest: 0 }
    }

    pub fn count_steps(&mut self) {
        for node in
            self.root.source.derivation().map(|root| root.nodes(self.side_conditions)).unwrap_or_default()
        {
            let premises = node
                .shown_premises(self.side_conditions)
                .iter()
                .filter_map(|premise| self.sizes.get(premise));
            self.sizes.insert(node.clone(), premises.fold(1, |all: u64, size| all.saturating_add(*size)));
        }
    }

    pub fn total(&self) -> u64 {
        self.size(&self.root.source)
    }

    /// The conclusion has depth 0.
    pub fn depth(&self) -> usize {
        self.trail.len()
    }

    pub fn at(&self, depth: usize) -> &Stop {
        depth.checked_sub(1).and_then(|index| self.trail.get(index)).unwrap_or(&self.root)
    }

    pub fn here(&self) -> &Stop {
        self.at(self.depth())
    }

    /// Which premise to take at each step, from a depth up to here.
    pub fn positions_from(&self, depth: usize) -> impl Iterator<Item = usize> + Clone {
        self.trail.iter().skip(depth).map(|stop| stop.position)
    }

    /// How deep the way is unchanged since this was last asked.
    pub fn take_unchanged(&mut self) -> usize {
        std::mem::replace(&mut self.lowest, usize::MAX)
    }

    pub fn premise_count(&self) -> usize {
        self.here().source.premise_count(self.side_conditions)
    }

    pub fn up(&mut self, position: usize) -> bool {
        let here = self.here();
        let Some(source) = here.source.premise(position).filter(|_| position < self.premise_count()) else {
            return false;
        };
        let counted = if self.sizes.is_empty() { 0 } else { position };
        let before = (0..counted)
            .filter_map(|earlier| here.source.premise(earlier))
            .map(|earlier| self.size(&earlier));
        let number = before.fold(here.number.saturating_add(1), u64::saturating_add);
        self.trail.push(Stop { source, position, number });
        true
    }

    /// Gives the position of the premise that it leaves.
    pub fn down(&mut self) -> Option<usize> {
        let left = self.trail.pop()?;
        self.lowest = self.lowest.min(self.depth());
        Some(left.position)
    }

    pub fn go_down_to(&mut self, depth: usize) {
        while self.depth() > depth && self.down().is_some() {}
    }

    /// Goes to the last step of the subtree here.
    pub fn up_to_last(&mut self) {
        while self.premise_count().checked_sub(1).is_some_and(|last| self.up(last)) {}
    }

    /// Goes to the nearest premise to one side, of the step below or of one further down.
    pub fn aside(&mut self, by: isize) -> bool {
        let has_neighbour = |depth: &usize| {
            let count = self.at(depth - 1).source.premise_count(self.side_conditions);
            self.at(*depth).position.checked_add_signed(by).is_some_and(|position| position < count)
        };
        let Some(depth) = (1..=self.depth()).rfind(has_neighbour) else { return false };
        let position = self.at(depth).position.saturating_add_signed(by);
        self.go_down_to(depth - 1);
        self.up(position)
    }

    /// The largest term on the way of which the term here is a part, and where in it.
    pub fn place(&self) -> Option<(&Term, Path)> {
        let term_at = |depth| self.at(depth).source.claim().subject().map(|(_, term)| term);
        let (mut whole, mut path) = (term_at(self.depth())?, Path::new());
        for depth in (0..self.depth()).rev() {
            let Some(outer) = term_at(depth) else { break };
            let likeliest = u8::try_from(self.at(depth + 1).position).ok();
            match likeliest.into_iter().chain([2, 1, 0]).find(|turn| outer.at(&[*turn]) == Some(whole)) {
                Some(turn) => path.push(turn),
                None if outer == whole => {}
                None => break,
            }
            whole = outer;
        }
        path.reverse();
        Some((whole, path))
    }

    fn size(&self, source: &Draft) -> u64 {
        source.derivation().and_then(|done| self.sizes.get(done)).copied().unwrap_or(1)
    }
}
