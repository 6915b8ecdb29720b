//! Words the verdicts of the paper's models.

use super::context::SearchContext;
use super::finding::{Finding, disproved, holds, written};
use crate::answer::{Block, Prose, say};
use crate::engine::cbv::failure::{Described, Fit, Obstacle};
use crate::engine::cbv::fixed::Unshrunk;
use crate::engine::cbv::{self as engine, Query, probe, reading};
use crate::engine::loops::Recurrence;
use crate::engine::refuting::Failure;
use crate::engine::{Outcome, Search};
use crate::kernel::refutation::values::by_inspection;
use crate::kernel::{Checked, Derivation, tables};
use crate::syntax::{Claim, Model, Operator, Row, Term, TermKind, Value, ValueKind};

pub fn decide(query: &Query, context: &mut SearchContext) -> Search<Finding> {
    let warning = super::static_types::warning(&query.term, context)?;
    let before = context.fuel.left();
    let mut derivation = match engine::refute(query, &mut context.fuel)? {
        Outcome::Holds(derivation) => derivation,
        Outcome::Fails(failure) => {
            let (obstacles, refutation) = obstacles(failure)?;
            let none = query.value.is_none() && query.after.is_none();
            let none = none.then(|| Block::Point(say!("{} has no value at all.", &query.term)));
            return Ok(disproved(
                refutation,
                none.into_iter().chain(explain(&obstacles, query.model)).chain(warning),
            ));
        }
    };
    let mut notes = Vec::from_iter(warning);
    let least = derivation.claim().value().filter(|_| query.value.is_none()).cloned();
    if let Some(least) = least.filter(|least| {
        least.rank() == 0 && matches!(least.kind(), ValueKind::Table(_) | ValueKind::Thunk(Some(_)))
    }) {
        let cost = before - context.fuel.left();
        let richer =
            Query { value: Some(probe::richer(query, &least, cost, &mut context.fuel)?), ..query.clone() };
        if let Some(Outcome::Holds(better)) =
            context.fuel.attempt(u64::MAX, |fuel| engine::check(&richer, fuel))?
        {
            derivation = better;
        }
        notes.push(Block::Note(if derivation.claim().value() == Some(&least) {
            "A few small inputs were tried, and none gave a result; `:table e on …` tries others.".into()
        } else {
            "This is one table of many: it was tried on a few small inputs.".into()
        }));
    }
    Ok(Finding { reasons: notes, ..holds(derivation) })
}

/// They are read off the refutation, if there is one.
pub fn obstacles(failure: Failure<Obstacle>) -> Search<(Vec<Obstacle>, Option<Derivation>)> {
    Ok(match failure {
        Failure::Checked(refutation) => (reading::obstacles(&refutation)?, Some(refutation.tree)),
        Failure::Unchecked(obstacles) => (obstacles, None),
    })
}

/// For a program that has not ended: the fixed point that works by name does not work by value.
pub fn advice_on_y(program: &Term) -> Option<Block> {
    let is_self_application = |term: &Term, x| *term == Term::app(Term::var(x), Term::var(x));
    // `λx. f (x x)`, or Turing's `λx. λy. y (x x y)`.
    let is_half = |term: &Term| {
        let Some((x, body)) = term.kind().binding() else { return false };
        let call = body.at(if body.kind().binding().is_some() { &[0, 1, 0] } else { &[1] });
        call.is_some_and(|call| is_self_application(call, x))
    };
    let is_y = |term: &Term| matches!(term.kind(), TermKind::App(a, b) if is_half(a) && is_half(b));
    let advice = "By value `Y` unfolds for ever before it calls anything. Use `Z` in its place.";
    program.parts().take(10_000).any(is_y).then(|| Block::Note(advice.into()))
}

