//! Decides `v ⊑ w` by PLFA's inversion lemma, and proves it in the seven rules.
//!
//! `v ↦ w ⊑ u` exactly when some rows of u have inputs ⊑ v, and w ⊑ the join of their outputs.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::engine::{Fuel, Search};
use crate::kernel::refutation::values::{self, rows_of};
use crate::kernel::{Derivation, Refusal, order as rule};
use crate::syntax::{Value, ValueKind, deep};

#[derive(Default)]
pub struct Order {
    decided: FxHashMap<(Value, Value), bool>,
    proved: FxHashMap<(Value, Value), Derivation>,
    refuted: FxHashMap<(Value, Value), Derivation>,
    trees: FxHashMap<Value, Rc<JoinTree>>,
    /// A refutation keeps just the factor, even where it could keep every row.
    keeps_to_factors: bool,
}

/// PLFA's factor: the rows of a value that apply to some input.
pub struct Factor(pub Vec<Value>);

/// A value's ⊔-tree, turned over so that one can climb from any part to the root.
struct JoinTree {
    rows: Vec<Value>,
    /// For each part but the root: the join just above it, and how far down the part is.
    above: FxHashMap<Value, (Value, usize)>,
}

/// Up to this depth a part is reached by ⊑-conj-R alone, as in PLFA. Below it, ⊑-trans lets
/// all the parts share their way up, so that a path of n rows takes n steps and not n².
const DIRECT_DEPTH: usize = 6;

impl Factor {
    pub fn domain(&self) -> Value {
        Value::join_all(self.0.iter().filter_map(Value::as_map).map(|(input, _)| input.clone()))
    }

    pub fn codomain(&self) -> Value {
        Value::join_all(self.0.iter().filter_map(Value::as_map).map(|(_, output)| output.clone()))
    }
}

impl Order {
    /// One whose refutations follow the inversion lemma to the letter.
    pub fn by_factors() -> Self {
        Self { keeps_to_factors: true, ..Self::default() }
    }

    /// With holes, `false` is for every way to fill them.
    pub fn below(&mut self, v: &Value, u: &Value, fuel: &mut Fuel) -> Search<bool> {
        fuel.burn(1)?;
        if v == u || v.is_bottom() || v.is_hole() || u.open_end().is_some() {
            return Ok(true);
        }
        let key = (v.clone(), u.clone());
        if let Some(known) = self.decided.get(&key) {
            return Ok(*known);
        }
        let answer = self.tree(u, fuel)?.above.contains_key(v)
            || deep(|| -> Search<bool> {
                Ok(match v.kind() {
                    ValueKind::Join(a, b) => self.below(a, u, fuel)? && self.below(b, u, fuel)?,
                    ValueKind::Map(input, output) => {
                        let factor = self.factor(input, u, fuel)?;
                        !factor.0.is_empty() && self.below(output, &factor.codomain(), fuel)?
                    }
                    _ => false,
                })
            })?;
        fuel.burn(1)?;
        self.decided.insert(key, answer);
        Ok(answer)
    }

    /// All the rows of u whose input is ⊑ `input`.
    pub fn factor(&mut self, input: &Value, u: &Value, fuel: &mut Fuel) -> Search<Factor> {
        let mut rows = Vec::new();
        for row in &self.tree(u, fuel)?.rows {
            if let Some((own, _)) = row.as_map()
                && self.below(own, input, fuel)?
            {
                fuel.burn(2)?;
                rows.push(row.clone());
            }
        }
        Ok(Factor(rows))
    }

    /// The rows that a proof of `input ↦ output ⊑ u` needs: one if one will do, else few.
    pub fn small_factor(
        &mut self,
        input: &Value,
        output: &Value,
        u: &Value,
        fuel: &mut Fuel,
    ) -> Search<Factor> {
        let mut factor = self.factor(input, u, fuel)?;
        for row in &factor.0 {
            let alone = Factor(vec![row.clone()]);
            if self.below(output, &alone.codomain(), fuel)? {
                return Ok(alone);
            }
        }
        for index in (0..factor.0.len().min(16)).rev() {
            let row = factor.0.remove(index);
            if !self.below(output, &factor.codomain(), fuel)? {
                factor.0.insert(index, row);
            }
        }
        Ok(factor)
    }

    /// A derivation of `v ⊑ u`, which must be true.
    pub fn prove(&mut self, v: &Value, u: &Value, fuel: &mut Fuel) -> Search<Derivation> {
        let key = (v.clone(), u.clone());
        if let Some(known) = self.proved.get(&key) {
            return Ok(known.clone());
        }
        fuel.burn(4)?;
        let proof = deep(|| -> Search<Derivation> {
            Ok(match v.kind() {
                ValueKind::Bottom => rule::bot(u)?,
                _ if v == u => rule::refl(v)?,
                _ if self.tree(u, fuel)?.above.contains_key(v) => self.climb(rule::refl(v)?, v, u, fuel)?,
                ValueKind::Join(a, b) => rule::conj_l(self.prove(a, u, fuel)?, self.prove(b, u, fuel)?)?,
                ValueKind::Map(input, output) => self.prove_row(input, output, u, fuel)?,
                _ => return Err(Refusal("the value is not below the other").into()),
            })
        })?;
        self.proved.insert(key, proof.clone());
        Ok(proof)
    }

