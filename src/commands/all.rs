//! `:all`: the last result, with nothing left out.

use crate::answer::{Answer, Block, Content, Error};
use crate::session::{Answered, Call, Session};
use crate::syntax::limits;

pub fn all(session: &mut Session, _: &Call) -> Answered {
    let result =
        session.result.clone().ok_or_else(|| Error::new("there is no result yet: evaluate a term first"))?;
    if result.size() > limits::WRITTEN_SIZE as usize / 4 {
        return Err(Error::new("this is too large to write out: the limit is 1,000,000 parts"));
    }
    Ok(Answer { content: Content::Result(result.clone()), ..Answer::of([Block::WholeResult(result)]) })
}
