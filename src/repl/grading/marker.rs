//! A process that marks submissions for `--grade`. It ends itself when a step takes too long or too much
//! memory, and its parent goes on with a new one. They speak in lines of JSON.

use std::io::{self, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::lesson::examining::{Examiner, Finding, near_misses};
use crate::lesson::markdown;
use crate::lesson::marking::Sheet;
use crate::lesson::submission::Number;
use crate::reader::words::shortened;
use crate::session::Session;

/// For each answer, and for all of a submission's definitions together.
const TIME: Duration = Duration::from_secs(5);
#[cfg(target_os = "linux")]
const ADDRESS_SPACE: u64 = 1 << 30;

/// The first thing that a marker is told.
#[derive(Serialize, Deserialize)]
pub struct Briefing {
    pub lesson: String,
    pub fuel: u64,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Job {
    pub script: String,
    /// The exercises that an earlier marker dealt with.
    pub marked: Vec<Number>,
    /// The lines of the definitions that ended an earlier marker.
    pub fatal: Vec<usize>,
}

#[derive(Serialize, Deserialize)]
pub enum Report {
    /// What it passes over, and the exercises for which that may have been meant.
    Read {
        notes: Vec<String>,
        near_misses: Vec<(Number, String)>,
    },
    /// It starts on a definition, on this line.
    Defining(usize),
    /// It starts on an answer, which starts like this.
    Marking(Number, String),
    Marked(Number, Finding),
    Done,
}

/// After so many definitions have ended a marker, no later one is tried.
const MOST_FATAL: usize = 2;
/// In bytes.
const LONGEST_QUOTED: usize = 2000;

impl Briefing {
    pub fn sheet(&self) -> Result<Sheet, crate::lesson::Fault> {
        let mut session = Session::default();
        session.settings.fuel = self.fuel;
        Ok(Sheet::new(markdown::read(&self.lesson)?, session))
    }
}

pub fn serve() -> io::Result<()> {
    let mut input = io::stdin().lock();
    let sheet = receive::<Briefing>(&mut input)?.sheet().map_err(|fault| io::Error::other(fault.1))?;
    limit_memory();
    // Each message gives the time by which the next must come.
    let (allow, allowances) = mpsc::channel();
    std::thread::spawn(move || {
        let mut allowed = Duration::MAX;
        loop {
            match allowances.recv_timeout(allowed) {
                Ok(next) => allowed = next,
                Err(RecvTimeoutError::Timeout) => std::process::exit(1),
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    });
    let allow = |time| allow.send(time).map_err(io::Error::other);
    let mut output = io::stdout().lock();
    while let Ok(job) = receive::<Job>(&mut input) {
        allow(TIME)?;
        let (submission, mut examiner) = (sheet.read(&job.script), Examiner::new(&sheet));
        let answered: Vec<_> = submission.steps.iter().filter_map(|step| Some(step.answers?.0)).collect();
        let near_misses = near_misses(&job.script, &sheet.lesson, &answered);
        send(&mut output, &Report::Read { notes: submission.notes, near_misses })?;
        let (mut spent, mut has_gaps) = (Duration::ZERO, false);
        for step in &submission.steps {
            let (line, start) = (step.statement.line, Instant::now());
            let is_late = spent > TIME || job.fatal.get(MOST_FATAL - 1).is_some_and(|last| line > *last);
            match step.answers {
                Some((number, _)) if job.marked.contains(&number) => continue,
                Some((number, start)) => {
                    let given = shortened(step.statement.code[start..].trim(), LONGEST_QUOTED);
                    send(&mut output, &Report::Marking(number, given))?;
                }
                None if is_late || job.fatal.contains(&line) => {
                    has_gaps = true;
                    continue;
                }
                None => send(&mut output, &Report::Defining(line))?,
            }
            allow(TIME)?;
            match examiner.take(step).zip(step.answers) {
                Some((mut finding, (number, _))) => {
                    if has_gaps {
                        finding.doubt("a definition before it ran out of time or memory, and was left out");
                    }
                    send(&mut output, &Report::Marked(number, finding))?;
                }
                None => spent += start.elapsed(),
            }
        }
        allow(Duration::MAX)?;
        send(&mut output, &Report::Done)?;
    }
    Ok(())
}

pub fn send(to: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    to.write_all((serde_json::to_string(message)? + "\n").as_bytes())?;
    to.flush()
}

pub fn receive<T: DeserializeOwned>(from: &mut impl io::BufRead) -> io::Result<T> {
    let mut line = String::new();
    from.read_line(&mut line)?;
    Ok(serde_json::from_str(&line)?)
}

/// A limit that is lower already stays. macOS refuses to limit the address space and not every BSD
/// has the name, so outside Linux only the fuel and the time bound the memory.
fn limit_memory() {
    #[cfg(target_os = "linux")]
    {
        use nix::sys::resource::{Resource, setrlimit};
        let _ = setrlimit(Resource::RLIMIT_AS, ADDRESS_SPACE, ADDRESS_SPACE);
        let _ = setrlimit(Resource::RLIMIT_CORE, 0, 0);
    }
}
