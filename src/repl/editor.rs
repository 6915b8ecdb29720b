//! The prompt.

use std::borrow::Cow;

use rustyline::completion::{Completer, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::DefaultHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Editor, Helper, hint::Hinter};

use super::host::Machine;
use super::{completion, highlight};
use crate::answer::{Answer, Block, say};
use crate::classroom::{Classroom, Folder, Host};
use crate::render::{Line, Place, Style, paint};
use crate::session::Vocabulary;
use crate::settings::Theme;
use crate::syntax::scan;

const HISTORY_ENTRIES: usize = 5000;

/// What the editor knows of the session, as of the last statement.
#[derive(Default)]
struct Assistant {
    vocabulary: Vocabulary,
    theme: Option<Theme>,
    /// The line is being left behind, so no bracket should stay marked in it.
    is_final: std::cell::Cell<bool>,
}

pub fn greet(classroom: &mut Classroom<Machine>) {
    let greeting =
        say!("lamden-repl {}. Try `:derive twoᶜ`, `:lesson` or `:help`.", env!("CARGO_PKG_VERSION"));
    let typing = Block::Note("ASCII works too (`two^c`), and Tab turns `\\mapsto` into its symbol.".into());
    classroom.show(Answer::of([Block::Paragraph(greeting), typing]), Place::NOWHERE);
}

pub fn converse(classroom: &mut Classroom<Machine>) -> Result<(), String> {
    let failed = |error: ReadlineError| format!("cannot use the terminal: {error}");
    let config = Config::builder()
        .max_history_size(HISTORY_ENTRIES)
        .map_err(failed)?
        .completion_type(CompletionType::List);
    // With `--json`, standard output holds the objects and nothing else.
    let config = if classroom.json { config.behavior(rustyline::Behavior::PreferTerm) } else { config };
    let mut editor: Editor<Assistant, DefaultHistory> =
        Editor::with_config(config.build()).map_err(failed)?;
    let history = classroom.host.folder(Folder::State).map(|folder| folder.join("history"));
    // There is no history the first time.
    history.iter().for_each(|history| drop(editor.load_history(history)));
    classroom.host.activity.with(|doing| doing.is_at_prompt = true);
    let errors = classroom.errors;
    while !classroom.is_over() {
        let theme = classroom.host.streams.theme(&classroom.session.settings);
        editor.set_helper(Some(Assistant {
            vocabulary: classroom.session.vocabulary(),
            theme,
            ..Assistant::default()
        }));
        let typed = match editor.readline(&prompt(classroom)) {
            Ok(typed) => typed,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                classroom.complain("error", "that was not UTF-8: set the terminal's encoding to UTF-8");
                continue;
            }
            Err(ReadlineError::Eof) => break,
            Err(error) => return Err(failed(error)),
        };
        if let (Some(history), Ok(true)) = (&history, editor.add_history_entry(typed.trim_end())) {
            history.parent().map(std::fs::create_dir_all);
            let _ = editor.append_history(history);
        }
        classroom.run_typed(&typed);
    }
    // A slip at the prompt is not a failed script.
    classroom.errors = errors;
    classroom.session.proof = None;
    Ok(())
}

fn prompt(classroom: &Classroom<Machine>) -> String {
    let name = if classroom.session.proof_goal().is_some() {
        "prove"
    } else if classroom.session.settings.ascii {
        ""
    } else {
        "λ"
    };
    format!("{name}> ")
}

impl Helper for Assistant {}

impl Hinter for Assistant {
    type Hint = String;
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        Ok(completion::complete(&line[..cursor], &self.vocabulary))
    }
}

impl Validator for Assistant {
    /// An empty line ends even an unfinished statement, and its error then says what is missing.
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let typed = context.input();
        let goes_on = !typed.trim_end_matches(' ').ends_with('\n') && scan::is_unfinished(typed);
        Ok(if goes_on { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        let Some(theme) = self.theme else { return line.into() };
        let cursor = (!self.is_final.get()).then_some(cursor);
        let spans = highlight::spans(line, cursor, &self.vocabulary);
        spans
            .0
            .iter()
            .map(|(text, style)| crate::render::look(*style, theme).paint(text).to_string())
            .collect::<String>()
            .into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        (paint(&Line::of(prompt.trim_end(), Style::Rule), self.theme) + &prompt[prompt.trim_end().len()..])
            .into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.is_final.set(kind == CmdKind::ForcedRefresh);
        self.theme.is_some()
    }
}
