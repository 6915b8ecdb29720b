//! The one table of commands. It feeds dispatch, `:help` and completion.

use super::requests::to_lesson;
use super::{
    Answered, Call, Session, configure, enumerate, evaluate, export, help, judge, listing, optimize, prove,
    requests, rulebook, steps, suggest, tabulate, values, views, walk,
};
use crate::answer::{Answer, Error, LessonRequest, Prose, Request, say};

pub struct Command {
    pub name: &'static str,
    /// What follows the name. It is optional if it is in brackets.
    pub takes: &'static str,
    pub summary: &'static str,
    pub examples: &'static [&'static str],
    handler: fn(&mut Session, &Call) -> Answered,
}

macro_rules! commands {
    ($($name:literal $takes:literal => $handler:expr, $summary:literal, [$($example:literal),*];)*) => {
        &[$(Command { name: $name, takes: $takes, summary: $summary, examples: &[$($example),*], handler: $handler }),*]
    };
}

pub const COMMANDS: &[Command] = commands! {
    "derive" "J" => judge::derive, "draw the derivation, or say why there is none",
        [":derive twoᶜ", ":derive fact 2", ":derive id ↓ ⊥ ↦ ⊥", ":derive u ↦ v ⊑ u ↦ v ⊔ w"];
    "check" "J" => judge::check, "the verdict, with its reason", [":check Ω ↓ ⊥ ↦ ⊥"];
    "assert" "J" => judge::assert, "an error unless J holds", [":assert church 3 ↓ Dᶜ 3"];
    "refute" "J" => judge::refute, "an error unless J fails", [":refute ⊥ ↦ ⊥ ⊑ ⊥"];
    "zoom" "[N]" => values::zoom, "open 𝒟ₙ of the last drawing; with no N, its whole tree", [":zoom 1"];
    "table" "e [on …]" => tabulate::table, "a term's table", [":table twoᶜ", ":table fact on 0..5", ":table Δ on ⊥, u ⊔ u ↦ v"];
    "tables" "e" => tabulate::tables, "the table that each λ got while e ran", [":tables fact 3"];
    "type" "e" => views::type_of, "a term's type", [":type λx. x + 1"];
    "enumerate" "e" => enumerate::enumerate, "guess tables, as the paper's Figure 4 does", [":enumerate λx. x + 1", ":set trace on"];
    "value" "v" => values::value, "draw a value, or name one",
        [":value Dᶜ 3", ":value t = u ↦ v", ":value c(0) = ⊥", ":value c(n+1) = ⊥ ↦ c(n)"];
    "eval" "e" => evaluate::eval, "a normal form, or the result by value; a bare term does the same", [":eval plusᶜ twoᶜ twoᶜ", "fact 5"];
    "all" "" => evaluate::all, "the last result, written out in full", [];
    "steps" "e" => steps::steps, "reduce one step at a time", [":steps S K K", ":set strategy value"];
    "optimize" "k e" => optimize::optimize, "fold constants, and inline to depth k", [":optimize 2 (λx. x + 1) 2"];
    "walk" "J" => walk::walk, "reveal a derivation, one rule for each key press", [":walk twoᶜ"];
    "prove" "J" => prove::prove, "build a derivation by typing the names of rules",
        [":prove id id ↓ u ↦ u", "↦-elim u ↦ u", "↦-intro", "var"];
    "auto" "" => prove::auto, "prove the current goal", [];
    "undo" "" => prove::undo, "take back the last step of a proof", [];
    "abort" "" => prove::abort, "give up a proof", [];
    "lesson" "[NAME]" => requests::lesson, "list the lessons, or open one by name or file",
        [":lesson church", ":lesson church 4", ":lesson mine.md", ":lesson again", ":lesson stop"];
    "next" "" => |_, _| to_lesson(LessonRequest::Next), "the next page, even past an exercise", [];
    "back" "" => |_, _| to_lesson(LessonRequest::Back), "the page before", [];
    "answer" "[…]" => |_, call| to_lesson(LessonRequest::Answer(call.argument.start)), "answer this page's exercise", [":answer u ↦ u"];
    "hint" "" => requests::hint, "a hint for the proof or the exercise; again for more", [];
    "solution" "" => |_, _| to_lesson(LessonRequest::Solution), "an answer to this page's exercise", [];
    "export" "FILE" => export::export, "write the last derivation or table: .tex .typ .svg .html .agda .json .txt",
        [":export two.svg", ":export! two.svg", ":export --beamer two.tex", ":export --fragment two.tex", ":export --standalone Two.agda"];
    "rules" "[NAME]" => rulebook::rules, "the rules of a model", [":rules", ":rules order"];
    "model" "[NAME]" => configure::model, "pin a model, or unpin with `auto`", [":model filter"];
    "env" "[NAME]" => listing::env, "the definitions", [":env", ":env plusᶜ"];
    "set" "[NAME VALUE]" => configure::set, "show or change the settings", [":set", ":set order on"];
    "load" "FILE" => requests::load, "run a script", [":load lecture.lam"];
    "save" "FILE" => requests::save, "write your definitions as a script", [":save mine.lam", ":save! other.lam"];
    "reset" "" => configure::reset, "forget your definitions", [];
    "help" "[TOPIC]" => help::help, "this list, or more on a command or topic", [":help derive", ":help syntax"];
    "quit" "" => |_, _| Ok(Answer::requests(Request::Quit)), "leave (Ctrl-D does too)", [];
};

pub fn named(typed: &str) -> Result<&'static Command, Error> {
    let name = match typed {
        "q" | "exit" => "quit",
        "h" | "?" => "help",
        _ => typed,
    };
    COMMANDS.iter().find(|command| command.name == name).ok_or_else(|| {
        let guess = suggest::nearest(typed, COMMANDS.iter().map(|command| command.name));
        let help =
            guess.map_or("`:help` lists the commands".into(), |name| format!("did you mean `:{name}`?"));
        Error::new(say!("there is no command {}", Prose::code(format!(":{typed}")))).with_help(help)
    })
}

impl Command {
    pub fn usage(&self) -> String {
        format!(":{} {}", self.name, self.takes).trim_end().into()
    }

    pub(super) fn run(&self, session: &mut Session, call: &Call) -> Answered {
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
