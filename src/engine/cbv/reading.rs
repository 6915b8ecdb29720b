//! Says why a judgement fails in cbv, by following its checked refutation from the conclusion up.

use super::failure::{Described, Fit, Obstacle};
use crate::engine::refuting::Refutation;
use crate::engine::{LOST, Search};
use crate::kernel::refutation::{Lack, by_value as rule};
use crate::kernel::run::{Next, Run};
use crate::kernel::tables::may_be_below;
use crate::kernel::{Derivation, Rule};
use crate::syntax::{Env, Integer, Row, Term, TermKind, Value, deep};

const SHORT: u32 = 12;
const LONGEST: u32 = 200;
const MOST_PARTS: usize = 2_000;

pub fn obstacles(refutation: &Refutation) -> Search<Vec<Obstacle>> {
    let (mut obstacles, mut next) = (Vec::new(), Some(&refutation.tree));
    let whole = lack(&refutation.tree)?.term;
    while let Some(start) = next {
        let node = if start.rule() == Rule::Runs { start.premises().first().ok_or(LOST)? } else { start };
        let goal = lack(node)?;
        let run = Run::new(goal.model, &goal.env, &goal.term)?;
        next = None;
        obstacles.push(match (node.rule(), node.premises()) {
            (Rule::Again, _) => Obstacle::Circular,
            (Rule::Mismatch, _) => {
                Obstacle::Mismatch { got: described(&goal.env, &goal.term), wanted: goal.value.ok_or(LOST)? }
            }
            (Rule::Stuck, _) => {
                let operands = run.operands().ok_or(LOST)?.map(|term| described(&goal.env, &term));
                Obstacle::Stuck(run.redex(), operands.into())
            }
            (Rule::Row, [premise]) => {
                next = Some(premise);
                lacks_row(&lack(start)?.term, &goal.term, lack(premise)?)?
            }
            (Rule::Rows, premises) => {
                let (obstacle, premise) = lookup(&goal, &run, premises)?;
                next = premise;
                obstacle
            }
            _ => {
                let written = |term| described(&goal.env, as_written(&term, &whole));
                let [function, argument] = run.operands().ok_or(LOST)?.map(written);
                Obstacle::Loop { function, argument, recurrence: refutation.recurrence(start) }
            }
        });
    }
    Ok(obstacles)
}

/// The λ has all its arguments written into it, so what ran to it may be the shorter name for it.
fn lacks_row(start: &Term, reached: &Term, body: Lack) -> Search<Obstacle> {
    let (parameter, _) = reached.kind().binding().ok_or(LOST)?;
    let (input, output) = body.env.value_of(parameter).cloned().zip(body.value).ok_or(LOST)?;
    let function = if start.size() < reached.size() { start } else { reached };
    Ok(Obstacle::Row { function: function.clone(), parameter, row: Row { input, output } })
}

/// Of several rows, one that fits says more than one that does not.
fn lookup<'a>(
    goal: &Lack,
    run: &Run,
    premises: &'a [Derivation],
) -> Search<(Obstacle, Option<&'a Derivation>)> {
    let (Next::Call(f, rows), Some([_, argument])) = (run.next(), run.operands()) else { return Err(LOST) };
    let (application, table) = (run.redex(), goal.env.value_of(f).ok_or(LOST)?.clone());
    let wanted = goal.value.clone().filter(|_| run.height() == 0);
    let useful: Vec<&Row> = rows.iter().filter(|row| rule::may_serve(goal, run, row)).collect();
    let mut leads = Vec::new();
    for (row, premise) in useful.iter().zip(premises) {
        let fit = match run.plainly_has(&argument, &row.input) {
            Some(true) => Fit::Yes,
            _ if *premise.claim() == rule::argument_lacks(goal, run, row)?.claim() => Fit::No,
            _ => Fit::Immaterial,
        };
        leads.push((*row, fit, premise));
    }
    if let Some((row, fit, premise)) = leads.iter().find(|lead| !matches!(lead.1, Fit::No)).or(leads.first())
    {
        let rows =
            Obstacle::Rows { application, wanted, count: useful.len(), row: (*row).clone(), fit: *fit };
        return Ok((rows, Some(premise)));
    }
    let argument = described(&goal.env, &argument);
    let obstacle = match wanted.filter(|_| !rows.is_empty()) {
        None => Obstacle::NoRow { application, table, argument },
        Some(wanted) => {
            let is_given =
                table.as_table().is_some_and(|all| all.iter().any(|row| may_be_below(&wanted, &row.output)));
            Obstacle::NoOutput { application, table, wanted, argument: is_given.then_some(argument) }
        }
    };
    Ok((obstacle, None))
}

/// A λ of a run has had terms put in for its free variables. If that made it long, this is the λ of the claim that it was.
fn as_written<'a>(function: &'a Term, whole: &'a Term) -> &'a Term {
    let was_it = |part: &&Term| part.kind().binding().is_some() && is_instance(function, part, part);
    let written = whole.parts().take(MOST_PARTS).filter(|part| part.size() <= LONGEST).filter(was_it);
    written.max_by_key(|part| part.size()).filter(|_| function.size() > SHORT).unwrap_or(function)
}

/// Whether a term is `part`, with anything in the place of the variables that are free in the λ around it.
fn is_instance(term: &Term, part: &Term, lambda: &Term) -> bool {
    let blank = |term: &Term| term.map_children(|_| Term::int(Integer::ZERO));
    matches!(part.kind(), TermKind::Var(x) if lambda.free().contains(x))
        || blank(term) == blank(part)
            && term
                .kind()
                .children()
                .zip(part.kind().children())
                .all(|(own, other)| deep(|| is_instance(own, other, lambda)))
}

fn described(env: &Env, term: &Term) -> Described {
    match term.kind() {
        TermKind::Int(n) => Described::Value(Value::int(n.clone())),
        TermKind::Var(x) if let Some(value) = env.value_of(*x) => Described::Value(value.clone()),
        _ => Described::Function(term.clone()),
    }
}

fn lack(node: &Derivation) -> Search<Lack> {
    Lack::of(node.claim()).ok_or(LOST)
}
