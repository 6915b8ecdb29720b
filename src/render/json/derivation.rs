//! A derivation as arrays in which each shared part stands once.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};

use super::MOST_BYTES;
use crate::kernel::Derivation;
use crate::syntax::{Claim, Entry, Model, Operator, Term, TermKind, Type, TypeKind, Value, ValueKind, deep};

/// The arrays `values`, `terms` and `nodes`; and `types`, if any type is mentioned.
pub fn derivation(root: &Derivation) -> Option<String> {
    let mut arrays = Arrays::default();
    let mut nodes = Array::default();
    let all = root.nodes(false);
    // Every node repeats its environment, so a deep one is refused before any of it is written.
    if all.iter().filter_map(|node| node.claim().subject()).map(|(env, _)| env.len()).sum::<usize>()
        > MOST_BYTES / 16
    {
        return None;
    }
    for node in all {
        let mut entry = json!({"rule": node.rule().name()});
        arrays.describe(node.claim(), &mut entry)?;
        entry["premises"] = node.shown_premises(false).iter().map(|premise| nodes.index[premise]).collect();
        nodes.add(node, entry)?;
    }
    let Arrays { values, terms, types } = arrays;
    let types = if types.index.is_empty() { String::new() } else { format!("\"types\":[{}],", types.text) };
    Some(format!(
        "{{\"values\":[{}],\"terms\":[{}],{types}\"nodes\":[{}]}}",
        values.text, terms.text, nodes.text
    ))
}

#[derive(Default)]
struct Arrays {
    values: Array<Value>,
    terms: Array<Term>,
    types: Array<Type>,
}

/// The entries written so far, and the index of each.
struct Array<T> {
    text: String,
    index: FxHashMap<T, usize>,
}

impl<T> Default for Array<T> {
    fn default() -> Self {
        Self { text: String::new(), index: FxHashMap::default() }
    }
}

impl<T: Clone + Eq + std::hash::Hash> Array<T> {
    fn add(&mut self, item: &T, entry: Json) -> Option<usize> {
        let index = self.index.len();
        write!(self.text, "{}{entry}", if index > 0 { "," } else { "" }).ok()?;
        self.index.insert(item.clone(), index);
        (self.text.len() <= MOST_BYTES).then_some(index)
    }
}

impl Arrays {
    fn describe(&mut self, claim: &Claim, node: &mut Json) -> Option<()> {
        if let Some((env, term)) = claim.subject() {
            let entry = |entry: &Entry| match entry {
                Entry::Value(x, value) => Some(json!([x.as_str(), self.value(value)?])),
                Entry::Type(x, ty) => Some(json!([x.as_str(), self.ty(ty)?])),
            };
            node["env"] = env.outermost_first().into_iter().map(entry).collect::<Option<_>>()?;
            node["term"] = self.term(term)?.into();
        }
        let fields = match claim {
            Claim::Denotes(_, _, value) => vec![("value", self.value(value)?)],
            Claim::Evaluates(claim) if claim.model == Model::Refs => vec![
                ("value", self.value(&claim.value)?),
                ("before", self.value(&Value::table(claim.stores.before.clone()))?),
                ("after", self.value(&Value::table(claim.stores.after.clone()))?),
            ],
            Claim::Evaluates(claim) => vec![("value", self.value(&claim.value)?)],
            Claim::NoValue(..) => vec![],
            Claim::Typed(_, _, ty) | Claim::WellTyped(_, _, ty) => vec![("type", self.ty(ty)?)],
            Claim::InType(value, ty) => vec![("value", self.value(value)?), ("type", self.ty(ty)?)],
            Claim::Below(v, w) | Claim::Member(v, w) | Claim::Subset(v, w) => {
                vec![("left", self.value(v)?), ("right", self.value(w)?)]
            }
            Claim::Subtype(a, b) => vec![("left", self.ty(a)?), ("right", self.ty(b)?)],
            Claim::Equal(_, m, n) => vec![("left", self.term(m)?), ("right", self.term(n)?)],
        };
        fields.into_iter().for_each(|(key, index)| node[key] = index.into());
        Some(())
    }

