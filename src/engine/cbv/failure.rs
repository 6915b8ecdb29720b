//! Why a judgement fails. Where there is no refutation to read, this follows the search from the question to where it ends.

use rustc_hash::FxHashSet;

use super::fixed::Unshrunk;
use super::goals::{Goal, Note, Runs, Target};
use super::machine::{Choice, Halt};
use super::object::{Object, ObjectKind};
use crate::engine::loops::Recurrence;
use crate::engine::solver::{GoalId, Solver};
use crate::kernel::tables::is_below;
use crate::syntax::{Model, Name, Row, Side, Term, Value, ValueKind};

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
    /// No row of the table gives what is wanted of the application; or, with an argument, none that fits it.
    NoOutput {
        application: Term,
        table: Value,
        wanted: Value,
        argument: Option<Described>,
    },
    /// So many rows might serve the application, and one is taken further.
    Rows {
        application: Term,
        /// If this is known, only the rows that give it are counted.
        wanted: Option<Value>,
        count: usize,
        row: Row,
        fit: Fit,
    },
    /// `thunk(none)` is wanted of this Λ, and its body has a value, such as this.
    HasContent(Term, Option<Described>),
    /// This is wanted of the body of this Λ.
    Content(Term, Value),
    /// This is wanted of one side of a pair; or, with no side, of a thunk's content.
    Part(Option<Side>, Value),
    /// The body of this Λ has no value, and the run goes on with `thunk(none)`.
    Empty(Term),
    /// A `fix` fails whichever way it goes.
    EveryWay(Term),
    Circular,
}

