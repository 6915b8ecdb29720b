//! `:rules`: the rules as a book states them.

use super::{Answered, Call, Session, suggest};
use crate::answer::{Answer, Block, Schema};
use crate::kernel::Rule;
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
        title: "The book's model: γ ⊢ M ↓ v",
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
        title: "The order on the book's values: v ⊑ w (⊑-refl is a lemma)",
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
        name => name,
    };
    if wanted == "denotation" {
        let title = Block::Heading("The paper's model as a set: ℰ⟦e⟧ρ (Figure 3)".into());
        return Ok(Answer::of([title, super::views::clauses(|_| true)]));
    }
    let names = rule_systems;
    let Some(system) = SYSTEMS.iter().find(|system| system.name == wanted) else {
        let all = SYSTEMS.iter().flat_map(|system| system.rules);
        let found: Vec<_> = all.filter(|schema| is_name_of(schema.rule, wanted)).copied().collect();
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

/// Whether a word is a rule's name, in symbols, in ASCII, or without the `⊑-` in front.
pub fn is_name_of(rule: Rule, word: &str) -> bool {
    let spellings = [
        ("|->", "↦"),
        ("map-", "↦-"),
        ("bot-", "⊥-"),
        ("_|_", "⊥"),
        ("\\/", "⊔"),
        ("join-", "⊔-"),
        ("<=", "⊑"),
        ("−", "-"),
    ];
    let word = spellings.iter().fold(word.to_owned(), |word, (ascii, symbol)| word.replace(ascii, symbol));
    rule.name().eq_ignore_ascii_case(&word)
        || rule.name().strip_prefix("⊑-").is_some_and(|short| short.eq_ignore_ascii_case(&word))
}

pub fn rule_systems() -> impl Iterator<Item = &'static str> {
    SYSTEMS.iter().map(|system| system.name).chain(["denotation"])
}

/// What in a goal calls for a rule, without naming the rule.
pub fn nudge(rule: Rule) -> &'static str {
    match rule {
        Rule::Var | Rule::Lookup | Rule::TypeVar => {
            "The term is a variable. What does the environment give it?"
        }
        Rule::MapIntro | Rule::ArrowIntro => "The term is a λ, and one row is asked of it.",
        Rule::MapElim | Rule::App | Rule::ArrowElim => {
            "The term is an application. What does the function need of its argument?"
        }
        Rule::BottomIntro => "Look at the value: how much does it ask?",
        Rule::JoinIntro | Rule::MeetIntro => "Two things are asked at once.",
        Rule::Sub | Rule::TypeSub => "The term has more than the goal asks for.",
        Rule::Int | Rule::TypeInt => "The term is a number.",
        Rule::Op | Rule::TypeOp => "The term is arithmetic. What do its two sides give?",
        Rule::Lam => "The term is a λ. Each row of the table is a claim about its body.",
        Rule::IfTrue | Rule::IfFalse | Rule::TypeIfTrue | Rule::TypeIfFalse => {
            "The term is an `if`. What does its test give?"
        }
        Rule::Bot => "Nothing is less than the left side.",
        Rule::ConjL => "The left side is a join, and each of its parts must fit.",
        Rule::ConjR1 => "The right side is a join, and its left part is enough.",
        Rule::ConjR2 => "The right side is a join, and its right part is enough.",
        Rule::Trans | Rule::SubTrans => "No one rule does it, but two do, with something in between.",
        Rule::Fun => "There is a row on each side: compare the inputs backwards, and the outputs forwards.",
        Rule::Dist => "One row with a join for its output is split into two rows.",
        Rule::Refl | Rule::SubRefl => "The two sides are the same.",
        Rule::Member | Rule::Subset | Rule::BelowTable => "Everything on the left is also on the right.",
        Rule::BelowParts => "Pairs and thunks are compared part by part.",
        Rule::SubArrow => "Two arrows are related only when their inputs and their outputs are equivalent.",
        Rule::SubMeet => "The right side asks for two things, so show each.",
        Rule::SubMeetLeft | Rule::SubMeetRight => "An intersection is below each of its parts.",
        Rule::Wrong => "An operand is of the wrong kind for what is done with it.",
        Rule::Propagate => "An operand went wrong, and so the whole does.",
        Rule::ThunkSome => "A Λ holds a value of its body.",
        Rule::ThunkNone => "The body has no value, so the thunk is empty.",
        Rule::NoValue => "Every run of the term loops, or finds no row.",
        Rule::Instance => "Instantiating a thunk gives its content.",
        Rule::FixEmpty => "Every `fix` has the empty table, and its chain starts there.",
        Rule::FixStep => "The body has this once the variable has the table before it in the chain.",
        Rule::Pair => "A pair has a value for each side.",
        Rule::Project => "One side of the pair is taken.",
        Rule::Ref => "The value goes into the lowest free address.",
        Rule::Deref => "The cell is read, which gives any value ⊑ what it holds.",
        Rule::Assign => "The cell is written, and the result is its address.",
        Rule::TInt => "An integer has the type int.",
        Rule::TVar => "A variable has the type that Γ gives it.",
        Rule::TOp => "Arithmetic takes two ints, and gives one.",
        Rule::TIf => "The test is an int, and the branches have one type.",
        Rule::TLam => "The body is typed with the parameter added to Γ.",
        Rule::TApp => "The argument has the type that the function takes.",
        Rule::TFix => "The body has the function type that its variable is assumed to have.",
        Rule::TTypeLam => "The body is typed with a type variable that Γ does not mention.",
        Rule::TInstance => "The type argument takes the place of the ∀'s variable.",
        Rule::TPair => "A pair has the types of its two sides.",
        Rule::TProject => "A projection has the type of one side of a pair.",
        Rule::TRef => "A new cell has the type of what it holds, under `ref`.",
        Rule::TDeref => "Reading a cell gives the type of what it holds.",
        Rule::TAssign => "What is written has the cell's type.",
        Rule::InType => "Every row whose input is in its type's set has its output in the other's.",
        Rule::Beta | Rule::Delta | Rule::Branch => "One reduction step keeps a term's values.",
        Rule::CommonReduct => "Both sides reduce to one term.",
        Rule::SameInteger => "Both sides run to one integer.",
        Rule::SubTop | Rule::TopIntro => "Every function has the type ⊤.",
    }
}
