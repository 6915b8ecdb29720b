//! Exercises in building a derivation.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::marks::Marks;
use super::outcome::{Judged, Standing, ask, run};
use super::statement::{Exercise, Kind};
use crate::answer::{Answer, Block, Content, Error, Prose, say};
use crate::engine::filter::order::Order;
use crate::kernel::Derivation;
use crate::lesson::phrase::{ANSWER, Phrase, name_answer};
use crate::proof::lemma::chapter;
use crate::proof::names;
use crate::proof::prove::{self, Prospect, citing};
use crate::proof::state::goals::{GoalId, Proof};
use crate::reader::scan::{self, Statement};
use crate::session::definitions::{Definition, with_uses};
use crate::session::{Call, Session};
use crate::syntax::{Claim, Value};

impl Exercise {
    /// Whether this is an exercise in proving just this claim.
    pub fn asks_for(&self, claim: &Claim, lesson: &Session) -> bool {
        self.opened(claim.affirmed().value(), lesson).0.proof_goal() == Some(claim)
    }

    /// Whether the student finds the value first.
    pub fn asks_for_value(&self) -> bool {
        matches!(self.kind, Kind::Proof { value: Some(_), .. })
    }

    /// The lesson's session with the proof open, and what that says.
    fn opened(&self, found: Option<&Value>, lesson: &Session) -> (Session, Answer) {
        let mut session = lesson.clone();
        let Kind::Proof { claim, .. } = &self.kind else { return (session, Answer::default()) };
        if let Some(value) = found.filter(|_| self.asks_for_value()) {
            name_answer(&mut session, Phrase::Value(value.clone()));
        }
        let mut answer = ask(&mut session, prove::prove, claim);
        for labels in session.proof.iter_mut().map(|proof| &mut proof.labels).chain([&mut answer.labels]) {
            labels.values.retain(|_, label| label != ANSWER);
        }
        (session, answer)
    }

    /// Judges this exercise's proof after a step, whose answer is given. If it is not enough, the answer says why.
    pub fn judge_proof(
        &self,
        proof: &Proof,
        mut answer: Answer,
        lesson: &Session,
        student: &Session,
    ) -> Judged {
        let is_unwanted = |(wanted, value)| !self.accepts(value, wanted, lesson);
        let barred = if self.wanted().zip(proof.conclusion().affirmed().value()).is_some_and(is_unwanted) {
            Some("this is not a value that the exercise asks for.".into())
        } else {
            self.bar(proof.sources(), lesson)
                .or_else(|| cites_auto(proof, lesson))
                .or_else(|| self.begs_the_question(proof, lesson, student))
                .or_else(|| self.cites_the_theorem(proof, lesson))
        };
        let finished = match &answer.content {
            Content::FinishedProof { ruling, .. } => ruling.derivation().or(ruling.refutation()),
            _ => None,
        };
        let Some(nodes) = finished.map(|derivation| derivation.nodes(true)) else {
            let Some(refusal) = barred else {
                return Judged {
                    part_marks: self.marks_so_far(proof, lesson),
                    ..Judged::new(Standing::Begun, answer)
                };
            };
            answer.blocks.push(Block::Warning(say!("{} `:undo` takes a step back.", refusal.clone())));
            return Judged {
                refusal: Some(say!("That earns no credit: {}", refusal)),
                ..Judged::new(Standing::Wrong, answer)
            };
        };
        let unused = self.uses.iter().find(|rule| nodes.iter().all(|node| node.rule().name() != *rule));
        let lack: Prose = match (barred, unused) {
            (Some(refusal), _) => say!("That earns no credit: {}", refusal),
            (_, Some(rule)) => say!("The exercise asks for a tree with {} in it.", rule.as_str()),
            _ if proof.used_auto() => "The exercise is to do it without `:auto`.".into(),
            _ => return Judged::right(answer),
        };
        answer.blocks.push(Block::Note(say!("{} `:answer` starts it again.", lack.clone())));
        Judged { refusal: Some(lack), ..Judged::new(Standing::Wrong, answer) }
    }

    /// The refusal of a proof that cites the chapter's or the lesson's lemma for its whole claim, under any name.
    fn begs_the_question(&self, proof: &Proof, lesson: &Session, student: &Session) -> Option<Prose> {
        let nodes: FxHashSet<&Derivation> = proof.given().flat_map(|given| given.nodes(true)).collect();
        if self.may_cite_claim || nodes.is_empty() {
            return None;
        }
        // A closed answer has its own copy of each of the lesson's definitions that it uses.
        let is_lessons = |definition: &&Rc<Definition>| {
            lesson.definitions.own().any(|own| own.source == definition.source)
        };
        let defined =
            with_uses(student.definitions.own().chain(student.definitions.provided())).filter(is_lessons);
        let chapter = chapter();
        let mut given = chapter.values().chain(defined.filter_map(|definition| definition.lemma()));
        let is_claim =
            |node: &Derivation| nodes.contains(node) && says_all_of(node.claim(), proof.conclusion(), lesson);
        let cited =
            given.find(|lemma| lemma.expansions.borrow().values().any(|used| is_claim(&used.derivation)))?;
        Some(say!("it cites {}, which is the claim to be proved.", Prose::code(&cited.name)))
    }

