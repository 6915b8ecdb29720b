//! `v ⊑ w`, with variables. Between integers it is an equation.

use num_traits::Zero;

use super::{Attempt, Prover, blame_folded, every_way_stuck, stuck, tried};
use crate::engine::LOST;
use crate::kernel::tables::{self, is_below};
use crate::kernel::{Derivation, admissible, filter, order as rule};
use crate::syntax::{Atom, Claim, Model, Operator, Polynomial, Value, ValueKind};

/// How many multiples of known equations one step of arithmetic may take.
const MOST_MULTIPLES: usize = 12;

impl Prover<'_> {
    /// `sub`, unless the derivation has just that value.
    pub(super) fn narrowed(&mut self, proof: Derivation, value: &Value) -> Attempt<Derivation> {
        let whole = proof.claim().value().ok_or(LOST)?;
        if whole == value {
            return Ok(proof);
        }
        let less = self.goal(&Claim::Below(value.clone(), whole.clone()))?;
        Ok(if self.model == Model::Filter {
            filter::sub(proof, less)?
        } else {
            admissible::smaller(proof, less)?
        })
    }

    pub(super) fn compares(&mut self, goal: &Claim) -> Attempt<Derivation> {
        let is_filter = self.model == Model::Filter;
        let evident = match goal {
            Claim::Below(v, w) if is_filter && self.order.below(v, w, self.fuel)? => {
                Some(self.order.prove(v, w, self.fuel)?)
            }
            Claim::Below(v, w) => tables::below(v, w).ok(),
            Claim::Member(v, w) => if is_filter { rule::member(v, w) } else { tables::member(v, w) }.ok(),
            Claim::Subset(v, w) => if is_filter { rule::subset(v, w) } else { tables::subset(v, w) }.ok(),
            _ => None,
        };
        if let Some(proof) = evident {
            return Ok(proof);
        }
        let facts =
            self.instances(|fact| std::mem::discriminant(fact) == std::mem::discriminant(goal), &[])?;
        if let Some(fact) = facts.iter().find(|fact| fact.claim() == goal) {
            return Ok(fact.clone());
        }
        let proof = match goal {
            Claim::Below(v, w) if is_filter => return self.below_by_name(v, w, facts),
            Claim::Below(v, w) if v.is_number() && w.is_number() => equation(v, w, facts)?,
            Claim::Below(v, w) => subtable(v, w, facts),
            Claim::Subset(t, whole) if !is_filter && t.as_union().is_some() => {
                return Ok(admissible::rows_within(
                    goal,
                    self.goal(&Claim::Below(t.clone(), whole.clone()))?,
                )?);
            }
            Claim::Member(row, whole) if !is_filter && let Some((v, w)) = row.as_pair() => {
                let alone = Value::single_row(v.clone(), w.clone());
                return Ok(admissible::rows_within(goal, self.goal(&Claim::Below(alone, whole.clone()))?)?);
            }
            _ => None,
        };
        proof.ok_or_else(|| stuck(goal.clone(), blame_folded(goal.values())))
    }

    fn below_by_name(&mut self, v: &Value, u: &Value, facts: Vec<Derivation>) -> Attempt<Derivation> {
        for fact in facts {
            let Claim::Below(a, b) = fact.claim().clone() else { continue };
            if self.order.below(v, &a, self.fuel)? && self.order.below(&b, u, self.fuel)? {
                return self.widened(v, fact, u);
            }
        }
        let below = |v: &Value, w: &Value| Claim::Below(v.clone(), w.clone());
        if let ValueKind::Join(a, b) = v.kind() {
            return Ok(rule::conj_l(self.goal(&below(a, u))?, self.goal(&below(b, u))?)?);
        }
        let mut setbacks = Vec::new();
        for ((input, output), (own_input, own_output)) in
            u.leaves().into_iter().filter_map(|row| v.as_map().zip(row.as_map()))
        {
            let Some(inputs) = tried(self.goal(&below(own_input, input)), &mut setbacks)? else { continue };
            if let Some(outputs) = tried(self.goal(&below(output, own_output)), &mut setbacks)? {
                return self.widened(v, rule::fun(inputs, outputs)?, u);
            }
        }
        Err(every_way_stuck(below(v, u), setbacks, blame_folded([v, u])))
    }

    /// From `a ⊑ b` to `v ⊑ u`, where `v ⊑ a` and `b ⊑ u` are evident.
    pub(super) fn widened(&mut self, v: &Value, mut proof: Derivation, u: &Value) -> Attempt<Derivation> {
        let Claim::Below(a, b) = proof.claim().clone() else { return Err(LOST.into()) };
        if *v != a {
            proof = rule::trans(self.order.prove(v, &a, self.fuel)?, proof)?;
        }
        Ok(if b == *u { proof } else { rule::trans(proof, self.order.prove(&b, u, self.fuel)?)? })
    }
}

