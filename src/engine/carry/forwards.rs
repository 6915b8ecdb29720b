//! From a redex to what it becomes: the argument's derivation is copied to each use, or dropped.

use super::rebuild::{Hook, context, judgement, row_of};
use super::{Carrier, Passing};
use crate::engine::cbv::serving_row;
use crate::engine::{Fuel, LOST, Search};
use crate::kernel::{Derivation, Rule, cbv, filter};
use crate::syntax::{Env, Term, TermKind, Value};

impl Carrier {
    pub(super) fn preserve(
        &mut self,
        node: &Derivation,
        reduct: &Term,
        fuel: &mut Fuel,
    ) -> Search<Derivation> {
        let ((env, redex, value), [first, second]) = (judgement(node)?, node.premises()) else {
            return Err(LOST);
        };
        let body = match (node.rule(), reduct.kind()) {
            (Rule::Op, TermKind::Int(n)) => return Ok(cbv::int(context(env), n)?),
            (Rule::IfTrue | Rule::IfFalse, _) => return Ok(second.clone()),
            (Rule::MapElim, _) => self.inverted(first, env, fuel)?,
            _ => {
                let row = serving_row(judgement(first)?.2, judgement(second)?.2, value).ok_or(LOST)?;
                first.premises().iter().find(|body| row_of(body).as_ref() == Ok(row)).ok_or(LOST)?.clone()
            }
        };
        let (variable, _) = redex.at(&[0]).and_then(|function| function.kind().binding()).ok_or(LOST)?;
        let substituted =
            self.rebuilder.rebuild(&body, (env, reduct, value), Hook::Substitute(env.len(), second), fuel)?;
        self.passings.push(Passing {
            variable,
            argument: second.clone(),
            uses: std::mem::take(&mut self.rebuilder.copies),
        });
        Ok(substituted)
    }

    /// PLFA's `lambda-inversion`: from `γ ⊢ λx. N ↓ v ↦ w` to `γ, x := v ⊢ N ↓ w`. Past a `sub`, the rows
    /// that the inversion of ⊑ picks out are joined.
    fn inverted(&mut self, function: &Derivation, env: &Env, fuel: &mut Fuel) -> Search<Derivation> {
        let (_, term, row) = judgement(function)?;
        let ((v, w), (x, body)) = row.as_map().zip(term.kind().binding()).ok_or(LOST)?;
        let (mut pending, mut introductions) = (vec![function], Vec::new());
        while let Some(node) = pending.pop() {
            fuel.burn(2)?;
            match node.rule() {
                Rule::MapIntro => introductions.push((judgement(node)?.2.clone(), &node.premises()[0])),
                _ => pending.extend(node.shown_premises(false).iter().rev()),
            }
        }
        let rows = Value::join_all(introductions.iter().map(|(row, _)| row.clone()));
        let mut joined = None;
        for used in self.rebuilder.order.small_factor(v, w, &rows, fuel)?.0 {
            let (_, own) = introductions.iter().find(|(row, _)| *row == used).ok_or(LOST)?;
            let widened = self.rebuilder.rebuild(
                own,
                (&env.bind(x, v.clone()), body, judgement(own)?.2),
                Hook::None,
                fuel,
            )?;
            joined =
                Some(joined.map_or(Ok(widened.clone()), |earlier| filter::join_intro(earlier, widened))?);
        }
        self.rebuilder.lessened(joined.ok_or(LOST)?, w, fuel)
    }
}