    /// The same for a lemma that was cited by its name alone, or that lies behind one.
    fn cites_the_theorem(&self, proof: &Proof, lesson: &Session) -> Option<Prose> {
        let kept = names::kept(proof);
        let is_claim = |own: &&Rc<Definition>| {
            let theorem = Vec::from_iter(citing::theorem(own).cloned());
            !theorem.is_empty()
                && proof.cases().iter().all(|case| citing::closes(lesson, &theorem, case, proof.model))
        };
        let cited =
            with_uses(&kept).filter(|own| !self.may_cite_claim && is_given(own, lesson)).find(is_claim)?;
        Some(say!("it cites {}, which is the claim to be proved.", Prose::code(cited.name.as_str())))
    }

    /// An unfinished proof earns `partial` if its open goals are all true, and each says less than the claim.
    fn marks_so_far(&self, proof: &Proof, lesson: &Session) -> Marks {
        let is_progress = |goal: &GoalId| {
            let (claim, nowhere) = (proof.claim(*goal), Statement::EMPTY);
            !proof.cases().iter().any(|case| says_all_of(claim, case, lesson))
                && matches!(
                    prove::examine(lesson, proof, *goal, &Call::from(&nowhere, 0)),
                    Ok(Prospect::Proved(_))
                )
        };
        let has_earned = self.partial > Marks::default()
            && !proof.used_auto()
            && proof.open_goals().iter().all(is_progress);
        if has_earned { self.partial } else { Marks::default() }
    }

    /// Opens the proof, and takes any steps that are given, with `;` between them.
    pub(super) fn prove(
        &self,
        found: Option<&Value>,
        steps: &str,
        lesson: &Session,
        scope: &Session,
    ) -> Judged {
        let (mut session, mut answer) = self.opened(found, lesson);
        (session.definitions, session.finished_proof) = (scope.definitions.clone(), None);
        for (number, step) in (1_usize..).zip(steps.split(';').map(str::trim).filter(|step| !step.is_empty()))
        {
            let refused =
                |reason: Prose| Error::new(say!("at step {}, {}: {}", number, Prose::code(step), reason));
            if session.proof.is_none() {
                return refused("the proof is already finished".into()).into();
            } else if !is_step(step) {
                return refused("that is no step of a proof".into()).into();
            }
            let taken = run(&mut session, step);
            match &taken.error {
                Some(error) => {
                    return Judged::new(
                        Standing::Wrong,
                        Answer { error: Some(refused(error.message.clone())), ..taken },
                    );
                }
                None if matches!(
                    taken.content,
                    Content::OpenProof { .. } | Content::FinishedProof { .. }
                ) =>
                {
                    answer = taken
                }
                None => {}
            }
        }
        match session.proof.as_ref().or(session.finished_proof.as_ref()) {
            Some(proof) => {
                Judged { proof: session.proof.clone(), ..self.judge_proof(proof, answer, lesson, scope) }
            }
            None => Judged::new(Standing::Wrong, answer),
        }
    }
}

/// Whether a definition is the prelude's or the lesson's, or a closed answer's copy of one.
fn is_given(definition: &Definition, lesson: &Session) -> bool {
    definition.is_prelude || lesson.definitions.own().any(|own| own.source == definition.source)
}

/// The refusal of a proof that rests on a lemma of the student's own that `auto` proved.
fn cites_auto(proof: &Proof, lesson: &Session) -> Option<Prose> {
    let kept = names::kept(proof);
    let behind = with_uses(&kept).filter(|own| !own.is_prelude).map(|own| &own.source);
    let is_found = |source: &&String| {
        let equation = source.rsplit_once('=').is_some_and(|(_, proof)| proof.trim() == "auto");
        equation && lesson.definitions.own().all(|own| own.source != **source)
    };
    let name = proof.sources().chain(behind).find(is_found)?.split_whitespace().next()?;
    Some(say!("it rests on {}, which `auto` proved.", Prose::code(name)))
}

/// Whether one claim gives another at once.
fn says_all_of(claim: &Claim, other: &Claim, lesson: &Session) -> bool {
    let is_below = |v, w| Order::default().below(v, w, &mut lesson.fuel()).unwrap_or(false);
    match (claim, other) {
        (Claim::Denotes(env, m, v), Claim::Denotes(same, n, w)) => {
            env == same && m.alpha_eq(n) && is_below(w, v)
        }
        (Claim::Below(a, b), Claim::Below(v, w)) => {
            is_below(v, a) && is_below(b, w) && is_below(a, v) && is_below(w, b)
        }
        (Claim::Not(denied), Claim::Not(other)) => says_all_of(other, denied, lesson),
        _ => claim == other,
    }
}

/// No other command may run, since it could change the fuel or the goal.
fn is_step(step: &str) -> bool {
    scan::statements(step).all(|statement| match statement.command() {
        Some(("set", end)) => statement.code[end..].trim_start().starts_with("order "),
        Some((name, _)) => matches!(name, "undo" | "auto" | "goal"),
        None => true,
    })
}
