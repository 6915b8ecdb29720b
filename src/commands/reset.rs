//! `:reset`.

use crate::answer::Answer;
use crate::session::{Answered, Call, Session};

pub fn reset(session: &mut Session, _: &Call) -> Answered {
    session.definitions.clear();
    session.signature = None;
    session.drawings.clear();
    (session.settings.model, session.proof) = (None, None);
    Ok(Answer::receipt("Your definitions are forgotten. The prelude and the settings stay.".into()))
}
