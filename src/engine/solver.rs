//! A fair, tabled search for the least solution of a set of goals.
//!
//! A goal is worked on until it turns into *ways*. A way is a list of other goals, and the goal is
//! true when all the goals of one way are. Each goal is worked on once, however often it is asked.
//!
//! Work on a goal may never end, so goals take turns. Truth and falsity spread to whatever waits
//! on them as soon as they are known. A goal that could be true only by assuming itself is false,
//! because derivations are finite: now and then we assume that all unfinished work will succeed,
//! and whatever is still not true is ruled out.

use std::collections::VecDeque;
use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Fuel, Search};

pub trait Problem {
    type Goal: Clone + Hash + Eq;
    /// Work on a goal that can be paused.
    type Work;
    /// What is kept about how a goal turned into its ways.
    type Note;

    /// Takes one turn at a goal. `work` is empty the first time; `None` asks for another turn.
    fn advance(
        &mut self,
        goal: &Self::Goal,
        work: &mut Option<Box<Self::Work>>,
        fuel: &mut Fuel,
    ) -> Search<Option<Expansion<Self>>>;
}

/// How many steps a machine takes in one turn.
const TURN: usize = 512;

/// One turn of a goal's machine. If it halts it is handed over, and else it is left to go on.
pub fn take_turn<M, Halt>(
    work: &mut Option<Box<M>>,
    start: impl FnOnce() -> M,
    mut step: impl FnMut(&mut M) -> Search<Option<Halt>>,
) -> Search<Option<(Box<M>, Halt)>> {
    let mut machine = work.take().unwrap_or_else(|| Box::new(start()));
    match (0..TURN).find_map(|_| step(&mut machine).transpose()) {
        Some(halt) => Ok(Some((machine, halt?))),
        None => {
            *work = Some(machine);
            Ok(None)
        }
    }
}

pub struct Expansion<P: Problem + ?Sized> {
    pub note: P::Note,
    pub ways: Vec<Vec<P::Goal>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GoalId(usize);

pub struct Solver<P: Problem> {
    pub problem: P,
    nodes: IndexMap<P::Goal, Node<P>, FxBuildHasher>,
    queue: VecDeque<GoalId>,
    /// How many goals have been decided.
    clock: usize,
}

struct Node<P: Problem> {
    status: Status,
    decided_at: usize,
    queued: bool,
    work: Option<Box<P::Work>>,
    /// Present once the work is finished.
    note: Option<P::Note>,
    ways: Vec<Way>,
    live_ways: usize,
    /// The ways that need this goal.
    waiting: Vec<(GoalId, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Open,
    True { way: usize },
    False,
}

struct Way {
    needs: Box<[GoalId]>,
    /// How many of them are still open, or `None` once one is false.
    missing: Option<usize>,
}

const GOAL_PRICE: usize = 6;

impl<P: Problem> Solver<P> {
    pub fn new(problem: P) -> Self {
        Self { problem, nodes: IndexMap::default(), queue: VecDeque::new(), clock: 0 }
    }

    /// Works until the goal is decided.
    pub fn solve(&mut self, goal: P::Goal, fuel: &mut Fuel) -> Search<GoalId> {
        let root = self.register(goal);
        let mut turns_until_review = 64;
        let mut turns = 0;
        while self.is_open(root) {
            let next = if turns < turns_until_review { self.queue.pop_front() } else { None };
            let Some(id) = next else {
                fuel.burn(self.review(root) / 4)?;
                (turns, turns_until_review) = (0, turns_until_review.max(2 * turns));
                continue;
            };
            turns += 1;
            self.nodes[id.0].queued = false;
            if (id == root || self.is_awaited(id))
                && let Err(stop) = self.take_turn(id, fuel)
            {
                self.review(root);
                return if self.is_open(root) { Err(stop) } else { Ok(root) };
            }
        }
        Ok(root)
    }

    pub fn is_true(&self, id: GoalId) -> bool {
        matches!(self.nodes[id.0].status, Status::True { .. })
    }

    /// A goal and its note, once the work on it is finished.
    pub fn finished(&self, id: GoalId) -> Option<(&P::Goal, &P::Note)> {
        let (goal, node) = self.nodes.get_index(id.0)?;
        Some((goal, node.note.as_ref()?))
    }

    /// Which way made a goal true, and the goals of that way.
    pub fn reason(&self, id: GoalId) -> Option<(usize, &[GoalId])> {
        let node = &self.nodes[id.0];
        let Status::True { way } = node.status else { return None };
        Some((way, &node.ways[way].needs))
    }

    /// The goals that a true goal rests on, each after those that it rests on, and itself last.
    pub fn proof(&self, root: GoalId) -> Vec<GoalId> {
        let mut seen = FxHashSet::from_iter([root]);
        let mut used = vec![root];
        let mut next = 0;
        while let Some(&id) = used.get(next) {
            let needs = self.reason(id).map_or(&[][..], |(_, needs)| needs);
            used.extend(needs.iter().filter(|need| seen.insert(**need)));
            next += 1;
        }
        used.sort_by_key(|id| self.nodes[id.0].decided_at);
        used
    }

    /// For each way of a false goal, the position and id of the goal that first ruled it out.
    pub fn obstacles(&self, id: GoalId) -> impl Iterator<Item = (usize, GoalId)> {
        self.nodes[id.0].ways.iter().filter_map(|way| {
            let needs = way.needs.iter().copied().enumerate();
            let ruled_out = needs.filter(|(_, need)| self.nodes[need.0].status == Status::False);
            ruled_out.min_by_key(|(_, need)| self.nodes[need.0].decided_at)
        })
    }

