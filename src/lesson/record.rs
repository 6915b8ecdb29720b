//! A student's work on one lesson. Two copies are merged entry by entry, with the same result in either order.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::digest::Digest;
use super::exercise::Standing;
use super::file::Lesson;
use super::stamp::Stamp;
use super::submission::opening;
use crate::answer::Precedence;

/// For each wording of a question. Of the other kinds only the latest is kept.
const MOST_RIGHT_ANSWERS: usize = 10;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Record {
    /// The furthest page reached, from 1.
    pub page: usize,
    /// The ids of the exercises that have ever been solved.
    pub solved: BTreeSet<String>,
    /// The ids of those whose solution was shown before they were solved.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub shown: BTreeSet<String>,
    /// The file as it was when it was last opened. A built-in lesson has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub edition: Option<Edition>,
    /// The keys of the records that turned out to be about this lesson.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub adopted: BTreeSet<String>,
    /// For each exercise, latest first.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    attempts: BTreeMap<String, Vec<Kept>>,
    /// Only version 1 has these, and [`Record::merge`] turns them into attempts.
    #[serde(default, skip_serializing)]
    answers: BTreeMap<String, Undated>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Edition {
    pub opened: Stamp,
    pub path: String,
    pub title: String,
    pub questions: BTreeMap<String, Digest>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Kept {
    pub given: Stamp,
    /// The question that it was judged against.
    pub question: Digest,
    pub state: State,
    /// It was given before the question was changed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_carried_over: bool,
    /// The closed answer.
    pub script: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum State {
    Wrong,
    Unfinished,
    /// Or a written answer, which has nothing to pass.
    Right,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Undated {
    is_right: bool,
    attempt: u64,
    script: String,
}

impl State {
    pub fn of(standing: Standing) -> Self {
        match standing {
            Standing::Right(_) | Standing::Written => Self::Right,
            Standing::Begun => Self::Unfinished,
            Standing::Wrong | Standing::Undecided => Self::Wrong,
        }
    }
}

impl Kept {
    /// What follows the exercise's id.
    pub fn text(&self, id: &str) -> &str {
        self.script
            .rsplit_once(&format!(":answer {id}:"))
            .map_or("", |(_, text)| text.lines().next().unwrap_or_default().trim())
    }
}

impl Record {
    pub fn merge(&mut self, more: &Self) {
        self.page = self.page.max(more.page);
        self.solved.extend(more.solved.iter().cloned());
        self.shown.extend(more.shown.iter().cloned());
        self.adopted.extend(more.adopted.iter().cloned());
        self.edition = self.edition.take().max(more.edition.clone());
        for (id, attempts) in &more.attempts {
            attempts.iter().for_each(|kept| self.keep(id, kept.clone()));
        }
        for (id, Undated { is_right, attempt, script }) in &more.answers {
            let kept = Kept {
                given: Stamp { microseconds: *attempt, session: 0 },
                question: Digest::default(),
                state: if *is_right { State::Right } else { State::Wrong },
                is_carried_over: false,
                script: format!("{}\n{script}", opening(Precedence::Either)),
            };
            self.keep(id, kept);
        }
    }

    pub fn keep(&mut self, id: &str, kept: Kept) {
        let attempts = self.attempts.entry(id.into()).or_default();
        attempts.push(kept);
        attempts.sort_by(|a, b| b.cmp(a));
        let mut stay: Vec<Kept> = Vec::new();
        for kept in attempts.drain(..) {
            let mut later =
                stay.iter().filter(|other| other.question == kept.question && other.state == kept.state);
            let most = if kept.state == State::Right { MOST_RIGHT_ANSWERS } else { 1 };
            if later.clone().count() < most && later.all(|other| other.script != kept.script) {
                stay.push(kept);
            }
        }
        *attempts = stay;
    }

    /// To any wording of an exercise, latest first.
    pub fn attempts(&self, id: &str) -> &[Kept] {
        self.attempts.get(id).map_or(&[], Vec::as_slice)
    }

    /// The wording of an exercise that counts.
    pub fn question(&self, id: &str) -> Digest {
        self.edition.as_ref().and_then(|edition| edition.questions.get(id).copied()).unwrap_or_default()
    }

    /// The answers to that wording, latest first.
    pub fn answers(&self, id: &str) -> impl Iterator<Item = &Kept> {
        let question = self.question(id);
        self.attempts(id).iter().filter(move |kept| kept.question == question)
    }

    /// The latest right answer, or else the latest that says anything.
    pub fn to_hand_in(&self, id: &str) -> Option<&Kept> {
        let right = self.answers(id).find(|kept| kept.state == State::Right);
        right.or_else(|| self.answers(id).find(|kept| !kept.text(id).is_empty()))
    }

    /// A file's question may have changed, so there the answers decide.
    pub fn is_solved(&self, id: &str) -> bool {
        if self.edition.is_some() && self.attempts(id).iter().any(|kept| kept.state == State::Right) {
            self.answers(id).any(|kept| kept.state == State::Right)
        } else {
            self.solved.contains(id)
        }
    }

    pub fn ids(&self) -> impl Iterator<Item = &String> {
        self.solved.iter().chain(self.attempts.keys())
    }

    pub fn latest(&self) -> Stamp {
        let given = self.attempts.values().flatten().map(|kept| kept.given);
        given.chain(self.edition.as_ref().map(|edition| edition.opened)).max().unwrap_or_default()
    }

    /// The furthest page, or if that is the last, the first with an exercise that is not solved.
    pub fn stopped_at(&self, lesson: &Lesson) -> Option<usize> {
        let mut unsolved =
            (1..).zip(&lesson.pages).filter(|(_, page)| page.exercises().any(|own| !self.is_solved(&own.id)));
        let page = if self.page < lesson.pages.len() { self.page } else { unsolved.next()?.0 };
        (page > 0 && !self.is_done(lesson)).then_some(page)
    }

    pub fn is_done(&self, lesson: &Lesson) -> bool {
        let last = lesson.pages.iter().rposition(|page| page.exercises().next().is_some());
        self.page >= last.map_or(lesson.pages.len(), |page| page + 1)
            && lesson.exercises().all(|exercise| self.is_solved(&exercise.id))
    }

    /// `2/3 solved`, and how many of the lesson's solutions were shown.
    pub fn tally_in(&self, lesson: &Lesson) -> String {
        self.tally(lesson.exercises().map(|exercise| &exercise.id), Some(lesson.exercises().count()))
    }

    /// An exercise whose solution was shown counts as that, even once it is typed in.
    pub fn tally<'a>(&self, ids: impl Iterator<Item = &'a String>, total: Option<usize>) -> String {
        let solved = ids.filter(|id| self.is_solved(id) && !self.shown.contains(*id)).count();
        let of = total.map(|total| format!("/{total}")).unwrap_or_default();
        match self.shown.len() {
            0 => format!("{solved}{of} solved"),
            shown => format!("{solved}{of} solved, {shown} shown"),
        }
    }
}