pub fn explain(obstacles: &[Obstacle], model: Model) -> Vec<Block> {
    let shown = |index: usize| index < 2 || index + 3 >= obstacles.len();
    let point = |(index, obstacle)| {
        if shown(index) {
            Some(Block::Point(reason(obstacle, model)))
        } else {
            (index == 2).then(|| Block::Point(say!("And so on, for {} more steps.", obstacles.len() - 5)))
        }
    };
    obstacles.iter().enumerate().filter_map(point).collect()
}

pub fn reason(obstacle: &Obstacle, model: Model) -> Prose {
    match obstacle {
        Obstacle::Row { function, parameter, row } => {
            let (input, output) =
                row.as_call(model).map_or((&row.input, &row.output), |call| (call.input, call.output));
            let is_lambda = function.kind().binding().is_some();
            say!(
                "For {} to have the row {}, {} must give {} when {} := {}.",
                function,
                written(row),
                if is_lambda { "its body" } else { "the body of the λ that it runs to" },
                output,
                *parameter,
                input
            )
        }
        Obstacle::MalformedRow(row) => {
            say!(
                "This is judged in refs, the model with pairs and cells. There a row is (⟨input, store⟩, ⟨output, store⟩), and {} is not.",
                written(row)
            )
        }
        Obstacle::Mismatch { got: Described::Value(got), wanted } => match missing_row(wanted, got) {
            Some(row) => {
                say!("It gives {}, which lacks the row {} of {}.", got, written(row), wanted)
            }
            None => say!("It gives {}, not {}.", got, wanted),
        },
        Obstacle::Mismatch { got, wanted } => {
            say!("It gives {}, which cannot have {}.", described(got), wanted)
        }
        Obstacle::OtherAddresses => "The run ends with other addresses in its store.".into(),
        Obstacle::Cell(address) => {
            say!("The store that it leaves is not the one claimed. Read the cell {}:", address)
        }
        Obstacle::Unshrunk(Unshrunk::Keeps(cell)) => say!(
            "The cell {} ends with exactly {} in it. A cell can shrink only at a write, or in a call to a λ.",
            &cell.input,
            &cell.output
        ),
        Obstacle::Unshrunk(Unshrunk::WasRead(address)) => {
            say!("The cell {} does not change after it is read, so it keeps all that was read.", address)
        }
        Obstacle::Read(term) => {
            say!("Unless its cell changes later, {} reads what the final store holds.", term)
        }
        Obstacle::Stuck(term, operands) => {
            say!("The run is stuck at {}: {}", term, why_stuck(term, operands))
        }
        Obstacle::Loop { recurrence: Recurrence::Grows(endless), .. } => {
            say!("The run {}: {}", super::endless::fate(endless), super::endless::reason(endless))
        }
        Obstacle::Loop { function, argument, .. } => say!(
            "The run never ends: it applies {} to {}, and before that returns, makes the same call again. By value, a term that diverges has no value.",
            described(function),
            described(argument),
        ),
        Obstacle::NoRow { application, table, argument } => {
            say!("{} has no row to use: no row of {} fits {}.", application, table, described(argument))
        }
        Obstacle::NoOutput { application, table, wanted, argument: None } => {
            say!("{} must give {}, but no row of {} gives that.", application, wanted, table)
        }
        Obstacle::NoOutput { application, table, wanted, argument: Some(argument) } => say!(
            "{} must give {}, but no row of {} that gives it fits {}.",
            application,
            wanted,
            table,
            described(argument)
        ),
        Obstacle::Rows { application, wanted, count, row, fit } => {
            let purpose = wanted.as_ref().map_or("to try".into(), |wanted| say!("to try for {}", wanted));
            let rest = match fit {
                Fit::Yes => "fits, but then:",
                Fit::No => "needs its input of the argument:",
                Fit::Immaterial => "would not help if it did fit:",
            };
            match count {
                1 => say!("{} has one row {}. {} {}", application, purpose, written(row), rest),
                _ => say!(
                    "{} has {} rows {}, and each fails. For one, {} {}",
                    application,
                    *count,
                    purpose,
                    written(row),
                    rest
                ),
            }
        }
        Obstacle::HasContent(term, content) => say!(
            "{} has thunk(none) only if its body has no value, but the body {}.",
            term,
            content.as_ref().map_or("has one".into(), |content| say!("gives {}", described(content)))
        ),
        Obstacle::Content(term, wanted) => say!("The body of {} must give {}.", term, wanted),
        Obstacle::Part(None, wanted) => say!("The thunk's content must give {}.", wanted),
        Obstacle::Part(Some(side), wanted) => {
            say!("The pair's {} part must give {}.", side.pick("first", "second"), wanted)
        }
        Obstacle::Empty(term) => say!("The body of {} has no value, so that Λ gives thunk(none).", term),
        Obstacle::EveryWay(term) => say!("No value of {} will do. For one:", term),
        Obstacle::Circular => "That is already being asked, and a derivation cannot rest on itself.".into(),
    }
}