/// Takes each fact that puts a missing part of t into the larger table.
fn subtable(t: &Value, larger: &Value, facts: Vec<Derivation>) -> Option<Derivation> {
    let (mut within, mut premises) = (larger.clone(), Vec::new());
    for fact in facts {
        let Claim::Below(small, large) = fact.claim() else { continue };
        let missing = t.as_union()?.without(&within.as_union()?);
        if is_below(large, &within)
            && small.as_union().is_some_and(|small| missing.without(&small) != missing)
        {
            within = within.union(small)?;
            premises.push(fact);
        }
    }
    admissible::union_below(t, larger, premises).ok()
}

/// Divides a − b by the known equations, each of which stands for its largest product that has a member.
fn equation(a: &Value, b: &Value, facts: Vec<Derivation>) -> Attempt<Option<Derivation>> {
    let difference = |a: &Value, b: &Value| a.combine(Operator::Subtract, b).ok()??.polynomial();
    let known: Vec<(Polynomial<Atom>, Derivation)> = (facts.into_iter())
        .filter_map(|fact| {
            if let Claim::Below(a, b) = fact.claim() { Some((difference(a, b)?, fact)) } else { None }
        })
        .collect();
    let (Some(mut rest), mut multiples) = (difference(a, b), Vec::new()) else { return Ok(None) };
    while !rest.0.is_empty() && multiples.len() < MOST_MULTIPLES {
        let next = known.iter().find_map(|(divisor, fact)| Some((quotient(&rest, divisor)?, divisor, fact)));
        let Some((q, divisor, fact)) = next else { break };
        let Some(multiple) = q.times(divisor) else { break };
        rest = rest.plus(multiple.negated());
        multiples.push((Value::of_polynomial(q)?, fact.clone()));
    }
    Ok(admissible::arithmetic(a, b, multiples).ok())
}

/// The multiple of the divisor that clears its leading product from a polynomial.
fn quotient(polynomial: &Polynomial<Atom>, divisor: &Polynomial<Atom>) -> Option<Polynomial<Atom>> {
    let members = |product: &[Atom]| {
        product.iter().filter(|atom| atom.0.as_variable().is_none()).cloned().collect::<Vec<_>>()
    };
    let (leading, unit) = divisor.0.iter().max_by_key(|(product, _)| (members(product), product.len()))?;
    let mut quotient = Polynomial::default();
    for (product, coefficient) in polynomial.0.iter().filter(|(_, own)| (*own % unit).is_zero()) {
        let mut rest = product.clone();
        let mut take =
            |atom: &Atom| rest.iter().position(|own| own == atom).map(|at| rest.remove(at)).is_some();
        if !leading.is_empty() && leading.iter().all(&mut take) {
            quotient = quotient.plus(Polynomial::monomial(rest, coefficient / unit));
        }
    }
    (!quotient.0.is_empty()).then_some(quotient)
}
