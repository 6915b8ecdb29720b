//! Questions: judgements as they are asked, which may leave a part to be found.

use std::rc::Rc;

use super::{
    Chain, Claim, Conversion, Entry, Env, Evaluation, Features, ForAll, Model, Name, Reach, Table, Term,
    Type, Value,
};

/// A judgement as it was asked. `None` stands for a `?` that is the whole result.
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
    /// `M₀ ≃ M₁ ≃ M₂ …`, or one link that names its law.
    Chain(Rc<Chain>),
    Interchangeable(Term, Term),
    Reduces(Term, Reach, Term),
    Converges(Term, Option<Value>),
    /// `w ∈ 𝒢(v)`
    Related(Value, Value),
    /// The premise of `thunk(none)`, which no one can ask.
    NoValue(Term),
    /// `∀ n. J`. The environment is J's.
    ForAll(Rc<ForAll<Question>>),
    /// `¬ J`. The environment is J's.
    Not(Rc<Question>),
    /// A step of a refutation, which no one can ask.
    AtMost(Term, Value),
}

impl Question {
    pub fn equal(m: &Term, n: &Term) -> Self {
        Self { env: Env::EMPTY, form: Form::Equal(m.clone(), n.clone()) }
    }

    /// The term that must have all its variables in the environment.
    pub fn subject(&self) -> Option<&Term> {
        match &self.form {
            Form::Find(term)
            | Form::NoValue(term)
            | Form::AtMost(term, _)
            | Form::Denotes(term, _)
            | Form::Converges(term, _)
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
            (Form::ForAll(all), _) => Form::ForAll(all.with_body(all.body.in_model(model)).into()),
            (Form::Not(denied), _) => Form::Not(denied.in_model(model).into()),
            (form, _) => form,
        };
        Self { env: self.env.clone(), form }
    }

    pub fn negated(self) -> Self {
        Self { env: Env::EMPTY, form: Form::Not(self.into()) }
    }

    /// Without its `¬`.
    pub fn affirmed(&self) -> &Self {
        if let Form::Not(denied) = &self.form { denied.affirmed() } else { self }
    }

    /// Without its `¬` and its `∀`.
    pub fn body(&self) -> &Self {
        let own = self.affirmed();
        if let Form::ForAll(all) = &own.form { &all.body } else { own }
    }

    /// The claim that it makes in filter or in cbv, if it has no `?` and is not about types.
    pub fn claim(&self, model: Model) -> Option<Claim> {
        Some(match self.in_model(model).form {
            _ if model.has_wrong() => return None,
            Form::Denotes(term, value) | Form::Evaluates { term, value, .. } => {
                Claim::has(model, &self.env, &term, &value?)
            }
            Form::Converges(term, result) => Claim::Converges(self.env.clone(), term, result?),
            Form::Below(v, w) => Claim::Below(v, w),
            Form::Member(v, w) => Claim::Member(v, w),
            Form::Subset(v, w) => Claim::Subset(v, w),
            Form::Equal(m, n) => Claim::Equal(model, m, n),
            Form::Interchangeable(m, n) => Claim::Interchangeable(model, m, n),
            Form::Reduces(m, reach, n) => Claim::Reduces(model, m, reach, n),
            Form::ForAll(all) => Claim::ForAll(all.with_body(all.body.claim(model)?).into()),
            _ => return None,
        })
    }

