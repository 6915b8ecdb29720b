//! Claims: the judgements that a derivation can conclude.

use std::rc::Rc;

use super::{Env, Model, Stores, Term, Type, Value, Variable};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Claim {
    /// `γ ⊢ M ↓ v`
    Denotes(Env, Term, Value),
    /// `ρ ⊢ e ⇒ v`
    Evaluates(Evaluation),
    /// `ℰ⟦e⟧ρ = ∅`, whatever the variables that ρ lacks stand for. By name, the term has only ⊥.
    NoValue(Model, Env, Term),
    /// `v ⊑ w`
    Below(Value, Value),
    /// `v ∈ w`
    Member(Value, Value),
    /// `v ⊆ w`
    Subset(Value, Value),
    /// `Γ ⊢ e : A`, with intersection types.
    Typed(Env, Term, Type),
    /// `A <: B`
    Subtype(Type, Type),
    /// `Γ ⊢ e : A`, with static types.
    WellTyped(Env, Term, Type),
    /// `v ∈ 𝒯⟦A⟧`
    InType(Value, Type),
    /// `M ≃ N`
    Equal(Model, Term, Term),
    /// `M ≅ N`
    Interchangeable(Model, Term, Term),
    /// `M —→ N` or `M —↠ N`
    Reduces(Model, Term, Reach, Term),
    /// `ϱ ⊢ e ⇓ w`
    Converges(Env, Term, Value),
    /// `w ∈ 𝒢(v)`
    Related(Value, Value),
    /// `∀ n. J`
    ForAll(Rc<ForAll<Claim>>),
    /// `¬ J`
    Not(Rc<Claim>),
    /// `γ ⊢ M ≤ u`: every value of M is ⊑ u.
    AtMost(Env, Term, Value),
}

/// `∀ n k. n ≤ k → J`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ForAll<J> {
    pub variables: Vec<Variable>,
    /// Each says that its first number is at most its second.
    pub bounds: Vec<(Value, Value)>,
    pub body: J,
}

impl<J> ForAll<J> {
    pub fn with_body<K>(&self, body: K) -> ForAll<K> {
        ForAll { variables: self.variables.clone(), bounds: self.bounds.clone(), body }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reach {
    OneStep,
    AnySteps,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Evaluation {
    pub model: Model,
    pub env: Env,
    pub term: Term,
    pub value: Value,
    /// Both are empty except in refs.
    pub stores: Stores,
}

impl Claim {
    /// `ρ ⊢ e ⇒ v` in cbv, or `γ ⊢ M ↓ v` in filter.
    pub fn has(model: Model, env: &Env, term: &Term, value: &Value) -> Self {
        let (env, term, value) = (env.clone(), term.clone(), value.clone());
        match model {
            Model::Filter => Self::Denotes(env, term, value),
            _ => Self::Evaluates(Evaluation { model, env, term, value, stores: Stores::EMPTY }),
        }
    }

    /// The environment and the term, if the claim is about a term.
    pub fn subject(&self) -> Option<(&Env, &Term)> {
        match self {
            Self::Denotes(env, term, _)
            | Self::AtMost(env, term, _)
            | Self::Converges(env, term, _)
            | Self::Evaluates(Evaluation { env, term, .. })
            | Self::NoValue(_, env, term)
            | Self::Typed(env, term, _)
            | Self::WellTyped(env, term, _) => Some((env, term)),
            _ => None,
        }
    }

    /// Its term, or the two that it compares.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        let terms = match self.body() {
            Self::Equal(_, m, n) | Self::Interchangeable(_, m, n) | Self::Reduces(_, m, _, n) => {
                [Some(m), Some(n)]
            }
            body => [body.subject().map(|(_, term)| term), None],
        };
        terms.into_iter().flatten()
    }

    pub fn negated(self) -> Self {
        Self::Not(self.into())
    }

    /// What it denies, if it is a `¬`.
    pub fn denied(&self) -> Option<&Self> {
        if let Self::Not(denied) = self { Some(denied) } else { None }
    }

    /// Without its `¬`, if it has one.
    pub fn affirmed(&self) -> &Self {
        self.denied().unwrap_or(self)
    }

    /// Without its `∀`, if it has one.
    pub fn body(&self) -> &Self {
        if let Self::ForAll(all) = self { &all.body } else { self }
    }

    /// The value that the claim gives its term.
    pub fn value(&self) -> Option<&Value> {
        match self {
            Self::Denotes(_, _, value)
            | Self::AtMost(_, _, value)
            | Self::Converges(_, _, value)
            | Self::Evaluates(Evaluation { value, .. }) => Some(value),
            _ => None,
        }
    }

    /// Every value that it mentions, apart from those in stores.
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        let sides = match self {
            Self::Below(v, w) | Self::Member(v, w) | Self::Subset(v, w) | Self::Related(v, w) => {
                [Some(v), Some(w)]
            }
            Self::InType(value, _) => [Some(value), None],
            _ => [self.value(), None],
        };
        let given = self.subject().into_iter().flat_map(|(env, _)| env.values().map(|(_, value)| value));
        sides.into_iter().flatten().chain(given)
    }

    /// The type that the claim gives its term.
    pub fn ty(&self) -> Option<&Type> {
        match self {
            Self::Typed(_, _, ty) | Self::WellTyped(_, _, ty) => Some(ty),
            _ => None,
        }
    }
}