    fn value(&mut self, value: &Value) -> Option<usize> {
        if let Some(index) = self.values.index.get(value) {
            return Some(*index);
        }
        let mut part = |part| deep(|| self.value(part));
        let entry = match value.kind() {
            ValueKind::Bottom => json!(["bot"]),
            ValueKind::Unknown(u) => json!(["unknown", u.as_str()]),
            ValueKind::Map(v, w) => json!(["map", part(v)?, part(w)?]),
            ValueKind::Join(v, w) => json!(["join", part(v)?, part(w)?]),
            ValueKind::Int(n) => json!(["int", n.to_string()]),
            ValueKind::Table(rows) => {
                let rows = rows.sorted().into_iter().map(|row| Some([part(&row.input)?, part(&row.output)?]));
                json!(["table", rows.collect::<Option<Vec<_>>>()?])
            }
            ValueKind::Wrong => json!(["wrong"]),
            ValueKind::Thunk(None) => json!(["thunk", null]),
            ValueKind::Thunk(Some(v)) => json!(["thunk", part(v)?]),
            ValueKind::Pair(v, w) => json!(["pair", part(v)?, part(w)?]),
            ValueKind::Address(address) => json!(["address", address.0]),
        };
        self.values.add(value, entry)
    }

    fn term(&mut self, term: &Term) -> Option<usize> {
        if let Some(index) = self.terms.index.get(term) {
            return Some(*index);
        }
        let mut entry: Vec<Json> = match term.kind() {
            TermKind::Var(x) => ["var", x.as_str()].to_vec(),
            TermKind::Lam(x, ..) => vec!["lam", x.as_str()],
            TermKind::App(..) => vec!["app"],
            TermKind::Int(n) => return self.terms.add(term, json!(["int", n.to_string()])),
            TermKind::Op(Operator::Subtract, ..) => vec!["op", "-"],
            TermKind::Op(Operator::Multiply, ..) => vec!["op", "*"],
            TermKind::Op(operator, ..) => vec!["op", operator.symbol()],
            TermKind::If(..) => vec!["if"],
            TermKind::TypeLam(a, _) => vec!["tlam", a.as_str()],
            TermKind::Instance(..) => vec!["tapp"],
            TermKind::Fix(f, ..) => vec!["fix", f.as_str()],
            TermKind::Pair(..) => vec!["pair"],
            TermKind::Project(side, _) => vec![side.pick("fst", "snd")],
            TermKind::Ref(_) => vec!["ref"],
            TermKind::Deref(_) => vec!["deref"],
            TermKind::Assign(..) => vec!["assign"],
        }
        .into_iter()
        .map(Json::from)
        .collect();
        for child in term.kind().children() {
            entry.push(deep(|| self.term(child))?.into());
        }
        if let Some(ty) = term.kind().annotation() {
            entry.push(self.ty(ty)?.into());
        }
        self.terms.add(term, entry.into())
    }

    fn ty(&mut self, ty: &Type) -> Option<usize> {
        if let Some(index) = self.types.index.get(ty) {
            return Some(*index);
        }
        let mut part = |part| deep(|| self.ty(part));
        let entry = match ty.kind() {
            TypeKind::Singleton(n) => json!(["singleton", n.to_string()]),
            TypeKind::Arrow(a, b) => json!(["arrow", part(a)?, part(b)?]),
            TypeKind::Meet(a, b) => json!(["meet", part(a)?, part(b)?]),
            TypeKind::Top => json!(["top"]),
            TypeKind::Int => json!(["int"]),
            TypeKind::Var(a) => json!(["var", a.as_str()]),
            TypeKind::Forall(a, body) => json!(["forall", a.as_str(), part(body)?]),
            TypeKind::Product(a, b) => json!(["product", part(a)?, part(b)?]),
            TypeKind::Ref(a) => json!(["ref", part(a)?]),
        };
        self.types.add(ty, entry)
    }
}
