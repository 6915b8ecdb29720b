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
];

pub fn rules(session: &mut Session, call: &Call) -> Answered {
    let wanted = match call.text() {
        "" => session.settings.model.unwrap_or(Model::Filter).name(),
        "⊑" | "<=" => "order",
        name => name,
    };
    let names = || SYSTEMS.iter().map(|system| system.name);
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
