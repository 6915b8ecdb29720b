//! Puts a checked proof term through the kernel.
//!
//! For a verdict, a derived rule is cited as a theorem. It is written out only where a tree of the printed rules is
//! wanted: to draw it, to export it, or to go on with it by hand.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::checker::Rejection;
use super::signature::Signature;
use crate::answer::{Citation, Error, Evidence, Labels, Ruling};
use crate::engine::carry::{fitted, in_larger_environment};
use crate::engine::induction::unroll::unroll;
use crate::engine::{Fuel, LOST, Search, Stop};
use crate::kernel::{Derivation, Rule, admissible, induction, theorem};
use crate::proof::by_name;
use crate::proof::state::goals::Partial;
use crate::proof::state::lemma::{Body, DerivedRule, Expansion, Lemma, ProofTerm, Use};
use crate::proof::state::patterns::{Pattern, Variable};
use crate::syntax::limits::{Limit, PROOF_DEPTH};
use crate::syntax::{self, Claim, Model, Question, Value, deep};

pub struct Builder<'a> {
    fuel: &'a mut Fuel,
    pub citations: FxHashMap<Derivation, Citation>,
    /// The goal of the first subterm at fault.
    pub fault: Option<Claim>,
    /// The tree is only to be looked at, so a value in it may be still to be worked out.
    pub is_sketch: bool,
    /// The step whose goal was left open, because nothing says what its middle value is.
    pub unsettled: Option<Rule>,
    pub has_assumed: bool,
    /// A derived rule is cited, and not written out. The proof must then have no hole.
    pub cites_theorems: bool,
    /// With this, a hypothesis of the lemma itself is assumed in the kernel, and noted here.
    assumed: Option<FxHashMap<Claim, Variable>>,
    /// The citations, innermost first.
    noted: Vec<(Derivation, Citation)>,
    depth: usize,
}

/// In a lemma that was expanded before, this many citations keep their names.
const MOST_CITATIONS: usize = 32;

/// What a lemma's variables and hypotheses stand for at one use.
#[derive(Clone, Default)]
struct Frame<'p> {
    values: FxHashMap<Variable, Value>,
    proofs: FxHashMap<Variable, Rc<Argument<'p>>>,
}

struct Argument<'p> {
    proof: &'p ProofTerm,
    frame: Rc<Frame<'p>>,
    built: RefCell<Option<Derivation>>,
}

type Built = Result<Partial, Rejection>;

/// Proves a derived rule once, from its hypotheses. Its proof must have no hole.
pub fn derived_rule(
    stated: &Signature,
    proof: &ProofTerm,
    labels: Labels,
    fuel: &mut Fuel,
) -> Result<DerivedRule, Rejection> {
    let mut builder =
        Builder { cites_theorems: true, assumed: Some(FxHashMap::default()), ..Builder::new(fuel) };
    let theorem = done(&builder.build(proof, &stated.claim)?).ok_or(LOST)?.clone();
    let assumed = builder.assumed.unwrap_or_default();
    let parameters = theorem.hypotheses().iter().map(|claim| assumed.get(claim).copied());
    let parameters = parameters.collect::<Option<_>>().ok_or(LOST)?;
    let hypotheses = stated.hypotheses.iter().map(Question::from).collect();
    let evidence = Evidence::Assuming { hypotheses, proof: theorem.clone() };
    let ruling = Ruling::on(&(&stated.claim).into(), Model::Filter, evidence).ok();
    Ok(DerivedRule { ruling, labels, theorem, parameters })
}

/// A lemma's derivation by the printed rules alone, and the names for its steps.
pub fn written_out(lemma: &Lemma, fuel: &mut Fuel) -> Result<(Derivation, Labels), Rejection> {
    let (Some((cited, labels)), Body::Proof(proof)) = (&lemma.derivation, &lemma.body) else {
        return Err(LOST.into());
    };
    let mut builder = Builder::new(fuel);
    let derivation = done(&builder.build(proof, cited.claim())?).ok_or(LOST)?.clone();
    Ok((derivation, Labels { citations: Rc::new(builder.citations), ..labels.clone() }))
}

impl<'a> Builder<'a> {
    pub fn new(fuel: &'a mut Fuel) -> Self {
        Self {
            fuel,
            citations: FxHashMap::default(),
            fault: None,
            is_sketch: false,
            unsettled: None,
            has_assumed: false,
            cites_theorems: false,
            assumed: None,
            noted: Vec::new(),
            depth: 0,
        }
    }

    pub fn build(&mut self, proof: &ProofTerm, goal: &Claim) -> Built {
        self.within(proof, goal.clone(), &Rc::default())
    }

