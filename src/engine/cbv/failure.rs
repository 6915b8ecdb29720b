//! Says why a judgement fails, by following the search from the question to where it ends.

use rustc_hash::FxHashSet;

use super::fixed::Unshrunk;
use super::goals::{Goal, Note, Runs};
use super::machine::{Choice, Halt};
use super::object::{Object, ObjectKind};
use crate::engine::loops::Recurrence;
use crate::engine::solver::{GoalId, Solver};
use crate::syntax::{Name, Row, Term, Value, ValueKind};

/// One link in the chain of reasons. The next takes it further.
pub enum Obstacle {
    /// This λ does not have this row.
    Row {
        function: Term,
        parameter: Name,
        row: Row,
    },
    /// In refs, a row must pair its input and its output with stores.
    MalformedRow(Row),
    Mismatch {
        got: Described,
        wanted: Value,
    },
    /// The run ends with other addresses in its store than were wanted.
    OtherAddresses,
    /// The run ends with something else in the cell at this address.
    Cell(Value),
    Unshrunk(Unshrunk),
    /// This read can give no more than the claimed store holds, unless the cell changes afterwards.
    Read(Term),
    Stuck(Term, Vec<Described>),
    Loop {
        function: Described,
        argument: Described,
        recurrence: Recurrence,
    },
    NoRow {
        application: Term,
        table: Value,
        argument: Described,
    },
    /// So many rows might serve the application. The one taken further does not fit, or fits and
    /// leads nowhere.
    Rows {
        application: Term,
        count: usize,
        row: Row,
        fits: bool,
    },
    /// A Λ or a `fix` fails whichever way it goes.
    EveryWay(Term),
    Circular,
}

/// An object, in terms that can be printed.
pub enum Described {
    Value(Value),
    Function(Term),
    Pair,
    Thunk,
}

impl Object {
    pub fn described(&self) -> Described {
        Described::Value(match self.kind() {
            ObjectKind::Closure(term, _) => return Described::Function(term.clone()),
            ObjectKind::Pair(a, b) => match (a.kind(), b.kind()) {
                (ObjectKind::Int(m), ObjectKind::Int(n)) => {
                    Value::pair(Value::int(m.clone()), Value::int(n.clone()))
                }
                _ => return Described::Pair,
            },
            ObjectKind::Thunk(Some(content)) => match content.kind() {
                ObjectKind::Int(_) | ObjectKind::Wrong | ObjectKind::Given(_)
                    if let Described::Value(value) = content.described() =>
                {
                    ValueKind::Thunk(Some(value)).into()
                }
                _ => return Described::Thunk,
            },
            ObjectKind::Exactly(object) => return object.described(),
            ObjectKind::Thunk(None) => ValueKind::Thunk(None).into(),
            ObjectKind::Int(n) => Value::int(n.clone()),
            ObjectKind::Given(value) => value.clone(),
            ObjectKind::Wrong => Value::wrong(),
            ObjectKind::Address(address) => Value::address(*address),
        })
    }
}

pub(super) fn explain(solver: &Solver<Runs>, root: GoalId) -> Vec<Obstacle> {
    let mut seen = FxHashSet::default();
    let mut obstacles = Vec::new();
    let mut id = root;
    while seen.insert(id) {
        // Of several ways, one that got past its conditions says more than one that did not.
        let is_run = |need: GoalId| matches!(solver.finished(need), Some((Goal::Run(..), _)));
        let ways: Vec<(usize, GoalId)> = solver.obstacles(id).collect();
        let way = (0..ways.len())
            .find(|way| is_run(ways[*way].1) && solver.passes_conditions(id, *way))
            .unwrap_or(0);
        let next = ways.get(way).copied();
        let lead = next.map(|(position, need)| Lead { way, position, is_run: is_run(need) });
        obstacles.extend(solver.finished(id).and_then(|(goal, note)| obstacle(goal, note, lead)));
        match next {
            Some((_, next)) => id = next,
            None => return obstacles,
        }
    }
    obstacles.push(Obstacle::Circular);
    obstacles
}

/// The false goal that the explanation follows: its way, and its position in that way.
#[derive(Clone, Copy)]
struct Lead {
    way: usize,
    position: usize,
    /// It is the rest of the run, and not a condition.
    is_run: bool,
}

fn obstacle(goal: &Goal, note: &Note, lead: Option<Lead>) -> Option<Obstacle> {
    Some(match (goal, note, lead) {
        (Goal::Row(_, row), _, None) => Obstacle::MalformedRow(row.clone()),
        (Goal::Row(closure, row), ..) => Obstacle::Row {
            function: closure.term()?.clone(),
            parameter: closure.as_function()?.0,
            row: row.clone(),
        },
        (Goal::Has(object, wanted), _, None) => {
            Obstacle::Mismatch { got: object.described(), wanted: wanted.clone() }
        }
        (_, Note::Unshrunk(cell), _) => Obstacle::Unshrunk(cell.clone()),
        (Goal::Run(_, target), Note::Halted(halt, choices), _) => match (halt.as_ref(), lead) {
            (Halt::Rows { application, .. }, Some(Lead { way, is_run: fits, .. })) => {
                let Choice::Row(row) = choices.get(way)? else { return None };
                Obstacle::Rows {
                    application: application.clone(),
                    count: choices.len(),
                    row: row.clone(),
                    fits,
                }
            }
            // The goal for the result comes first, and then one for each cell.
            (Halt::Done(_), Some(Lead { position, .. })) => {
                let cell = position.checked_sub(usize::from(target.value.is_some()))?;
                Obstacle::Cell(target.store.as_ref()?.iter().nth(cell)?.input.clone())
            }
            (halt, _) => of_halt(halt)?,
        },
        _ => return None,
    })
}

pub(super) fn of_halt(halt: &Halt) -> Option<Obstacle> {
    Some(match halt {
        Halt::Done(_) => Obstacle::OtherAddresses,
        Halt::Stuck(term, operands) => {
            Obstacle::Stuck(term.clone(), operands.iter().map(Object::described).collect())
        }
        Halt::Loop(function, argument, recurrence) => Obstacle::Loop {
            function: function.described(),
            argument: argument.described(),
            recurrence: recurrence.clone(),
        },
        Halt::Rows { application, table, argument, .. } => Obstacle::NoRow {
            application: application.clone(),
            table: table.clone(),
            argument: argument.described(),
        },
        Halt::Read(term, _) => Obstacle::Read(term.clone()),
        Halt::Suspend(closure) | Halt::Unroll(closure, _) => Obstacle::EveryWay(closure.term()?.clone()),
    })
}
