//! `:rules`: the rules as a book states them.

use crate::answer::{Answer, Block, Schema};
use crate::kernel::Rule;
use crate::render::ascii;
use crate::session::{Answered, Call, Session, suggest};
use crate::syntax::Model;

struct System {
    name: &'static str,
    title: &'static str,
    rules: &'static [Schema],
}

macro_rules! schemas {
    ($($rule:ident: $($premise:literal),* => $conclusion:literal;)*) => {
        &[$(Schema { rule: Rule::$rule, premises: &[$($premise),*], conclusion: $conclusion }),*]
    };
}

const SYSTEMS: &[System] = &[
    System {
        name: "filter",
        title: "PLFA's model: γ ⊢ M ↓ v",
        rules: schemas! {
            Var: => "γ ⊢ x ↓ γ(x)";
            MapIntro: "γ, x := v ⊢ N ↓ w" => "γ ⊢ λx. N ↓ v ↦ w";
            BottomIntro: => "γ ⊢ M ↓ ⊥";
            MapElim: "γ ⊢ L ↓ v ↦ w", "γ ⊢ M ↓ v" => "γ ⊢ L M ↓ w";
            JoinIntro: "γ ⊢ M ↓ v", "γ ⊢ M ↓ w" => "γ ⊢ M ↓ v ⊔ w";
            Sub: "γ ⊢ M ↓ v", "w ⊑ v" => "γ ⊢ M ↓ w";
        },
    },
    System {
        name: "order",
        title: "The order on PLFA's values: v ⊑ w (⊑-refl is a lemma)",
        rules: schemas! {
            Bot: => "⊥ ⊑ v";
            ConjL: "v ⊑ u", "w ⊑ u" => "v ⊔ w ⊑ u";
            Trans: "u ⊑ v", "v ⊑ w" => "u ⊑ w";
            ConjR1: "u ⊑ v" => "u ⊑ v ⊔ w";
            ConjR2: "u ⊑ w" => "u ⊑ v ⊔ w";
            Fun: "v′ ⊑ v", "w ⊑ w′" => "v ↦ w ⊑ v′ ↦ w′";
            Dist: => "v ↦ (w ⊔ w′) ⊑ v ↦ w ⊔ v ↦ w′";
            Refl: => "v ⊑ v";
        },
    },
    System {
        name: "cbv",
        title: "The paper's model: ρ ⊢ e ⇒ v (Figure 2). A table is ⊑ another that contains it.",
        rules: schemas! {
            Int: => "ρ ⊢ n ⇒ n";
            Lookup: "v ⊑ ρ(x)" => "ρ ⊢ x ⇒ v";
            Op: "ρ ⊢ e₁ ⇒ n₁", "ρ ⊢ e₂ ⇒ n₂" => "ρ ⊢ e₁ ⊕ e₂ ⇒ n₁ ⊕ n₂";
            Lam: "ρ, x := v ⊢ e ⇒ v′ for each (v, v′) ∈ t" => "ρ ⊢ λx. e ⇒ t";
            App: "ρ ⊢ e₁ ⇒ t", "ρ ⊢ e₂ ⇒ v₂", "(v₃, v₃′) ∈ t", "v₃ ⊑ v₂", "v ⊑ v₃′" => "ρ ⊢ e₁ e₂ ⇒ v";
            IfTrue: "ρ ⊢ e₁ ⇒ n ≠ 0", "ρ ⊢ e₂ ⇒ v" => "ρ ⊢ if e₁ then e₂ else e₃ ⇒ v";
            IfFalse: "ρ ⊢ e₁ ⇒ 0", "ρ ⊢ e₃ ⇒ v" => "ρ ⊢ if e₁ then e₂ else e₃ ⇒ v";
        },
    },
    System {
        name: "closures",
        title: "The semantics with closures: ϱ ⊢ e ⇓ w. Integers, arithmetic and if are as for ⇒.",
        rules: schemas! {
            ClosureVar: => "ϱ ⊢ x ⇓ ϱ(x)";
            ClosureLam: => "ϱ ⊢ λx. e ⇓ ⟨λx. e, ϱ⟩";
            ClosureApp: "ϱ ⊢ e₁ ⇓ ⟨λx. e, ϱ′⟩", "ϱ ⊢ e₂ ⇓ w₂", "ϱ′, x := w₂ ⊢ e ⇓ w" => "ϱ ⊢ e₁ e₂ ⇓ w";
        },
    },
    System {
        name: "relation",
        title: "What a table says of a run: w ∈ 𝒢(v). Below, c is ⟨λx. e, ϱ⟩.",
        rules: schemas! {
            RelatedInt: => "n ∈ 𝒢(n)";
            RelatedTable: "ϱ, x := n ⊢ e ⇓ w", "w ∈ 𝒢(v), for each (n, v) ∈ t" => "c ∈ 𝒢(t)";
            RelatedByLemma: "ρ ⊢ λx. e ⇒ t", "ϱ(y) ∈ 𝒢(ρ(y)) for each y" => "c ∈ 𝒢(t)";
            UnrelatedRow: "(v₁, v₂) ∈ t", "w₁ ∈ 𝒢(v₁)", "c on w₁ gives nothing in 𝒢(v₂)" => "¬ c ∈ 𝒢(t)";
            RelatedToNothing: "one w fits two rows of t", "nothing is in 𝒢 of both outputs" => "¬ ? ∈ 𝒢(t)";
        },
    },
    System {
        name: "reduction",
        title: "Reduction: M —→ N. By value there is no ζ, and β and ξ₂ need a value for M and L.",
        rules: schemas! {
            Beta: => "(λx. N) M —→ N[x := M]";
            InFirst: "L —→ L′" => "L M —→ L′ M";
            InSecond: "M —→ M′" => "L M —→ L M′";
            InBody: "N —→ N′" => "λx. N —→ λx. N′";
            Steps: "M —→ M₁", "…", "Mₙ —→ N" => "M —↠ N";
        },
    },
    System {
        name: "equality",
        title: "Equality: M ≃ N. C is any context, and by value β needs a value for M.",
        rules: schemas! {
            Beta: => "C[(λx. N) M] ≃ C[N[x := M]]";
            Delta: "n₁ ⊕ n₂ is n" => "C[n₁ ⊕ n₂] ≃ C[n]";
            Branch: "L is M if n ≠ 0, and else N" => "C[if n then M else N] ≃ C[L]";
            Transitive: "M₀ ≃ M₁", "…", "Mₙ₋₁ ≃ Mₙ" => "M₀ ≃ Mₙ";
            CommonReduct: "M ≃ … ≃ L", "N ≃ … ≃ L" => "M ≃ N";
            SameInteger: "∅ ⊢ M ⇒ n", "∅ ⊢ N ⇒ n" => "M ≃ N";
            Simulation: "(M, N) and (N, M) are in R", "each pair of R follows from pairs of R" => "M ≃ N";
            Contextual: "M ≃ N" => "M ≅ N";
        },
    },
    System {
        name: "refuting",
        title: "Refuting in PLFA's model: ¬ J. M ≤ u says that every value of M is ⊑ u.",
        rules: schemas! {
            Part: "¬ M ↓ v", "v ⊑ v′" => "¬ M ↓ v′";
            Row: "¬ γ, x := v ⊢ N ↓ w" => "¬ γ ⊢ λx. N ↓ v ↦ w";
            AtMostVar: => "γ ⊢ x ≤ γ(x)";
            Runs: "M —↠ N", "¬ N ↓ v" => "¬ M ↓ v";
            Beyond: "M ≤ u", "¬ v ⊑ u" => "¬ M ↓ v";
            AtMostLoop: "M loops" => "M ≤ ⊥";
            AtMostApp: "L ≤ u", "¬ M ↓ a for each dropped a ↦ b of u" => "L M ≤ the join of the kept outputs";
            NotPart: "¬ v ⊑ u, or ¬ w ⊑ u" => "¬ v ⊔ w ⊑ u";
            NotRow: "¬ a ⊑ v for each dropped a ↦ b of u", "none is kept, or ¬ w ⊑ their outputs" => "¬ v ↦ w ⊑ u";
            Again: "¬ J is below, beyond an argument of ≤-app" => "¬ J";
        },
    },
    System {
        name: "induction",
        title: "For every number: ∀ n. J. A step may use its hypothesis, ih, and the lemmas.",
        rules: schemas! {
            Induction: "J(0)", "J(k + 1) if J(k)" => "J(n)";
            ForAllIntro: "J(n)" => "∀ n. J(n)";
            ForAllElim: "∀ n. J(n)" => "J(a)";
            LargerEnv: "γ ⊢ M ↓ v", "γ ⊑ δ" => "δ ⊢ M ↓ v";
            Reduce: "γ ⊢ N ↓ v", "M ≃ N" => "γ ⊢ M ↓ v";
            Smaller: "e ⇒ v", "v′ ⊑ v" => "e ⇒ v′";
            Union: "λx. e ⇒ t", "λx. e ⇒ t′" => "λx. e ⇒ t ∪ t′";
            Replace: "e ⇒ n", "C[n] ⇒ v" => "C[e] ⇒ v";
            Congruence: "M ≃ N" => "C[M] ≃ C[N]";
            Arithmetic: "a ⊑ b", "c − d = q × (a − b)" => "c ⊑ d";
            UnionBelow: "t₁ ⊑ t₂" => "t₁ ∪ t ⊑ t₂ ∪ t";
        },
    },
    System {
        name: "systemf",
        title: "What systemf adds to cbv (Figure 9)",
        rules: schemas! {
            ThunkSome: "ρ ⊢ e ⇒ v" => "ρ ⊢ Λa. e ⇒ thunk(some(v))";
            ThunkNone: "ρ ⊢ e has no value" => "ρ ⊢ Λa. e ⇒ thunk(none)";
            Instance: "ρ ⊢ e ⇒ thunk(some(v′))", "v ⊑ v′" => "ρ ⊢ e [A] ⇒ v";
            FixEmpty: => "ρ ⊢ fix f:A. e ⇒ ∅";
            FixStep: "ρ ⊢ fix f:A. e ⇒ v", "ρ, f := v ⊢ e ⇒ v′" => "ρ ⊢ fix f:A. e ⇒ v′";
            Wrong: "an operand of e is of the wrong kind" => "ρ ⊢ e ⇒ wrong";
            Propagate: "an operand of e is wrong" => "ρ ⊢ e ⇒ wrong";
        },
    },
    System {
        name: "refs",
        title: "What refs adds to cbv (Figure 11, repaired). e / μ ⇒ v / μ′ runs from μ to μ′.",
        rules: schemas! {
            Ref: "e / μ ⇒ v / μ′", "a is lowest free" => "ref e / μ ⇒ a / μ′[a := v]";
            Deref: "e / μ ⇒ a / μ′", "v ⊑ μ′(a)" => "!e / μ ⇒ v / μ′";
            Assign: "e₁ / μ ⇒ a / μ₁", "e₂ / μ₁ ⇒ v / μ₂" => "e₁ := e₂ / μ ⇒ a / μ₂[a := v]";
            Project: "e ⇒ ⟨v₁, v₂⟩" => "πᵢ e ⇒ vᵢ";
            Pair: "e₁ ⇒ v₁", "e₂ ⇒ v₂" => "(e₁, e₂) ⇒ ⟨v₁, v₂⟩";
            App: "… ⇒ v₂ / μ₂", "(⟨v₃, μ₃⟩, ⟨v₄, μ₄⟩) ∈ t", "⟨v₃, μ₃⟩ ⊑ ⟨v₂, μ₂⟩", "v ⊑ v₄" => "e₁ e₂ / μ ⇒ v / μ₄";
        },
    },
    System {
        name: "static",
        title: "Static types (Figure 8). Integers, if, pairs and references have the usual rules.",
        rules: schemas! {
            TLam: "Γ, x : A ⊢ e : B" => "Γ ⊢ λx:A. e : A → B";
            TApp: "Γ ⊢ e : A → B", "Γ ⊢ e′ : A" => "Γ ⊢ e e′ : B";
            TTypeLam: "Γ ⊢ e : A", "a not free in Γ" => "Γ ⊢ Λa. e : ∀a. A";
            TInstance: "Γ ⊢ e : ∀a. A" => "Γ ⊢ e [B] : A[a := B]";
            TFix: "Γ, f : A → B ⊢ e : A → B" => "Γ ⊢ fix f:A → B. e : A → B";
        },
    },
    System {
        name: "types",
        title: "The paper's model as a type system: Γ ⊢ e : A (Figure 6)",
        rules: schemas! {
            TypeInt: => "Γ ⊢ n : n";
            TypeVar: => "Γ ⊢ x : Γ(x)";
            TypeOp: "Γ ⊢ e₁ : n₁", "Γ ⊢ e₂ : n₂" => "Γ ⊢ e₁ ⊕ e₂ : n₁ ⊕ n₂";
            ArrowIntro: "Γ, x : A ⊢ e : B" => "Γ ⊢ λx. e : A → B";
            ArrowElim: "Γ ⊢ e₁ : A → B", "Γ ⊢ e₂ : A" => "Γ ⊢ e₁ e₂ : B";
            TopIntro: => "Γ ⊢ λx. e : ⊤";
            MeetIntro: "Γ ⊢ λx. e : A", "Γ ⊢ λx. e : B" => "Γ ⊢ λx. e : A ∧ B";
            TypeSub: "Γ ⊢ e : A", "A <: B" => "Γ ⊢ e : B";
            TypeIfTrue: "Γ ⊢ e₁ : n ≠ 0", "Γ ⊢ e₂ : B" => "Γ ⊢ if e₁ then e₂ else e₃ : B";
            TypeIfFalse: "Γ ⊢ e₁ : 0", "Γ ⊢ e₃ : B" => "Γ ⊢ if e₁ then e₂ else e₃ : B";
        },
    },
    System {
        name: "subtyping",
        title: "Subtyping: A <: B (Figure 5). A ≈ B means both A <: B and B <: A.",
        rules: schemas! {
            SubRefl: => "A <: A";
            SubTrans: "A <: B", "B <: C" => "A <: C";
            SubArrow: "A ≈ A′", "B ≈ B′" => "A → B <: A′ → B′";
            SubMeet: "H <: F", "H <: G" => "H <: F ∧ G";
            SubMeetLeft: => "F ∧ G <: F";
            SubMeetRight: => "F ∧ G <: G";
            SubTop: => "A → B <: ⊤";
        },
    },
];

