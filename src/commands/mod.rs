//! A file for each command, and the one table, which feeds dispatch, `:help` and completion.

mod all;
mod carry;
mod check;
mod derive;
mod enumerate;
mod env;
mod eval;
mod explore;
mod export;
mod files;
mod glossary;
mod help;
mod lesson;
mod optimize;
mod reasoning;
mod reduction;
mod reset;
mod rules;
mod set;
mod steps;
mod table;
mod tables;
mod type_of;
mod value;
mod view;
pub mod walk;
mod zoom;

use crate::answer::{Answer, Error, LessonRequest, Prose, Request, say};
use crate::proof::state::goals::FILTER_RULES;
use crate::proof::{lemma, prove};
use crate::reader::parse::Bare;
use crate::reader::scan::Statement;
use crate::reader::words::{is_name_char, words};
use crate::session::{Answered, Call, Session, suggest};
use crate::settings::Names;
use crate::syntax::{Form, TermKind};
pub use check::check;
pub use files::SAVED_HEADER;
pub use help::help_topics;
pub use lesson::precedence;
use lesson::to_lesson;
pub use optimize::optimize;
pub use rules::rule_systems;
pub use value::value;

pub struct Command {
    pub name: &'static str,
    /// What follows the name. It is optional if it is in brackets.
    pub takes: &'static str,
    pub summary: &'static str,
    pub examples: &'static [&'static str],
    handler: Handler,
}

pub type Handler = fn(&mut Session, &Call) -> Answered;

/// One line of the bare `:help`, which must fit one screen.
struct Group {
    purpose: &'static str,
    commands: &'static [Command],
}

macro_rules! commands {
    ($($purpose:literal { $($name:literal $takes:literal => $handler:expr, $summary:literal, [$($example:literal),*];)* })*) => {
        &[$(Group {
            purpose: $purpose,
            commands: &[$(Command { name: $name, takes: $takes, summary: $summary, examples: &[$($example),*], handler: $handler }),*],
        }),*]
    };
}

