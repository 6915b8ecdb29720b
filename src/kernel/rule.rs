//! The names of the rules.

macro_rules! rules {
    ($($rule:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Rule {
            $($rule,)*
        }

        impl Rule {
            #[cfg(test)]
            pub const ALL: &[Self] = &[$(Self::$rule,)*];

            /// What stands beside the bar, and in JSON.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$rule => $name,)*
                }
            }
        }
    };
}

impl Rule {
    /// Whether a word is a rule's name, in symbols, in ASCII, or without the `⊑-` in front.
    pub fn is_called(self, word: &str) -> bool {
        let spellings = [
            ("|->", "↦"),
            ("map-", "↦-"),
            ("bot-", "⊥-"),
            ("_|_", "⊥"),
            ("forall-", "∀-"),
            ("union-", "∪-"),
            ("\\/", "⊔"),
            ("join-", "⊔-"),
            ("at-most-", "≤-"),
            ("G-", "𝒢-"),
            ("<=", "⊑"),
            ("−", "-"),
        ];
        let word =
            spellings.iter().fold(word.to_owned(), |word, (ascii, symbol)| word.replace(ascii, symbol));
        self.name().eq_ignore_ascii_case(&word)
            || self.name().strip_prefix("⊑-").is_some_and(|short| short.eq_ignore_ascii_case(&word))
    }
}

rules! {
    // γ ⊢ M ↓ v
    Var = "var",
    MapIntro = "↦-intro",
    MapElim = "↦-elim",
    BottomIntro = "⊥-intro",
    JoinIntro = "⊔-intro",
    Sub = "sub",
    // v ⊑ w, u ∈ v and v ⊆ w
    Bot = "⊑-bot",
    ConjL = "⊑-conj-L",
    ConjR1 = "⊑-conj-R1",
    ConjR2 = "⊑-conj-R2",
    Trans = "⊑-trans",
    Fun = "⊑-fun",
    Dist = "⊑-dist",
    Refl = "⊑-refl",
    Member = "∈",
    Subset = "⊆",
    BelowTable = "⊑-table",
    BelowParts = "⊑-parts",
    // ρ ⊢ e ⇒ v
    Int = "int",
    Op = "op",
    Lookup = "var",
    Lam = "lam",
    App = "app",
    IfTrue = "if-true",
    IfFalse = "if-false",
    // systemf and refs
    Wrong = "wrong",
    Propagate = "propagate",
    ThunkSome = "thunk-some",
    ThunkNone = "thunk-none",
    NoValue = "no-value",
    Instance = "inst",
    FixEmpty = "fix-empty",
    FixStep = "fix",
    Pair = "pair",
    Project = "proj",
    Ref = "ref",
    Deref = "deref",
    Assign = "assign",
    // Γ ⊢ e : A, with static types; and v ∈ 𝒯⟦A⟧
    TInt = "T-int",
    TVar = "T-var",
    TOp = "T-op",
    TIf = "T-if",
    TLam = "T-lam",
    TApp = "T-app",
    TFix = "T-fix",
    TTypeLam = "T-Λ",
    TInstance = "T-inst",
    TPair = "T-pair",
    TProject = "T-proj",
    TRef = "T-ref",
    TDeref = "T-deref",
    TAssign = "T-assign",
    InType = "𝒯",
    // M ≃ N
    Beta = "β",
    Delta = "δ",
    Branch = "if",
    CommonReduct = "common-reduct",
    Transitive = "≃-trans",
    SameInteger = "same-integer",
    Simulation = "simulation",
    // M ≅ N, M —→ N and M —↠ N
    Contextual = "≃-to-≅",
    InFirst = "ξ₁",
    InSecond = "ξ₂",
    InBody = "ζ",
    Steps = "steps",

    // ∀ n. J
    Hypothesis = "hypothesis",
    Theorem = "theorem",
    ForAllIntro = "∀-intro",
    ForAllElim = "∀-elim",
    Induction = "induction",
    // The lemmas that such a proof may use as rules
    LargerEnv = "⊑-env",
    Smaller = "sub",
    Union = "∪-intro",
    Reduce = "reduce",
    Replace = "replace",
    Arithmetic = "arithmetic",
    UnionBelow = "⊑-∪",
    Congruence = "≃-cong",

    // ¬ J
    Part = "part",
    Row = "row",
    Runs = "reduce",
    Beyond = "beyond",
    Again = "again",
    AtMostVar = "≤-var",
    AtMostApp = "≤-app",
    AtMostLoop = "≤-loop",
    NotPart = "⊑-part",
    NotRow = "⊑-row",
    Mismatch = "mismatch",
    Stuck = "stuck",
    Loop = "loop",
    Strict = "strict",
    Rows = "lookup",
    Inspection = "inspection",
    Reducts = "reducts",
    Witness = "witness",
    Context = "context",
    Corollary = "corollary",

    // ϱ ⊢ e ⇓ w, where it differs from ⇒
    ClosureVar = "var",
    ClosureLam = "lam",
    ClosureApp = "app",

    // w ∈ 𝒢(v), and its refutations
    RelatedInt = "𝒢-int",
    RelatedTable = "𝒢-table",
    RelatedByLemma = "𝒢-lemma",
    UnrelatedRow = "𝒢-row",
    RelatedToNothing = "𝒢-empty",

    // A <: B
    SubRefl = "<:-refl",
    SubTrans = "<:-trans",
    SubArrow = "<:-→",
    SubMeet = "<:-∧",
    SubMeetLeft = "<:-∧L",
    SubMeetRight = "<:-∧R",
    SubTop = "<:-⊤",
    // Γ ⊢ e : A, with intersection types
    TypeInt = "int",
    TypeOp = "op",
    TypeVar = "var",
    ArrowIntro = "→-intro",
    TopIntro = "⊤-intro",
    MeetIntro = "∧-intro",
    ArrowElim = "→-elim",
    TypeSub = "sub",
    TypeIfTrue = "if-true",
    TypeIfFalse = "if-false",
}
