//! The gate between a search and a verdict.
//!
//! The kernel proves *some* claim. [`Ruling::on`] compares that claim with the question, and is the
//! only way to make a [`Ruling`] or a [`Headline`], so nothing else can say `holds`.

use super::{Prose, say};
use crate::kernel::refutation::corollaries::as_values;
use crate::kernel::{Derivation, Refusal, Rule, closures};
use crate::syntax::{
    Chain, Claim, Conversion, Env, Filling, Form, Instance, Model, Question, Sort, Term, Type, Value,
    Variable,
};

/// Whether a judgement is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// It is proved.
    Holds,
    /// Every possibility is ruled out.
    Fails,
    /// Neither, most often because the fuel ran out.
    Unknown,
}

/// What a verdict rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Basis {
    /// The kernel has checked all of the reason.
    Kernel,
    /// Some of it is the search engine's word.
    Engine,
}

/// What a search came back with.
#[derive(Clone)]
pub enum Evidence {
    Derived(Derivation),
    /// A derivation with intersection types, and the one with tables that it was made from.
    Translated {
        typing: Derivation,
        run: Derivation,
    },
    /// For a derived rule: the question follows from these hypotheses.
    Assuming {
        hypotheses: Vec<Question>,
        proof: Derivation,
    },
    /// A reason for `≃` that the kernel cannot check.
    Trusted,
    /// The engine has ruled out every derivation.
    Refuted,
    /// The kernel's refutation.
    Disproved(Derivation),
    /// For `¬ J`: the verdict on J.
    Negated(Box<Ruling>),
    /// Against `≃`: the derivation of a value that just one side has, if the kernel has not checked the other half.
    Witness(Derivation),
    /// Against `≅`: the derivation that one side ends in a context where the other does not, likewise.
    Separated(Derivation),
    /// Against a chain: the verdict on one of its links.
    Link(Box<Ruling>),
    /// Against a static type: a term, and the part of it that is to blame.
    IllTyped {
        whole: Term,
        part: Term,
    },
    /// Against `∀`: a value for each variable, and the verdict on the claim there.
    Counterexample {
        point: Vec<(Variable, Value)>,
        instance: Box<Ruling>,
    },
    OutOfFuel,
    /// Neither way, and not just for want of fuel.
    Unsettled,
}

/// A verdict, with the whole question that it is about.
#[derive(Clone)]
pub struct Ruling {
    /// If it holds, each `?` is filled.
    question: Question,
    model: Model,
    evidence: Evidence,
    /// What the question has in the place of the holes that it was asked with.
    filling: Filling,
}

/// The line that announces a ruling.
#[derive(Clone)]
pub struct Headline {
    verdict: Verdict,
    prose: Prose,
}

impl Ruling {
    pub fn on(asked: &Question, model: Model, evidence: Evidence) -> Result<Self, Refusal> {
        let asked = asked.in_model(model);
        let question = match &evidence {
            Evidence::Derived(proof) if let Form::Chain(chain) = &asked.form => {
                proves_each_link(proof, chain, model).then_some(asked)
            }
            Evidence::Link(link) => is_failed_link(link, &asked, model).then_some(asked),
            Evidence::Derived(proof) | Evidence::Translated { typing: proof, .. } => {
                let proved = Question::from(proof.claim());
                let is_whole = proof.hypotheses().is_empty() && !proved.has_holes();
                (is_whole && is_of(proof.claim(), model) && answers(&proved, &asked)).then_some(proved)
            }
            Evidence::Assuming { hypotheses, proof } => {
                let says = |claim: &Claim, stated| is_of(claim, model) && answers(&claim.into(), stated);
                let is_stated = |assumed| hypotheses.iter().any(|stated| says(assumed, stated));
                (says(proof.claim(), &asked) && proof.hypotheses().iter().all(is_stated)).then_some(asked)
            }
            Evidence::Disproved(refutation) => refutes(refutation, &asked, model).then_some(asked),
            Evidence::Negated(inner) => {
                let is_denied = matches!(&asked.form, Form::Not(denied) if answers(&inner.question, &denied.filled(&inner.filling)));
                (is_denied && inner.model == model).then(|| inner.question.clone().negated())
            }
            Evidence::Witness(has) => {
                let is_a_side = |(_, term): (_, &Term)| matches!(&asked.form, Form::Equal(m, n) if term == m || term == n);
                (has.claim().subject().is_some_and(is_a_side) && is_of(has.claim(), model)).then_some(asked)
            }
            Evidence::Trusted => {
                matches!(asked.form, Form::Equal(..) | Form::Chain(_) | Form::Interchangeable(..))
                    .then_some(asked)
            }
            Evidence::Counterexample { point, instance } => (instance.verdict() == Verdict::Fails
                && is_instance(instance, point, &asked, model))
            .then_some(asked),
            _ => Some(asked),
        };
        let question = question.ok_or(Refusal("it is a proof of another claim"))?;
        Ok(Self { question, model, evidence, filling: Filling::default() })
    }

