//! Claims: the judgements that a derivation can conclude.

use super::{Env, Model, Stores, Term, Type, Value};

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
    /// The environment and the term, if the claim is about a term.
    pub fn subject(&self) -> Option<(&Env, &Term)> {
        match self {
            Self::Denotes(env, term, _)
            | Self::Converges(env, term, _)
            | Self::Evaluates(Evaluation { env, term, .. })
            | Self::NoValue(_, env, term)
            | Self::Typed(env, term, _)
            | Self::WellTyped(env, term, _) => Some((env, term)),
            _ => None,
        }
    }

    /// The value that the claim gives its term.
    pub fn value(&self) -> Option<&Value> {
        match self {
            Self::Denotes(_, _, value)
            | Self::Converges(_, _, value)
            | Self::Evaluates(Evaluation { value, .. }) => Some(value),
            _ => None,
        }
    }

    /// Every value that it mentions, apart from those in stores.
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        let sides = match self {
            Self::Below(v, w) | Self::Member(v, w) | Self::Subset(v, w) => [Some(v), Some(w)],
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
