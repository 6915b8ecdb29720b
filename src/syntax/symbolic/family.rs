//! A family of values, defined by recursion on a natural number.
//!
//! It has some first members, and one clause that makes each later member from the few just before it.
//! So every family is total, and a claim about its members cannot be vacuous.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use crate::syntax::limits::Limit;
use crate::syntax::tree::Clauses;
use crate::syntax::{Family, Features, Instance, Name, Polynomial, Sort, Value, Variable};

const FACTORIAL: &str = "!";
const PATH: &str = "D^suc";

impl Family {
    /// `None` unless every member is of the sort, given that the earlier ones are.
    pub fn new(name: Name, sort: Sort, bases: Vec<Value>, step: Value) -> Option<Self> {
        let clauses = || bases.iter().chain([&step]);
        let own: Vec<_> = (0..bases.len()).map(|j| Self::earlier(sort, j)).chain([Self::index()]).collect();
        let mut parameters = Value::variables([&step]);
        parameters.retain(|variable| !own.contains(variable));
        parameters.extend(Value::variables(&bases));
        let is_closed = parameters.iter().all(|variable| !variable.name.as_str().starts_with('#'));
        let features = clauses().fold(Features::SYMBOLIC, |all, clause| all | clause.features());
        (is_closed && clauses().all(|clause| sort.admits(clause))).then(|| {
            let parameters = parameters.into_iter().collect();
            Self(Rc::new(Clauses { name, sort, bases, step, parameters, features }))
        })
    }

    /// The n of a step. No statement can name it.
    pub fn index() -> Variable {
        Variable::natural(Name::new("#n"))
    }

    /// The member n + j, within a step.
    pub fn earlier(sort: Sort, j: usize) -> Variable {
        Variable { name: Name::new(&format!("#{j}")), sort }
    }

    /// `0! = 1` and `(n + 1)! = (n + 1) × n!`
    pub fn factorial() -> Option<Self> {
        let (n, earlier) = (Self::index().value(), Self::earlier(Sort::Natural, 0).value());
        let step: Polynomial<_> = n.shifted(1).ok()?.polynomial()?.times(&earlier.polynomial()?)?;
        Self::new(Name::new(FACTORIAL), Sort::Natural, vec![Value::int(1)], Value::varying(step))
    }

    /// `D^suc 0 = ⊥` and `D^suc (n + 1) = aₙ ↦ aₙ₊₁ ⊔ D^suc n`, on the path that starts at `first`.
    pub fn path(first: Name) -> Option<Self> {
        let n = Self::index().value();
        let edge = Value::map(Value::vertex(first, n.clone()), Value::vertex(first, n.shifted(1).ok()?));
        let step = Value::join(edge, Self::earlier(Sort::Filter, 0).value());
        Self::new(Name::new(PATH), Sort::Filter, vec![Value::bottom()], step)
    }

    pub fn is_factorial(&self) -> bool {
        self.name().as_str() == FACTORIAL
    }

    pub fn is_path(&self) -> bool {
        self.name().as_str() == PATH
    }

    /// Its member at a natural number, unfolded as far as the clauses go.
    pub fn member(&self, index: &Value) -> Result<Value, Limit> {
        Instance::default().member(self, index)
    }

    pub fn name(&self) -> Name {
        self.0.name
    }

    pub fn sort(&self) -> Sort {
        self.0.sort
    }

    pub fn bases(&self) -> &[Value] {
        &self.0.bases
    }

    pub fn step(&self) -> &Value {
        &self.0.step
    }

    pub fn parameters(&self) -> &[Variable] {
        &self.0.parameters
    }

    pub fn features(&self) -> Features {
        self.0.features
    }
}

impl Hash for Family {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.0.name, &self.0.step).hash(state);
    }
}