    /// A question with holes holds if it does once they are filled.
    pub fn filling(mut self, asked: &Question, mut filling: Filling) -> Result<Self, Refusal> {
        filling.values.append(&mut self.filling.values);
        let is_answered = self.verdict() == Verdict::Holds
            && answers(&self.question, &asked.in_model(self.model).filled(&filling));
        if is_answered {
            Ok(Self { filling, ..self })
        } else {
            Err(Refusal("it is a proof of another claim"))
        }
    }

    pub fn unknown(asked: &Question, model: Model) -> Self {
        Self {
            question: asked.in_model(model),
            model,
            evidence: Evidence::Unsettled,
            filling: Filling::default(),
        }
    }

    pub fn out_of_fuel(asked: &Question, model: Model) -> Self {
        Self { evidence: Evidence::OutOfFuel, ..Self::unknown(asked, model) }
    }

    pub fn verdict(&self) -> Verdict {
        match self.evidence {
            Evidence::Negated(ref inner) => match inner.verdict() {
                Verdict::Holds => Verdict::Fails,
                Verdict::Fails => Verdict::Holds,
                Verdict::Unknown => Verdict::Unknown,
            },
            Evidence::Derived(_)
            | Evidence::Translated { .. }
            | Evidence::Assuming { .. }
            | Evidence::Trusted => Verdict::Holds,
            Evidence::Refuted
            | Evidence::Disproved(_)
            | Evidence::Counterexample { .. }
            | Evidence::Witness(_)
            | Evidence::Link(_)
            | Evidence::Separated(_)
            | Evidence::IllTyped { .. } => Verdict::Fails,
            Evidence::OutOfFuel | Evidence::Unsettled => Verdict::Unknown,
        }
    }

    /// What the verdict rests on, unless it is `unknown`.
    pub fn basis(&self) -> Option<Basis> {
        match &self.evidence {
            Evidence::Negated(inner)
            | Evidence::Link(inner)
            | Evidence::Counterexample { instance: inner, .. } => inner.basis(),
            Evidence::OutOfFuel | Evidence::Unsettled => None,
            Evidence::Derived(_)
            | Evidence::Translated { .. }
            | Evidence::Assuming { .. }
            | Evidence::Disproved(_) => Some(Basis::Kernel),
            _ => Some(Basis::Engine),
        }
    }

    /// The kernel's refutation of J, or of its counterexample, whether the question is J or `¬ J`.
    pub fn refutation(&self) -> Option<&Derivation> {
        match &self.evidence {
            Evidence::Negated(inner)
            | Evidence::Link(inner)
            | Evidence::Counterexample { instance: inner, .. } => inner.refutation(),
            Evidence::Disproved(refutation) => Some(refutation),
            _ => None,
        }
    }

    pub fn question(&self) -> &Question {
        &self.question
    }

    /// What a derived rule assumes. The verdict is on the question given these.
    pub fn hypotheses(&self) -> &[Question] {
        if let Evidence::Assuming { hypotheses, .. } = &self.evidence { hypotheses } else { &[] }
    }

    pub fn evidence(&self) -> &Evidence {
        &self.evidence
    }

    /// The derivation of the question.
    pub fn derivation(&self) -> Option<&Derivation> {
        match &self.evidence {
            Evidence::Derived(proof) | Evidence::Translated { typing: proof, .. } => Some(proof),
            _ => None,
        }
    }

