//! Runs the program on a script, and measures it from outside.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_lamden-repl");
const GNU_TIME: &str = "/usr/bin/time";
/// Runs the command after it with 2 GiB of address space, and writes its peak memory to a file.
const CAPPED: &str = "ulimit -v 2097152 && exec /usr/bin/time -f %M -o peak \"$@\" 2>&1";

pub struct Run {
    /// Each line of output, and how long after the one before it came.
    pub lines: Vec<(String, Duration)>,
    pub time: Duration,
    pub succeeded: bool,
    /// In MiB, for a capped run.
    pub peak: Option<u64>,
}

pub fn run(script: &str, flags: &[&str]) -> Run {
    measure(Command::new(PROGRAM).args(flags), script)
}

/// `None` unless GNU time is installed. Errors are among the lines.
pub fn run_capped(script: &str, flags: &[&str]) -> Option<Run> {
    let mut command = Command::new("sh");
    command.args(["-c", CAPPED, "sh", PROGRAM]).args(flags);
    (cfg!(target_os = "linux") && Path::new(GNU_TIME).exists()).then(|| measure(&mut command, script))
}

/// The median time of a whole process, for a script that must go well.
pub fn time(script: &str, runs: usize) -> Duration {
    let once = |_| {
        let run = run(script, &[]);
        assert!(run.succeeded && run.lines.iter().all(|(line, _)| !line.contains("fuel")), "{:?}", run.lines);
        run.time
    };
    median((0..runs).map(once))
}

pub fn median(times: impl Iterator<Item = Duration>) -> Duration {
    let mut times: Vec<_> = times.collect();
    times.sort();
    times[times.len() / 2]
}

pub fn objects(run: &Run) -> Vec<serde_json::Value> {
    run.lines.iter().map(|(line, _)| serde_json::from_str(line).unwrap()).collect()
}

fn measure(command: &mut Command, script: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("script"), script).unwrap();
    command.arg("script").current_dir(&folder).env("LAMDEN_HOME", folder.path());
    let start = Instant::now();
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut previous = start;
    let timed = |line: std::io::Result<String>| {
        (line.unwrap(), std::mem::replace(&mut previous, Instant::now()).elapsed())
    };
    let lines = BufReader::new(child.stdout.take().unwrap()).lines().map(timed).collect();
    let succeeded = child.wait().unwrap().success();
    let time = start.elapsed();
    let report = std::fs::read_to_string(folder.path().join("peak")).ok();
    let kibibytes = report.and_then(|report| report.lines().last()?.parse::<u64>().ok());
    Run { lines, time, succeeded, peak: kibibytes.map(|size| size / 1024) }
}