    fn within<'p>(&mut self, proof: &'p ProofTerm, goal: Claim, frame: &Rc<Frame<'p>>) -> Built {
        self.fuel.burn(20 + frame.values.len())?;
        if self.depth >= PROOF_DEPTH {
            return Err(Stop::Limit(Limit::ProofDepth).into());
        }
        self.depth += 1;
        let built = deep(|| self.subterm(proof, goal, frame));
        self.depth -= 1;
        built
    }

    fn subterm<'p>(&mut self, proof: &'p ProofTerm, goal: Claim, frame: &Rc<Frame<'p>>) -> Built {
        match proof {
            ProofTerm::Use(used) => return self.cite(used, goal, frame),
            ProofTerm::Hypothesis(name) if let Some(argument) = frame.proofs.get(name) => {
                let known = argument.built.borrow().clone().filter(|done| *done.claim() == goal);
                let built = known.map_or_else(
                    || self.within(argument.proof, goal, &argument.frame),
                    |done| Ok(Partial::Done(done)),
                )?;
                argument.built.replace(done(&built).cloned());
                return Ok(built);
            }
            ProofTerm::Hypothesis(name) if let Some(assumed) = &mut self.assumed => {
                assumed.insert(goal.clone(), *name);
                return Ok(Partial::Done(induction::assume(&goal)));
            }
            ProofTerm::Hypothesis(_) => self.has_assumed = true,
            ProofTerm::Fault => drop(self.fault.get_or_insert(goal.clone())),
            ProofTerm::Hole => {}
        }
        Ok(Partial::Open(goal))
    }

    fn cite<'p>(&mut self, used: &'p Use, goal: Claim, frame: &Rc<Frame<'p>>) -> Built {
        let lemma = &used.lemma;
        if self.cites_theorems
            && let Some(cited) = self.by_theorem(used, &goal, frame)?
        {
            return Ok(Partial::Done(cited));
        }
        let body = match &lemma.body {
            Body::Rule(rule) => return self.step(*rule, used, goal, frame),
            Body::UpEnv => return self.up_env(used, goal, frame),
            Body::Proof(body) => body,
            Body::Found(_) => return self.found(used, goal, frame),
        };
        let (mut inner, mut values) =
            (if lemma.is_local { Frame::clone(frame) } else { Frame::default() }, Vec::new());
        for (variable, meaning) in used.instance.iter().filter(|(_, meaning)| meaning.is_value()) {
            if meaning.has_metas() && !self.is_sketch {
                return Ok(Partial::Open(goal));
            }
            values.push(meaning.value(&frame.values, self.fuel)?);
            inner.values.insert(*variable, values[values.len() - 1].clone());
        }
        let key = (!lemma.is_local && used.premises.is_empty()).then(|| (goal.clone(), values));
        if let Some(known) = key.as_ref().and_then(|key| lemma.expansions.borrow().get(key).cloned()) {
            self.fuel.burn(known.citations.len())?;
            self.citations.extend(known.citations.iter().cloned());
            self.noted.extend(known.citations);
            return Ok(Partial::Done(known.derivation));
        }
        let first_noted = self.noted.len();
        let arguments: Vec<_> = used
            .premises
            .iter()
            .map(|proof| Rc::new(Argument { proof, frame: frame.clone(), built: RefCell::default() }))
            .collect();
        inner.proofs.extend(lemma.hypotheses().map(|(name, _)| name).zip(arguments.iter().cloned()));
        let built = self.within(body, goal, &Rc::new(inner))?;
        if let Some(derivation) = done(&built) {
            self.note(
                lemma,
                derivation,
                arguments.iter().filter_map(|argument| argument.built.take()).collect(),
            );
            if let Some(key) = key.filter(|_| !derivation.is_general()) {
                let citations =
                    self.noted[first_noted.max(self.noted.len().saturating_sub(MOST_CITATIONS))..].to_vec();
                lemma
                    .expansions
                    .borrow_mut()
                    .insert(key, Expansion { derivation: derivation.clone(), citations });
            }
        }
        Ok(built)
    }

    /// `None` if the lemma has no theorem for this goal.
    fn by_theorem<'p>(
        &mut self,
        used: &'p Use,
        goal: &Claim,
        frame: &Rc<Frame<'p>>,
    ) -> Result<Option<Derivation>, Rejection> {
        let Some((proved, parameters)) = used.lemma.theorem() else { return Ok(None) };
        let values = self.values(used, frame)?;
        let size: usize = proved.claim().terms().map(|term| term.size() as usize).sum();
        self.fuel.burn(size.saturating_mul(1 + size / 64))?;
        let Ok(goals) = theorem::premises_for(proved, goal, &values) else { return Ok(None) };
        let mut premises = Vec::new();
        for (parameter, goal) in parameters.iter().zip(goals) {
            let mut arguments = used.lemma.hypotheses().zip(&used.premises);
            let (_, argument) = arguments.find(|((name, _), _)| name == parameter).ok_or(LOST)?;
            premises.push(done(&self.within(argument, goal, frame)?).ok_or(LOST)?.clone());
        }
        Ok(Some(theorem::cite(proved, goal, &values, premises)?))
    }

    /// What each unknown of a lemma is at this use.
    fn values(&mut self, used: &Use, frame: &Frame) -> Search<Vec<(syntax::Variable, Value)>> {
        let mut values = Vec::new();
        for (variable, meaning) in used.instance.iter().filter(|(own, _)| used.lemma.has_value_variable(*own))
        {
            let unknown = Value::unknown(variable.name).as_variable().ok_or(LOST)?;
            values.push((unknown, meaning.value(&frame.values, self.fuel)?));
        }
        Ok(values)
    }

    /// A lemma that `auto` proved has no proof term, so its derivation is unrolled at the values here.
    fn found(&mut self, used: &Use, goal: Claim, frame: &Frame) -> Built {
        let (proof, _) = used.lemma.derivation.as_ref().ok_or(LOST)?;
        let is_open =
            |(own, meaning): &(Variable, Pattern)| used.lemma.has_value_variable(*own) && meaning.has_metas();
        if used.instance.iter().any(is_open) && !self.is_sketch {
            return Ok(Partial::Open(goal));
        }
        let mut derivation = unroll(proof, &self.values(used, frame)?, self.fuel)?;
        if let Claim::Denotes(env, term, value) = &goal {
            derivation = fitted(&derivation, (env, term, value), self.fuel)?;
        }
        self.note(&used.lemma, &derivation, Vec::new());
        // An exercise looks here, to tell whether a proof cites its own claim.
        let expansion = Expansion { derivation: derivation.clone(), citations: Vec::new() };
        used.lemma.expansions.borrow_mut().insert((goal, Vec::new()), expansion);
        Ok(Partial::Done(derivation))
    }

    fn step<'p>(&mut self, rule: Rule, used: &'p Use, goal: Claim, frame: &Rc<Frame<'p>>) -> Built {
        let middle = used
            .instance
            .iter()
            .find(|(variable, _)| variable.name.as_str() == "v")
            .map(|(_, meaning)| meaning);
        let middle = middle.filter(|_| matches!(rule, Rule::MapElim | Rule::Sub | Rule::Trans));
        if middle.is_some_and(|middle| middle.has_metas()) && !self.is_sketch {
            self.unsettled.get_or_insert(rule);
            return Ok(Partial::Open(goal));
        }
        let middle = middle.map(|middle| middle.value(&frame.values, self.fuel)).transpose()?;
        let (goals, assemble) = by_name::apply(rule, middle.as_slice(), &goal).map_err(Error::new)?;
        let premises = used
            .premises
            .iter()
            .zip(goals)
            .map(|(proof, goal)| self.within(proof, goal, frame))
            .collect::<Result<Vec<_>, _>>()?;
        Ok(match premises.iter().map(|premise| done(premise).cloned()).collect() {
            Some(derivations) => Partial::Done(assemble(derivations)?),
            None => Partial::Step(goal, rule, assemble, premises),
        })
    }

    fn up_env<'p>(&mut self, used: &'p Use, goal: Claim, frame: &Rc<Frame<'p>>) -> Built {
        let smaller = used.instance.iter().find(|(variable, _)| variable.name.as_str() == "u₁");
        let (Claim::Denotes(env, term, value), Some((_, smaller)), [first, second]) =
            (&goal, smaller, &used.premises[..])
        else {
            return Ok(Partial::Open(goal));
        };
        let Some((rest, (x, larger))) = env.split().map(|(rest, _)| rest).zip(env.values().last()) else {
            return Ok(Partial::Open(goal));
        };
        let smaller = smaller.value(&frame.values, self.fuel)?;
        let premise = self.within(
            first,
            Claim::Denotes(rest.bind(x, smaller.clone()), term.clone(), value.clone()),
            frame,
        )?;
        let less = self.within(second, Claim::Below(smaller, larger.clone()), frame)?;
        let (Partial::Done(premise), Partial::Done(less)) = (premise, less) else {
            return Ok(Partial::Open(goal));
        };
        let derivation = if premise.is_general() || less.is_general() {
            admissible::larger_env(premise.clone(), env, vec![less.clone()])?
        } else {
            in_larger_environment(&premise, env, self.fuel)?
        };
        self.note(&used.lemma, &derivation, vec![premise, less]);
        Ok(Partial::Done(derivation))
    }

    fn note(&mut self, lemma: &Lemma, derivation: &Derivation, hypotheses: Vec<Derivation>) {
        if !hypotheses.contains(derivation) {
            let citation = Citation::Lemma(lemma.name.clone(), hypotheses);
            self.citations.insert(derivation.clone(), citation.clone());
            self.noted.push((derivation.clone(), citation));
        }
    }
}

fn done(partial: &Partial) -> Option<&Derivation> {
    if let Partial::Done(derivation) = partial { Some(derivation) } else { None }
}