    /// Whether all but the last goal of a way are true.
    pub fn passes_conditions(&self, id: GoalId, way: usize) -> bool {
        self.nodes[id.0].ways[way].needs.iter().rev().skip(1).all(|need| self.is_true(*need))
    }

    fn is_open(&self, id: GoalId) -> bool {
        self.nodes[id.0].status == Status::Open
    }

    fn is_awaited(&self, id: GoalId) -> bool {
        let is_live = |(parent, way): &(GoalId, usize)| self.nodes[parent.0].ways[*way].missing.is_some();
        self.nodes[id.0].waiting.iter().rev().any(|waiter| self.is_open(waiter.0) && is_live(waiter))
    }

    fn register(&mut self, goal: P::Goal) -> GoalId {
        let entry = self.nodes.entry(goal);
        let id = GoalId(entry.index());
        entry.or_insert_with(|| Node {
            status: Status::Open,
            decided_at: 0,
            queued: false,
            work: None,
            note: None,
            ways: Vec::new(),
            live_ways: 0,
            waiting: Vec::new(),
        });
        self.schedule(id);
        id
    }

    fn schedule(&mut self, id: GoalId) {
        let node = &mut self.nodes[id.0];
        if node.note.is_none() && !std::mem::replace(&mut node.queued, true) {
            self.queue.push_back(id);
        }
    }

    fn take_turn(&mut self, id: GoalId, fuel: &mut Fuel) -> Search<()> {
        let Some((goal, node)) = self.nodes.get_index_mut(id.0) else { return Ok(()) };
        fuel.burn(1)?;
        let Some(Expansion { note, ways }) = self.problem.advance(goal, &mut node.work, fuel)? else {
            self.schedule(id);
            return Ok(());
        };
        node.work = None;
        fuel.burn(ways.iter().map(|way| 1 + GOAL_PRICE * way.len()).sum())?;
        node.note = Some(note);
        let ways: Vec<Way> =
            ways.into_iter().enumerate().map(|(way, goals)| self.link((id, way), goals)).collect();
        let node = &mut self.nodes[id.0];
        node.live_ways = ways.iter().filter(|way| way.missing.is_some()).count();
        node.ways = ways;
        match node.ways.iter().position(|way| way.missing == Some(0)) {
            Some(way) => self.decide(id, Status::True { way }),
            None if node.live_ways == 0 => self.decide(id, Status::False),
            None => {}
        }
        Ok(())
    }

    fn link(&mut self, waiter: (GoalId, usize), goals: Vec<P::Goal>) -> Way {
        let needs: Box<[GoalId]> = goals.into_iter().map(|goal| self.register(goal)).collect();
        let mut missing = Some(0);
        for need in &needs {
            let node = &mut self.nodes[need.0];
            match node.status {
                Status::True { .. } => {}
                Status::False => missing = None,
                Status::Open => {
                    node.waiting.reserve_exact(usize::from(node.waiting.is_empty()));
                    node.waiting.push(waiter);
                    missing = missing.map(|count| count + 1);
                }
            }
        }
        Way { needs, missing }
    }

    /// Settles a goal, and then whatever follows from that.
    fn decide(&mut self, id: GoalId, status: Status) {
        let mut news = VecDeque::from([(id, status)]);
        while let Some((id, status)) = news.pop_front() {
            if !self.is_open(id) {
                continue;
            }
            self.clock += 1;
            let node = &mut self.nodes[id.0];
            (node.status, node.decided_at) = (status, self.clock);
            for (parent, way) in std::mem::take(&mut node.waiting) {
                let node = &mut self.nodes[parent.0];
                let Some(missing) = node.ways[way].missing else { continue };
                node.ways[way].missing = (status != Status::False).then_some(missing - 1);
                node.live_ways -= usize::from(status == Status::False);
                if node.live_ways == 0 {
                    news.push_back((parent, Status::False));
                } else if node.ways[way].missing == Some(0) {
                    news.push_back((parent, Status::True { way }));
                }
            }
        }
    }

    /// Drops the work that no longer matters to `root`, and rules out the goals that only support
    /// one another. Gives the number of goals that it looked at.
    fn review(&mut self, root: GoalId) -> usize {
        for id in std::mem::take(&mut self.queue) {
            self.nodes[id.0].queued = false;
        }
        let mut relevant = vec![root];
        let mut seen = FxHashSet::from_iter([root]);
        let mut missing = FxHashMap::default();
        let mut hopeful = Vec::new();
        let mut next = 0;
        while let Some(&id) = relevant.get(next) {
            next += 1;
            self.schedule(id);
            let node = &self.nodes[id.0];
            if node.note.is_none() {
                hopeful.push(id);
            }
            for (index, way) in node.ways.iter().enumerate() {
                let Some(count) = way.missing else { continue };
                missing.insert((id, index), count);
                relevant.extend(way.needs.iter().filter(|need| self.is_open(**need) && seen.insert(**need)));
            }
        }
        let mut possible = FxHashSet::from_iter(hopeful.iter().copied());
        while let Some(id) = hopeful.pop() {
            for waiter in &self.nodes[id.0].waiting {
                let Some(count) = missing.get_mut(waiter) else { continue };
                *count -= 1;
                if *count == 0 && possible.insert(waiter.0) {
                    hopeful.push(waiter.0);
                }
            }
        }
        for id in relevant.iter().rev().filter(|id| !possible.contains(id)) {
            self.decide(*id, Status::False);
        }
        relevant.len() + missing.len()
    }
}
