//! Terms and values with variables in them, for claims about every number.
//!
//! Such a value stands for an ordinary one at each choice of its variables. It is kept in a normal form:
//! arithmetic is multiplied out, a union is flattened, and a family's member is unfolded as far as its clauses
//! allow, so `Mt(k + 1)` *is* `Mt(k) ∪ {(Mt(k), {(k, k!)})}`. Two that are the same node are therefore equal
//! at every choice, and the printed rules, which only ever ask that values be the same, serve for them unchanged.
//! The converse is false: different nodes may be equal at some choices, or at all. No rule may rely on it.

mod family;
mod instance;
mod numbers;
mod tables;

use indexmap::IndexSet;

use super::{Claim, Features, ForAll, Name, Sort, Term, TermKind, Value, ValueKind, Variable};
pub use instance::Instance;

impl Variable {
    pub fn natural(name: Name) -> Self {
        Self { name, sort: Sort::Natural }
    }

    pub fn value(self) -> Value {
        if self.sort == Sort::Filter { Value::unknown(self.name) } else { ValueKind::Variable(self).into() }
    }
}

impl Sort {
    /// Whether a value is of this sort, whatever its variables are.
    pub fn admits(self, value: &Value) -> bool {
        match (self, value.sort()) {
            (Self::Integer, Some(Self::Natural)) => true,
            (Self::ByValue, Some(own)) => own != Self::Filter,
            (_, own) => own == Some(self),
        }
    }
}

impl Value {
    pub fn is_symbolic(&self) -> bool {
        self.features().contains(Features::SYMBOLIC)
    }

    /// The least sort that it evidently has, if it is a value of filter or of cbv.
    pub fn sort(&self) -> Option<Sort> {
        match self.kind() {
            _ if self.features().contains(Features::FILTER) => Some(Sort::Filter),
            _ if !super::Model::Cbv.covers(self.features()) => None,
            ValueKind::Hole(_) => None,
            ValueKind::Variable(variable) => Some(variable.sort),
            ValueKind::Member(family, _) => Some(family.sort()),
            ValueKind::Table(_) | ValueKind::Union(_) => Some(Sort::Table),
            _ if self.least().is_some_and(|least| least >= 0.into()) => Some(Sort::Natural),
            _ => Some(Sort::Integer),
        }
    }

    pub fn as_variable(&self) -> Option<Variable> {
        match self.kind() {
            ValueKind::Variable(variable) => Some(*variable),
            ValueKind::Unknown(name) => Some(Variable { name: *name, sort: Sort::Filter }),
            _ => None,
        }
    }

    /// `aₙ`, on the path that starts at the unknown `first`.
    pub fn vertex(first: Name, index: Self) -> Self {
        match index.as_int().and_then(|index| index.as_index()) {
            Some(index) => Self::unknown(first.renumbered(index)),
            None => ValueKind::Vertex(first, index).into(),
        }
    }

    /// The variables of some values, in the order in which they first stand.
    pub fn variables<'a>(values: impl IntoIterator<Item = &'a Self>) -> IndexSet<Variable> {
        let mut found = IndexSet::new();
        for part in Self::parts(values) {
            found.extend(part.as_variable());
            if let ValueKind::Member(family, _) = part.kind() {
                found.extend(family.parameters());
            }
        }
        found
    }
}

impl Term {
    /// A number as a term: `3`, or `k + 1` as one integer.
    pub fn number(value: &Value) -> Self {
        value.as_int().map_or_else(|| TermKind::Number(value.clone()).into(), |n| Self::int(n.clone()))
    }

    pub fn as_number(&self) -> Option<Value> {
        match self.kind() {
            TermKind::Int(n) => Some(Value::int(n.clone())),
            TermKind::Number(value) => Some(value.clone()),
            _ => None,
        }
    }

    /// `fⁿ x`, for a natural n. `fⁿ⁺¹ x` and `fⁿ (f x)` are `f (fⁿ x)`, and `fᵐ (fⁿ x)` is `fᵐ⁺ⁿ x`.
    pub fn iterate(f: &Self, count: &Value, mut x: &Self) -> Self {
        let (mut varying, constant) = count.polynomial().unwrap_or_default().split();
        let mut outer = usize::try_from(constant).unwrap_or(0);
        while !varying.0.is_empty() {
            match x.kind() {
                TermKind::App(g, inner) if g == f => (x, outer) = (inner, outer + 1),
                TermKind::Iterate(g, more, inner) if g == f => {
                    (x, varying) = (inner, varying.plus(more.polynomial().unwrap_or_default()))
                }
                _ => break,
            }
        }
        let inner = if varying.0.is_empty() {
            x.clone()
        } else {
            TermKind::Iterate(f.clone(), Value::varying(varying), x.clone()).into()
        };
        (0..outer).fold(inner, |inner, _| Self::app(f.clone(), inner))
    }

    /// `nᶜ`, for a natural n.
    pub fn church_at(n: &Value) -> Self {
        let (f, x) = (Name::new("f"), Name::new("x"));
        Self::lam(f, Self::lam(x, Self::iterate(&Self::var(f), n, &Self::var(x))))
    }

    /// The numbers in it that have variables.
    pub fn symbolic_numbers(&self) -> impl Iterator<Item = &Value> {
        let parts = self.features().contains(Features::SYMBOLIC).then(|| self.parts());
        parts.into_iter().flatten().filter_map(|part| match part.kind() {
            TermKind::Number(number) | TermKind::Iterate(_, number, _) => Some(number),
            _ => None,
        })
    }
}

impl Claim {
    pub fn for_all(variables: Vec<Variable>, body: Self) -> Self {
        Self::ForAll(ForAll { variables, bounds: Vec::new(), body }.into())
    }

    /// Its values, and the numbers with variables in its terms and its bounds.
    pub fn values_and_numbers(&self) -> Vec<&Value> {
        if let Self::ForAll(all) = self {
            let bounds = all.bounds.iter().flat_map(|(small, large)| [small, large]);
            return bounds.chain(all.body.values_and_numbers()).collect();
        }
        self.terms().flat_map(Term::symbolic_numbers).chain(self.values()).collect()
    }

    /// The variables that no `∀` binds. The claim speaks of every value in their place.
    pub fn free_variables(&self) -> IndexSet<Variable> {
        let mut variables = Value::variables(self.values_and_numbers());
        if let Self::ForAll(all) = self {
            variables.retain(|variable| !all.variables.contains(variable));
        }
        variables
    }

    pub fn is_symbolic(&self) -> bool {
        matches!(self, Self::ForAll(_)) || self.values_and_numbers().iter().any(|value| value.is_symbolic())
    }
}