/// Whether an argument has a row's input.
#[derive(Clone, Copy)]
pub enum Fit {
    Yes,
    No,
    /// The row was ruled out by what it leads to.
    Immaterial,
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
                ObjectKind::Int(_) | ObjectKind::Thunk(None) | ObjectKind::Wrong | ObjectKind::Given(_)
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

/// The solver must have taken each thunk as it runs.
pub(super) fn explain(solver: &Solver<Runs>, root: GoalId) -> Vec<Obstacle> {
    let mut seen = FxHashSet::default();
    let mut obstacles = Vec::new();
    let mut id = root;
    while seen.insert(id) {
        let (obstacle, next) = link(solver, id);
        let is_said = matches!(&obstacle, Some(Obstacle::Part(None, v))
            if obstacles.iter().any(|earlier| matches!(earlier, Obstacle::Content(_, w) if v == w)));
        if !is_said {
            obstacles.extend(obstacle);
        }
        match next {
            Some(next) => id = next,
            None => return obstacles,
        }
    }
    obstacles.push(Obstacle::Circular);
    obstacles
}

/// What there is to say of a false goal, and the false goal that takes it further.
type Link = (Option<Obstacle>, Option<GoalId>);

/// One way of a false goal, and the goal that ruled it out.
#[derive(Clone, Copy)]
struct Lead {
    way: usize,
    position: usize,
    need: GoalId,
    fit: Fit,
}

fn leads(solver: &Solver<Runs>, id: GoalId) -> Vec<Lead> {
    let lead = |(way, (position, need))| {
        let fit = match solver.finished(need) {
            Some((Goal::Run(..), _)) if solver.passes_conditions(id, way) => Fit::Yes,
            Some((Goal::Run(..), _)) => Fit::Immaterial,
            _ => Fit::No,
        };
        Lead { way, position, need, fit }
    };
    solver.obstacles(id).enumerate().map(lead).collect()
}

/// Of several ways, one that got past its conditions says more than one that did not.
fn most_telling(leads: &[Lead]) -> Option<Lead> {
    leads.iter().find(|lead| matches!(lead.fit, Fit::Yes)).or(leads.first()).copied()
}

fn link(solver: &Solver<Runs>, id: GoalId) -> Link {
    let Some((goal, note)) = solver.finished(id) else { return (None, None) };
    let leads = leads(solver, id);
    let lead = most_telling(&leads);
    let obstacle = match (goal, note, lead) {
        (Goal::Row(_, row), _, None) => Some(Obstacle::MalformedRow(row.clone())),
        (Goal::Row(closure, row), ..) => {
            closure.term().zip(closure.as_function()).map(|(function, (x, _))| Obstacle::Row {
                function: function.clone(),
                parameter: x,
                row: row.clone(),
            })
        }
        (Goal::Has(object, wanted), _, None) => {
            Some(Obstacle::Mismatch { got: object.described(), wanted: wanted.clone() })
        }
        (Goal::Has(_, wanted), _, Some(lead)) => match (wanted.kind(), lead.position) {
            (ValueKind::Pair(v, _), 0) => Some(Obstacle::Part(Some(Side::Left), v.clone())),
            (ValueKind::Pair(_, w), _) => Some(Obstacle::Part(Some(Side::Right), w.clone())),
            (ValueKind::Thunk(Some(v)), _) => Some(Obstacle::Part(None, v.clone())),
            _ => None,
        },
        (_, Note::Unshrunk(cell), _) => Some(Obstacle::Unshrunk(cell.clone())),
        (Goal::Run(_, target), Note::Halted { halt, choices, is_last }, _) => {
            let wanted = target.value.as_ref().filter(|_| *is_last);
            match (halt.as_ref(), lead) {
                (Halt::Rows { .. }, Some(_)) => {
                    return of_rows(solver.problem.model, halt, choices, &leads, wanted);
                }
                (Halt::Suspend(closure), _) if let Some(term) = closure.term() => {
                    return of_thunk(solver, term, &leads, wanted);
                }
                (Halt::Done(_), Some(lead)) => cell_at(target, lead.position).map(Obstacle::Cell),
                (halt, _) => of_halt(halt),
            }
        }
        _ => None,
    };
    (obstacle, lead.map(|lead| lead.need))
}

/// The goal for the result comes first, and then one for each cell.
fn cell_at(target: &Target, position: usize) -> Option<Value> {
    let cell = position.checked_sub(usize::from(target.value.is_some()))?;
    Some(target.store.as_ref()?.iter().nth(cell)?.input.clone())
}

/// A row that does not give what is wanted is beside the point, whether or not it fits.
fn of_rows(model: Model, halt: &Halt, choices: &[Choice], leads: &[Lead], wanted: Option<&Value>) -> Link {
    let Halt::Rows { application, table, argument, .. } = halt else { return (None, None) };
    let application = application.clone();
    let gives = |row: &Row| {
        wanted.is_none_or(|wanted| row.as_call(model).is_some_and(|call| is_below(wanted, call.output)))
    };
    let row_of =
        |lead: &Lead| if let Some(Choice::Row(row)) = choices.get(lead.way) { Some(row) } else { None };
    let useful: Vec<Lead> = leads.iter().filter(|lead| row_of(lead).is_some_and(gives)).copied().collect();
    if let Some(lead) = most_telling(&useful)
        && let Some(row) = row_of(&lead).cloned()
    {
        let rows =
            Obstacle::Rows { application, wanted: wanted.cloned(), count: useful.len(), row, fit: lead.fit };
        return (Some(rows), Some(lead.need));
    }
    let is_given = table.as_table().is_some_and(|rows| rows.iter().any(gives));
    let argument = is_given.then(|| argument.described());
    let table = table.clone();
    (wanted.cloned().map(|wanted| Obstacle::NoOutput { application, table, wanted, argument }), None)
}

/// A Λ has a way for its content, and a second if its body has no value. Then the first is not how it runs.
fn of_thunk(solver: &Solver<Runs>, term: &Term, leads: &[Lead], wanted: Option<&Value>) -> Link {
    match (wanted.map(Value::kind), leads) {
        (Some(ValueKind::Thunk(Some(value))), [content, ..]) => {
            (Some(Obstacle::Content(term.clone(), value.clone())), Some(content.need))
        }
        (_, [_, empty]) => (Some(Obstacle::Empty(term.clone())), Some(empty.need)),
        (Some(ValueKind::Thunk(None)), [content]) if !solver.problem.thunks.is_undecided => {
            (Some(Obstacle::HasContent(term.clone(), content_found(solver, content.need))), None)
        }
        _ => (None, leads.first().map(|content| content.need)),
    }
}

/// What the body of a Λ gave, on some way that ran to its end.
fn content_found(solver: &Solver<Runs>, run: GoalId) -> Option<Described> {
    let (mut seen, mut pending) = (FxHashSet::default(), vec![run]);
    while let Some(id) = pending.pop() {
        if let Some((_, Note::Halted { halt, .. })) = solver.finished(id)
            && let Halt::Done(thunk) = halt.as_ref()
            && let ObjectKind::Thunk(Some(content)) = thunk.kind()
        {
            return Some(content.described());
        }
        let taken = leads(solver, id).into_iter().filter(|lead| matches!(lead.fit, Fit::Yes));
        pending.extend(taken.map(|lead| lead.need).filter(|need| seen.insert(*need)));
    }
    None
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
