//! `:help`.

use super::{Command, Group, TABLE, env, every, glossary, named, rules};
use crate::answer::{Answer, Block, Piece, Prose, say};
use crate::session::{Answered, Call, Session, suggest};
use crate::settings::Setting;

pub struct Topic {
    pub name: &'static str,
    intro: &'static str,
    rows: &'static [&'static [&'static str]],
}

pub const TOPICS: &[Topic] = &[
    Topic {
        name: "syntax",
        intro: "Terms, and their ASCII spellings. `:help values` has the values.",
        rows: &[
            &["λf x. f (f x)", "\\f x. f (f x)", "a function; its body runs far right"],
            &["ƛ ƛ # 1 · # 0", "\\ \\ #1 #0", "PLFA's nameless notation"],
            &["3ᶜ", "3^c", "a Church numeral, also `church 3`"],
            &["let a = e; b = e in e", "", "local names"],
            &["name = e", "f x y = e", "a definition; it is not recursive"],
            &["λfx.f(fx)", "", "needs `:set names letters`"],
            &["n × 2 − 1 < 9", "n * 2 - 1 < 9", "integers; `=` and `<` give 1 or 0"],
            &["if e then e else e", "", "any integer but 0 is true"],
            &["Λa. λx:a. x", "/\\a. \\x:a. x", "System F, with `e [A]` and `fix f:A. e`"],
            &["π₁ (1, 2)", "pi1 (1, 2)", "pairs; also `ref e`, `!e`, `e := e`"],
            &["-- words", "{- words -}", "comments"],
        ],
    },
    Topic {
        name: "values",
        intro: "Values and types, and their ASCII spellings.",
        rows: &[
            &["⊥", "bot", "no information"],
            &["v ↦ w", "v |-> w", "one row; groups to the right"],
            &["v ⊔ w", "v \\/ w", "both; looser than ↦"],
            &["u, a₀", "u, a0", "unknowns: any value at all"],
            &["Dᶜ 2 [w, v, u]", "D^c 2", "a numeral's value; also `D^suc`"],
            &["{(1, 2)} ∪ ∅", "{(1, 2)} \\/ {}", "the paper's tables"],
            &["⟨1, @0⟩", "<1, @0>", "a pair; also `wrong`, `thunk(some(v))`"],
            &["(1 → 2) ∧ ⊤", "(1 -> 2) /\\ top", "intersection types"],
            &["∀a. a → int", "forall a. a -> int", "static types; also `A × B`, `ref A`"],
        ],
    },
    Topic {
        name: "judgements",
        intro: "What J may be. A `?` in a value, or for the term, is filled in. A bare term gets a value.",
        rows: &[
            &["M ↓ v", "M ~> v", "PLFA's model"],
            &["e ⇒ v", "e => v", "the paper's models"],
            &["x := v ⊢ …", "x := v |- …", "an environment first"],
            &["v ⊑ w", "v <= w", "the order"],
            &["v ∈ w, v ⊆ w", "elem, subset", "membership and inclusion"],
            &["e : A", "", "typing"],
            &["A <: B", "", "subtyping"],
            &["v ∈ ℰ⟦e⟧", "v elem E[[e]]", "a denotation"],
            &["v ∈ 𝒯⟦A⟧", "v elem T[[A]]", "a static type's set"],
            &["M ≃ N", "M ~= N", "the same denotation"],
            &["M ≅ N", "M ~== N", "no context tells them apart"],
            &["M —→ N, M —↠ N", "->, ->>", "one step of reduction; any number"],
            &["e ⇓ w", "e ~>> w", "an integer, or a closure ⟨λy. x, x := 1⟩"],
            &["w ∈ 𝒢(v)", "w elem G(v)", "the result w bears out the value v"],
            &["a = b, a < b", "", "a comparison of integers is true"],
            &["¬ J", "~ J", "J fails; `:derive ¬ J` draws why"],
            &["∀ n k. n ≤ k → J", "forall n k.", "J for every number; `:help induction`"],
        ],
    },
    Topic {
        name: "lemmas",
        intro: "A signature and then an equation declare a lemma, in Agda's notation.",
        rows: &[
            &["row : ∀ {u} → id ↓ u ↦ u", "the signature; hypotheses go before the last →"],
            &["row = ↦-intro var", "the proof; it may have `where`, `{v = …}` and other lemmas"],
            &["row = ↦-intro ?", "a hole opens `:prove` at that goal"],
            &[":derive row", "draws that proof; `:steps row` carries it along a reduction"],
            &[":set view agda", "shows any filter derivation as its proof term"],
            &[":load Homework.agda", "checks each declaration, or says why it is skipped"],
        ],
    },
    Topic {
        name: "verdicts",
        intro: "Whether a term has a value is undecidable, so there are three answers.",
        rows: &[
            &[
                "holds",
                "the kernel accepted a derivation; for `≃` on huge terms it may say that it rests on the engine",
            ],
            &["fails", "every possibility was ruled out, and the answer says where"],
            &["unknown", "neither; most often the fuel ran out, and `:set fuel` gives more"],
        ],
    },
];

pub fn help_topics() -> impl Iterator<Item = &'static str> {
    TOPICS.iter().map(|topic| topic.name).chain(
        glossary::words().filter(|word| word.len() > 3 && word.chars().all(|c| c.is_ascii_alphabetic())),
    )
}

