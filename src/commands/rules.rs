//! `:rules`: the rules as a book states them.

use crate::answer::{Answer, Block, Schema};
use crate::kernel::Rule;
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

pub fn rules(session: &mut Session, call: &Call) -> Answered {
    let wanted = match call.text() {
        "" => session.settings.model.unwrap_or(Model::Filter).name(),
        "⊑" | "<=" => "order",
        "∀" | "forall" | "ih" | "hypothesis" => "induction",
        name => name,
    };
    if wanted == "denotation" {
        let title = Block::Heading("The paper's model as a set: ℰ⟦e⟧ρ (Figure 3)".into());
        return Ok(Answer::of([title, super::view::clauses(|_| true)]));
    }
    let names = rule_systems;
    let Some(system) = SYSTEMS.iter().find(|system| system.name == wanted) else {
        let all = SYSTEMS.iter().flat_map(|system| system.rules);
        let found: Vec<_> = all.filter(|schema| schema.rule.is_called(wanted)).copied().collect();
        if !found.is_empty() {
            return Ok(Answer::of([Block::Rules(found)]));
        }
        let help = suggest::nearest(wanted, names()).map_or_else(
            || format!("`:rules` takes a rule's name, or one of: {}", names().collect::<Vec<_>>().join(", ")),
            |guess| format!("did you mean `{guess}`?"),
        );
        return Err(call.error("there are no rules of that name").with_help(help));
    };
    let others: Vec<_> = names().filter(|name| *name != wanted).collect();
    Ok(Answer::of([
        Block::Heading(system.title.into()),
        Block::Blank,
        Block::Rules(system.rules.into()),
        Block::Blank,
        Block::Note(format!("`:rules NAME` shows the others: {}.", others.join(", ")).into()),
    ]))
}

pub fn rule_systems() -> impl Iterator<Item = &'static str> {
    SYSTEMS.iter().map(|system| system.name).chain(["denotation"])
}
