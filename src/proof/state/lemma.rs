//! A lemma: what it states, and its proof with everything that was left out filled in.
//!
//! One with hypotheses is a derived rule. The kernel proves it once, and a use cites that theorem.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::answer::{Answer, Citation, Labels, Ruling};
use crate::kernel::{Derivation, Rule};
use crate::proof::state::patterns::{Pattern, Variable};
use crate::syntax::{Claim, Span, Value, deep};

pub struct Lemma {
    pub name: String,
    /// Its type, as it was written.
    pub statement: String,
    pub parameters: Vec<Parameter>,
    /// `None` unless its signature is in Agda's notation. Only such a lemma can stand in a proof term.
    pub conclusion: Option<Pattern>,
    pub body: Body,
    /// It follows a `where`, so it may use the variables and hypotheses around it.
    pub is_local: bool,
    /// Unless it is a derived rule. It may cite theorems.
    pub derivation: Option<(Derivation, Labels)>,
    /// If it is a derived rule, and the kernel has proved it from its hypotheses.
    pub as_rule: Option<DerivedRule>,
    /// Its uses that have been written out, by their goals and the values of its variables.
    pub expansions: RefCell<FxHashMap<(Claim, Vec<Value>), Expansion>>,
}

pub struct DerivedRule {
    pub ruling: Option<Ruling>,
    pub labels: Labels,
    pub theorem: Derivation,
    /// For each hypothesis of the theorem, the parameter that proves it.
    pub parameters: Vec<Variable>,
}

#[derive(Clone)]
pub struct Expansion {
    pub derivation: Derivation,
    /// The outermost of the lemmas that it cites.
    pub citations: Vec<(Derivation, Citation)>,
}

#[derive(Clone)]
pub enum Parameter {
    /// `is_used` if the statement mentions it, which it does not a context such as Γ.
    Variable {
        variable: Variable,
        is_implicit: bool,
        is_used: bool,
    },
    Hypothesis(Variable, Pattern),
}

pub enum Body {
    Rule(Rule),
    /// PLFA proves it by induction on the derivation, and so does the engine.
    UpEnv,
    Proof(ProofTerm),
    /// `auto` asked for it, and this was the answer.
    Found(Box<Answer>),
}

pub enum ProofTerm {
    Hole,
    /// The first subterm that does not prove its goal.
    Fault,
    Hypothesis(Variable),
    Use(Use),
}

pub struct Use {
    pub lemma: Rc<Lemma>,
    /// What each variable of the lemma's statement is here.
    pub instance: Vec<(Variable, Pattern)>,
    pub premises: Vec<ProofTerm>,
    pub span: Span,
}

impl Lemma {
    /// One with no parameters, whose proof is still to come.
    pub fn stating(name: &str, statement: String) -> Self {
        Self {
            name: name.into(),
            statement,
            parameters: Vec::new(),
            conclusion: None,
            body: Body::Proof(ProofTerm::Hole),
            is_local: false,
            derivation: None,
            as_rule: None,
            expansions: Default::default(),
        }
    }

    /// Its derivation, if that does not have to be written out first.
    pub fn printed(&self) -> Option<&Derivation> {
        let (derivation, _) = self.derivation.as_ref()?;
        (matches!(self.body, Body::Found(_)) || !derivation.is_general()).then_some(derivation)
    }

    /// What a use cites in place of its proof, with the parameter that proves each hypothesis.
    pub fn theorem(&self) -> Option<(&Derivation, &[Variable])> {
        match (&self.as_rule, &self.derivation) {
            (Some(rule), _) => Some((&rule.theorem, &rule.parameters)),
            (_, Some((derivation, _))) if self.printed().is_none() => Some((derivation, &[])),
            _ => None,
        }
    }

    pub fn has_value_variable(&self, variable: Variable) -> bool {
        self.hypotheses()
            .map(|(_, claim)| claim)
            .chain(&self.conclusion)
            .any(|claim| claim.has_as_value(variable))
    }

    pub fn hypotheses(&self) -> impl Iterator<Item = (Variable, &Pattern)> {
        self.parameters.iter().filter_map(|parameter| {
            if let Parameter::Hypothesis(name, claim) = parameter { Some((*name, claim)) } else { None }
        })
    }
}

impl ProofTerm {
    pub fn has_fault(&self) -> bool {
        match self {
            Self::Use(used) => used.premises.iter().any(|premise| deep(|| premise.has_fault())),
            other => matches!(other, Self::Fault),
        }
    }
}

impl Drop for Use {
    fn drop(&mut self) {
        deep(|| self.premises.clear());
    }
}

impl Drop for Lemma {
    fn drop(&mut self) {
        deep(|| self.body = Body::UpEnv);
    }
}