fn why_stuck(term: &Term, operands: &[Described]) -> Prose {
    let is_integer = |operand: &&Described| matches!(operand, Described::Value(value) if value.as_int().is_some() || value.is_hole());
    let Some(first) = operands.first().map(described) else { return "the variable is free.".into() };
    match term.kind() {
        TermKind::App(..) => say!("only a function can be applied, and this is {}.", first),
        TermKind::Op(operator, ..) => {
            let culprit = operands.iter().find(|operand| !is_integer(operand)).map_or(first, described);
            let advice = match (operator, operands) {
                (Operator::Equal, [Described::Function(_), Described::Function(_)]) => {
                    " To compare two functions, use `≃`."
                }
                (Operator::Subtract, [Described::Function(_), Described::Value(_)]) => {
                    " A negative argument needs brackets, as in `f (−1)`."
                }
                _ => "",
            };
            say!("{} takes integers, and one side is {}.{}", operator.symbol(), culprit, advice)
        }
        TermKind::If(..) => say!("the test must be an integer, and it is {}.", first),
        TermKind::Instance(..) => say!("{} has no content to give.", first),
        _ => say!("the store has no cell at {}.", first),
    }
}

fn described(object: &Described) -> Prose {
    match object {
        Described::Value(value) => value.into(),
        Described::Function(term) => say!("the function {}", term),
        Described::Pair => "a pair".into(),
        Described::Thunk => "a thunk with a content".into(),
    }
}

pub fn missing_row<'a>(small: &'a Value, large: &Value) -> Option<&'a Row> {
    let is_missing =
        |row: &&Row| !tables::may_be_below(&Value::single_row(row.input.clone(), row.output.clone()), large);
    large.as_table().and(small.as_table())?.sorted().into_iter().find(is_missing)
}

pub const ORDER: &str = "An integer is ⊑ only itself, and a table only a table that contains it. Pairs and thunks go by their parts.";

/// `v ⊑ w` or `v ⊆ w`, which the kernel decides by itself. `rule` is said if no one row is to blame.
pub fn compare(checked: Checked, claim: &Claim, rule: &str) -> Finding {
    checked.map_or_else(|_| differ(claim, rule), holds)
}

/// The same, for one that is false.
pub fn differ(claim: &Claim, rule: &str) -> Finding {
    let sides = claim.values().next().zip(claim.values().nth(1));
    let reason = match sides.and_then(|(v, w)| Some((missing_row(v, w)?, w))) {
        Some((row, w)) => say!("The row {} is not in {}. Rows are compared for equality.", written(row), w),
        None => rule.into(),
    };
    disproved(by_inspection(claim).ok(), [Block::Point(reason)])
}

pub fn member(row: &Value, table: &Value) -> Finding {
    let reason = "∈ asks whether a row `(v, v′)` is in a table, and rows are compared for equality.";
    let refutation = || by_inspection(&Claim::Member(row.clone(), table.clone())).ok();
    tables::member(row, table).map_or_else(|_| disproved(refutation(), [Block::Point(reason.into())]), holds)
}