    /// In cbv, the derivation by the paper's Figure 2, from which every view is made.
    pub fn run(&self) -> Option<&Derivation> {
        match &self.evidence {
            Evidence::Derived(run) | Evidence::Translated { run, .. } => {
                matches!(run.claim(), Claim::Evaluates(claim) if claim.model == Model::Cbv).then_some(run)
            }
            _ => None,
        }
    }

    pub fn witness(&self) -> Option<&Derivation> {
        match &self.evidence {
            Evidence::Witness(witness) => Some(witness),
            Evidence::Disproved(both) if both.rule() == Rule::Witness => both.premises().first(),
            Evidence::Link(link) => link.witness(),
            _ => None,
        }
    }

    /// The derivation that goes with the verdict: of the question, or of what refutes it.
    pub fn exhibit(&self) -> Option<&Derivation> {
        match &self.evidence {
            Evidence::Separated(ending) => Some(ending),
            Evidence::Disproved(both) if both.rule() == Rule::Context => both.premises().first(),
            Evidence::Negated(inner) => inner.refutation().or(inner.derivation()),
            _ => self.derivation().or(self.witness()),
        }
    }

    /// The model that answered, in the sources' words. The same claim may have another verdict in another.
    pub fn model_in_words(&self) -> &'static str {
        match (self.model, &self.question.body().form) {
            (Model::Filter, Form::Equal(..) | Form::Chain(_) | Form::Interchangeable(..)) => {
                "by name in the filter model"
            }
            (Model::Filter, _) => "in the filter model",
            (Model::Cbv, _) => "by value",
            (Model::SystemF, _) => "in System F",
            (Model::Refs, _) => "by value with references",
        }
    }

    /// The verdict, the whole question and the model.
    pub fn headline(&self) -> Headline {
        self.headline_in_words(say!("{}, {}{}", &self.question, self.model_in_words(), self.ranges()))
    }

    /// What the variables of a `∀` were taken for: `, where n is a natural number`.
    pub fn ranges(&self) -> Prose {
        let Form::ForAll(all) = &self.question.affirmed().form else { return Prose::default() };
        let of_kind = |is_number: bool, one: &str, several: &str| {
            let own = all.variables.iter().filter(|variable| (variable.sort == Sort::Natural) == is_number);
            let names: Vec<Value> = own.map(|variable| variable.value()).collect();
            (!names.is_empty())
                .then(|| say!("{} {}", Prose::list(&names), if names.len() == 1 { one } else { several }))
        };
        let kinds = [
            of_kind(true, "is a natural number", "are natural numbers"),
            of_kind(false, "is any value", "are any values"),
        ];
        say!(", where {}", Prose::list(kinds.into_iter().flatten()))
    }

    /// The verdict in other words, for an answer that shows the claim in another way.
    pub fn headline_in_words(&self, prose: Prose) -> Headline {
        let is_trusted = self.verdict() == Verdict::Holds && self.basis() == Some(Basis::Engine);
        Headline {
            verdict: self.verdict(),
            prose: if is_trusted { say!("{}, on the engine's word", prose) } else { prose },
        }
    }
}

impl Headline {
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    pub fn prose(&self) -> &Prose {
        &self.prose
    }
}

impl Verdict {
    /// `holds`, `fails` or `unknown`.
    pub fn word(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Fails => "fails",
            Self::Unknown => "unknown",
        }
    }
}

/// Whether what was proved is what was asked, up to the names of bound variables and with each `?` filled.
fn answers(proved: &Question, asked: &Question) -> bool {
    use Form::*;
    fn fills<T>(proved: &Option<T>, asked: &Option<T>, same: impl Fn(&T, &T) -> bool) -> bool {
        asked.as_ref().is_none_or(|asked| proved.as_ref().is_some_and(|proved| same(proved, asked)))
    }
    let same = |m: &Term, n: &Term| m == n || m.alpha_eq(n);
    proved.env == asked.env
        && match (&proved.form, &asked.form) {
            (Denotes(m, v), Denotes(n, w)) => same(m, n) && fills(v, w, PartialEq::eq),
            (
                Evaluates { term: m, value: v, before, after },
                Evaluates { term: n, value: w, before: first, after: last },
            ) => {
                same(m, n)
                    && fills(v, w, PartialEq::eq)
                    && before == first
                    && fills(after, last, PartialEq::eq)
            }
            (Typed(m, a), Typed(n, b)) => same(m, n) && fills(a, b, Type::alpha_eq),
            (InType(v, a), InType(w, b)) => v == w && a.alpha_eq(b),
            (Equal(m, n), Equal(left, right)) | (Interchangeable(m, n), Interchangeable(left, right)) => {
                same(m, left) && same(n, right)
            }
            (Reduces(m, own, n), Reduces(left, reach, right)) => {
                own == reach && same(m, left) && same(n, right)
            }
            (Converges(m, v), Converges(n, w)) => same(m, n) && fills(v, w, Value::is_same_result),
            (ForAll(these), ForAll(those)) => {
                these.variables == those.variables
                    && these.bounds == those.bounds
                    && answers(&these.body, &those.body)
            }
            (proved, asked) => proved == asked,
        }
}

