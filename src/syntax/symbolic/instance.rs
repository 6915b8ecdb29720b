//! Puts values in the place of variables, and brings the result to normal form.

use rustc_hash::FxHashMap;

use crate::syntax::limits::{self, Limit};
use crate::syntax::{
    Claim, Env, Evaluation, Family, Features, ForAll, Operator, Row, Term, TermKind, Value, ValueKind,
    Variable, deep,
};

/// A value for each of some variables.
#[derive(Default)]
pub struct Instance {
    choice: Vec<(Variable, Value)>,
    values: FxHashMap<Value, Value>,
    terms: FxHashMap<Term, Term>,
    members: FxHashMap<(Family, Value), Value>,
    work: usize,
}

/// How many parts one instance may build.
const MOST_WORK: usize = 400_000;

impl Instance {
    /// `None` unless each value is of its variable's sort.
    pub fn new(choice: impl IntoIterator<Item = (Variable, Value)>) -> Option<Self> {
        let choice: Vec<_> =
            choice.into_iter().filter(|(variable, value)| variable.value() != *value).collect();
        let is_sorted = choice.iter().all(|(variable, value)| variable.sort.admits(value));
        is_sorted.then(|| Self { choice, ..Self::default() })
    }

    /// About how many parts it has built.
    pub fn work(&self) -> usize {
        self.work
    }

    pub fn claim(&mut self, claim: &Claim) -> Result<Claim, Limit> {
        Ok(match claim {
            Claim::Denotes(env, m, v) => Claim::Denotes(self.env(env)?, self.term(m)?, self.value(v)?),
            Claim::Converges(env, e, w) => Claim::Converges(self.env(env)?, self.term(e)?, self.value(w)?),
            Claim::Evaluates(run) => Claim::Evaluates(Evaluation {
                env: self.env(&run.env)?,
                term: self.term(&run.term)?,
                value: self.value(&run.value)?,
                ..run.clone()
            }),
            Claim::Below(v, w) => Claim::Below(self.value(v)?, self.value(w)?),
            Claim::Member(v, w) => Claim::Member(self.value(v)?, self.value(w)?),
            Claim::Subset(v, w) => Claim::Subset(self.value(v)?, self.value(w)?),
            Claim::Equal(model, m, n) => Claim::Equal(*model, self.term(m)?, self.term(n)?),
            Claim::Interchangeable(model, m, n) => {
                Claim::Interchangeable(*model, self.term(m)?, self.term(n)?)
            }
            Claim::Reduces(model, m, reach, n) => {
                Claim::Reduces(*model, self.term(m)?, *reach, self.term(n)?)
            }
            _ => return Err(Limit::Instance),
        })
    }

    /// The bounds and the body. Its variables are left as they are.
    pub fn inside(&mut self, all: &ForAll<Claim>) -> Result<ForAll<Claim>, Limit> {
        let bounds = all.bounds.iter().map(|(small, large)| Ok((self.value(small)?, self.value(large)?)));
        let bounds = bounds.collect::<Result<_, _>>()?;
        Ok(ForAll { variables: all.variables.clone(), bounds, body: self.claim(&all.body)? })
    }

    pub fn env(&mut self, env: &Env) -> Result<Env, Limit> {
        env.values().try_fold(Env::EMPTY, |env, (x, value)| Ok(env.bind(x, self.value(value)?)))
    }

    pub fn term(&mut self, term: &Term) -> Result<Term, Limit> {
        if !term.features().contains(Features::SYMBOLIC) {
            return Ok(term.clone());
        } else if let Some(known) = self.terms.get(term) {
            return Ok(known.clone());
        }
        self.pay(1)?;
        let children: Vec<Term> =
            term.kind().children().map(|child| deep(|| self.term(child))).collect::<Result<_, _>>()?;
        let result = match (term.kind(), children.as_slice()) {
            (TermKind::Number(number), _) => Term::number(&self.value(number)?),
            (TermKind::Iterate(_, count, _), [f, x]) => {
                let count = self.value(count)?;
                self.pay(constant_of(&count)?)?;
                Term::iterate(f, &count, x)
            }
            _ => {
                let mut children = children.iter();
                term.map_children(|old| children.next().unwrap_or(old).clone())
            }
        };
        self.terms.insert(term.clone(), result.clone());
        Ok(result)
    }

    pub fn value(&mut self, value: &Value) -> Result<Value, Limit> {
        if !value.features().intersects(Features::SYMBOLIC | Features::UNKNOWNS) {
            return Ok(value.clone());
        } else if let Some(known) = self.values.get(value) {
            return Ok(known.clone());
        }
        let result = deep(|| self.rebuilt(value))?;
        self.pay(1 + result.as_int().map_or(0, |n| n.extra_words() as usize / 8))?;
        self.values.insert(value.clone(), result.clone());
        Ok(result)
    }

