//! Questions: judgements as they are asked, which may leave a part to be found.

use super::{Claim, Entry, Env, Evaluation, Features, Model, Table, Term, Type, Value};

/// A judgement as it was asked. `None` stands for `?`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    pub env: Env,
    pub form: Form,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    /// A bare term, which asks for a value in whichever model suits it.
    Find(Term),
    Denotes(Term, Option<Value>),
    Evaluates {
        term: Term,
        value: Option<Value>,
        before: Option<Table>,
        after: Option<Table>,
    },
    /// `v ∈ ℰ⟦e⟧`
    InDenotation(Term, Value),
    Typed(Term, Option<Type>),
    Below(Value, Value),
    Member(Value, Value),
    Subset(Value, Value),
    Subtype(Type, Type),
    InType(Value, Type),
    Equal(Term, Term),
    /// The premise of `thunk(none)`, which no one can ask.
    NoValue(Term),
}

impl Question {
    /// The term that must have all its variables in the environment.
    pub fn subject(&self) -> Option<&Term> {
        match &self.form {
            Form::Find(term)
            | Form::NoValue(term)
            | Form::Denotes(term, _)
            | Form::Evaluates { term, .. }
            | Form::InDenotation(term, _)
            | Form::Typed(term, _) => Some(term),
            _ => None,
        }
    }

    /// The judgement that a model takes it for: a bare term gets its sign, and refs its first store.
    pub fn in_model(&self, model: Model) -> Self {
        let evaluates = |term, value, before: Option<Table>, after| {
            let is_refs = model == Model::Refs;
            Form::Evaluates { term, value, before: before.or(Some(Table::EMPTY)).filter(|_| is_refs), after }
        };
        let form = match (self.form.clone(), model) {
            (Form::Find(term), _) if matches!(self.env.split(), Some((_, Entry::Type(..)))) => {
                Form::Typed(term, None)
            }
            (Form::Find(term), Model::Filter) => Form::Denotes(term, None),
            (Form::InDenotation(term, value), Model::Filter) => Form::Denotes(term, Some(value)),
            (Form::Find(term), _) => evaluates(term, None, None, None),
            (Form::InDenotation(term, value), _) => evaluates(term, Some(value), None, None),
            (Form::Evaluates { term, value, before, after }, _) => evaluates(term, value, before, after),
            (form, _) => form,
        };
        Self { env: self.env.clone(), form }
    }

    /// Every value that it mentions, apart from those in stores.
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        let sides = match &self.form {
            Form::Denotes(_, value) | Form::Evaluates { value, .. } => [value.as_ref(), None],
            Form::InDenotation(_, value) | Form::InType(value, _) => [Some(value), None],
            Form::Below(v, w) | Form::Member(v, w) | Form::Subset(v, w) => [Some(v), Some(w)],
            _ => [None, None],
        };
        sides.into_iter().flatten().chain(self.env.values().map(|(_, value)| value))
    }

    /// All the syntax that it uses, which decides the model.
    pub fn features(&self) -> Features {
        let of_value = |value: &Option<Value>| value.as_ref().map(Value::features).unwrap_or_default();
        let own = match &self.form {
            Form::Find(_) | Form::NoValue(_) => Features::empty(),
            Form::Denotes(_, value) => Features::FILTER | of_value(value),
            Form::Evaluates { value, before: None, after: None, .. } => Features::BY_VALUE | of_value(value),
            Form::Evaluates { value, before, after, .. } => {
                let stores = before.iter().chain(after).map(|store| Value::table(store.clone()).features());
                stores.fold(Features::STATE | of_value(value), Features::union)
            }
            Form::InDenotation(_, value) => value.features(),
            Form::Typed(_, ty) => Features::BY_VALUE | ty.as_ref().map(Type::features).unwrap_or_default(),
            // `(1, 2) ∈ t` is about a row, not about a pair.
            Form::Member(row, table) if let Some((v, w)) = row.as_pair() => {
                v.features() | w.features() | table.features()
            }
            Form::Below(v, w) | Form::Member(v, w) | Form::Subset(v, w) => v.features() | w.features(),
            Form::Subtype(a, b) => Features::INTERSECTION | a.features() | b.features(),
            Form::InType(value, ty) => Features::TYPED | value.features() | ty.features(),
            Form::Equal(m, n) => m.features() | n.features(),
        };
        let given = self.env.innermost_first().map(|entry| match entry {
            Entry::Value(_, value) => value.features(),
            Entry::Type(_, ty) => Features::BY_VALUE | ty.features(),
        });
        given.fold(own | self.subject().map(Term::features).unwrap_or_default(), Features::union)
    }
}

impl From<&Claim> for Question {
    fn from(claim: &Claim) -> Self {
        let env = claim.subject().map(|(env, _)| env.clone()).unwrap_or_default();
        let form = match claim.clone() {
            Claim::Denotes(_, term, value) => Form::Denotes(term, Some(value)),
            Claim::Evaluates(Evaluation { model, term, value, stores, .. }) => {
                let (before, after) = (model == Model::Refs).then_some((stores.before, stores.after)).unzip();
                Form::Evaluates { term, value: Some(value), before, after }
            }
            Claim::NoValue(_, term) => Form::NoValue(term),
            Claim::Below(v, w) => Form::Below(v, w),
            Claim::Member(v, w) => Form::Member(v, w),
            Claim::Subset(v, w) => Form::Subset(v, w),
            Claim::Typed(_, term, ty) | Claim::WellTyped(_, term, ty) => Form::Typed(term, Some(ty)),
            Claim::Subtype(a, b) => Form::Subtype(a, b),
            Claim::InType(value, ty) => Form::InType(value, ty),
            Claim::Equal(_, m, n) => Form::Equal(m, n),
        };
        Self { env, form }
    }
}
