//! Reduction one step at a time, by substitution.

use rustc_hash::FxHashSet;

use super::{Fuel, LOST, Search};
use crate::kernel::{Rule, reduction};
use crate::syntax::{Model, Name, Path, Term, TermKind, deep};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// Leftmost and outermost, also under λ.
    Normal,
    /// The same, but only at the head.
    Name,
    /// Arguments first, and not under λ.
    Value,
    /// Leftmost and outermost, also under λ, but only with values for arguments.
    ValueEverywhere,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Configuration {
    pub term: Term,
    /// The cells of refs. In a term, an address is a variable such as `@0`.
    pub store: Vec<Term>,
}

pub struct Reducer {
    order: Order,
    /// Terms with nothing to reduce, so that shared parts are searched once; and whether each is a value.
    settled: rustc_hash::FxHashMap<Term, bool>,
}

/// The next step: where it is, and its rule.
pub struct Redex(pub Path, pub Rule);

pub enum Ending {
    /// Nothing is left to reduce, and the term is a result.
    Done,
    /// Nothing is left to reduce, but the term is not a value.
    Stuck,
    /// The last configuration has been seen before.
    Loop,
    OutOfFuel,
}

pub struct Reduction {
    /// The first steps.
    pub steps: Vec<(Configuration, Redex)>,
    pub count: usize,
    pub last: Configuration,
    pub ending: Ending,
}

/// Reduces as far as the fuel allows, and keeps the first `kept` steps.
pub fn reduce(term: &Term, order: Order, kept: usize, fuel: &mut Fuel) -> Search<Reduction> {
    let mut reducer = Reducer::new(order);
    let mut run = Reduction {
        steps: Vec::new(),
        count: 0,
        last: Configuration { term: term.clone(), store: Vec::new() },
        ending: Ending::OutOfFuel,
    };
    let mut seen = FxHashSet::default();
    let ending = fuel.at_most(u64::MAX, |fuel| {
        while let Some(redex) = reducer.next(&run.last.term, fuel)? {
            // Past the first steps only a few configurations are remembered, as in Brent's method.
            if seen.contains(&run.last) {
                return Ok(Ending::Loop);
            } else if run.count < kept || run.count.is_power_of_two() {
                seen.insert(run.last.clone());
            }
            let next = contract(&run.last, &redex.0, fuel)?;
            let before = std::mem::replace(&mut run.last, next);
            if run.count < kept {
                run.steps.push((before, redex));
            }
            run.count += 1;
        }
        let is_value = reducer.settled.get(&run.last.term) == Some(&true);
        Ok(if order == Order::Value && !is_value { Ending::Stuck } else { Ending::Done })
    })?;
    run.ending = ending.unwrap_or(Ending::OutOfFuel);
    Ok(run)
}

impl Reducer {
    pub fn new(order: Order) -> Self {
        Self { order, settled: Default::default() }
    }

    pub fn next(&mut self, term: &Term, fuel: &mut Fuel) -> Search<Option<Redex>> {
        let mut path = Path::new();
        Ok(self.find(term, &mut path, fuel)?.map(|rule| Redex(path, rule)))
    }

    fn find(&mut self, term: &Term, path: &mut Path, fuel: &mut Fuel) -> Search<Option<Rule>> {
        fuel.burn(4)?;
        if self.settled.contains_key(term) {
            return Ok(None);
        }
        if self.order != Order::Value
            && let Some(rule) = self.rule(term)
        {
            return Ok(Some(rule));
        }
        let searched = match (self.order, term.kind()) {
            (Order::Normal | Order::ValueEverywhere, _) => 3,
            (_, TermKind::Lam(..) | TermKind::TypeLam(..) | TermKind::Fix(..)) => 0,
            (_, TermKind::If(..)) | (Order::Name, TermKind::App(..)) => 1,
            _ => 2,
        };
        let mut has_values = true;
        for (child, position) in term.kind().children().take(searched).zip(0..) {
            path.push(position);
            if let Some(rule) = deep(|| self.find(child, path, fuel))? {
                return Ok(Some(rule));
            }
            path.pop();
            has_values &= self.settled.get(child) == Some(&true);
            if self.order == Order::Value && !has_values {
                break;
            }
        }
        if let Some(rule) = self.rule(term).filter(|_| self.order == Order::Value && has_values) {
            return Ok(Some(rule));
        }
        let is_value = match term.kind() {
            TermKind::Var(_) | TermKind::Int(_) | TermKind::Lam(..) | TermKind::TypeLam(..) => true,
            TermKind::Pair(..) => has_values,
            _ => false,
        };
        self.settled.insert(term.clone(), is_value);
        Ok(None)
    }