pub fn help(session: &mut Session, call: &Call) -> Answered {
    let wanted = call.text().trim_start_matches(':');
    if wanted.is_empty() {
        let row = |group: &Group| {
            let usages: Vec<_> = group.commands.iter().map(Command::usage).collect();
            vec![Prose::code(usages.join("  ")), group.purpose.into()]
        };
        let rows = TABLE.iter().map(row);
        let more = say!(
            "J is a judgement or a term. `:help` explains any command, word or symbol, and has pages on {}.",
            TOPICS.iter().map(|topic| topic.name).collect::<Vec<_>>().join(", ")
        );
        return Ok(Answer::of([Block::Columns(rows.collect()), Block::Note(more)]));
    }
    if let Some(topic) = TOPICS.iter().find(|topic| topic.name == wanted) {
        let cell = |(index, text): (usize, &&str), last| {
            if index == last { Prose::from(*text) } else { Prose::code(*text) }
        };
        let rows = topic
            .rows
            .iter()
            .map(|row| row.iter().enumerate().map(|text| cell(text, row.len() - 1)).collect());
        return Ok(Answer::of([Block::Paragraph(topic.intro.into()), Block::Columns(rows.collect())]));
    }
    // One word may be several things: `value` is a command and an idea, and `order` a setting too.
    let mut blocks = Vec::new();
    if let Ok(command) = named(wanted) {
        blocks.push(Block::Columns(vec![vec![Prose::code(command.usage()), command.summary.into()]]));
        blocks.extend(command.examples.iter().map(|example| Block::Point(Prose::code(*example))));
    }
    let meaning = glossary::meaning(call.text());
    blocks.extend(
        meaning.map(|meaning| Block::Paragraph(say!("{}: {}", Piece::Strong(call.text().into()), meaning))),
    );
    if let Some(Setting { name, takes, purpose, .. }) = Setting::named(wanted) {
        blocks.push(Block::Paragraph(say!("`:set {}` takes {}: {}.", *name, *takes, *purpose)));
    }
    if !blocks.is_empty() {
        return Ok(Answer::of(blocks));
    }
    rules::rules(session, call).or_else(|_| env::env(session, call)).map_err(|_| {
        let guess = suggest::nearest(wanted, help_topics().chain(every().map(|command| command.name)));
        let help =
            guess.map_or("`:help` lists the topics".into(), |guess| format!("did you mean `:help {guess}`?"));
        call.error("there is no help on that").with_help(help)
    })
}
