//! One student's marks, as a row of CSV or as Gradescope's `results.json`.

use indexmap::IndexMap;
use serde_json::json;

use super::arrivals::Account;
use crate::lesson::examining::Finding;
use crate::lesson::{Lesson, Marks};

pub const ABSENT: &str = "There is no answer.";

pub struct Results {
    pub name: String,
    pub account: Option<Account>,
    /// For each exercise, if it has an answer or may have one.
    pub findings: Vec<Option<Finding>>,
    pub notes: Vec<String>,
}

impl Results {
    pub fn scores(&self) -> impl Iterator<Item = Marks> {
        self.findings
            .iter()
            .map(|finding| finding.as_ref().map_or(Marks::default(), |finding| finding.mark.marks))
    }

    pub fn total(&self) -> Marks {
        self.scores().sum()
    }

    /// No answer of theirs has been judged.
    pub fn is_all_for_review(&self) -> bool {
        let is_listed = |finding: &Option<Finding>| finding.as_ref().is_some_and(|own| own.cause.is_some());
        self.total() == Marks::default() && self.findings.iter().all(is_listed)
    }

    pub fn row(&self, lesson: &Lesson) -> String {
        let numbers = [self.total()].into_iter().chain(self.scores());
        let cells = [as_text(&self.name)].into_iter().chain(numbers.map(|marks| marks.to_string()));
        let review: Vec<_> = self.review(lesson).map(|(id, _)| id).collect();
        record(cells.chain([as_text(&review.join(" "))]))
    }

    pub fn json(&self, lesson: &Lesson) -> String {
        let tests =
            lesson.exercises().zip(self.scores()).zip(&self.findings).map(|((exercise, score), finding)| {
                let output = finding.as_ref().map_or(ABSENT, |finding| &finding.mark.feedback);
                json!({"name": exercise.id, "score": score, "max_score": exercise.marks, "output": output})
            });
        let review: Vec<_> = self.review(lesson).map(|(id, _)| id).collect();
        let object = json!({
            "score": self.total(),
            "output": self.notes.join("\n"),
            "extra_data": {"submission": self.name, "review": review},
            "tests": tests.collect::<Vec<_>>(),
        });
        format!("{object}\n")
    }

    /// Each cause for review, after the exercises that have it.
    pub fn causes(&self, lesson: &Lesson) -> Vec<String> {
        let mut causes: IndexMap<&str, Vec<&str>> = IndexMap::new();
        for (id, cause) in self.review(lesson) {
            causes.entry(cause).or_default().push(id);
        }
        causes.into_iter().map(|(cause, ids)| format!("{}: {cause}", ids.join(", "))).collect()
    }

    fn review<'a>(&'a self, lesson: &'a Lesson) -> impl Iterator<Item = (&'a str, &'a str)> {
        let all = lesson.exercises().zip(&self.findings);
        all.filter_map(|(exercise, finding)| {
            Some((exercise.id.as_str(), finding.as_ref()?.cause.as_deref()?))
        })
    }
}

pub fn heading(lesson: &Lesson) -> String {
    let ids = lesson.exercises().map(|exercise| exercise.id.as_str());
    record(["submission", "total"].into_iter().chain(ids).chain(["review"]).map(as_text))
}

fn record(cells: impl Iterator<Item = String>) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    // Writing to memory cannot fail.
    let _ = writer.write_record(cells);
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

/// A spreadsheet takes a cell that starts with a sign for a formula, and some also split cells at a semicolon.
fn as_text(cell: &str) -> String {
    let guarded = |part: &str| match part
        .trim_start_matches([' ', '"'])
        .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
    {
        true => format!("'{part}"),
        false => part.into(),
    };
    cell.replace(char::is_control, " ").split(';').map(guarded).collect::<Vec<_>>().join(";")
}
