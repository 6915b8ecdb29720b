//! A derivation as arrays in which each shared part stands once. `None` means that it is too large.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::MOST_BYTES;
use super::report::as_object;
use crate::kernel::induction::within_bounds;
use crate::kernel::{Choice, Derivation, Rule};
use crate::syntax::{
    Claim, Entry, Env, Model, Operator, Reach, Term, TermKind, Type, TypeKind, Value, ValueKind, deep,
};

/// The arrays `values`, `terms` and `nodes`; and `types`, if any type is mentioned.
pub fn derivation(root: &Derivation) -> Option<String> {
    // In a proof for every number a side condition need not be evident, so each is a premise.
    // 𝒢 rests on judgements of other kinds, so there too each node says which it is.
    let is_general = root.is_general() || matches!(root.claim().affirmed(), Claim::Related(..));
    let all = root.nodes(is_general);
    if least_bytes(&all) > MOST_BYTES {
        return None;
    }
    let (mut arrays, mut nodes) = (Arrays::default(), Array::default());
    for derivation in all {
        let premises =
            derivation.shown_premises(is_general).iter().map(|premise| nodes.index[premise]).collect();
        let mut node =
            Node { rule: derivation.rule().name(), premises, ..arrays.describe(derivation.claim())? };
        if is_general {
            node.judgement = sign(derivation.claim());
            arrays.add_choice(&mut node, derivation)?;
        }
        nodes.add(derivation, &node)?;
    }
    let Arrays { values, terms, types } = arrays;
    let types =
        if types.index.is_empty() { String::new() } else { format!("\"types\":[{}],", types.text()?) };
    let (values, terms, nodes) = (values.text()?, terms.text()?, nodes.text()?);
    Some(format!("{{\"values\":[{values}],\"terms\":[{terms}],{types}\"nodes\":[{nodes}]}}"))
        .filter(|text| text.len() <= MOST_BYTES)
}

/// What tells apart the judgements that have the same keys.
fn sign(claim: &Claim) -> Option<&'static str> {
    Some(match claim.body() {
        Claim::Denotes(..) => "↓",
        Claim::Evaluates(_) => "⇒",
        Claim::Converges(..) => "⇓",
        Claim::Not(denied) => return sign(denied),
        Claim::AtMost(..) => "≤",
        Claim::NoValue(..) => "no value",
        Claim::Below(..) => "⊑",
        Claim::Member(..) => "∈",
        Claim::Subset(..) => "⊆",
        Claim::Related(..) => "𝒢",
        Claim::Equal(..) => "≃",
        Claim::Interchangeable(..) => "≅",
        Claim::Reduces(_, _, Reach::OneStep, _) => "—→",
        Claim::Reduces(..) => "—↠",
        _ => return None,
    })
}

/// Environments and tables share nothing here, so a derivation can be refused before it is written.
fn least_bytes(nodes: &[&Derivation]) -> usize {
    let claims = || nodes.iter().map(|node| node.claim());
    let bindings: usize = claims().filter_map(Claim::subject).map(|(env, _)| env.len()).sum();
    let tables: FxHashSet<_> = claims().filter_map(|claim| claim.value()?.as_table()).collect();
    let rows: usize = tables.into_iter().map(|table| table.len()).sum();
    nodes.len() * r#"{"rule":"","left":0,"right":0,"premises":[]}"#.len()
        + bindings * r#"["x",0]"#.len()
        + rows * "[0,0]".len()
}

#[derive(Default, Serialize)]
struct Node {
    rule: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    judgement: Option<&'static str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    not: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    forall: Vec<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    bounds: Vec<[usize; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    env: Option<Vec<(&'static str, usize)>>,
    /// The rest of the claim: each key, and an index.
    #[serde(flatten, serialize_with = "as_object")]
    parts: Vec<(&'static str, usize)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    at: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cases: Option<Vec<Vec<usize>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    induction: Option<Induction>,
    #[serde(skip_serializing_if = "Option::is_none")]
    place: Option<Vec<u8>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<usize>,
    premises: Vec<usize>,
}

#[derive(Serialize)]
struct Induction {
    variable: usize,
    fresh: usize,
    bases: usize,
    varying: Vec<usize>,
}

