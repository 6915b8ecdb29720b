//! Works out the value of a formula, with the families that it calls.

mod symbolic;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::{Clause, Definition, Meaning};
use super::{Session, suggest};
use crate::engine::{Fuel, Stop};
use crate::reader::formula::{Formula, PathTable, Pattern, Step};
use crate::reader::parse::SyntaxError;
use crate::syntax::limits::Limit;
use crate::syntax::{Family, Features, Integer, Name, Operator, Row, Sort, Span, Value, ValueKind, deep};

pub struct Evaluator<'a> {
    session: &'a Session,
    /// The statement, whose words fresh unknowns must avoid.
    code: &'a str,
    pub fuel: Fuel,
    /// Within a `∀` the path of `Dᶜ n` is always a₀ … aₙ, so that the statement can name its vertices.
    pub is_general: bool,
    /// The members of families worked out so far, by the family's serial number and the index.
    members: FxHashMap<(u64, usize), Value>,
    /// The families that have been given an index with variables, by their serial numbers.
    families: FxHashMap<u64, Family>,
}

/// Why a formula has no value yet.
enum Halt {
    /// This member of a family must be worked out first.
    Needs(Rc<Definition>, usize),
    Fault(Fault),
}

pub struct Fault {
    message: String,
    help: Option<String>,
}

/// The clause of a family that is being worked out.
#[derive(Clone, Copy)]
struct Within<'a> {
    family: &'a Rc<Definition>,
    clause: &'a Clause,
    /// What the clause's n is.
    parameter: &'a Value,
    /// If it is worked out for every n: the family's sort, and how many members it has before this clause's.
    recursion: Option<(Sort, usize)>,
}

impl<'a> Evaluator<'a> {
    pub fn new(session: &'a Session, code: &'a str) -> Self {
        let fuel = Fuel::new(session.fuel_for_values(), &session.interrupt);
        Self {
            session,
            code,
            fuel,
            is_general: false,
            members: FxHashMap::default(),
            families: FxHashMap::default(),
        }
    }

    pub fn evaluate(&mut self, formula: &Formula) -> Result<Value, SyntaxError> {
        let mut stack = Vec::new();
        for (step, span) in &formula.0 {
            let value = match self.step(step, &mut stack, None) {
                Ok(value) => Ok(value),
                Err(Halt::Needs(family, index)) => self.member(&family, index),
                Err(Halt::Fault(fault)) => Err(fault),
            };
            stack.push(value.map_err(|fault| fault.at(span.clone()))?);
        }
        stack.pop().ok_or_else(|| SyntaxError::new("expected a value", 0..0))
    }

    /// A member of a family. The members that it needs wait on a stack of our own.
    pub fn member(&mut self, family: &Rc<Definition>, index: usize) -> Result<Value, Fault> {
        let mut waiting = vec![(family.clone(), index)];
        let mut open = FxHashSet::from_iter([(family.serial, index)]);
        let mut value = Value::bottom();
        while let Some((family, index)) = waiting.last().cloned() {
            match self.clause(&family, index) {
                Ok(member) => {
                    self.members.insert((family.serial, index), member.clone());
                    waiting.pop();
                    value = member;
                }
                Err(Halt::Needs(other, index)) if open.insert((other.serial, index)) => {
                    waiting.push((other, index))
                }
                Err(Halt::Needs(other, index)) => {
                    return Err(
                        format!("`{0}` never bottoms out: `{0}({index})` needs itself", other.name).into()
                    );
                }
                Err(Halt::Fault(fault)) => return Err(fault),
            }
        }
        Ok(value)
    }

    fn clause(&mut self, family: &Rc<Definition>, index: usize) -> Result<Value, Halt> {
        if let Some(known) = self.members.get(&(family.serial, index)) {
            return Ok(known.clone());
        }
        let fit = |clause: &&Clause| match clause.pattern {
            Pattern::Exactly(n) => (n == index).then_some(usize::MAX),
            Pattern::AtLeast { offset, .. } => (offset <= index).then_some(offset),
        };
        let clauses = family.clauses().unwrap_or_default();
        self.fuel.burn(clauses.len() / 16)?;
        let Some(clause) = clauses.iter().filter(|clause| fit(clause).is_some()).max_by_key(fit) else {
            let help = Some(format!("add one: `:value {}({index}) = …`", family.name));
            return Err(Halt::Fault(Fault {
                message: format!("no clause gives `{}({index})`", family.name),
                help,
            }));
        };
        let offset = if let Pattern::AtLeast { offset, .. } = clause.pattern { offset } else { 0 };
        self.steps(Within { family, clause, parameter: &Value::int(index - offset), recursion: None })
    }

    fn steps(&mut self, within: Within) -> Result<Value, Halt> {
        let mut stack = Vec::new();
        for (step, _) in &within.clause.formula.0 {
            let value = self.step(step, &mut stack, Some(within))?;
            stack.push(value);
        }
        Ok(pop(&mut stack))
    }