    /// Every value that it mentions, apart from those in stores.
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        let own = self.body();
        let sides = match &own.form {
            Form::Denotes(_, value) | Form::Converges(_, value) | Form::Evaluates { value, .. } => {
                [value.as_ref(), None]
            }
            Form::InDenotation(_, value) | Form::InType(value, _) | Form::AtMost(_, value) => {
                [Some(value), None]
            }
            Form::Below(v, w) | Form::Member(v, w) | Form::Subset(v, w) | Form::Related(v, w) => {
                [Some(v), Some(w)]
            }
            _ => [None, None],
        };
        sides.into_iter().flatten().chain(own.env.values().map(|(_, value)| value))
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
            Form::Equal(m, n) | Form::Interchangeable(m, n) | Form::Reduces(m, _, n) => {
                m.features() | n.features()
            }
            Form::Chain(chain) => chain.terms().map(Term::features).fold(Features::empty(), Features::union),
            Form::Converges(_, value) => Features::BY_VALUE | of_value(value),
            Form::Related(w, v) => Features::BY_VALUE | (w.features() - Features::CLOSURES) | v.features(),
            Form::Not(denied) => denied.features(),
            Form::AtMost(_, value) => value.features(),
            Form::ForAll(all) => Features::SYMBOLIC | all.body.features(),
        };
        let given = self.env.innermost_first().map(|entry| match entry {
            Entry::Value(_, value) => value.features(),
            Entry::Type(_, ty) => Features::BY_VALUE | ty.features(),
        });
        let all = given.fold(own | self.subject().map(Term::features).unwrap_or_default(), Features::union);
        if let Form::Converges(..) = self.form { all - Features::CLOSURES } else { all }
    }

    /// The same question about values, if it is about the filter model's intersection types. Unless that
    /// model `is_pinned`, the types must show it: by having both letters and `∧` or `⊤`, or by `ω`. Where the
    /// term is `?`, letters are enough.
    pub fn about_filter_values(&self, is_pinned: bool) -> Option<Self> {
        if let Form::Not(denied) = &self.form {
            return denied.about_filter_values(is_pinned).map(Self::negated);
        }
        let declared = self
            .env
            .outermost_first()
            .into_iter()
            .map(|entry| if let Entry::Type(x, ty) = entry { Some((*x, ty)) } else { None });
        let declared: Vec<(Name, &Type)> = declared.collect::<Option<_>>()?;
        let (stated, mut used) = match &self.form {
            Form::Typed(term, ty) if term.features().is_empty() => (vec![ty.as_ref()], Features::empty()),
            Form::Find(term) if term.features().is_empty() && !declared.is_empty() => {
                (Vec::new(), Features::empty())
            }
            Form::Subtype(a, b) => (vec![Some(a), Some(b)], Features::INTERSECTION),
            _ => return None,
        };
        for ty in stated.into_iter().flatten().chain(declared.iter().map(|(_, ty)| *ty)) {
            used |= ty.features();
            used.set(
                Features::INTERSECTION,
                used.contains(Features::INTERSECTION) || ty.free().contains(&Name::new("ω")),
            );
        }
        let is_shown = used.contains(Features::INTERSECTION) || self.seeks_term();
        if !(is_pinned || is_shown && used.contains(Features::TYPED)) {
            return None;
        }
        let mut conversion = Conversion::default();
        let env = declared
            .into_iter()
            .try_fold(Env::EMPTY, |env, (x, ty)| Some(env.bind(x, conversion.filter_value(ty)?)))?;
        let form = match &self.form {
            Form::Subtype(a, b) => Form::Below(conversion.filter_value(b)?, conversion.filter_value(a)?),
            Form::Typed(term, Some(ty)) => Form::Denotes(term.clone(), Some(conversion.filter_value(ty)?)),
            _ => Form::Denotes(self.subject()?.clone(), None),
        };
        Some(Self { env, form })
    }

    /// The other way: `γ ⊢ M ↓ v` as `Γ ⊢ M : A`, and `v ⊑ w` as `B <: A`.
    pub fn in_filter_types(&self, conversion: &mut Conversion) -> Option<Self> {
        let mut ty = |value| conversion.typof(value).ok();
        let form = match &self.form {
            Form::Denotes(term, value) => Form::Typed(term.clone(), value.as_ref().and_then(&mut ty)),
            Form::Below(v, w) => Form::Subtype(ty(w)?, ty(v)?),
            _ => return None,
        };
        Some(Self {
            env: self
                .env
                .values()
                .try_fold(Env::EMPTY, |env, (x, value)| Some(env.declare(x, ty(value)?)))?,
            form,
        })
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
            Claim::NoValue(_, _, term) => Form::NoValue(term),
            Claim::Below(v, w) => Form::Below(v, w),
            Claim::Member(v, w) => Form::Member(v, w),
            Claim::Subset(v, w) => Form::Subset(v, w),
            Claim::Typed(_, term, ty) | Claim::WellTyped(_, term, ty) => Form::Typed(term, Some(ty)),
            Claim::Subtype(a, b) => Form::Subtype(a, b),
            Claim::InType(value, ty) => Form::InType(value, ty),
            Claim::Equal(_, m, n) => Form::Equal(m, n),
            Claim::Interchangeable(_, m, n) => Form::Interchangeable(m, n),
            Claim::Reduces(_, m, reach, n) => Form::Reduces(m, reach, n),
            Claim::Converges(_, term, value) => Form::Converges(term, Some(value)),
            Claim::Related(w, v) => Form::Related(w, v),
            Claim::Not(denied) => Form::Not(Self::from(denied.as_ref()).into()),
            Claim::AtMost(_, term, bound) => Form::AtMost(term, bound),
            Claim::ForAll(all) => Form::ForAll(all.with_body((&all.body).into()).into()),
        };
        Self { env, form }
    }
}
