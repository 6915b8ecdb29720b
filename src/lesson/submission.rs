//! A submission: a script in which `:answer ID: …` answers an exercise.
//!
//! Only its definitions and its last answer to each exercise are ever run, so it can reach no file and no
//! setting, and cannot end the marking.
//!
//! An answer is *closed* if it stands in a scope, from `:scope` to its `:answer`, with the definitions that it
//! uses. Nothing outside the scope reaches it. The prompt closes each answer when it is given, and judges
//! the closed answer with [`Step::judge`], as marking does.

use serde::{Deserialize, Serialize};

use super::exercise::{Attempt, Exercise, Judged};
use super::file::Lesson;
use crate::answer::Precedence;
use crate::commands;
use crate::reader::scan::{self, Statement};
use crate::session::{Call, Script, Session};
use crate::settings::Names;

/// How a submission starts. `:submit` never overwrites another kind of file unasked.
pub const HEADER: &str = "-- Answers saved by lamden-repl";
const FORMAT: &str = "-- Format 2: each answer has a scope of its own.";
const MOST_NOTES: usize = 20;
const MOST_OPEN_COMMENTS: usize = 100;

/// An exercise's place among those of its sheet.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Number(pub usize);

/// What a submission has to run, in order, and what is passed over.
#[derive(Default)]
pub struct Submission {
    pub steps: Vec<Step>,
    pub notes: Vec<String>,
    /// It has an answer that names no exercise of this sheet.
    pub has_stray_answer: bool,
}

pub struct Step {
    pub statement: Statement,
    /// The exercise that it answers, and where the answer starts. Otherwise it may be a definition.
    pub answers: Option<(Number, usize)>,
    scope: Option<Scope>,
}

struct Scope {
    precedence: Precedence,
    statements: Vec<Statement>,
}

/// The first line of the answers to a lesson.
pub fn heading(lesson: &Lesson) -> String {
    format!("{HEADER}, for “{}”.", lesson.title)
}

pub fn written<'a>(lesson: &Lesson, closed: impl Iterator<Item = &'a str>) -> String {
    closed.fold(format!("{}\n{FORMAT}\n", heading(lesson)), |script, answer| script + "\n" + answer)
}

/// The answer in a scope, with the student's definitions that it uses, as they are now.
pub fn close(id: &str, text: &str, student: &Session, precedence: Precedence) -> String {
    let (definitions, names) = (&student.definitions, student.settings.names);
    let named = definitions.named_in(text, names);
    let mut script = Script::default();
    script.add(opening(precedence));
    script.define(named.iter().copied().filter(|definition| definitions.is_own(definition)));
    // Those may rest on older meanings of the lesson's or the prelude's names.
    script.restore(named);
    if names == Names::Letters {
        script.add(":set names letters");
    }
    script.add(&format!(":answer {id}: {text}"));
    script.text
}

/// A written answer, on one line, and with nothing in it that would start a comment of several.
pub fn close_words(id: &str, words: &str) -> String {
    let words =
        words.split_whitespace().collect::<Vec<_>>().join(" ").replace("{-", "{ -").replace("/*", "/ *");
    format!("{}\n:answer {id}: {words}\n", opening(Precedence::Own))
}

pub fn opening(precedence: Precedence) -> &'static str {
    match precedence {
        Precedence::Own => ":scope",
        Precedence::Either => ":scope either",
    }
}

/// The session in which a scope starts.
pub fn fresh_scope(lesson: &Session, student: &Session) -> Session {
    let mut scope = Session::default();
    scope.definitions.use_lesson(Some(&lesson.definitions));
    (scope.settings.fuel, scope.interrupt) = (lesson.settings.fuel, student.interrupt.clone());
    scope
}

