//! `:lesson` and the commands inside one. The classroom carries them out.

use super::files::path;
use crate::answer::{Answer, Error, LessonRequest, Precedence, Request};
use crate::session::{Answered, Call, Session};

/// `:lesson`, `:lesson NAME`, `:lesson NAME PAGE`, `:lesson again` or `:lesson stop`.
pub fn lesson(_: &mut Session, call: &Call) -> Answered {
    let numbered = call
        .text()
        .rsplit_once(char::is_whitespace)
        .and_then(|(name, page)| Some((name.trim_end(), Some(page.parse().ok()?))));
    to_lesson(match numbered.unwrap_or((call.text(), None)) {
        ("", _) => LessonRequest::List,
        ("stop", _) => LessonRequest::Stop,
        ("again", _) => LessonRequest::Again,
        (name, page) => LessonRequest::Open { name: path(name), page },
    })
}

/// `:practice`, with a topic, a seed, both or neither.
pub fn practice(_: &mut Session, call: &Call) -> Answered {
    let (first, second) = call.split();
    let (topic, seed) = match (first.text().parse::<u64>(), second.text()) {
        (Ok(seed), "") => ("", Some(seed)),
        (_, "") => (first.text(), None),
        (_, seed) => {
            (first.text(), Some(seed.parse().map_err(|_| second.error("a seed is a whole number"))?))
        }
    };
    to_lesson(LessonRequest::Practice {
        topic: Some(topic.to_owned()).filter(|topic| !topic.is_empty()),
        seed,
    })
}

pub fn scope(_: &mut Session, call: &Call) -> Answered {
    to_lesson(LessonRequest::Scope(precedence(call)?))
}

/// What follows `:scope`.
pub fn precedence(call: &Call) -> Result<Precedence, Error> {
    match call.text() {
        "" => Ok(Precedence::Own),
        "either" => Ok(Precedence::Either),
        _ => Err(call.error("after `:scope` comes `either`, or nothing")),
    }
}

pub fn to_lesson(request: LessonRequest) -> Answered {
    Ok(Answer::requests(Request::Lesson(request)))
}

/// A hint for the open proof, or else for the lesson's exercise.
pub fn hint(session: &mut Session, call: &Call) -> Answered {
    if session.proof.is_some() { super::prove::hint(session, call) } else { to_lesson(LessonRequest::Hint) }
}
