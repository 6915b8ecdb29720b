//! `--grade`: deals the students out to a marker for each core, and prints their marks in order.

mod arrivals;
mod collating;
mod gradebook;
mod marker;
mod markers;
mod out;
mod results;

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

use super::arguments::Arguments;
use super::host::Machine;
use crate::classroom::{Classroom, reason};
use crate::lesson::marking::Sheet;
use arrivals::Student;
#[cfg(any(test, fuzzing))]
pub use arrivals::scripts_in_zip;
use gradebook::Gradebook;
use marker::Briefing;
pub use marker::serve;
use markers::Markers;
use results::Results;

const MOST_MARKERS: usize = 8;

pub fn grade(path: &Path, arguments: &Arguments, classroom: &mut Classroom<Machine>) -> Result<(), String> {
    let briefing = Briefing { lesson: classroom.read_lesson(path)?, fuel: classroom.session.settings.fuel };
    let sheet = read_sheet(path, &briefing, classroom)?;
    let (lesson, out) = (&sheet.lesson, arguments.out.as_deref());
    let (book, column) = (arguments.gradebook.as_deref(), arguments.column.as_deref());
    let gradebook = book.map(|book| Gradebook::read(book, column, lesson)).transpose()?;
    if let Some(folder) = out {
        out::prepare(folder, book)?;
    }
    let ours: Vec<_> = [Some(path), out, book].into_iter().flatten().collect();
    let students = arrivals::students(&arguments.files, &ours);
    if !classroom.json {
        classroom.host.streams.send(&results::heading(lesson));
    }
    let (mut class, mut unmarked) = (Vec::new(), 0);
    mark_all(&students, &briefing, lesson.exercises().count(), |results, outcome| {
        if let Err(error) = outcome {
            complain(classroom, "error", &format!("cannot mark {}: {}", results.name, reason(&error)));
            unmarked += 1;
        } else {
            for cause in results.causes(lesson) {
                complain(classroom, "review", &format!("{}: {cause}", results.name));
            }
        }
        let line = if classroom.json { results.json(lesson) } else { results.row(lesson) };
        classroom.host.streams.send(&line);
        if out.is_some() {
            class.push(results);
        }
    });
    if let Some(folder) = out {
        for warning in out::write(folder, &sheet, &class, gradebook)? {
            complain(classroom, "warning", &warning);
        }
    }
    if unmarked > 0 {
        return Err(format!("{unmarked} of {} files could not be marked", students.len()));
    }
    Ok(())
}

fn read_sheet(path: &Path, briefing: &Briefing, classroom: &mut Classroom<Machine>) -> Result<Sheet, String> {
    let name = path.display();
    let sheet = briefing.sheet().map_err(|fault| format!("{name}:{}: {}", fault.0, fault.1))?;
    if sheet.lesson.exercises().next().is_none() {
        return Err(format!("{name} has no exercises; the lesson comes first, and then the submissions"));
    } else if sheet.lesson.exercises().any(|exercise| exercise.is_partly_checked) {
        classroom.complain("warning", &format!("{name} is a handout, so its secret checks are missing"));
    }
    for exercise in sheet.broken() {
        classroom.complain(
            "warning",
            &format!("{name}:{}: `{}` does not accept its own solution", exercise.line, exercise.id),
        );
    }
    Ok(sheet)
}

/// Gives each student's results to `take`, in the students' order.
fn mark_all(
    students: &[Student],
    briefing: &Briefing,
    exercises: usize,
    mut take: impl FnMut(Results, io::Result<()>),
) {
    let next = &AtomicUsize::new(0);
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| {
        let (sender, finished) = mpsc::channel();
        for sender in vec![sender; cores.min(MOST_MARKERS).min(students.len())] {
            scope.spawn(move || {
                let mut markers = Markers::new(briefing, exercises);
                while let index = next.fetch_add(1, Ordering::Relaxed)
                    && let Some(student) = students.get(index)
                {
                    let _ = sender.send((index, collating::mark(student, &mut markers)));
                }
            });
        }
        let (mut waiting, mut due) = (BTreeMap::new(), 0);
        for (index, marked) in finished {
            waiting.insert(index, marked);
            while let Some((results, outcome)) = waiting.remove(&due) {
                take(results, outcome);
                due += 1;
            }
        }
    });
}

/// A student chose the names in the message, and they must not steer the terminal.
fn complain(classroom: &mut Classroom<Machine>, kind: &str, message: &str) {
    classroom.complain(kind, &message.replace(char::is_control, " "));
}
