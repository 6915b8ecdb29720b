//! `:steps`: a reduction, with PLFA's rules for each step.

use super::carry;
use super::reduction::{order, step};
use crate::answer::{Answer, Block, Content, Reduct, Step, say};
use crate::engine::steps::{self, Ending, Order};
use crate::judge;
use crate::session::{Answered, Call, Session};
use crate::syntax::TermKind;

pub fn steps(session: &mut Session, call: &Call) -> Answered {
    if let Some(answer) = carry::asked(session, call) {
        return answer;
    }
    let (term, written) = session.read(call, |reader, span| reader.read_term(span))?;
    let model = judge::model_for(session, term.features(), &written, call)?;
    let order = order(session, model, call)?;
    let answer = judge::for_result(session, &term, model, call, |context| {
        let run = steps::reduce(&term, order, session.settings.steps, &mut context.fuel)?;
        let mut shown: Vec<Step> =
            run.steps.iter().map(|(before, redex)| step(before, Some(redex))).collect();
        let (left_out, has_result) = (run.count - shown.len(), matches!(run.ending, Ending::Done));
        shown.extend((left_out == 0).then(|| step(&run.last, None)));
        let mut blocks = vec![Block::Steps(shown)];
        if left_out > 0 {
            blocks.push(Block::Note(say!("… and {} more; `:set steps` shows more of them.", left_out)));
            blocks.extend(
                matches!(run.ending, Ending::Done | Ending::Stuck)
                    .then(|| Block::Steps(vec![step(&run.last, None)])),
            );
        }
        let count = if run.count == 1 { "1 step".into() } else { format!("{} steps", run.count) };
        blocks.push(Block::Paragraph(match (run.ending, order) {
            (Ending::Done, Order::Normal) => say!("A normal form, after {} in normal order.", count),
            (Ending::Done, Order::Name) => say!("Done, after {} by name.", count),
            (Ending::Done, _) => say!("A value, after {} by value.", count),
            (Ending::Stuck, _) => say!("Stuck, after {}: this is not a value, and no rule applies.", count),
            (Ending::Loop, _) if matches!(run.last.term.kind(), TermKind::Lam(..)) => {
                say!("It is a λ, but its body goes round: after {} it is back at a term that it has been before.", count)
            }
            (Ending::Loop, _) => {
                say!("It loops: after {} it is back at a term that it has been before.", count)
            }
            (Ending::OutOfFuel, _) => say!("The fuel ran out after {}; `:set fuel` gives more.", count),
        }));
        blocks
            .extend(judge::readings::by_value(&term, has_result, session).filter(|_| order == Order::Value));
        let content = if has_result { Content::Result(Reduct::Term(run.last.term)) } else { Content::Words };
        Ok(Answer { content, ..Answer::of(blocks) })
    })?;
    Ok(session.labelled(answer, &written, call))
}
