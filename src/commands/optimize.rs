//! `:optimize`: what the paper's optimizer makes of a term, and how.

use crate::answer::{Answer, Block, Reduct, say};
use crate::engine::optimize::Optimizer;
use crate::judge;
use crate::kernel::Rule;
use crate::session::{Answered, Call, Session};
use crate::syntax::limits::{self, Limit};
use crate::syntax::{Features, Model};

pub fn optimize(session: &mut Session, call: &Call) -> Answered {
    let (first, rest) = call.split();
    let depth = first.text().parse::<usize>().ok().filter(|_| !rest.text().is_empty());
    let depth = depth.ok_or_else(|| {
        call.error("`:optimize` takes a depth and then a term")
            .with_help("try `:optimize 2 (λx. x + 1) 2`".to_string())
    })?;
    if depth > limits::INDEX {
        return Err(first.error(Limit::Index.to_string()));
    }
    let (term, written) = session.read(&rest, |reader, span| reader.read_term(span))?;
    if !Model::Cbv.covers(term.features() | Features::BY_VALUE) {
        return Err(rest.error("the paper's optimizer is for the terms of cbv"));
    }
    let answer = judge::for_result(session, &term, Model::Cbv, call, |context| {
        let mut optimizer = Optimizer::default();
        let result = Reduct::Term(optimizer.optimize(&term, depth, &mut context.fuel)?);
        let verb = |rule| if rule == Rule::Beta { "inlined" } else { "folded" };
        let rows = optimizer
            .changes
            .iter()
            .map(|change| vec![verb(change.rule).into(), say!("{}  to  {}", &change.before, &change.after)]);
        let mut blocks = vec![Block::Columns(rows.collect())];
        match optimizer.count - optimizer.changes.len() {
            _ if optimizer.count == 0 => {
                blocks.push(Block::Note("Nothing can be folded, or inlined at this depth.".into()))
            }
            0 => {}
            more => blocks.push(Block::Note(say!("… and {} more.", more))),
        }
        let mut answer = Answer::reduct(result, Vec::new());
        answer.blocks.splice(0..0, blocks);
        Ok(answer)
    })?;
    session.result = answer.content.result().cloned().or(session.result.take());
    Ok(session.labelled(answer, &written, call))
}
