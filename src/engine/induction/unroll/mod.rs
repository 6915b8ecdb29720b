//! Turns a proof with variables, at given values, into a derivation by the printed rules alone.
//!
//! This is the argument that the kernel's other rules are sound, as a program. A printed rule is applied again, at
//! the values. An induction becomes a recursion: its step at k, with its own result at k for the hypothesis. An
//! admissible rule becomes the transformation by which its source proves it, from [`carry`]. Nothing here searches.
//!
//! `f⁰ x` has no f, so a substitution may rename a binder with variables and not at a number. Terms therefore
//! agree only up to renaming, and are renamed wherever a rule needs them to be the same.

mod conversion;
mod point;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::engine::carry::{self, context, fitted, joined_premises, judgement};
use crate::engine::equality::links;
use crate::engine::{Fuel, LOST, Search, Stop};
use crate::kernel::admissible::with_integers;
use crate::kernel::induction::within_bounds;
use crate::kernel::{Choice, Derivation, Refusal, Rule, cbv, equality, filter, order, reduction, tables};
use crate::syntax::limits::{Limit, PROOF_DEPTH};
use crate::syntax::{Claim, Instance, Model, Path, Sort, Term, TermKind, Value, Variable, deep};
use conversion::Conversion;
use point::Point;

struct Unroller<'a> {
    fuel: &'a mut Fuel,
    /// For a variable that stands in the proof and not in its claim, any value will do.
    defaults: Point,
    scopes: IndexSet<Scope>,
    /// One for each scope.
    instances: Vec<Instance>,
    done: FxHashMap<(Derivation, ScopeId), Unrolled>,
    depth: usize,
}

/// What the variables and the hypotheses of a part of the proof stand for.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Scope {
    point: Point,
    /// Innermost last.
    hypotheses: Vec<(Claim, Earlier)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ScopeId(usize);

/// An induction hypothesis: the same induction, at a smaller number.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Earlier {
    induction: Derivation,
    scope: ScopeId,
    number: usize,
}

#[derive(Clone)]
enum Unrolled {
    Tree(Derivation),
    /// `M ≃ N` is kept as its steps, which a derivation can be carried along.
    Equal(Conversion),
}

/// The derivation of a proof's claim with values in the place of its variables, whether or not a `∀` binds them.
pub fn unroll(proof: &Derivation, choice: &[(Variable, Value)], fuel: &mut Fuel) -> Search<Derivation> {
    let nodes = proof.nodes(true);
    fuel.burn(nodes.len())?;
    let variables = Value::variables(nodes.iter().flat_map(|node| node.claim().values_and_numbers()));
    let mut unroller = Unroller {
        fuel,
        defaults: Point::anywhere(variables),
        scopes: IndexSet::new(),
        instances: Vec::new(),
        done: FxHashMap::default(),
        depth: 0,
    };
    let root = unroller.enter(Scope { point: Point::of(choice), ..Scope::default() })?;
    let bound = if let Claim::ForAll(all) = proof.claim() { &all.variables[..] } else { &[] };
    let values: Vec<Value> =
        unroller.at(root, |instance| bound.iter().map(|own| instance.value(&own.value())).collect())?;
    let unrolled = unroller.applied(proof, root, &values)?;
    unroller.finished(unrolled)
}