const TABLE: &[Group] = commands! {
    "draw a derivation; open a part; see more" {
        "derive" "J" => derive::derive, "draw the derivation, or say why there is none",
            [":derive twoᶜ", ":derive fact 2", ":derive id ↓ ⊥ ↦ ⊥", ":derive u ↦ v ⊑ u ↦ v ⊔ w"];
        "zoom" "[N]" => zoom::zoom, "open 𝒟ₙ of the last drawing; with no N, its whole tree", [":zoom 1"];
        "more" "" => |_, _| Ok(Answer::requests(Request::More)), "the next screen of a tall answer; Enter does too", [];
    }
    "a verdict; in scripts, insist on one" {
        "check" "J" => check::check, "the verdict, with its reason", [":check Ω ↓ ⊥ ↦ ⊥"];
        "assert" "J" => check::assert, "an error unless J holds", [":assert church 3 ↓ Dᶜ 3"];
        "refute" "J" => check::refute, "an error unless J fails", [":refute ⊥ ↦ ⊥ ⊑ ⊥"];
    }
    "one table of a term; all those of a run" {
        "table" "e [on …]" => table::table, "one table of a term, on your inputs or on some of its own choice; the usual one to reach for", [":table twoᶜ", ":table fact on 0..5", ":table Δ on ⊥, u ⊔ u ↦ v"];
        "tables" "e" => tables::tables, "run e, and show the table that each λ inside it needed", [":tables fact 3"];
    }
    "draw a value that you write; a term's type" {
        "value" "v" => value::value, "draw a value that you write out, or name one; it runs no term",
            [":value Dᶜ 3", ":value t = u ↦ v", ":value c(0) = ⊥", ":value c(n+1) = ⊥ ↦ c(n)"];
        "type" "e" => type_of::type_of, "a term's type, or name a type", [":type λx. x + 1", ":type Nat = ∀a. (a → a) → a → a"];
    }
    "a result; all of it; each step to it" {
        "eval" "e" => eval::eval, "a normal form, or the result by value; a bare term does the same", [":eval plusᶜ twoᶜ twoᶜ", "fact 5"];
        "all" "" => all::all, "the last result, written out in full", [];
        "steps" "[e|J]" => steps::steps, "reduce one step at a time; carry J's derivation along, or `back`",
            [":steps S K K", ":set strategy value", ":steps Δ id ↓ u ↦ u", ":steps back (λx. x 1 + x 2) (λy. y)", ":steps back denot-Δ to id Δ"];
    }
    "the paper's optimizer; its guessing interpreter" {
        "optimize" "k e" => optimize::optimize, "fold constants, and inline to depth k", [":optimize 2 (λx. x + 1) 2"];
        "enumerate" "e" => enumerate::enumerate, "list many values of a small term by guessing, as the paper's Figure 4 does", [":enumerate λx. x + 1", ":set trace on"];
    }
    "the last drawing, for slides or Agda" {
        "export" "FILE" => export::export, "write the last derivation or table: .tex .typ .svg .html .agda .json .txt",
            [":export two.svg", ":export! two.svg", ":export --beamer two.tex", ":export --fragment two.tex", ":export --standalone Two.agda", ":export --last steps.tex"];
    }
    "reveal a derivation; move about in it" {
        "walk" "J" => walk::walk, "reveal a derivation, one rule for each key press", [":walk twoᶜ"];
        "explore" "[J]" => explore::explore, "move about in a derivation, or the last one, with the arrow keys", [":explore fact 3"];
    }
    "build one by hand" {
        "prove" "J" => prove::prove, "build a derivation by typing the names of rules",
            [":prove id id ↓ u ↦ u", "↦-elim u ↦ u", "↦-intro", "var"];
        "goal" "N" => prove::goal, "work on another of the open goals", [":goal 2"];
        "auto" "" => prove::auto, "prove the current goal", [];
        "undo" "" => prove::undo, "take back the last step of a proof", [];
        "abort" "" => prove::abort, "give up a proof", [];
    }
    "lessons" {
        "lesson" "[NAME]" => lesson::lesson, "list the lessons, or open one by name or file",
            [":lesson church", ":lesson 2", ":lesson church 4", ":lesson mine.md", ":lesson again", ":lesson stop"];
        "next" "" => |_, _| to_lesson(LessonRequest::Next), "the next page, even past an exercise", [];
        "back" "" => |_, _| to_lesson(LessonRequest::Back), "the page before", [];
    }
    "more exercises; hand in homework" {
        "practice" "[TOPIC]" => lesson::practice, "generated exercises on a lesson's topic; a number after it is the seed",
            [":practice", ":practice finding", ":practice church 7"];
        "submit" "[FILE]" => files::submit, "write your answers to this lesson, for marking; with no file, list them", [":submit", ":submit answers.lam"];
        "scope" "[either]" => lesson::scope, "in a submission, keeps the next answer and its definitions apart", [];
    }
    "a lesson's exercises" {
        "answer" "[…]" => |_, call| to_lesson(LessonRequest::Answer(call.argument.start)), "answer this page's exercise", [":answer u ↦ u", ":answer table-of-k: u ↦ ⊥ ↦ u"];
        "hint" "" => lesson::hint, "a hint for the proof or the exercise; again for more", [];
        "solution" "" => |_, _| to_lesson(LessonRequest::Solution), "an answer to this page's exercise", [];
    }
    "a model's rules; pin a model" {
        "rules" "[NAME]" => rules::rules, "the rules of a model", [":rules", ":rules order"];
        "model" "[NAME]" => set::model, "pin a model, or unpin with `auto`", [":model filter"];
    }
    "definitions; settings" {
        "env" "[NAME]" => env::env, "the definitions", [":env", ":env plusᶜ"];
        "set" "[NAME VALUE]" => set::set, "show or change the settings", [":set", ":set order on"];
    }
    "run a script; write or forget definitions" {
        "load" "FILE" => files::load, "run a script, or check an Agda file", [":load lecture.lam", ":load Homework.agda"];
        "save" "FILE" => files::save, "write your definitions as a script", [":save mine.lam", ":save! other.lam"];
        "reset" "" => reset::reset, "forget your definitions", [];
    }
    "more help; leave" {
        "help" "[TOPIC]" => help::help, "this list, or more on a command, a topic, a word or a symbol", [":help derive", ":help syntax", ":help ⊑"];
        "quit" "" => |_, _| Ok(Answer::requests(Request::Quit)), "leave (Ctrl-D does too)", [];
    }
};

pub fn every() -> impl Iterator<Item = &'static Command> {
    TABLE.iter().flat_map(|group| group.commands)
}

/// Runs one statement. Scripts, the prompt and lessons all come through here.
pub fn run(session: &mut Session, statement: &Statement) -> Answer {
    session.answer(statement, |session| dispatch(session, statement))
}

/// Runs a statement that `:save` wrote. It is in whole words, and had its warnings when it was typed.
pub fn run_saved(session: &mut Session, statement: &Statement) -> Answer {
    let names = std::mem::replace(&mut session.settings.names, Names::Words);
    let answer = run(session, statement);
    session.settings.names = names;
    Answer { warnings: Vec::new(), ..answer }
}

