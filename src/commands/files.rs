//! `:load`, `:save` and `:submit`. Their arguments are read here, and the classroom carries them out.

use std::path::PathBuf;

use crate::answer::{Answer, Error, LessonRequest, Request};
use crate::session::{Answered, Call, Script, Session};

/// The first line of a saved script. `:save` never overwrites another kind of file unasked.
pub const SAVED_HEADER: &str = "-- Definitions saved by lamden-repl.";

pub fn load(_: &mut Session, call: &Call) -> Answered {
    Ok(Answer::requests(Request::Load(path(call.text()))))
}

pub fn save(session: &mut Session, call: &Call) -> Answered {
    let (overwrite, file) = destination(call)?;
    let script = format!("{SAVED_HEADER}\n{}", Script::of(session.definitions.own()));
    Ok(Answer::requests(Request::Save { path: path(file.text()), script, overwrite }))
}

pub fn submit(_: &mut Session, call: &Call) -> Answered {
    if call.text().is_empty() {
        return Ok(Answer::requests(Request::Lesson(LessonRequest::ListAnswers)));
    }
    let (overwrite, file) = destination(call)?;
    Ok(Answer::requests(Request::Lesson(LessonRequest::Submit { path: path(file.text()), overwrite })))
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

/// A file name as typed, perhaps in quotes.
pub fn path(typed: &str) -> PathBuf {
    let typed = typed.trim_end_matches(';');
    ['"', '\'']
        .iter()
        .find_map(|quote| typed.strip_prefix(*quote)?.strip_suffix(*quote))
        .unwrap_or(typed)
        .into()
}