    fn rebuilt(&mut self, value: &Value) -> Result<Value, Limit> {
        Ok(match value.kind() {
            ValueKind::Variable(_) | ValueKind::Unknown(_) => {
                let chosen = self.choice.iter().find(|(variable, _)| Some(*variable) == value.as_variable());
                chosen.map_or(value, |(_, chosen)| chosen).clone()
            }
            ValueKind::Map(v, w) => Value::map(self.value(v)?, self.value(w)?),
            ValueKind::Join(v, w) => Value::join(self.value(v)?, self.value(w)?),
            ValueKind::Pair(v, w) => Value::pair(self.value(v)?, self.value(w)?),
            ValueKind::Table(rows) => {
                let row =
                    |row: &Row| Ok(Row { input: self.value(&row.input)?, output: self.value(&row.output)? });
                Value::table(rows.iter().map(row).collect::<Result<_, _>>()?)
            }
            ValueKind::Union(union) => {
                let rows = self.value(&Value::table(union.rows.clone()))?;
                union
                    .folded
                    .iter()
                    .try_fold(rows, |all, part| all.union(&self.value(part)?).ok_or(Limit::Instance))?
            }
            ValueKind::Sum(sum) => {
                let mut total = Value::int(0);
                for (atoms, coefficient) in &sum.0 {
                    let mut product = Value::int(crate::syntax::Integer::narrow(coefficient.clone())?);
                    for atom in atoms {
                        product = product
                            .combine(Operator::Multiply, &self.value(&atom.0)?)?
                            .ok_or(Limit::Instance)?;
                    }
                    total = total.combine(Operator::Add, &product)?.ok_or(Limit::Instance)?;
                }
                total
            }
            ValueKind::Member(family, index) => {
                let (family, index) = (self.family(family)?, self.value(index)?);
                self.member(&family, &index)?
            }
            // `aₙ` is `a₀` when n is 0, so one vertex cannot be replaced without the others.
            ValueKind::Vertex(first, _)
                if self.choice.iter().any(|(own, _)| own.name.is_numbered_like(*first)) =>
            {
                return Err(Limit::Instance);
            }
            ValueKind::Vertex(first, index) => {
                let index = self.value(index)?;
                constant_of(&index)?;
                Value::vertex(*first, index)
            }
            _ => return Err(Limit::Instance),
        })
    }

    fn family(&mut self, family: &Family) -> Result<Family, Limit> {
        let touches = |(variable, _): &&(Variable, Value)| {
            let name = variable.name.as_str();
            family.parameters().contains(variable)
                || !name.starts_with('#') && name.ends_with(char::is_numeric)
        };
        let choice: Vec<_> = self.choice.iter().filter(touches).cloned().collect();
        if choice.is_empty() {
            return Ok(family.clone());
        }
        let bases =
            family.bases().iter().map(|base| self.under(choice.clone(), base)).collect::<Result<_, _>>()?;
        Family::new(family.name(), family.sort(), bases, self.under(choice, family.step())?)
            .ok_or(Limit::Instance)
    }

    pub(super) fn member(&mut self, family: &Family, index: &Value) -> Result<Value, Limit> {
        let (bases, constant) = (family.bases(), constant_of(index)?);
        if constant < bases.len() {
            let folded = || ValueKind::Member(family.clone(), index.clone()).into();
            return Ok(if index.is_symbolic() { folded() } else { bases[constant].clone() });
        }
        let key = (family.clone(), index.clone());
        if let Some(known) = self.members.get(&key) {
            return Ok(known.clone());
        }
        self.pay(4 + bases.len())?;
        let n = index.shifted(-(bases.len() as i64))?;
        let mut choice = vec![(Family::index(), n.clone())];
        // A family with very many first members uses few of them at a time.
        let used = (bases.len() > 2).then(|| Value::variables([family.step()]));
        for j in 0..bases.len() {
            let earlier = Family::earlier(family.sort(), j);
            if used.as_ref().is_none_or(|used| used.contains(&earlier)) {
                choice.push((earlier, deep(|| self.member(family, &n.shifted(j as i64)?))?));
            }
        }
        let member = self.under(choice, family.step())?;
        self.members.insert(key, member.clone());
        Ok(member)
    }

    /// A value under another choice.
    fn under(&mut self, choice: Vec<(Variable, Value)>, value: &Value) -> Result<Value, Limit> {
        let outer = (std::mem::replace(&mut self.choice, choice), std::mem::take(&mut self.values));
        let result = self.value(value);
        (self.choice, self.values) = outer;
        result
    }

    fn pay(&mut self, amount: usize) -> Result<(), Limit> {
        self.work += amount;
        if self.work > MOST_WORK { Err(Limit::Unfolding) } else { Ok(()) }
    }
}

/// The c of a natural number p + c.
fn constant_of(number: &Value) -> Result<usize, Limit> {
    let least = number.least().ok_or(Limit::Instance)?;
    usize::try_from(least).ok().filter(|least| *least <= limits::INDEX).ok_or(Limit::Index)
}