/// An element of a term's entry.
#[derive(Serialize)]
#[serde(untagged)]
enum Field {
    Word(&'static str),
    Index(usize),
}

#[derive(Default)]
struct Arrays {
    values: Array<Value>,
    terms: Array<Term>,
    types: Array<Type>,
}

/// The entries written so far, and the index of each.
struct Array<T> {
    bytes: Vec<u8>,
    index: FxHashMap<T, usize>,
}

impl<T> Default for Array<T> {
    fn default() -> Self {
        Self { bytes: Vec::new(), index: FxHashMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Array<T> {
    /// Not inlined, so that the frames of the recursions below stay small.
    #[inline(never)]
    fn add(&mut self, item: &T, entry: &impl Serialize) -> Option<usize> {
        let index = self.index.len();
        if index > 0 {
            self.bytes.push(b',');
        }
        serde_json::to_writer(&mut self.bytes, entry).ok()?;
        self.index.insert(item.clone(), index);
        (self.bytes.len() <= MOST_BYTES).then_some(index)
    }

    fn text(self) -> Option<String> {
        String::from_utf8(self.bytes).ok()
    }
}

impl Arrays {
    fn describe(&mut self, claim: &Claim) -> Option<Node> {
        if let Claim::ForAll(all) = claim {
            let variables =
                all.variables.iter().map(|variable| self.value(&variable.value())).collect::<Option<_>>()?;
            let bounds = all
                .bounds
                .iter()
                .map(|(a, b)| Some([self.value(a)?, self.value(b)?]))
                .collect::<Option<_>>()?;
            return Some(Node { forall: variables, bounds, ..self.describe(&all.body)? });
        }
        if let Claim::Not(denied) = claim {
            return Some(Node { not: true, ..self.describe(denied)? });
        }
        let mut node = Node::default();
        if let Some((env, term)) = claim.subject() {
            node.env = Some(self.env(env)?);
            node.parts.push(("term", self.term(term)?));
        }
        node.parts.extend(match claim {
            Claim::Denotes(_, _, value) | Claim::AtMost(_, _, value) | Claim::Converges(_, _, value) => {
                vec![("value", self.value(value)?)]
            }
            Claim::Evaluates(claim) if claim.model == Model::Refs => vec![
                ("value", self.value(&claim.value)?),
                ("before", self.value(&Value::table(claim.stores.before.clone()))?),
                ("after", self.value(&Value::table(claim.stores.after.clone()))?),
            ],
            Claim::Evaluates(claim) => vec![("value", self.value(&claim.value)?)],
            Claim::NoValue(..) | Claim::ForAll(_) | Claim::Not(_) => vec![],
            Claim::Typed(_, _, ty) | Claim::WellTyped(_, _, ty) => vec![("type", self.ty(ty)?)],
            Claim::InType(value, ty) => vec![("value", self.value(value)?), ("type", self.ty(ty)?)],
            Claim::Below(v, w) | Claim::Member(v, w) | Claim::Subset(v, w) | Claim::Related(v, w) => {
                vec![("left", self.value(v)?), ("right", self.value(w)?)]
            }
            Claim::Subtype(a, b) => vec![("left", self.ty(a)?), ("right", self.ty(b)?)],
            Claim::Equal(_, m, n) | Claim::Interchangeable(_, m, n) | Claim::Reduces(_, m, _, n) => {
                vec![("left", self.term(m)?), ("right", self.term(n)?)]
            }
        });
        Some(node)
    }

    /// What the rule was told that its premises and its conclusion do not show.
    fn add_choice(&mut self, node: &mut Node, derivation: &Derivation) -> Option<()> {
        match (derivation.choice(), derivation.claim()) {
            (Choice::Values(values), _) => node.at = Some(self.each(values.iter().cloned())?),
            (Choice::Steps(steps), _) => node.steps = Some(*steps),
            (Choice::Place(place), _) => node.place = Some(place.to_vec()),
            (Choice::Induction(scheme), _) => {
                node.induction = Some(Induction {
                    variable: self.value(&scheme.variable.value())?,
                    fresh: self.value(&scheme.fresh.value())?,
                    bases: scheme.bases,
                    varying: self.each(scheme.varying.iter().map(|variable| variable.value()))?,
                })
            }
            (_, Claim::ForAll(all)) if derivation.rule() == Rule::ForAllIntro => {
                let cases = within_bounds(all).ok()?;
                node.cases =
                    Some(cases.into_iter().map(|case| self.each(case.values)).collect::<Option<_>>()?);
            }
            _ => {}
        }
        Some(())
    }

    fn each(&mut self, values: impl IntoIterator<Item = Value>) -> Option<Vec<usize>> {
        values.into_iter().map(|value| self.value(&value)).collect()
    }

    fn env(&mut self, env: &Env) -> Option<Vec<(&'static str, usize)>> {
        let entry = |entry: &Entry| match entry {
            Entry::Value(x, value) => Some((x.as_str(), self.value(value)?)),
            Entry::Type(x, ty) => Some((x.as_str(), self.ty(ty)?)),
        };
        env.outermost_first().into_iter().map(entry).collect()
    }

    fn value(&mut self, value: &Value) -> Option<usize> {
        if let Some(index) = self.values.index.get(value) {
            return Some(*index);
        }
        let parts =
            value.children().into_iter().map(|part| deep(|| self.value(part))).collect::<Option<Vec<_>>>()?;
        if let ValueKind::Closure(own) = value.kind() {
            let closure = ("closure", self.term(&own.function)?, self.env(&Env::of_closure(own))?);
            return self.values.add(value, &closure);
        }
        if let ValueKind::Member(family, _) = value.kind() {
            let clauses = family.bases().iter().chain([family.step()]);
            let clauses = clauses.map(|clause| deep(|| self.value(clause))).collect::<Option<Vec<_>>>()?;
            return self
                .values
                .add(value, &("member", family.name().as_str(), parts.first(), clauses, family.sort()));
        }
        let values = &mut self.values;
        match value.kind() {
            ValueKind::Bottom => values.add(value, &["bot"]),
            ValueKind::Unknown(u) => values.add(value, &["unknown", u.as_str()]),
            ValueKind::Map(..) => values.add(value, &entry(&["map"], &parts)),
            ValueKind::Join(..) => values.add(value, &entry(&["join"], &parts)),
            ValueKind::Int(n) => values.add(value, &("int", n.to_string())),
            ValueKind::Table(_) => values.add(value, &("table", parts.as_chunks::<2>().0)),
            ValueKind::Closure(..) | ValueKind::Member(..) => None,
            ValueKind::Variable(variable) => {
                values.add(value, &("variable", variable.name.as_str(), variable.sort))
            }
            ValueKind::Sum(sum) => {
                let mut atoms = parts.iter();
                let summand = |(product, coefficient): (&Vec<_>, _)| {
                    (format!("{coefficient}"), atoms.by_ref().take(product.len()).collect::<Vec<_>>())
                };
                values.add(value, &("sum", sum.0.iter().map(summand).collect::<Vec<_>>()))
            }
            ValueKind::Union(union) => {
                let (folded, rows) = parts.split_at(union.folded.len());
                values.add(value, &("union", folded, rows.as_chunks::<2>().0))
            }
            ValueKind::Hole(_) => values.add(value, &entry(&["hole"], &parts)),
            ValueKind::Vertex(first, _) => values.add(value, &entry(&["vertex", first.as_str()], &parts)),
            ValueKind::Wrong => values.add(value, &["wrong"]),
            ValueKind::Thunk(_) => values.add(value, &("thunk", parts.first())),
            ValueKind::Pair(..) => values.add(value, &entry(&["pair"], &parts)),
            ValueKind::Address(address) => values.add(value, &("address", address.0)),
        }
    }

    fn term(&mut self, term: &Term) -> Option<usize> {
        if let Some(index) = self.terms.index.get(term) {
            return Some(*index);
        }
        let mut parts =
            term.kind().children().map(|part| deep(|| self.term(part))).collect::<Option<Vec<_>>>()?;
        if let Some(ty) = term.kind().annotation() {
            parts.push(self.ty(ty)?);
        }
        if let TermKind::Number(number) | TermKind::Iterate(_, number, _) = term.kind() {
            parts.push(self.value(number)?);
        }
        let words: &[&str] = match term.kind() {
            TermKind::Var(x) => &["var", x.as_str()],
            TermKind::Lam(x, ..) => &["lam", x.as_str()],
            TermKind::App(..) => &["app"],
            TermKind::Int(n) => return self.terms.add(term, &("int", n.to_string())),
            TermKind::Op(Operator::Subtract, ..) => &["op", "-"],
            TermKind::Op(Operator::Multiply, ..) => &["op", "*"],
            TermKind::Op(operator, ..) => &["op", operator.symbol()],
            TermKind::If(..) => &["if"],
            TermKind::Number(_) => &["number"],
            TermKind::Iterate(..) => &["iterate"],
            TermKind::TypeLam(a, _) => &["tlam", a.as_str()],
            TermKind::Instance(..) => &["tapp"],
            TermKind::Fix(f, ..) => &["fix", f.as_str()],
            TermKind::Pair(..) => &["pair"],
            TermKind::Project(side, _) => &[side.pick("fst", "snd")],
            TermKind::Ref(_) => &["ref"],
            TermKind::Deref(_) => &["deref"],
            TermKind::Assign(..) => &["assign"],
        };
        self.terms.add(term, &entry(words, &parts))
    }

    fn ty(&mut self, ty: &Type) -> Option<usize> {
        if let Some(index) = self.types.index.get(ty) {
            return Some(*index);
        }
        let mut part = |part| deep(|| self.ty(part));
        let fields = match ty.kind() {
            TypeKind::Singleton(n) => return self.types.add(ty, &("singleton", n.to_string())),
            TypeKind::Arrow(a, b) => entry(&["arrow"], &[part(a)?, part(b)?]),
            TypeKind::Meet(a, b) => entry(&["meet"], &[part(a)?, part(b)?]),
            TypeKind::Top => entry(&["top"], &[]),
            TypeKind::Int => entry(&["int"], &[]),
            TypeKind::Var(a) => entry(&["var", a.as_str()], &[]),
            TypeKind::Forall(a, body) => entry(&["forall", a.as_str()], &[part(body)?]),
            TypeKind::Product(a, b) => entry(&["product"], &[part(a)?, part(b)?]),
            TypeKind::Ref(a) => entry(&["ref"], &[part(a)?]),
        };
        self.types.add(ty, &fields)
    }
}

fn entry(words: &[&'static str], indices: &[usize]) -> Vec<Field> {
    words
        .iter()
        .map(|word| Field::Word(word))
        .chain(indices.iter().map(|index| Field::Index(*index)))
        .collect()
}