/// Runs a statement, unless it is a bare term, which defines nothing.
pub fn run_definition(session: &mut Session, statement: &Statement) -> Answer {
    let answer = if statement.command().is_some() {
        run(session, statement)
    } else {
        session.answer(statement, |session| {
            let call = Call::from(statement, 0);
            lemma::declaration(session, &call).unwrap_or_else(|| session.define_bare(&call))
        })
    };
    // A lemma with a hole opens a proof.
    session.proof = None;
    answer
}

fn dispatch(session: &mut Session, statement: &Statement) -> Answered {
    if let Some((start, closer)) = statement.open_comment {
        return Err(Error::new(format!("this comment is never closed with `{closer}`")).at(start..start + 2));
    }
    match statement.command() {
        Some((name, end)) => {
            let command = named(name).map_err(|error| error.at(end - name.len() - 1..end))?;
            command.run(session, &Call::from(statement, end))
        }
        None if statement.is_blank() => Ok(Answer::default()),
        None => {
            let call = Call::from(statement, 0);
            let declared = lemma::declaration(session, &call);
            declared.or_else(|| prove::take_step(session, &call)).unwrap_or_else(|| bare(session, &call))
        }
    }
}

/// A statement without a command.
fn bare(session: &mut Session, call: &Call) -> Answered {
    let first = call.split().0;
    if first.text().contains('-') && FILTER_RULES.iter().any(|rule| rule.is_called(first.text())) {
        session
            .warn(first.argument, "No proof is open, so this is read as a term, and not as a rule.".into());
    }
    let read = match session.read(call, |reader, span| reader.read_bare(span)) {
        Err(_) if is_claim(session, call.statement) => return check(session, call),
        read => read?,
    };
    match read {
        (Bare::Definition { name, term, is_plain }, written) => {
            session.define_term(name, term, is_plain, written, call)
        }
        (Bare::Term(term), written) => eval::evaluate(session, &term, &written, call),
    }
}

/// Whether a statement without a command is a judgement. `x → e` is more likely a function that
/// lacks its λ, and `2 <= 3` arithmetic.
pub fn is_claim(session: &Session, statement: &Statement) -> bool {
    let read = || session.clone().read_open_question(&Call::from(statement, 0));
    let after_names = statement.code.trim_start_matches(|c: char| is_name_char(c) || c.is_whitespace());
    let starts_definition = after_names.starts_with(['=', '≡']) && !after_names.starts_with("=>");
    // A huge term that could not be read is not worth reading again.
    let may_have_sign = statement.code.contains(|c: char| !is_name_char(c) && !" .\\λ()".contains(c))
        || words(&statement.code).any(|(_, word)| matches!(word, "elem" | "subset"));
    statement.command().is_none()
        && !starts_definition
        && may_have_sign
        && read().is_ok_and(|(question, _)| match &question.form {
            Form::Find(_) => !question.env.is_empty(),
            Form::Below(v, _) => v.as_int().is_none(),
            Form::Reduces(term, ..) => {
                !matches!(term.spine().0.kind(), TermKind::Var(_) | TermKind::Assign(..))
            }
            Form::Evaluates { term, .. } => {
                term.free().is_empty() || !question.env.is_empty() || question.seeks_term()
            }
            _ => true,
        })
}

fn named(typed: &str) -> Result<&'static Command, Error> {
    let name = match typed {
        "q" | "exit" => "quit",
        "h" | "?" => "help",
        _ => typed,
    };
    every().find(|command| command.name == name).ok_or_else(|| {
        let guess = suggest::nearest(typed, every().map(|command| command.name));
        let help =
            guess.map_or("`:help` lists the commands".into(), |name| format!("did you mean `:{name}`?"));
        Error::new(say!("there is no command {}", Prose::code(format!(":{typed}")))).with_help(help)
    })
}

impl Command {
    pub fn usage(&self) -> String {
        format!(":{} {}", self.name, self.takes).trim_end().into()
    }

    fn run(&self, session: &mut Session, call: &Call) -> Answered {
        if self.takes.is_empty() && !call.text().is_empty() {
            return Err(call.error(format!("`:{}` takes nothing after it", self.name)));
        }
        if call.text().is_empty() && self.takes.starts_with(|c| c != '[') {
            let example = self.examples.first().map(|example| format!("try `{example}`"));
            return Err(call
                .error(format!("something is missing: the command is `{}`", self.usage()))
                .with_help(example));
        }
        (self.handler)(session, call)
    }
}