    fn step(&mut self, step: &Step, stack: &mut Vec<Value>, within: Option<Within>) -> Result<Value, Halt> {
        self.fuel.burn(1)?;
        let mut two = || {
            let second = pop(stack);
            (pop(stack), second)
        };
        Ok(match step {
            Step::Constant(value) => value.clone(),
            Step::Name(name) => self.name(*name, within)?,
            Step::Family(name) => self.call(*name, &pop(stack), within)?,
            Step::Map => {
                let (v, w) = two();
                Value::map(self.of_plfa(v)?, self.of_plfa(w)?)
            }
            Step::Join => self.join(two())?,
            Step::Pair => {
                let (v, w) = two();
                Value::pair(self.of_paper(v)?, self.of_paper(w)?)
            }
            Step::Arithmetic(operator) => {
                let (a, b) = two();
                if a.is_symbolic() || b.is_symbolic() {
                    return Ok(self.symbolic_arithmetic(*operator, a, b)?);
                }
                Value::int(self.arithmetic(*operator, &self.integer(&a)?, &self.integer(&b)?)?)
            }
            Step::Factorial => {
                let n = pop(stack);
                if n.is_symbolic() {
                    return Ok(symbolic::member(Family::factorial(), &n)?);
                }
                let n = self.index(&n)?;
                Value::int((1..=n).try_fold(Integer::Small(1), |product, k| {
                    self.arithmetic(Operator::Multiply, &product, &k.into())
                })?)
            }
            Step::Table { rows } => {
                self.fuel.burn(4 * rows)?;
                let row = |(input, output)| {
                    Ok(Row { input: self.of_paper(input)?, output: self.of_paper(output)? })
                };
                Value::table((0..*rows).map(|_| two()).map(row).collect::<Result<_, Fault>>()?)
            }
            Step::Thunk => ValueKind::Thunk(Some(self.of_paper(pop(stack))?)).into(),
            Step::Domain => column(&self.of_plfa(pop(stack))?, |(input, _)| input, &mut self.fuel)?,
            Step::Codomain => column(&self.of_plfa(pop(stack))?, |(_, output)| output, &mut self.fuel)?,
            Step::Path { table, vertices } => {
                let path: Vec<_> =
                    (0..*vertices).map(|_| self.of_plfa(pop(stack))).collect::<Result<_, _>>()?;
                match pop(stack) {
                    edges if edges.is_symbolic() => self.symbolic_path(*table, &edges, path)?,
                    edges => self.path(*table, self.index(&edges)?, path)?,
                }
            }
        })
    }

    fn definition(&self, name: Name, within: Option<Within>) -> Option<Rc<Definition>> {
        match within {
            Some(Within { family, .. }) if family.name == name => Some(family.clone()),
            Some(Within { clause, .. }) => clause.uses.iter().find(|used| used.name == name).cloned(),
            None => self.session.definitions.value(name).cloned(),
        }
    }

    fn name(&self, name: Name, within: Option<Within>) -> Result<Value, Fault> {
        if let Some(within) = within
            && matches!(within.clause.pattern, Pattern::AtLeast { parameter, .. } if parameter == name)
        {
            return Ok(within.parameter.clone());
        }
        match self.definition(name, within).as_ref().map(|definition| &definition.meaning) {
            Some(Meaning::Value(value)) => Ok(value.clone()),
            Some(Meaning::Type(ty)) if !ty.features().contains(Features::TYPED) => {
                Ok(crate::syntax::valof(ty))
            }
            Some(Meaning::Type(_)) => Err(format!("`{name}` is a type, and a value is needed here").into()),
            Some(Meaning::Lemma(_)) => Err(format!("`{name}` is a lemma, and a value is needed here").into()),
            Some(_) => Err(format!("`{name}` is a family, and needs an index, as in `{name}(3)`").into()),
            None => Ok(Value::unknown(name)),
        }
    }

    fn call(&mut self, name: Name, index: &Value, within: Option<Within>) -> Result<Value, Halt> {
        let Some(family) = self.definition(name, within).filter(|definition| definition.clauses().is_some())
        else {
            if self.is_general && self.first_vertex().stem() == name.as_str() {
                return Ok(Value::vertex(self.first_vertex(), symbolic::natural(index)?.clone()));
            }
            return Err(Halt::Fault(Fault {
                message: format!("there is no family `{name}`"),
                help: self.guess(name),
            }));
        };
        if index.is_symbolic() {
            return Ok(self.symbolic_member(&family, index, within)?);
        }
        let index = self.index(index).map_err(|fault| match within {
            Some(_) => format!("`{name}` never bottoms out: {}", fault.message).into(),
            None => fault,
        })?;
        self.members.get(&(family.serial, index)).cloned().ok_or(Halt::Needs(family, index))
    }

    fn join(&mut self, (v, w): (Value, Value)) -> Result<Value, Fault> {
        let is_of_plfa = |value: &Value| value.features().contains(Features::FILTER) || value.is_hole();
        if is_of_plfa(&v) && is_of_plfa(&w) {
            return Ok(Value::join(v, w));
        }
        let (v, w) = (self.of_paper(v)?, self.of_paper(w)?);
        self.fuel.burn(12 + v.as_table().zip(w.as_table()).map_or(0, |(s, t)| s.len().min(t.len()) / 4))?;
        v.union(&w).ok_or_else(|| match v.as_variable().or(w.as_variable()) {
            Some(variable) => {
                format!("`∪` joins two tables, and `{}` may be an integer", variable.name).into()
            }
            None => "`∪` joins two tables, each in braces, as in `t ∪ {(1, 2)}`".to_string().into(),
        })
    }

