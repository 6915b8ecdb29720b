//! The four models, and which syntax each one covers.

/// A semantics that answers questions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Model {
    /// PLFA's: call by name, with ⊥, ↦ and ⊔.
    Filter,
    /// The paper's: call by value, with integers and tables.
    Cbv,
    /// The paper's section 5.
    SystemF,
    /// The paper's section 6.
    Refs,
}

bitflags::bitflags! {
    /// The kinds of syntax that a term, value or type uses beyond the pure λ-calculus.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Features: u16 {
        /// ⊥, ↦, ⊔ and ↓.
        const FILTER = 1;
        const UNKNOWNS = 1 << 1;
        /// Integers, arithmetic, `if`, tables and ⇒.
        const BY_VALUE = 1 << 2;
        /// Singleton types, ∧ and ⊤.
        const INTERSECTION = 1 << 3;
        /// Static types and `wrong`.
        const TYPED = 1 << 4;
        /// Λ, ∀, `fix` and thunks.
        const POLYMORPHIC = 1 << 5;
        /// Pairs, references and stores.
        const STATE = 1 << 6;
        /// Closures, which only `⇓` has.
        const CLOSURES = 1 << 7;
        /// The variables of a `∀`, other than unknowns.
        const SYMBOLIC = 1 << 8;
        /// A `?` in a value.
        const HOLES = 1 << 9;
    }
}

impl Model {
    pub(crate) const ALL: [Self; 4] = [Self::Filter, Self::Cbv, Self::SystemF, Self::Refs];

    /// As `:model` takes it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Filter => "filter",
            Self::Cbv => "cbv",
            Self::SystemF => "systemf",
            Self::Refs => "refs",
        }
    }

    pub(crate) fn covers(self, used: Features) -> bool {
        let offered = match self {
            Self::Filter => Features::FILTER | Features::UNKNOWNS | Features::SYMBOLIC,
            Self::Cbv => Features::BY_VALUE | Features::INTERSECTION | Features::SYMBOLIC,
            Self::SystemF => Features::BY_VALUE | Features::TYPED | Features::POLYMORPHIC,
            Self::Refs => Features::BY_VALUE | Features::TYPED | Features::STATE,
        };
        offered.contains(used - Features::HOLES)
    }

    /// Whether a misuse gives the value `wrong`. In cbv it gives no value at all.
    pub(crate) fn has_wrong(self) -> bool {
        matches!(self, Self::SystemF | Self::Refs)
    }
}
