//! The type view: turns a derivation in the paper's Figure 2 into one in Figure 6, and proves `<:`.

use rustc_hash::FxHashMap;

use super::serving_row;
use crate::engine::{Fuel, LOST, Search};
use crate::kernel::tables::is_below;
use crate::kernel::{Derivation, intersection as rule};
use crate::syntax::{Conversion, Env, Integer, Row, Term, TermKind, Type, TypeKind, Value, deep};

#[derive(Default)]
pub struct Typing {
    pub conversion: Conversion,
    typed: FxHashMap<(Derivation, Env, Type), Derivation>,
    subtyped: FxHashMap<(Type, Type), Derivation>,
    /// For a derivation that ends in `lam`, the premise of each row.
    premises: FxHashMap<Derivation, FxHashMap<Row, Derivation>>,
}

impl Typing {
    /// `typof(ρ) ⊢ e : typof(v)`, from `ρ ⊢ e ⇒ v`: one half of Theorem 2.6.
    pub fn of(&mut self, run: &Derivation, fuel: &mut Fuel) -> Search<Derivation> {
        let ((env, _), value) = run.claim().subject().zip(run.claim().value()).ok_or(LOST)?;
        let typed = env
            .values()
            .try_fold(Env::EMPTY, |typed, (x, v)| self.conversion.typof(v).map(|a| typed.declare(x, a)))?;
        let ty = self.conversion.typof(value)?;
        self.at(run, &typed, &ty, fuel)
    }

    /// `Γ ⊢ e : A`, from `valof(Γ) ⊢ e ⇒ v` where `valof(A) ⊑ v`. Types stay as they were written.
    pub fn at(&mut self, run: &Derivation, env: &Env, ty: &Type, fuel: &mut Fuel) -> Search<Derivation> {
        let key = (run.clone(), env.clone(), ty.clone());
        if let Some(known) = self.typed.get(&key) {
            return Ok(known.clone());
        }
        fuel.burn(8)?;
        let derivation = deep(|| self.step(run, env, ty, fuel))?;
        self.typed.insert(key, derivation.clone());
        Ok(derivation)
    }

    fn step(&mut self, run: &Derivation, env: &Env, ty: &Type, fuel: &mut Fuel) -> Search<Derivation> {
        let term = run.claim().subject().ok_or(LOST)?.1;
        let exact = match (term.kind(), run.premises()) {
            (TermKind::Int(n), _) => rule::int(env, n)?,
            (TermKind::Var(x), _) => rule::var(env, *x)?,
            (TermKind::Lam(..), _) => self.lambda(run, term, env, ty, fuel)?,
            (TermKind::Op(operator, ..), [left, right]) => {
                rule::op(*operator, self.as_is(left, env, fuel)?, self.as_is(right, env, fuel)?)?
            }
            (TermKind::If(_, yes, no), [test, branch]) => {
                let untaken = if value_of(test)?.as_int() == Some(&Integer::ZERO) { yes } else { no };
                rule::conditional(self.as_is(test, env, fuel)?, self.at(branch, env, ty, fuel)?, untaken)?
            }
            (TermKind::App(..), [function, argument]) => {
                let row =
                    serving_row(value_of(function)?, value_of(argument)?, value_of(run)?).ok_or(LOST)?;
                let (a, b) = (self.conversion.typof(&row.input)?, self.conversion.typof(&row.output)?);
                rule::arrow_elim(
                    self.at(function, env, &Type::arrow(a.clone(), b), fuel)?,
                    self.at(argument, env, &a, fuel)?,
                )?
            }
            _ => return Err(LOST),
        };
        let found = exact.claim().ty().ok_or(LOST)?.clone();
        if found == *ty { Ok(exact) } else { Ok(rule::sub(exact, self.subtype(&found, ty, fuel)?)?) }
    }

    /// The same, at the type of the run's own value.
    pub fn as_is(&mut self, run: &Derivation, env: &Env, fuel: &mut Fuel) -> Search<Derivation> {
        let ty = self.conversion.typof(value_of(run)?)?;
        self.at(run, env, &ty, fuel)
    }

    fn lambda(
        &mut self,
        run: &Derivation,
        term: &Term,
        env: &Env,
        ty: &Type,
        fuel: &mut Fuel,
    ) -> Search<Derivation> {
        Ok(match (ty.kind(), term.kind().binding()) {
            (TypeKind::Meet(f, g), _) => {
                rule::meet_intro(self.at(run, env, f, fuel)?, self.at(run, env, g, fuel)?)?
            }
            (TypeKind::Arrow(a, b), Some((x, _))) => {
                let row = Row { input: self.conversion.valof(a), output: self.conversion.valof(b) };
                let rows = value_of(run)?.as_table().ok_or(LOST)?;
                let by_row =
                    || rows.sorted().into_iter().cloned().zip(run.premises().iter().cloned()).collect();
                let body =
                    self.premises.entry(run.clone()).or_insert_with(by_row).get(&row).ok_or(LOST)?.clone();
                rule::arrow_intro(self.at(&body, &env.declare(x, a.clone()), b, fuel)?)?
            }
            _ => rule::top_intro(env, term)?,
        })
    }

    /// A derivation of `A <: B`, given that `valof(B) ⊑ valof(A)`.
    pub fn subtype(&mut self, a: &Type, b: &Type, fuel: &mut Fuel) -> Search<Derivation> {
        let key = (a.clone(), b.clone());
        if let Some(known) = self.subtyped.get(&key) {
            return Ok(known.clone());
        }
        fuel.burn(8)?;
        let wanted = self.conversion.valof(b);
        let proof = deep(|| -> Search<Derivation> {
            Ok(match (a.kind(), b.kind()) {
                _ if a == b => rule::refl(a)?,
                (TypeKind::Meet(f, g), _) if g == b => rule::meet_right(f, g)?,
                (TypeKind::Meet(f, g), _) if f == b => rule::meet_left(f, g)?,
                (TypeKind::Meet(f, g), _) if is_below(&wanted, &self.conversion.valof(g)) => {
                    rule::trans(rule::meet_right(f, g)?, self.subtype(g, b, fuel)?)?
                }
                (TypeKind::Meet(f, g), _) if is_below(&wanted, &self.conversion.valof(f)) => {
                    rule::trans(rule::meet_left(f, g)?, self.subtype(f, b, fuel)?)?
                }
                (_, TypeKind::Meet(f, g)) => {
                    rule::meet(self.subtype(a, f, fuel)?, self.subtype(a, g, fuel)?)?
                }
                (TypeKind::Arrow(x, y), TypeKind::Top) => rule::top(x, y)?,
                (TypeKind::Arrow(x, y), TypeKind::Arrow(x2, y2)) => rule::arrow([
                    self.subtype(x, x2, fuel)?,
                    self.subtype(x2, x, fuel)?,
                    self.subtype(y, y2, fuel)?,
                    self.subtype(y2, y, fuel)?,
                ])?,
                _ => return Err(LOST),
            })
        })?;
        self.subtyped.insert(key, proof.clone());
        Ok(proof)
    }
}

fn value_of(run: &Derivation) -> Search<&Value> {
    run.claim().value().ok_or(LOST)
}