impl Submission {
    pub fn read(script: &str, lesson: &Lesson) -> Self {
        let (mut submission, mut scope) = (Self::default(), None);
        let mut last_lines = vec![0; lesson.exercises().count()];
        for statement in statements(script) {
            match statement.command() {
                Some(("scope", end)) => {
                    let precedence =
                        commands::precedence(&Call::from(&statement, end)).unwrap_or(Precedence::Own);
                    scope = Some(Scope { precedence, statements: Vec::new() });
                }
                Some(("answer", end))
                    if let Some((number, length)) = lesson.addressed(&statement.code[end..]) =>
                {
                    last_lines[number] = statement.line;
                    let answers = Some((Number(number), end + length));
                    submission.steps.push(Step { statement, answers, scope: scope.take() });
                }
                Some(("answer", _)) => {
                    submission.note(statement.line, "this answer names no exercise; write `:answer ID: …`");
                    (submission.has_stray_answer, scope) = (true, None);
                }
                Some((name, end))
                    if !statement.may_define()
                        && name != "reset"
                        && !sets_names(name, &statement.code[end..]) =>
                {
                    submission.note(statement.line, &format!("`:{name}` is not run in marking"));
                }
                _ => match &mut scope {
                    Some(scope) => scope.statements.push(statement),
                    None => submission.steps.push(Step { statement, answers: None, scope: None }),
                },
            }
        }
        let is_last =
            |step: &Step| step.answers.is_none_or(|(number, _)| last_lines[number.0] == step.statement.line);
        submission.steps.retain(is_last);
        // Only an answer outside any scope can use the definitions that are outside them.
        let open = submission.steps.iter().rposition(|step| step.answers.is_some() && step.scope.is_none());
        let end = open.map_or(0, |index| submission.steps[index].statement.line);
        submission.steps.retain(|step| step.answers.is_some() || step.statement.line < end);
        submission
    }

    fn note(&mut self, line: usize, note: &str) {
        if self.notes.len() < MOST_NOTES {
            self.notes.push(format!("Line {line}: {}.", crate::reader::words::shortened(note, 100)));
        }
    }
}

impl Step {
    /// `student` has the definitions that stand before it outside any scope.
    pub fn judge(&self, exercise: &Exercise, lesson: &Session, student: &Session) -> Judged {
        let (student, precedence) = self.in_scope(lesson, student);
        let given = self.given();
        exercise.judge(Attempt {
            given,
            lesson,
            student: &student,
            precedence,
            has_verdict: false,
            wants_advice: false,
        })
    }

    /// The answer as a closed one.
    pub fn closed(&self, exercise: &Exercise, lesson: &Session, student: &Session) -> String {
        if exercise.is_written() {
            return close_words(&exercise.id, self.given().as_typed());
        }
        let (student, precedence) = self.in_scope(lesson, student);
        close(&exercise.id, &self.given().on_one_line(), &student, precedence)
    }

    /// The statements of its scope, if it has one.
    #[cfg(feature = "terminal")]
    pub fn scoped(&self) -> Option<&[Statement]> {
        Some(&self.scope.as_ref()?.statements)
    }

    fn given(&self) -> Call<'_> {
        Call::from(&self.statement, self.answers.map_or(0, |(_, start)| start))
    }

    fn in_scope(&self, lesson: &Session, student: &Session) -> (Session, Precedence) {
        let Some(Scope { precedence, statements }) = &self.scope else {
            return (student.clone(), Precedence::Either);
        };
        let mut scope = fresh_scope(lesson, student);
        for statement in statements {
            commands::run_definition(&mut scope, statement);
        }
        (scope, *precedence)
    }
}

/// How names are read belongs to the text, as its notation does.
fn sets_names(command: &str, argument: &str) -> bool {
    command == "set" && argument.trim_start().starts_with("names ")
}

/// A comment that is never closed ends with its line.
fn statements(script: &str) -> Vec<Statement> {
    let mut all: Vec<_> = scan::statements(script).filter(|statement| !statement.is_blank()).collect();
    for _ in 0..MOST_OPEN_COMMENTS {
        let Some(last) = all.last_mut() else { break };
        let Some(cut) =
            last.open_comment.and_then(|(start, _)| Some(start + last.text.get(start..)?.find('\n')?))
        else {
            break;
        };
        let (rest, before) = (last.text.split_off(cut + 1), last.line + last.text.matches('\n').count() - 1);
        last.code.truncate(last.code.floor_char_boundary(cut));
        let numbered = |statement: Statement| Statement { line: statement.line + before, ..statement };
        all.extend(scan::statements(&rest).filter(|statement| !statement.is_blank()).map(numbered));
    }
    all
}
