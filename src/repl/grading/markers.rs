//! Has a script marked by another process, and starts a new one whenever a step ends it.

use std::io::{self, BufReader};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use super::marker::{Briefing, Job, Report, receive, send};
use crate::lesson::examining::Finding;
use crate::lesson::submission::Number;

/// A marker that took this long on one submission may have little memory left for the next.
const WEARING: Duration = Duration::from_millis(100);
const EXHAUSTED: &str = "it ran out of time or memory";

/// One marker after another, for one thread.
pub struct Markers<'a> {
    briefing: &'a Briefing,
    pub exercises: usize,
    kept: Option<Marker>,
}

/// What came of one script.
pub struct Marked {
    /// For each exercise, if it has an answer.
    pub findings: Vec<Option<Finding>>,
    pub notes: Vec<String>,
    pub near_misses: Vec<(Number, String)>,
}

struct Marker {
    process: Child,
    jobs: ChildStdin,
    reports: BufReader<ChildStdout>,
}

impl<'a> Markers<'a> {
    pub fn new(briefing: &'a Briefing, exercises: usize) -> Self {
        Self { briefing, exercises, kept: None }
    }

    /// Starts again without whichever step ends a marker, until one gets through.
    pub fn mark(&mut self, script: String) -> io::Result<Marked> {
        let mut marked =
            Marked { findings: vec![None; self.exercises], notes: Vec::new(), near_misses: Vec::new() };
        let (mut job, start) = (Job { script, ..Job::default() }, Instant::now());
        loop {
            let mut marker = self.kept.take().map_or_else(|| Marker::start(self.briefing), Ok)?;
            let mut last = None;
            // A marker that is gone shows in its reports.
            let _ = send(&mut marker.jobs, &job);
            while let Ok(report) = receive(&mut marker.reports) {
                last = match report {
                    Report::Done => {
                        self.kept = Some(marker).filter(|_| start.elapsed() < WEARING);
                        return Ok(marked);
                    }
                    Report::Read { notes, near_misses } => {
                        (marked.notes, marked.near_misses) = (notes, near_misses);
                        None
                    }
                    Report::Marked(number, finding) => {
                        marked.findings[number.0] = Some(finding);
                        job.marked.push(number);
                        None
                    }
                    started => Some(started),
                };
            }
            match last {
                Some(Report::Defining(line)) => job.fatal.push(line),
                Some(Report::Marking(number, given)) => {
                    marked.findings[number.0] = Some(Finding { given, ..Finding::unjudged(EXHAUSTED) });
                    job.marked.push(number);
                }
                _ => {
                    for finding in &mut marked.findings {
                        finding.get_or_insert_with(|| Finding::unjudged(EXHAUSTED));
                    }
                    return Ok(marked);
                }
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