    /// A refutation of `v ⊑ u`, which must be false.
    pub fn refute(&mut self, v: &Value, u: &Value, fuel: &mut Fuel) -> Search<Derivation> {
        let key = (v.clone(), u.clone());
        if let Some(known) = self.refuted.get(&key) {
            return Ok(known.clone());
        }
        fuel.burn(4)?;
        let refutation = deep(|| match v.kind() {
            ValueKind::Join(a, b) => {
                let side = if self.below(a, u, fuel)? { b } else { a };
                Ok(values::part(v, self.refute(side, u, fuel)?)?)
            }
            ValueKind::Map(input, output) => self.refute_row(v, (input, output), u, fuel),
            _ => Err(Refusal("the value is below the other").into()),
        })?;
        self.refuted.insert(key, refutation.clone());
        Ok(refutation)
    }

    /// No row is dropped if all of them together fall short.
    fn refute_row(
        &mut self,
        row: &Value,
        (v, w): (&Value, &Value),
        u: &Value,
        fuel: &mut Fuel,
    ) -> Search<Derivation> {
        let all = Factor(self.tree(u, fuel)?.rows.clone());
        let must_drop = self.keeps_to_factors || self.below(w, &all.codomain(), fuel)?;
        let (mut inputs, mut kept, mut dropped) = (Vec::new(), Vec::new(), rustc_hash::FxHashSet::default());
        for (a, b) in rows_of(u) {
            if !must_drop || self.below(a, v, fuel)? {
                kept.push(b.clone());
            } else if dropped.insert(a) {
                inputs.push(self.refute(a, v, fuel)?);
            }
        }
        let output = (!kept.is_empty()).then(|| self.refute(w, &Value::join_all(kept), fuel)).transpose()?;
        Ok(values::row(row, u, inputs, output)?)
    }

    /// `v ↦ w ⊑ u`. With several rows, ⊑-dist splits `v ↦ ⨆cod` into one goal for each.
    fn prove_row(&mut self, v: &Value, w: &Value, u: &Value, fuel: &mut Fuel) -> Search<Derivation> {
        let factor = self.small_factor(v, w, u, fuel)?;
        let mut so_far: Option<(Value, Derivation)> = None;
        for (row, (input, output)) in factor.0.iter().filter_map(|row| Some((row, row.as_map()?))) {
            let wanted = if factor.0.len() == 1 { w } else { output };
            let this = match Value::map(v.clone(), wanted.clone()) {
                part if part == *row => rule::refl(row)?,
                _ => rule::fun(self.prove(input, v, fuel)?, self.prove(wanted, output, fuel)?)?,
            };
            let this = self.climb(this, row, u, fuel)?;
            so_far = Some(match so_far {
                None => (wanted.clone(), this),
                Some((outputs, earlier)) => {
                    let split = rule::dist(v, &outputs, output)?;
                    let rows = Value::join(
                        Value::map(v.clone(), outputs.clone()),
                        Value::map(v.clone(), output.clone()),
                    );
                    let proof =
                        if rows == *u { split } else { rule::trans(split, rule::conj_l(earlier, this)?)? };
                    (Value::join(outputs, output.clone()), proof)
                }
            });
        }
        let (outputs, proof) = so_far.ok_or(Refusal("no row applies"))?;
        if outputs == *w {
            return Ok(proof);
        }
        Ok(rule::trans(rule::fun(rule::refl(v)?, self.prove(w, &outputs, fuel)?)?, proof)?)
    }

    /// From `v ⊑ part` to `v ⊑ whole`, where the part is somewhere in the whole's ⊔-tree.
    fn climb(
        &mut self,
        mut proof: Derivation,
        part: &Value,
        whole: &Value,
        fuel: &mut Fuel,
    ) -> Search<Derivation> {
        let tree = self.tree(whole, fuel)?;
        let mut part = part;
        while let Some((join, depth)) = tree.above.get(part)
            && let ValueKind::Join(left, right) = join.kind()
        {
            fuel.burn(2)?;
            proof = if left == part { rule::conj_r1(proof, right)? } else { rule::conj_r2(left, proof)? };
            if *depth > DIRECT_DEPTH {
                return Ok(rule::trans(proof, self.prove(join, whole, fuel)?)?);
            }
            part = join;
        }
        Ok(proof)
    }

    fn tree(&mut self, value: &Value, fuel: &mut Fuel) -> Search<Rc<JoinTree>> {
        if let Some(known) = self.trees.get(value) {
            return Ok(known.clone());
        }
        let mut tree = JoinTree { rows: Vec::new(), above: FxHashMap::default() };
        let mut pending = vec![(value, 0)];
        while let Some((part, depth)) = pending.pop() {
            fuel.burn(2)?;
            match part.kind() {
                ValueKind::Join(left, right) => {
                    for side in [right, left] {
                        tree.above.entry(side.clone()).or_insert_with(|| {
                            pending.push((side, depth + 1));
                            (part.clone(), depth + 1)
                        });
                    }
                }
                ValueKind::Map(..) => tree.rows.push(part.clone()),
                _ => {}
            }
        }
        Ok(self.trees.entry(value.clone()).or_insert(Rc::new(tree)).clone())
    }
}