/// The rules that a system's title passes over. They are shown when they are asked for by name.
const MINOR_RULES: &[Schema] = schemas! {
    Member: "u is a leaf of the joins of v, or a row of the table v" => "u ∈ v";
    Subset: "u ∈ w for each u ∈ v" => "v ⊆ w";
    BelowTable: "t ⊆ t′" => "t ⊑ t′";
    BelowParts: "v₁ ⊑ w₁", "v₂ ⊑ w₂" => "⟨v₁, v₂⟩ ⊑ ⟨w₁, w₂⟩";
    BelowParts: "v ⊑ w" => "thunk(some(v)) ⊑ thunk(some(w))";
    NoValue: "no run of e ends in a result" => "ρ ⊢ e has no value";
    Delta: "n₁ ⊕ n₂ is n" => "n₁ ⊕ n₂ —→ n";
    Branch: "L is M if n ≠ 0, and else N" => "if n then M else N —→ L";
    Hypothesis: "an induction below, or a lemma, assumes J" => "J";
    Theorem: "a derived rule H → J", "an instance of H" => "that instance of J";
    Row: "¬ ρ, x := v ⊢ e ⇒ v′ for some (v, v′) ∈ t" => "¬ ρ ⊢ λx. e ⇒ t";
    Mismatch: "v is not n" => "¬ ρ ⊢ n ⇒ v";
    Mismatch: "¬ v ⊑ ρ(x)" => "¬ ρ ⊢ x ⇒ v";
    Mismatch: "v is no table" => "¬ ρ ⊢ λx. e ⇒ v";
    Stuck: "what runs next in e applies an integer, or takes a function for one" => "¬ ρ ⊢ e ⇒ v";
    Loop: "a call in the run of e comes again before it returns" => "¬ ρ ⊢ e ⇒ v";
    Strict: "e has no value", "e is what runs next in C[e]" => "¬ ρ ⊢ C[e] ⇒ v";
    Rows: "¬ a ⇒ v₁, or ¬ y := v₂ ⊢ C[y] ⇒ v, for each (v₁, v₂) ∈ ρ(f)" => "¬ ρ ⊢ C[f a] ⇒ v";
    Inspection: "J is an ∈, a ⊆, or the paper's ⊑ or <:, and a part is missing" => "¬ J";
    Inspection: "w or v is an integer, and the other is not that integer" => "¬ w ∈ 𝒢(v)";
    Reducts: "N is none of the terms one step from M" => "¬ M —→ N";
    Reducts: "no L on the standard reduction from M is N, or has parts that all reduce to N's" => "¬ M —↠ N";
    Witness: "γ ⊢ M ↓ v", "¬ γ ⊢ N ↓ v" => "¬ M ≃ N, and ¬ N ≃ M";
    Context: "C[M] ends", "C[N] does not" => "¬ M ≅ N, and ¬ N ≅ M";
    Corollary: "by a theorem of the sources, the premise rules J out" => "¬ J";
    TInt: => "Γ ⊢ n : int";
    TVar: => "Γ ⊢ x : Γ(x)";
    TOp: "Γ ⊢ e₁ : int", "Γ ⊢ e₂ : int" => "Γ ⊢ e₁ ⊕ e₂ : int";
    TIf: "Γ ⊢ e₁ : int", "Γ ⊢ e₂ : A", "Γ ⊢ e₃ : A" => "Γ ⊢ if e₁ then e₂ else e₃ : A";
    TPair: "Γ ⊢ e₁ : A", "Γ ⊢ e₂ : B" => "Γ ⊢ (e₁, e₂) : A × B";
    TProject: "Γ ⊢ e : A₁ × A₂" => "Γ ⊢ πᵢ e : Aᵢ";
    TRef: "Γ ⊢ e : A" => "Γ ⊢ ref e : ref A";
    TDeref: "Γ ⊢ e : ref A" => "Γ ⊢ !e : A";
    TAssign: "Γ ⊢ e₁ : ref A", "Γ ⊢ e₂ : A" => "Γ ⊢ e₁ := e₂ : ref A";
    InType: => "n ∈ 𝒯⟦int⟧";
    InType: "v′ ∈ 𝒯⟦B⟧ for each (v, v′) ∈ t with v ∈ 𝒯⟦A⟧" => "t ∈ 𝒯⟦A → B⟧";
    InType: "v ∈ 𝒯⟦A⟧, whatever set a stands for" => "thunk(some(v)) ∈ 𝒯⟦∀a. A⟧";
    InType: => "thunk(none) ∈ 𝒯⟦∀a. A⟧";
};

