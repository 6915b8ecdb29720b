//! The gate between a search and a verdict.
//!
//! The kernel proves *some* claim. [`Ruling::on`] compares that claim with the question, and is the
//! only way to make a [`Ruling`] or a [`Headline`], so nothing else can say `holds`.

use super::{Prose, say};
use crate::kernel::{Derivation, Refusal};
use crate::syntax::{Claim, Form, Instance, Model, Question, Sort, Term, Type, Value, Variable};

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
    /// Every derivation is ruled out.
    Refuted,
    /// Against `≃`: the derivation of a value that just one side has.
    Witness(Derivation),
    /// Against `≅`: the derivation that one side ends in a context where the other does not.
    Separated(Derivation),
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
            Evidence::Derived(proof) | Evidence::Translated { typing: proof, .. } => {
                let proved = Question::from(proof.claim());
                (proof.hypotheses().is_empty() && is_of(proof.claim(), model) && answers(&proved, &asked))
                    .then_some(proved)
            }
            Evidence::Assuming { hypotheses, proof } => {
                let says = |claim: &Claim, stated| is_of(claim, model) && answers(&claim.into(), stated);
                let is_stated = |assumed| hypotheses.iter().any(|stated| says(assumed, stated));
                (says(proof.claim(), &asked) && proof.hypotheses().iter().all(is_stated)).then_some(asked)
            }
            Evidence::Trusted => {
                matches!(asked.form, Form::Equal(..) | Form::Interchangeable(..)).then_some(asked)
            }
            Evidence::Counterexample { point, instance } => (instance.verdict() == Verdict::Fails
                && is_instance(instance, point, &asked, model))
            .then_some(asked),
            _ => Some(asked),
        };
        Ok(Self { question: question.ok_or(Refusal("it is a proof of another claim"))?, model, evidence })
    }

    pub fn unknown(asked: &Question, model: Model) -> Self {
        Self { question: asked.in_model(model), model, evidence: Evidence::Unsettled }
    }

    pub fn out_of_fuel(asked: &Question, model: Model) -> Self {
        Self { evidence: Evidence::OutOfFuel, ..Self::unknown(asked, model) }
    }

    pub fn verdict(&self) -> Verdict {
        match self.evidence {
            Evidence::Derived(_)
            | Evidence::Translated { .. }
            | Evidence::Assuming { .. }
            | Evidence::Trusted => Verdict::Holds,
            Evidence::Refuted
            | Evidence::Counterexample { .. }
            | Evidence::Witness(_)
            | Evidence::Separated(_)
            | Evidence::IllTyped { .. } => Verdict::Fails,
            Evidence::OutOfFuel | Evidence::Unsettled => Verdict::Unknown,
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
        if let Evidence::Witness(witness) = &self.evidence { Some(witness) } else { None }
    }

    /// The derivation that goes with the verdict: of the question, or of what refutes it.
    pub fn exhibit(&self) -> Option<&Derivation> {
        if let Evidence::Separated(ending) = &self.evidence {
            Some(ending)
        } else {
            self.derivation().or(self.witness())
        }
    }

    /// The model that answered, in the sources' words. The same claim may have another verdict in another.
    pub fn model_in_words(&self) -> &'static str {
        match (self.model, &self.question.body().form) {
            (Model::Filter, Form::Equal(..) | Form::Interchangeable(..)) => "by name in the filter model",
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
        let Form::ForAll(all) = &self.question.form else { return Prose::default() };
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
        Headline { verdict: self.verdict(), prose }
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
        Claim::Typed(..) | Claim::Subtype(..) | Claim::Converges(..) => model == Model::Cbv,
        Claim::WellTyped(..) => model.has_wrong(),
        Claim::InType(..) => model == Model::SystemF,
        Claim::ForAll(all) => is_of(&all.body, model),
        // The values say which order is meant.
        Claim::Below(..) | Claim::Member(..) | Claim::Subset(..) => true,
    }
}