impl Unroller<'_> {
    fn unrolled(&mut self, node: &Derivation, scope: ScopeId) -> Search<Unrolled> {
        if let Some(known) = self.done.get(&(node.clone(), scope)) {
            return Ok(known.clone());
        } else if self.depth >= PROOF_DEPTH {
            return Err(Limit::ProofDepth.into());
        }
        self.fuel.burn(16)?;
        self.depth += 1;
        let unrolled = deep(|| self.by_its_rule(node, scope));
        self.depth -= 1;
        self.done.insert((node.clone(), scope), unrolled.clone()?);
        unrolled
    }

    fn by_its_rule(&mut self, node: &Derivation, scope: ScopeId) -> Search<Unrolled> {
        let claim = self.at(scope, |instance| instance.claim(node.claim()))?;
        let unrolled = match (node.rule(), node.choice(), &claim) {
            (Rule::Hypothesis, ..) => self.applied(node, scope, &[])?,
            (Rule::ForAllElim, Choice::Values(values), _) => {
                let values: Vec<Value> =
                    self.at(scope, |instance| values.iter().map(|value| instance.value(value)).collect())?;
                self.applied(&node.premises()[0], scope, &values)?
            }
            (Rule::Induction, Choice::Induction(scheme), _) => {
                let number = self.at(scope, |instance| instance.value(&scheme.variable.value()))?;
                let number = number.as_int().and_then(|n| n.as_index()).ok_or(Limit::Index)?;
                self.recursion(&Earlier { induction: node.clone(), scope, number }, &[])?
            }
            (.., Claim::Equal(model, m, n)) => Unrolled::Equal(self.conversion(node, scope, *model, m, n)?),
            (.., Claim::Interchangeable(..)) => {
                Unrolled::Tree(equality::contextual(self.premise(node, 0, scope)?)?)
            }
            (.., Claim::Reduces(model, m, ..)) => Unrolled::Tree(reduces(node, *model, m, self.fuel)?),
            (.., Claim::Denotes(..) | Claim::Evaluates(_)) => Unrolled::Tree(self.has(node, scope, &claim)?),
            _ => Unrolled::Tree(self.compares(node, scope, &claim)?),
        };
        match (unrolled, claim.subject().zip(claim.value())) {
            (Unrolled::Tree(tree), Some(((env, term), value))) if *tree.claim() != claim => {
                Ok(Unrolled::Tree(fitted(&tree, (env, term, value), self.fuel)?))
            }
            (unrolled, _) => Ok(unrolled),
        }
    }

    /// A lemma or a hypothesis, at some values for the variables of its `∀`.
    fn applied(&mut self, fact: &Derivation, scope: ScopeId, values: &[Value]) -> Search<Unrolled> {
        let Scope { point, hypotheses } = &self.scopes[scope.0];
        if fact.rule() == Rule::Hypothesis {
            let found = hypotheses.iter().rfind(|(claim, _)| claim == fact.claim());
            let (_, earlier) = found.ok_or(Refusal("it rests on a hypothesis"))?.clone();
            return self.recursion(&earlier, values);
        }
        let Claim::ForAll(all) = fact.claim() else { return self.unrolled(fact, scope) };
        let around = point.only(&fact.claim().free_variables());
        let given = self.enter(Scope { point: around.with(&all.variables, values), ..Scope::default() })?;
        let wanted = self.at(given, |instance| instance.claim(&all.body))?;
        for (case, premise) in within_bounds(all)?.iter().zip(fact.premises()) {
            let point = around.solving(&case.values, values, &fact.claim().free_variables())?;
            let inner = self.enter(Scope { point, ..Scope::default() })?;
            if self.at(inner, |instance| instance.claim(&case.claim))? == wanted {
                return self.unrolled(premise, inner);
            }
        }
        Err(Stop::Refused(Refusal("a bound is not met")))
    }

    /// An induction at a number, with `values` for the variables that may differ in each use of its hypothesis.
    fn recursion(&mut self, earlier: &Earlier, values: &[Value]) -> Search<Unrolled> {
        let Earlier { induction, scope, number } = earlier;
        let Choice::Induction(scheme) = induction.choice() else { return Err(LOST) };
        let mut inner = self.scopes[scope.0].clone();
        inner.point = inner.point.with(&scheme.varying, values);
        if let Some(k) = number.checked_sub(scheme.bases) {
            inner.point = inner.point.with(&[scheme.fresh], &[Value::int(k)]);
            for (number, hypothesis) in (k..).zip(scheme.cases(induction.claim())?.hypotheses) {
                inner.hypotheses.push((hypothesis, Earlier { number, ..earlier.clone() }));
            }
        }
        let inner = self.enter(inner)?;
        self.unrolled(&induction.premises()[scheme.bases.min(*number)], inner)
    }

    /// `γ ⊢ M ↓ v` and `ρ ⊢ e ⇒ v`. For `⊑-env` and the paper's `sub` the premise will do, since it is then fitted
    /// to the claim.
    fn has(&mut self, node: &Derivation, scope: ScopeId, claim: &Claim) -> Search<Derivation> {
        let ((env, term), value) = claim.subject().zip(claim.value()).ok_or(LOST)?;
        Ok(match (node.rule(), term.kind(), node.choice()) {
            (Rule::Var, TermKind::Var(x), _) => filter::var(env, *x)?,
            (Rule::Lookup, TermKind::Var(x), _) => cbv::var(context(env), *x, value)?,
            (Rule::Sub, ..) => filter::sub(self.premise(node, 0, scope)?, self.premise(node, 1, scope)?)?,
            (Rule::LargerEnv | Rule::Smaller, ..) => self.premise(node, 0, scope)?,
            (Rule::Union, ..) => {
                let halves = self.premises(node, scope)?;
                self.fuel.burn(halves.iter().map(|half| half.premises().len()).sum())?;
                carry::lam(env, term, halves.iter().flat_map(Derivation::premises).cloned().collect())?
            }
            (Rule::Replace, _, Choice::Place(place)) => {
                let (part, rest) = (self.premise(node, 0, scope)?, self.premise(node, 1, scope)?);
                carry::grafted(&rest, place, &part, term, self.fuel)?
            }
            (Rule::Reduce, ..) => {
                let (own_env, own, _) = judgement(&node.premises()[0])?;
                let closed = self.at(scope, |instance| instance.term(&with_integers(own_env, own)))?;
                let premise = fitted(&self.premise(node, 0, scope)?, (env, &closed, value), self.fuel)?;
                self.equal(&node.premises()[1], scope)?.carried_back(premise, self.fuel)?
            }
            _ => joined_premises(node, env, term, value, self.premises(node, scope)?)?,
        })
    }

    /// `⊑`, `∈` and `⊆`. Between the paper's values they need no premises, once there are no variables.
    fn compares(&mut self, node: &Derivation, scope: ScopeId, claim: &Claim) -> Search<Derivation> {
        let (Claim::Below(v, w) | Claim::Member(v, w) | Claim::Subset(v, w)) = claim else {
            return Err(LOST);
        };
        if !Sort::Filter.admits(w) {
            return Ok(match claim {
                Claim::Member(..) => tables::member(v, w)?,
                Claim::Subset(..) => tables::subset(v, w)?,
                _ => tables::below(v, w)?,
            });
        }
        let mut premise = |position| self.premise(node, position, scope);
        Ok(match node.rule() {
            Rule::Bot => order::bot(w)?,
            Rule::Refl => order::refl(w)?,
            Rule::ConjL => order::conj_l(premise(0)?, premise(1)?)?,
            Rule::ConjR1 => order::conj_r1(premise(0)?, w.as_join().ok_or(LOST)?.1)?,
            Rule::ConjR2 => order::conj_r2(w.as_join().ok_or(LOST)?.0, premise(0)?)?,
            Rule::Trans => order::trans(premise(0)?, premise(1)?)?,
            Rule::Fun => order::fun(premise(0)?, premise(1)?)?,
            Rule::Dist => {
                let (input, output) = v.as_map().ok_or(LOST)?;
                let (left, right) = output.as_join().ok_or(LOST)?;
                order::dist(input, left, right)?
            }
            Rule::Member => order::member(v, w)?,
            Rule::Subset => order::subset(v, w)?,
            _ => return Err(LOST),
        })
    }

    /// `m ≃ n`, which is the claim of `node` in the scope.
    fn conversion(
        &mut self,
        node: &Derivation,
        scope: ScopeId,
        model: Model,
        m: &Term,
        n: &Term,
    ) -> Search<Conversion> {
        let Claim::Equal(_, whole, _) = node.claim() else { return Err(LOST) };
        let mut conversion = Conversion::starting(model, m);
        match (node.rule(), node.choice()) {
            (Rule::Beta | Rule::Delta | Rule::Branch, _) => {
                for place in self.places(whole, &links::contracted_place(node)?, scope)? {
                    conversion.contract(place, self.fuel)?;
                }
            }
            (Rule::Congruence, Choice::Place(place)) => {
                let inside = self.equal(&node.premises()[0], scope)?;
                for place in self.places(whole, place, scope)? {
                    conversion.go_on_inside(&place, &inside, self.fuel)?;
                }
            }
            (Rule::CommonReduct, _) => {
                let (from_m, from_n) = links::halves(node)?;
                for step in from_m {
                    conversion.go_on(&self.equal(step, scope)?, self.fuel)?;
                }
                for step in from_n.iter().rev() {
                    conversion.go_on(&self.equal(step, scope)?.reversed(), self.fuel)?;
                }
            }
            (Rule::SameInteger, _) => conversion.cite(equality::same_integer(
                self.premise(node, 0, scope)?,
                self.premise(node, 1, scope)?,
            )?)?,
            _ => conversion.cite(node.clone())?,
        }
        Ok(conversion.ending(n))
    }

    /// Where a part of a term has got to. The f of `fⁿ x` is in n places.
    fn places(&mut self, whole: &Term, place: &[u8], scope: ScopeId) -> Search<Vec<Path>> {
        let (mut places, mut part) = (vec![Path::new()], whole);
        for turn in place {
            let ways: Vec<Path> = match part.kind() {
                TermKind::Iterate(_, count, _) => {
                    let count = self.at(scope, |instance| instance.value(count))?;
                    let count = count.as_int().and_then(|n| n.as_index()).ok_or(Limit::Index)?;
                    self.fuel.burn(count.saturating_mul(count).saturating_mul(places.len()) / 8)?;
                    match turn {
                        0 => (0..count).map(|depth| [vec![1; depth], vec![0]].concat()).collect(),
                        _ => vec![vec![1; count]],
                    }
                }
                _ => vec![vec![*turn]],
            };
            self.fuel.burn(places.len() * ways.len())?;
            places =
                places.iter().flat_map(|start| ways.iter().map(|way| [&start[..], way].concat())).collect();
            part = part.at(&[*turn]).ok_or(LOST)?;
        }
        Ok(places)
    }

    fn equal(&mut self, node: &Derivation, scope: ScopeId) -> Search<Conversion> {
        if let Unrolled::Equal(conversion) = self.unrolled(node, scope)? { Ok(conversion) } else { Err(LOST) }
    }

    fn premise(&mut self, node: &Derivation, position: usize, scope: ScopeId) -> Search<Derivation> {
        let unrolled = self.unrolled(node.premises().get(position).ok_or(LOST)?, scope)?;
        self.finished(unrolled)
    }

    fn premises(&mut self, node: &Derivation, scope: ScopeId) -> Search<Vec<Derivation>> {
        (0..node.premises().len()).map(|position| self.premise(node, position, scope)).collect()
    }

    fn finished(&mut self, unrolled: Unrolled) -> Search<Derivation> {
        match unrolled {
            Unrolled::Tree(tree) => Ok(tree),
            Unrolled::Equal(conversion) => conversion.derivation(self.fuel),
        }
    }

    fn enter(&mut self, scope: Scope) -> Search<ScopeId> {
        self.fuel.burn(20 + 4 * scope.hypotheses.len())?;
        let point = self.defaults.overridden_by(&scope.point);
        let (index, is_new) = self.scopes.insert_full(scope);
        if is_new {
            self.instances.push(point.instance()?);
        }
        Ok(ScopeId(index))
    }

    /// Puts in the scope's values, and pays for it.
    fn at<T>(&mut self, scope: ScopeId, work: impl FnOnce(&mut Instance) -> Result<T, Limit>) -> Search<T> {
        let instance = &mut self.instances[scope.0];
        let before = instance.work();
        let result = work(instance)?;
        self.fuel.burn(4 * (instance.work() - before))?;
        Ok(result)
    }
}

/// `M —→ N` and `M —↠ N`: the same steps, from `start`.
fn reduces(node: &Derivation, model: Model, start: &Term, fuel: &mut Fuel) -> Search<Derivation> {
    fuel.burn(16)?;
    let position = match node.rule() {
        Rule::Steps => {
            let (mut here, mut steps) = (start.clone(), Vec::new());
            for step in node.premises() {
                let step = reduces(step, model, &here, fuel)?;
                here = step.claim().terms().last().ok_or(LOST)?.clone();
                steps.push(step);
            }
            return Ok(reduction::steps(model, start, steps)?);
        }
        Rule::InFirst | Rule::InBody => 0,
        Rule::InSecond => 1,
        _ => return Ok(reduction::at_the_top(model, start)?),
    };
    let part = start.at(&[position]).ok_or(LOST)?;
    Ok(reduction::inside(start, position, deep(|| reduces(&node.premises()[0], model, part, fuel))?)?)
}
