//! The commands that the shell carries out, on files and lessons. Here their arguments are read.

use std::path::PathBuf;

use super::{Answered, Call, Session};
use crate::answer::{Answer, Error, LessonRequest, Request};

/// The first line of a saved script. `:save` never overwrites another kind of file unasked.
pub const SAVED_HEADER: &str = "-- Definitions saved by lamden-repl.";

pub fn load(_: &mut Session, call: &Call) -> Answered {
    Ok(Answer::requests(Request::Load(path(call.text()))))
}

pub fn save(session: &mut Session, call: &Call) -> Answered {
    let (overwrite, file) = destination(call)?;
    let script = format!("{SAVED_HEADER}\n{}", session.definitions.script());
    Ok(Answer::requests(Request::Save { path: path(file.text()), script, overwrite }))
}

/// Whether the command was told to overwrite, with `!` or `--force`, and what follows that.
fn destination<'a>(call: &Call<'a>) -> Result<(bool, Call<'a>), Error> {
    let (first, rest) = call.split();
    let (overwrite, file) =
        if matches!(first.text(), "!" | "--force") { (true, rest) } else { (false, call.clone()) };
    if file.text().is_empty() {
        Err(file.error("the name of a file is missing"))
    } else {
        Ok((overwrite, file))
    }
}

/// A file name as typed: perhaps in quotes, perhaps from `~`.
pub fn path(typed: &str) -> PathBuf {
    let typed = typed.trim_end_matches(';');
    let unquoted = ['"', '\'']
        .iter()
        .find_map(|quote| typed.strip_prefix(*quote)?.strip_suffix(*quote))
        .unwrap_or(typed);
    unquoted
        .strip_prefix("~/")
        .zip(dirs::home_dir())
        .map_or_else(|| unquoted.into(), |(rest, home)| home.join(rest))
}

/// `:lesson`, `:lesson NAME`, `:lesson NAME PAGE`, `:lesson again` or `:lesson stop`.
pub fn lesson(_: &mut Session, call: &Call) -> Answered {
    let numbered = call
        .text()
        .rsplit_once(char::is_whitespace)
        .and_then(|(name, page)| Some((name.trim_end(), page.parse().ok()?)));
    to_lesson(match numbered.unwrap_or((call.text(), 1)) {
        ("", _) => LessonRequest::List,
        ("stop", _) => LessonRequest::Stop,
        ("again", _) => LessonRequest::Again,
        (name, page) => LessonRequest::Open { name: path(name), page },
    })
}

pub fn to_lesson(request: LessonRequest) -> Answered {
    Ok(Answer::requests(Request::Lesson(request)))
}

/// A hint for the open proof, or else for the lesson's exercise.
pub fn hint(session: &mut Session, call: &Call) -> Answered {
    if session.proof.is_some() { super::prove::hint(session, call) } else { to_lesson(LessonRequest::Hint) }
}
