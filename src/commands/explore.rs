//! `:explore`: a derivation on the whole screen, to be moved about in.

use crate::answer::{Answer, Block, Content, Error, Opened, Role};
use crate::session::{Answered, Call, Session};

pub fn explore(session: &mut Session, call: &Call) -> Answered {
    let mut answer = match &session.proof {
        _ if !call.text().is_empty() => super::derive::as_tree(session, call)?,
        Some(proof) => Answer {
            labels: proof.labels.clone(),
            model: Some(proof.model),
            content: Content::OpenProof { goals: proof.open_goals().len() },
            ..Answer::of([Block::Draft(proof.draft())])
        },
        None => {
            let last =
                session.drawings.last.clone().filter(|last| last.tree().is_some()).ok_or_else(|| {
                    Error::new("there is no derivation to explore")
                        .with_help("try `:explore fact 2`".to_string())
                })?;
            let drawing = session.drawings.last_tree().and_then(|tree| tree.naming.drawing);
            Answer { opens: drawing.map(|drawing| Opened { drawing, part: None }), ..last }
        }
    };
    if answer.draft().is_some() {
        answer.role = Role::Explore;
    }
    Ok(answer)
}