const IN_A_CHAIN: &str = "In a chain, `sym` turns a step round, and α renames or unfolds a definition.";
const ON_SIMULATION: &str = "A pair (M, N) says that N has every value of M. It follows if M has none, if their parts are pairs, or if running both leaves only pairs. A pair may come round to itself, since each round goes into a smaller derivation.";

pub fn rules(session: &mut Session, call: &Call) -> Answered {
    let wanted = match call.text() {
        "" => session.settings.model.unwrap_or(Model::Filter).name(),
        "⊑" | "<=" => "order",
        "∀" | "forall" | "ih" => "induction",
        "𝒢" | "G" => "relation",
        "¬" | "not" => "refuting",
        "≃" | "~=" | "α" | "alpha" | "sym" => "equality",
        name => name,
    };
    if wanted == "denotation" {
        let title = Block::Heading("The paper's model as a set: ℰ⟦e⟧ρ (Figure 3)".into());
        return Ok(Answer::of([title, super::view::clauses(|_| true)]));
    }
    let names = rule_systems;
    let Some(system) = SYSTEMS.iter().find(|system| system.name == wanted) else {
        let all = SYSTEMS.iter().flat_map(|system| system.rules).chain(MINOR_RULES);
        let is_wanted = |rule: Rule| rule.is_called(wanted) || ascii::printable(rule.name(), true) == wanted;
        let found: Vec<_> = all.filter(|schema| is_wanted(schema.rule)).copied().collect();
        if !found.is_empty() {
            let remark = is_wanted(Rule::Simulation).then(|| Block::Paragraph(ON_SIMULATION.into()));
            return Ok(Answer::of([Block::Rules(found)].into_iter().chain(remark)));
        }
        let help = suggest::nearest(wanted, names()).map_or_else(
            || format!("`:rules` takes a rule's name, or one of: {}", names().collect::<Vec<_>>().join(", ")),
            |guess| format!("did you mean `{guess}`?"),
        );
        return Err(call.error("there are no rules of that name").with_help(help));
    };
    let others: Vec<_> = names().filter(|name| *name != wanted).collect();
    let note = match wanted {
        "equality" => IN_A_CHAIN.into(),
        _ => format!("`:rules NAME` shows the others: {}.", others.join(", ")),
    };
    Ok(Answer::of([
        Block::Heading(system.title.into()),
        Block::Blank,
        Block::Rules(system.rules.into()),
        Block::Blank,
        Block::Note(note.into()),
    ]))
}

pub fn rule_systems() -> impl Iterator<Item = &'static str> {
    SYSTEMS.iter().map(|system| system.name).chain(["denotation"])
}
