//! From a reduct back to its redex: the derivations of the uses are joined into one for the argument.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::rebuild::{Hook, context, judgement, lam, turn_to};
use super::{Carrier, Passing};
use crate::engine::{Fuel, LOST, Search};
use crate::kernel::{Derivation, cbv, filter};
use crate::syntax::{Claim, Env, Integer, Name, Row, Table, Term, TermKind, Value};

impl Carrier {
    pub(super) fn reflect(&mut self, node: &Derivation, redex: &Term, fuel: &mut Fuel) -> Search<Derivation> {
        let (env, _, value) = judgement(node)?;
        let int = |n| cbv::int(context(env), n);
        let parts: Vec<&TermKind> = redex.kind().children().map(Term::kind).collect();
        let (function, argument, x, body) = match (redex.kind(), parts.as_slice()) {
            (TermKind::App(function, argument), [TermKind::Lam(x, _, body), _]) => {
                (function, argument, *x, body)
            }
            (TermKind::Op(operator, ..), [TermKind::Int(m), TermKind::Int(n)]) => {
                return Ok(cbv::op(*operator, int(m)?, int(n)?)?);
            }
            (TermKind::If(_, e2, _), [TermKind::Int(n), ..]) if *n == Integer::ZERO => {
                return Ok(cbv::if_false(int(n)?, e2, node.clone())?);
            }
            (TermKind::If(_, _, e3), [TermKind::Int(n), ..]) => {
                return Ok(cbv::if_true(int(n)?, node.clone(), e3)?);
            }
            _ => return Err(LOST),
        };
        let uses = uses_of(x, body, node, fuel)?;
        let mut moved = IndexMap::new();
        for used in &uses {
            let own = judgement(used)?.2;
            moved.insert(own.clone(), self.rebuilder.rebuild(used, (env, argument, own), Hook::None, fuel)?);
        }
        let is_by_name = matches!(node.claim(), Claim::Denotes(..));
        let join = if is_by_name { joined_by_name } else { joined_by_value };
        let joined = join(env, argument, moved.into_values().collect())?;
        let input = judgement(&joined)?.2.clone();
        let inner = self.rebuilder.rebuild(
            node,
            (&env.bind(x, input.clone()), body, value),
            Hook::Abstract(env.len()),
            fuel,
        )?;
        self.passings.push(Passing { variable: x, argument: joined.clone(), uses });
        Ok(if is_by_name {
            filter::map_elim(filter::map_intro(inner)?, joined)?
        } else {
            cbv::app(lam(env, function, vec![inner])?, joined, &Row { input, output: value.clone() }, value)?
        })
    }
}

/// The parts of a derivation for `body[x := …]` that stand where `body` has x, from left to right.
fn uses_of(x: Name, body: &Term, derivation: &Derivation, fuel: &mut Fuel) -> Search<Vec<Derivation>> {
    let (mut uses, mut pending, mut seen) = (Vec::new(), vec![(derivation, body)], FxHashSet::default());
    while let Some((node, part)) = pending.pop() {
        fuel.burn(4)?;
        if *part == Term::var(x) {
            uses.push(node.clone());
        } else if part.free().contains(&x) && seen.insert((node, part)) {
            for (position, premise) in node.shown_premises(false).iter().enumerate().rev() {
                pending.push((
                    premise,
                    turn_to(node.rule(), position).map_or(Some(part), |turn| part.at(&[turn])).ok_or(LOST)?,
                ));
            }
        }
    }
    Ok(uses)
}

fn joined_by_name(env: &Env, argument: &Term, uses: Vec<Derivation>) -> Search<Derivation> {
    let mut uses = uses.into_iter();
    let first = uses.next().map_or_else(|| filter::bottom_intro(env, argument), Ok)?;
    Ok(uses.try_fold(first, filter::join_intro)?)
}

/// The paper's Lemma 3.5, and for an argument that is not used, its Proposition 3.12.
fn joined_by_value(env: &Env, argument: &Term, uses: Vec<Derivation>) -> Search<Derivation> {
    match argument.kind() {
        TermKind::Int(n) => Ok(cbv::int(context(env), n)?),
        TermKind::Var(y) => {
            let whole = env.value_of(*y).ok_or(LOST)?;
            let rows = uses
                .iter()
                .filter_map(|used| used.claim().value()?.as_table())
                .fold(Table::EMPTY, |all, rows| all.union(rows));
            Ok(cbv::var(context(env), *y, &whole.as_table().map_or(whole.clone(), |_| Value::table(rows)))?)
        }
        _ => lam(env, argument, uses.iter().flat_map(Derivation::premises).cloned().collect()),
    }
}