/// A `?` is refuted by showing that the term has no value.
fn refutes(refutation: &Derivation, asked: &Question, model: Model) -> bool {
    let has_hole = matches!(asked.form, Form::Evaluates { value: None, .. } | Form::Typed(_, None));
    let says_so = match (refutation.claim(), asked.subject()) {
        (Claim::Not(denied), _) => is_of(denied, model) && Question::from(denied.as_ref()) == *asked,
        (endless, Some(term)) if let Form::Converges(_, None) = asked.form => {
            closures::closed(&asked.env, term)
                .is_some_and(|run| *endless == Claim::NoValue(model, Env::EMPTY, run))
        }
        (endless, Some(term)) => {
            let env = as_values(&asked.env, &mut Conversion::default());
            let is_static = model != Model::Cbv && matches!(asked.form, Form::Typed(..));
            has_hole && !is_static && *endless == Claim::NoValue(model, env, term.clone())
        }
        _ => false,
    };
    says_so && refutation.hypotheses().is_empty()
}

fn proves_each_link(proof: &Derivation, chain: &Chain, model: Model) -> bool {
    let links = chain.links().map(|(m, _, n)| Claim::Equal(model, m.clone(), n.clone()));
    proof.rule() == Rule::Transitive
        && proof.hypotheses().is_empty()
        && proof.premises().iter().map(|link| link.claim().clone()).eq(links)
}

fn is_failed_link(link: &Ruling, asked: &Question, model: Model) -> bool {
    let Form::Chain(chain) = &asked.form else { return false };
    link.verdict() == Verdict::Fails
        && link.model == model
        && chain.links().any(|(m, _, n)| link.question == Question::equal(m, n))
}

/// Whether a ruling is on what a claim with variables says at a point that meets its bounds.
fn is_instance(ruling: &Ruling, point: &[(Variable, Value)], asked: &Question, model: Model) -> bool {
    let all = match asked.claim(model) {
        Some(Claim::ForAll(all)) => crate::syntax::ForAll::clone(&all),
        Some(body) => crate::syntax::ForAll { variables: Vec::new(), bounds: Vec::new(), body },
        None => return false,
    };
    Instance::new(point.iter().cloned()).and_then(|mut instance| instance.inside(&all).ok()).is_some_and(
        |own| {
            own.bounds.iter().all(|(small, large)| small.is_at_most(large) == Some(true))
                && ruling.model == model
                && ruling.question.claim(model) == Some(own.body)
        },
    )
}

/// The same words are another claim in another model.
fn is_of(claim: &Claim, model: Model) -> bool {
    match claim {
        Claim::Denotes(..) => model == Model::Filter,
        Claim::Evaluates(claim) => claim.model == model,
        Claim::NoValue(own, ..)
        | Claim::Equal(own, ..)
        | Claim::Interchangeable(own, ..)
        | Claim::Reduces(own, ..) => *own == model,
        Claim::Typed(..) | Claim::Subtype(..) | Claim::Converges(..) | Claim::Related(..) => {
            model == Model::Cbv
        }
        Claim::WellTyped(..) => model.has_wrong(),
        Claim::InType(..) => model == Model::SystemF,
        Claim::ForAll(all) => is_of(&all.body, model),
        Claim::Not(denied) => is_of(denied, model),
        Claim::AtMost(..) => model == Model::Filter,
        // The values say which order is meant.
        Claim::Below(..) | Claim::Member(..) | Claim::Subset(..) => true,
    }
}
