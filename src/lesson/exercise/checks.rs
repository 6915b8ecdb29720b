//! Puts a value, a term or a type through an exercise's checks.

use super::advice;
use super::marks::Marks;
use super::outcome::{Judged, Standing, run};
use super::statement::{Check, Unknowns, Wanted};
use crate::answer::{Answer, Block, Evidence, Prose, Verdict, say};
use crate::engine::filter::unknowns::unknowns_in;
use crate::judge::cbv;
use crate::lesson::phrase::{ANSWER, Phrase, name_answer};
use crate::session::Session;
use crate::syntax::{Features, Model, Value};

const MOST_REPAIRS: usize = 4;

impl Wanted {
    /// A check that is decided against the answer comes before one that is undecided.
    pub fn attempt(&self, phrase: &Phrase, lesson: &Session) -> Judged {
        let not_yet = |reason: &str| Judged::not_yet(reason, Answer::default());
        if let Some(reason) = self.triviality(phrase) {
            return not_yet(reason);
        }
        let mut session = lesson.clone();
        name_answer(&mut session, phrase.clone());
        let mut undecided = None;
        for check in &self.checks {
            let outcome = run(&mut session, &check.statement);
            match (&outcome.error, outcome.verdict()) {
                (None, _) => {}
                (Some(error), _) if session.interrupt.is_raised() => return error.clone().into(),
                (Some(_), Some(Verdict::Unknown)) => {
                    undecided.get_or_insert(Judged {
                        standing: Standing::Undecided,
                        ..refusal(check, outcome, phrase, &session)
                    });
                }
                (Some(_), _) => return refusal(check, outcome, phrase, &session),
            }
        }
        if matches!(phrase, Phrase::Term(term) if self.size.is_some_and(|most| term.size() > most)) {
            return not_yet("the term that is asked for is shorter. Is there still a step to take in yours?");
        }
        undecided.unwrap_or_else(|| Judged::right(Answer::default()))
    }

    /// What the checks that a phrase passes are worth, and whether one that is worth something was undecided.
    pub fn earned(&self, phrase: &Phrase, lesson: &Session) -> (Marks, bool) {
        let (mut session, mut passed, mut is_undecided) = (lesson.clone(), Vec::new(), false);
        name_answer(&mut session, phrase.clone());
        for check in self
            .checks
            .iter()
            .filter(|check| check.worth > Marks::default() && self.triviality(phrase).is_none())
        {
            let outcome = run(&mut session, &check.statement);
            is_undecided |= outcome.verdict() == Some(Verdict::Unknown);
            if outcome.error.is_none() {
                passed.push(check.worth);
            }
        }
        (passed.into_iter().sum(), is_undecided)
    }

    /// Why a value is refused before any check.
    fn triviality(&self, phrase: &Phrase) -> Option<&'static str> {
        let Phrase::Value(value) = phrase else { return None };
        if self.unknowns == Unknowns::None {
            (!unknowns_in([value]).is_empty())
                .then_some("give a real value, made of ⊥, ↦ and ⊔, with no letters in it.")
        } else {
            let is_bottom = value.leaves().iter().all(|leaf| leaf.is_bottom());
            is_bottom.then_some("every term has ⊥, so it says nothing. Find a value that says more.")
        }
    }

    /// Takes the engine's repair out of a refusal. It is offered only if following it leads to a right answer.
    pub fn offer_repair(&self, refusal: &mut Answer, phrase: &Phrase, lesson: &Session) {
        let repair_in = |answer: &Answer, value: &Value| {
            answer.blocks.iter().find_map(|block| match block {
                Block::Repair(repair) if repair.has == *value => Some(repair.clone()),
                _ => None,
            })
        };
        let mut next = if let Phrase::Value(value) = phrase { repair_in(refusal, value) } else { None };
        refusal.blocks.retain(|block| !matches!(block, Block::Repair(_)));
        let mut added = Vec::new();
        while let Some(repair) = next.filter(|_| added.len() < MOST_REPAIRS) {
            let (mended, judged) = (repair.mended(), self.attempt(&Phrase::Value(repair.mended()), lesson));
            added.push(repair.more);
            if judged.standing.is_right() {
                let advice = say!(
                    "Keep what you have, and add {}, which makes it {}.",
                    &Value::join_all(added),
                    &mended
                );
                return refusal.blocks.push(Block::Paragraph(advice));
            }
            next = repair_in(&judged.answer, &mended);
        }
    }
}

fn refusal(check: &Check, mut outcome: Answer, phrase: &Phrase, session: &Session) -> Judged {
    outcome.labels.values.retain(|_, label| label != ANSWER);
    outcome.labels.types.retain(|_, label| label != ANSWER);
    outcome.labels.terms.retain(|_, label| label.as_str() != ANSWER);
    let is_starved =
        matches!(outcome.content.ruling().map(|ruling| ruling.evidence()), Some(Evidence::OutOfFuel));
    let reason: Prose = match (outcome.verdict(), &check.otherwise) {
        (Some(Verdict::Unknown), _) if is_starved => {
            "a check of your answer ran out of fuel. Does it recurse for ever, on new arguments each time?"
                .into()
        }
        (Some(Verdict::Unknown), _) if matches!(phrase, Phrase::Value(value) if !unknowns_in([value]).is_empty()) =>
        {
            outcome.blocks.retain(|block| !matches!(block, Block::Paragraph(_)));
            "no one derivation serves for all values of its unknowns. Say more about them.".into()
        }
        (Some(Verdict::Unknown), _) => "a check of your answer could be neither proved nor refuted.".into(),
        (None, _) if matches!(phrase, Phrase::Type(ty) if ty.features().contains(Features::TYPED)) => {
            "that is not the kind of type asked for. An intersection type is like `(1 → 2) ∧ ⊤`.".into()
        }
        (_, None) | (None, _) if check.is_secret => "your answer does not pass a further check.".into(),
        (None, _) => say!(
            "that is not the kind of thing asked for: {}",
            outcome.error.take().map(|error| error.message).unwrap_or_default()
        ),
        (_, Some(otherwise)) => otherwise.as_str().into(),
        (Some(Verdict::Fails), None) => "your answer needs this to hold, and it fails.".into(),
        (Some(Verdict::Holds), None) => "your answer needs this to fail, and it holds.".into(),
    };
    // A check that has its own words may hold the solution, so it is not shown.
    let is_shown = check.otherwise.is_none() && !check.is_secret;
    outcome.blocks.retain(|block| is_shown && !matches!(block, Block::Note(_)));
    if let (Phrase::Term(function), Some(ruling), false) = (phrase, outcome.content.ruling(), check.is_secret)
    {
        outcome.blocks.extend(advice::wrong_input(function, ruling, session).map(Block::Paragraph));
        outcome.blocks.extend(cbv::advice_on_y(function).filter(|_| outcome.model != Some(Model::Filter)));
    }
    Judged::not_yet(reason, outcome)
}
