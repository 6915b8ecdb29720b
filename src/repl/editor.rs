//! The prompt.

use std::borrow::Cow;
use std::io::{IsTerminal, stdout};

use rustyline::completion::{Completer, Pair};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::DefaultHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Behavior, CompletionType, Config, Editor, Helper, hint::Hinter};

use super::host::Machine;
use super::{completion, highlight, history, input, terminal};
use crate::answer::{Answer, Block, say};
use crate::classroom::{Classroom, Folder, Host, reason};
use crate::reader::scan;
use crate::render::{Line, Place, Style, paint};
use crate::session::Vocabulary;
use crate::settings::Theme;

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
    let tab = if terminal::is_dumb() { "" } else { ", and Tab turns `\\mapsto` into its symbol" };
    let typing = Block::Note(say!("ASCII works too (`two^c`){}.", tab));
    let welcome = classroom.progress().welcome().map(Block::Paragraph);
    classroom
        .show(Answer::of([Block::Paragraph(greeting), typing].into_iter().chain(welcome)), Place::NOWHERE);
}

pub fn converse(classroom: &mut Classroom<Machine>) -> Result<(), String> {
    classroom.host.activity.with(|doing| doing.is_at_prompt = true);
    let errors = classroom.errors;
    let mut history = classroom.host.folder(Folder::State).map(|folder| folder.join("history"));
    let entries = history.as_deref().map(history::load).unwrap_or_default();
    let mut editor =
        (!terminal::is_dumb()).then(|| editor(entries, classroom.json)).transpose().map_err(failed)?;
    while !classroom.is_over() {
        let typed = match read(editor.as_mut(), classroom)? {
            Typed::Text(typed) => typed,
            Typed::Nothing => continue,
            Typed::End => break,
        };
        let entry = typed.trim_end();
        let is_new = editor
            .as_mut()
            .map_or(!entry.is_empty(), |editor| editor.add_history_entry(entry).unwrap_or(false));
        if let Some(Err(error)) = history.as_ref().filter(|_| is_new).map(|path| history::append(path, entry))
        {
            classroom.complain("warning", &format!("the history cannot be kept: {}", reason(&error)));
            history = None;
        }
        classroom.run_typed(&typed);
    }
    // A slip at the prompt is not a failed script.
    classroom.errors = errors;
    classroom.session.proof = None;
    Ok(())
}

enum Typed {
    Text(String),
    Nothing,
    End,
}

fn editor(history: Vec<String>, is_json: bool) -> rustyline::Result<Editor<Assistant, DefaultHistory>> {
    terminal::guard();
    let config =
        Config::builder().max_history_size(history::MOST_ENTRIES)?.completion_type(CompletionType::List);
    // The prompt and the typing belong on the terminal, wherever the answers go.
    let behavior = if is_json || !stdout().is_terminal() { Behavior::PreferTerm } else { Behavior::Stdio };
    let mut editor = Editor::with_config(config.behavior(behavior).build())?;
    history.into_iter().try_for_each(|entry| editor.add_history_entry(entry).map(drop))?;
    Ok(editor)
}

fn read(
    editor: Option<&mut Editor<Assistant, DefaultHistory>>,
    classroom: &mut Classroom<Machine>,
) -> Result<Typed, String> {
    let typed = if let Some(editor) = editor {
        let theme = classroom.host.streams.theme(&classroom.session.settings);
        editor.set_helper(Some(Assistant {
            vocabulary: classroom.session.vocabulary(),
            theme,
            ..Assistant::default()
        }));
        match editor.readline(&prompt(classroom)) {
            Ok(typed) => Some(typed),
            Err(ReadlineError::Interrupted) => return Ok(Typed::Nothing),
            Err(ReadlineError::Eof) => return Ok(Typed::End),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => None,
            Err(error) => return Err(failed(error)),
        }
    } else {
        let Some(bytes) = input::prompt_plainly(classroom, &prompt(classroom))? else {
            return Ok(Typed::End);
        };
        String::from_utf8(bytes).ok()
    };
    if typed.is_none() {
        classroom.complain("error", "that was not UTF-8: set the terminal's encoding to UTF-8");
    }
    Ok(typed.map_or(Typed::Nothing, Typed::Text))
}

fn failed(error: ReadlineError) -> String {
    format!("cannot use the terminal: {error}")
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
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let goes_on = scan::is_unfinished(context.input());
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