    fn arithmetic(&mut self, operator: Operator, a: &Integer, b: &Integer) -> Result<Integer, Fault> {
        self.fuel.burn(a.cost(operator, b))?;
        Ok(operator.apply(a, b).map_err(Stop::Limit)?)
    }

    /// PLFA's `D^suc` and `Dᶜ`. The path here is first vertex first.
    fn path(&mut self, table: PathTable, edges: usize, mut path: Vec<Value>) -> Result<Value, Fault> {
        self.fuel.burn(8 * edges)?;
        if path.is_empty() {
            let code = if self.is_general { "" } else { self.code };
            path = self.session.fresh_path(code, edges + 1).into_iter().map(Value::unknown).collect();
        } else if path.len() != edges + 1 {
            return Err(format!(
                "a path of {edges} edges has {} vertices, but this has {}",
                edges + 1,
                path.len()
            )
            .into());
        }
        let edge = |rest, ends: &[Value]| Value::join(Value::map(ends[0].clone(), ends[1].clone()), rest);
        let successor = path.windows(2).fold(Value::bottom(), edge);
        Ok(match table {
            PathTable::Successor => successor,
            PathTable::Church => Value::map(successor, Value::map(path[0].clone(), path[edges].clone())),
        })
    }

    fn of_plfa(&self, value: Value) -> Result<Value, Fault> {
        if value.features().contains(Features::FILTER) || value.is_hole() {
            return Ok(value);
        }
        let help =
            Some("PLFA's values are made of `⊥`, `↦` and `⊔`; a row of the paper's is `{(1, 2)}`".into());
        Err(Fault { message: "this mixes PLFA's values with the paper's".into(), help })
    }

    fn of_paper(&self, value: Value) -> Result<Value, Fault> {
        match value.kind() {
            ValueKind::Unknown(name) => {
                Err(Fault { message: format!("there is no value named `{name}`"), help: self.guess(*name) })
            }
            _ if value.features().contains(Features::FILTER) => {
                Err("`⊥`, `↦` and `⊔` belong to PLFA's values, not to the paper's".to_string().into())
            }
            _ => Ok(value),
        }
    }

    fn integer(&self, value: &Value) -> Result<Integer, Fault> {
        if value.is_hole() {
            return Err("a `?` stands for a whole value, and not for an index or an operand"
                .to_string()
                .into());
        }
        self.of_paper(value.clone())?
            .as_int()
            .cloned()
            .ok_or_else(|| "expected an integer here".to_string().into())
    }

    fn index(&self, value: &Value) -> Result<usize, Fault> {
        match self.integer(value)? {
            n if n.saturated() < 0 => Err("an index cannot be negative".to_string().into()),
            n => n.as_index().ok_or_else(|| Stop::Limit(Limit::Index).into()),
        }
    }

    fn guess(&self, name: Name) -> Option<String> {
        suggest::value(name, self.session)
    }
}

/// PLFA's `⨆dom` or `⨆cod`.
fn column(
    value: &Value,
    side: for<'v> fn((&'v Value, &'v Value)) -> &'v Value,
    fuel: &mut Fuel,
) -> Result<Value, Fault> {
    fuel.burn(2)?;
    match value.kind() {
        ValueKind::Map(v, w) => Ok(side((v, w)).clone()),
        ValueKind::Join(v, w) => deep(|| Ok(Value::join(column(v, side, fuel)?, column(w, side, fuel)?))),
        ValueKind::Unknown(u) => {
            Err(format!("`⨆dom` and `⨆cod` need to see the rows, and `{u}` is an unknown").into())
        }
        ValueKind::Hole(_) => Err("`⨆dom` and `⨆cod` need to see the rows of a `?`".to_string().into()),
        _ if value.is_symbolic() => {
            Err("`⨆dom` and `⨆cod` need to see the rows, and these depend on a variable".to_string().into())
        }
        _ => Ok(Value::bottom()),
    }
}

/// The parser puts every operand before its step, so there always is one.
fn pop(stack: &mut Vec<Value>) -> Value {
    stack.pop().unwrap_or_else(Value::bottom)
}

impl Fault {
    fn at(self, span: Span) -> SyntaxError {
        SyntaxError { message: self.message, span, help: self.help }
    }
}

impl From<String> for Fault {
    fn from(message: String) -> Self {
        Self { message, help: None }
    }
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Limit(limit) => limit.to_string().into(),
            Stop::Interrupted => "interrupted".to_string().into(),
            _ => Self {
                message: "the fuel ran out while working out this value".into(),
                help: Some("it is too large, or its family never bottoms out; `:set fuel` gives more".into()),
            },
        }
    }
}

impl<F: Into<Fault>> From<F> for Halt {
    fn from(fault: F) -> Self {
        Self::Fault(fault.into())
    }
}