    fn rule(&self, term: &Term) -> Option<Rule> {
        // By value the search has already made sure that the argument is a value.
        let core = reduction::redex(
            if self.order == Order::ValueEverywhere { Model::Cbv } else { Model::Filter },
            term,
        );
        core.or(match (term.kind(), term.at(&[0]).map(Term::kind)) {
            (TermKind::Instance(..), Some(TermKind::TypeLam(..))) => Some(Rule::Instance),
            (TermKind::Fix(..), _) => Some(Rule::FixStep),
            (TermKind::Project(..), Some(TermKind::Pair(..))) => Some(Rule::Project),
            (TermKind::Ref(_), _) => Some(Rule::Ref),
            (TermKind::Deref(cell), _) => address(cell).map(|_| Rule::Deref),
            (TermKind::Assign(cell, _), _) => address(cell).map(|_| Rule::Assign),
            _ => None,
        })
    }
}

pub fn address_term(address: usize) -> Term {
    Term::var(Name::new(&format!("@{address}")))
}

fn address(term: &Term) -> Option<usize> {
    let TermKind::Var(name) = term.kind() else { return None };
    name.as_str().strip_prefix('@')?.parse().ok()
}

/// Pays for a step at `path` before it is taken. Substitution visits only the parts that it changes.
pub fn pay_for_step(term: &Term, path: &[u8], fuel: &mut Fuel) -> Search<()> {
    let redex = term.at(path).ok_or(LOST)?;
    let work = match (redex.kind(), redex.at(&[0]).map(Term::kind), redex.at(&[1]).map(Term::kind)) {
        (TermKind::Op(operator, ..), Some(TermKind::Int(m)), Some(TermKind::Int(n))) => {
            operator.apply(m, n).map(|_| m.cost(*operator, n))?
        }
        _ => redex.at(&[0]).map_or(0, |function| 2 * function.size().min(2_000_000) as usize),
    };
    fuel.burn(8 + 4 * path.len() + work)
}

fn contract(before: &Configuration, path: &[u8], fuel: &mut Fuel) -> Search<Configuration> {
    pay_for_step(&before.term, path, fuel)?;
    fuel.burn(before.store.len() / 4)?;
    let (redex, mut store) = (before.term.at(path).ok_or(LOST)?, before.store.clone());
    let result = match (redex.kind(), redex.at(&[0]).map(Term::kind)) {
        (TermKind::Instance(_, ty), Some(TermKind::TypeLam(a, body))) => body.substitute_type(*a, ty),
        (TermKind::Fix(f, _, body), _) => body.substitute(*f, redex),
        (TermKind::Project(side, _), Some(TermKind::Pair(left, right))) => side.pick(left, right).clone(),
        (TermKind::Ref(content), _) => {
            store.push(content.clone());
            address_term(store.len() - 1)
        }
        (TermKind::Deref(cell), _) => {
            address(cell).and_then(|address| store.get(address)).ok_or(LOST)?.clone()
        }
        (TermKind::Assign(cell, content), _) => {
            *address(cell).and_then(|address| store.get_mut(address)).ok_or(LOST)? = content.clone();
            cell.clone()
        }
        _ => reduction::contract(redex).ok_or(LOST)?,
    };
    Ok(Configuration { term: before.term.replace(path, result), store })
}
