//! `--grade`: deals the submissions out to a marker for each core, and prints their marks in order.

mod marker;
mod results;

use std::collections::BTreeMap;
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use super::files;
use super::host::Machine;
use crate::classroom::{Classroom, reason};
use crate::lesson::Standing;
use crate::lesson::marking::Mark;
use crate::reader::text;
use crate::syntax::limits::{Limit, SCRIPT_BYTES};
pub use marker::serve;
use marker::{Briefing, Job, Report, receive, send};
use results::Results;

const MOST_MARKERS: usize = 8;
/// A marker that took this long on one submission may have little memory left for the next.
const WEARING: Duration = Duration::from_millis(100);
const EXHAUSTED: &str = "This ran out of time or memory.";

struct Marker {
    process: Child,
    jobs: ChildStdin,
    reports: BufReader<ChildStdout>,
}

pub fn grade(
    sheet: &Path,
    submissions: &[PathBuf],
    classroom: &mut Classroom<Machine>,
) -> Result<(), String> {
    let (name, fuel) = (sheet.display(), classroom.session.settings.fuel);
    let briefing = Briefing { lesson: classroom.read_lesson(sheet)?, fuel };
    let sheet = briefing.sheet().map_err(|fault| format!("{name}:{}: {}", fault.0, fault.1))?;
    let (lesson, count) = (&sheet.lesson, sheet.lesson.exercises().count());
    if count == 0 {
        return Err(format!("{name} has no exercises; the lesson comes first, and then the submissions"));
    } else if lesson.exercises().any(|exercise| exercise.is_partly_checked) {
        classroom.complain("warning", &format!("{name} is a handout, so its secret checks are missing"));
    }
    for exercise in sheet.broken() {
        classroom.complain(
            "warning",
            &format!("{name}:{}: `{}` does not accept its own solution", exercise.line, exercise.id),
        );
    }
    if !classroom.json {
        classroom.host.streams.send(&results::heading(lesson));
    }
    let (next, mut unmarked) = (AtomicUsize::new(0), 0);
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| {
        let (sender, finished) = mpsc::channel();
        for sender in vec![sender; cores.min(MOST_MARKERS).min(submissions.len())] {
            let (next, briefing) = (&next, &briefing);
            scope.spawn(move || {
                let mut marker = None;
                while let index = next.fetch_add(1, Ordering::Relaxed)
                    && let Some(path) = submissions.get(index)
                {
                    let mut results = Results { marks: vec![None; count], notes: Vec::new() };
                    let marked =
                        read(path).and_then(|script| mark(script, &mut results, &mut marker, briefing));
                    let _ = sender.send((index, (results, marked)));
                }
            });
        }
        let (mut waiting, mut due) = (BTreeMap::new(), 0);
        for (index, outcome) in finished {
            waiting.insert(index, outcome);
            while let Some((mut results, marked)) = waiting.remove(&due) {
                let name = submissions[due].display().to_string();
                if let Err(error) = marked {
                    results.give_up(&format!("The file could not be marked: {}.", reason(&error)));
                    classroom.complain("error", &format!("cannot mark {name}: {}", reason(&error)));
                    unmarked += 1;
                }
                let line =
                    if classroom.json { results.json(&name, lesson) } else { results.row(&name, lesson) };
                classroom.host.streams.send(&line);
                due += 1;
            }
        }
    });
    if unmarked > 0 {
        Err(format!("{unmarked} of {} files could not be marked", submissions.len()))
    } else {
        Ok(())
    }
}

/// A bad byte costs only the statement that it is in. `None` is a file too large to mark.
fn read(path: &Path) -> io::Result<Option<String>> {
    if path != "-" && !std::fs::metadata(files::as_stored(path))?.is_file() {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    let bytes = files::read(path, SCRIPT_BYTES + 1)?;
    let lossy = |_| String::from_utf8_lossy(&bytes).replace('\0', "\u{fffd}");
    Ok((bytes.len() <= SCRIPT_BYTES).then(|| text::decode(&bytes).unwrap_or_else(lossy)))
}

/// Starts again without whichever step ends a marker, until one gets through.
fn mark(
    script: Option<String>,
    results: &mut Results,
    kept: &mut Option<Marker>,
    briefing: &Briefing,
) -> io::Result<()> {
    let Some(script) = script else {
        results.give_up(&format!("The file is too large: {}.", Limit::Script));
        return Ok(());
    };
    let (mut job, start) = (Job { script, ..Job::default() }, Instant::now());
    loop {
        let mut marker = kept.take().map_or_else(|| Marker::start(briefing), Ok)?;
        let mut last = None;
        // A marker that is gone shows in its reports.
        let _ = send(&mut marker.jobs, &job);
        while let Ok(report) = receive(&mut marker.reports) {
            last = match report {
                Report::Done => {
                    *kept = Some(marker).filter(|_| start.elapsed() < WEARING);
                    return Ok(());
                }
                Report::Notes(notes) => {
                    results.notes = notes;
                    None
                }
                Report::Marked(number, mark) => {
                    results.marks[number.0] = Some(mark);
                    job.marked.push(number);
                    None
                }
                started => Some(started),
            };
        }
        match last {
            Some(Report::Defining(line)) => job.fatal.push(line),
            Some(Report::Marking(number)) => {
                results.marks[number.0] = Some(Mark {
                    standing: Standing::Undecided,
                    marks: Default::default(),
                    feedback: EXHAUSTED.into(),
                });
                job.marked.push(number);
            }
            _ => {
                results.give_up(EXHAUSTED);
                return Ok(());
            }
        }
    }
}

impl Marker {
    fn start(briefing: &Briefing) -> io::Result<Self> {
        let mut command = Command::new(std::env::current_exe()?);
        let mut process = command
            .arg("--marker")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let (jobs, reports) =
            process.stdin.take().zip(process.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
        let mut marker = Self { process, jobs, reports: BufReader::new(reports) };
        send(&mut marker.jobs, briefing)?;
        Ok(marker)
    }
}

impl Drop for Marker {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
