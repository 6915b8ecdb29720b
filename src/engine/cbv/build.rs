//! Fills in a sketch's environments and stores, and puts each step through the kernel.

use rustc_hash::FxHashMap;

use super::backward::{Shape, Sketch, SketchId};
use super::{Query, running};
use crate::engine::{Fuel, LOST, Search};
use crate::kernel::cbv::{self, Context};
use crate::kernel::{Derivation, refs, systemf};
use crate::syntax::{Claim, Env, Integer, Model, Table, Term, TermKind, deep};

pub fn derive(sketches: &[Sketch], whole: SketchId, query: &Query, fuel: &mut Fuel) -> Search<Derivation> {
    let mut builder = Builder { model: query.model, sketches, bodies: FxHashMap::default(), fuel };
    builder.build(whole, &query.term, &query.env, &query.before)
}

struct Builder<'a> {
    model: Model,
    sketches: &'a [Sketch],
    /// The premises that several λs have, so that a row wanted twice in one environment is derived once.
    bodies: FxHashMap<(SketchId, Env), Derivation>,
    fuel: &'a mut Fuel,
}

impl Builder<'_> {
    fn build(&mut self, id: SketchId, term: &Term, env: &Env, store: &Table) -> Search<Derivation> {
        self.fuel.burn(3 + env.len() / 64 + store.len() / 4)?;
        deep(|| self.step(id, term, Context { model: self.model, env, store }))
    }

    fn step(&mut self, id: SketchId, term: &Term, context: Context) -> Search<Derivation> {
        let Sketch { value, shape, .. } = &self.sketches[id.0 as usize];
        let env = context.env;
        Ok(match (term.kind(), shape) {
            (TermKind::Int(n), _) => cbv::int(context, n)?,
            (TermKind::Var(x), _) => cbv::var(context, *x, value)?,
            (TermKind::Lam(x, _, body), Shape::Rows(bodies)) => {
                let mut premises = Vec::with_capacity(bodies.len());
                for (row, id) in value.as_table().ok_or(LOST)?.sorted().into_iter().zip(bodies) {
                    let call = row.as_call(self.model).ok_or(LOST)?;
                    premises.push(self.body(
                        *id,
                        body,
                        env.bind(*x, call.input.clone()),
                        &call.stores.before,
                    )?);
                }
                cbv::lam(context, term, value, premises)?
            }
            (TermKind::App(e1, e2), Shape::Apply(function, argument, row)) => {
                let (function, argument) = self.both((*function, e1), (*argument, e2), context)?;
                cbv::app(function, argument, row, value)?
            }
            (TermKind::Op(operator, e1, e2), Shape::Parts(Some(left), Some(right))) => {
                let (left, right) = self.both((*left, e1), (*right, e2), context)?;
                cbv::op(*operator, left, right)?
            }
            (TermKind::If(e1, e2, e3), Shape::Parts(Some(test), Some(branch))) => {
                let is_false = self.sketches[test.0 as usize].value.as_int() == Some(&Integer::ZERO);
                let (test, branch) =
                    self.both((*test, e1), (*branch, if is_false { e3 } else { e2 }), context)?;
                if is_false { cbv::if_false(test, e2, branch)? } else { cbv::if_true(test, branch, e3)? }
            }
            _ => return self.typed_step(id, term, context),
        })
    }

    /// The premise for one row of a λ.
    fn body(&mut self, id: SketchId, body: &Term, env: Env, store: &Table) -> Search<Derivation> {
        self.fuel.burn(3)?;
        if self.sketches[id.0 as usize].uses < 2 {
            return self.build(id, body, &env, store);
        }
        let key = (id, env);
        if let Some(known) = self.bodies.get(&key) {
            return Ok(known.clone());
        }
        let premise = self.build(id, body, &key.1, store)?;
        self.bodies.insert(key, premise.clone());
        Ok(premise)
    }

    /// The rules that systemf and refs add.
    fn typed_step(&mut self, id: SketchId, term: &Term, context: Context) -> Search<Derivation> {
        let Sketch { value, shape, .. } = &self.sketches[id.0 as usize];
        let Context { env, store, .. } = context;
        let (first, second) = match (term.kind(), shape) {
            (TermKind::Fix(..), Shape::Parts(None, _)) => return Ok(systemf::fix_empty(context, term)?),
            (TermKind::Fix(f, _, body), Shape::Parts(Some(earlier), Some(next))) => {
                let so_far = self.build(*earlier, term, env, store)?;
                let env = env.bind(*f, self.sketches[earlier.0 as usize].value.clone());
                return Ok(systemf::fix_step(so_far, self.build(*next, body, &env, store)?)?);
            }
            (TermKind::TypeLam(_, body), Shape::Parts(None, _)) => {
                self.fuel.burn(100)?;
                let empty = running::no_value(env, body, self.fuel)?;
                return Ok(systemf::thunk_none(context, term, empty)?);
            }
            (_, Shape::Parts(Some(first), second) | Shape::Wrong(first, second)) => (*first, *second),
            _ => return Err(LOST),
        };
        let first = (first, term.at(&[0]).ok_or(LOST)?);
        let (first, second) = match second.zip(term.at(&[1])) {
            Some(second) => self.both(first, second, context).map(|(first, second)| (first, Some(second)))?,
            None => (self.build(first.0, first.1, env, store)?, None),
        };
        Ok(match (term.kind(), second) {
            (_, second) if matches!(shape, Shape::Wrong(..)) => {
                systemf::wrong(term, [first].into_iter().chain(second).collect())?
            }
            (TermKind::TypeLam(..), _) => systemf::thunk_some(term, first)?,
            (TermKind::Instance(..), _) => systemf::instance(term, first, value)?,
            (TermKind::Pair(..), Some(second)) => refs::pair(first, second)?,
            (TermKind::Project(side, _), _) => refs::project(*side, first)?,
            (TermKind::Ref(_), _) => refs::allocate(first)?,
            (TermKind::Deref(_), _) => refs::read(first, value)?,
            (TermKind::Assign(..), Some(second)) => refs::write(first, second)?,
            _ => return Err(LOST),
        })
    }

    /// Two premises, the second starting from the store that the first leaves.
    fn both(
        &mut self,
        first: (SketchId, &Term),
        second: (SketchId, &Term),
        context: Context,
    ) -> Search<(Derivation, Derivation)> {
        let first = self.build(first.0, first.1, context.env, context.store)?;
        let Claim::Evaluates(run) = first.claim() else { return Err(LOST) };
        let second = self.build(second.0, second.1, context.env, &run.stores.after)?;
        Ok((first, second))
    }
}
