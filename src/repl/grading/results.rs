//! One submission's marks, as a row of CSV or as Gradescope's `results.json`.

use serde_json::json;

use crate::lesson::marking::Mark;
use crate::lesson::{Lesson, Marks, Standing};

pub struct Results {
    /// For each exercise, if it has an answer.
    pub marks: Vec<Option<Mark>>,
    pub notes: Vec<String>,
}

impl Results {
    /// Lists for review whatever has no mark yet.
    pub fn give_up(&mut self, reason: &str) {
        for mark in &mut self.marks {
            mark.get_or_insert(Mark {
                standing: Standing::Undecided,
                marks: Default::default(),
                feedback: reason.into(),
            });
        }
    }

    pub fn row(&self, name: &str, lesson: &Lesson) -> String {
        let scores = self.scores();
        let numbers = [scores.iter().copied().sum()].into_iter().chain(scores.iter().copied());
        let cells = [as_text(name)].into_iter().chain(numbers.map(|marks: Marks| marks.to_string()));
        record(cells.chain([as_text(&self.review(lesson).join(" "))]))
    }

    pub fn json(&self, name: &str, lesson: &Lesson) -> String {
        let scores = self.scores();
        let tests = lesson.exercises().zip(&scores).zip(&self.marks).map(|((exercise, score), mark)| {
            let output = mark.as_ref().map_or("There is no answer.", |mark| &mark.feedback);
            json!({"name": exercise.id, "score": score, "max_score": exercise.marks, "output": output})
        });
        let object = json!({
            "score": scores.iter().copied().sum::<Marks>(),
            "output": self.notes.join("\n"),
            "extra_data": {"submission": name, "review": self.review(lesson)},
            "tests": tests.collect::<Vec<_>>(),
        });
        format!("{object}\n")
    }

    fn scores(&self) -> Vec<Marks> {
        self.marks.iter().map(|mark| mark.as_ref().map(|mark| mark.marks).unwrap_or_default()).collect()
    }

    fn review<'a>(&self, lesson: &'a Lesson) -> Vec<&'a str> {
        let is_undecided = |mark: &Option<Mark>| {
            mark.as_ref().is_some_and(|mark| matches!(mark.standing, Standing::Undecided | Standing::Written))
        };
        lesson
            .exercises()
            .zip(&self.marks)
            .filter(|(_, mark)| is_undecided(mark))
            .map(|(exercise, _)| exercise.id.as_str())
            .collect()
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
