//! The questions with textbook answers, each as a statement.

use crate::program::{median, objects, run};

const RUNS: usize = 9;

pub fn report() {
    for (name, script) in [
        ("reach.lam", include_str!("../../tests/cases/reach.lam")),
        ("textbook.lam", include_str!("../../tests/cases/textbook.lam")),
    ] {
        // The first statement only marks the start.
        let runs: Vec<_> = (0..RUNS).map(|_| run(&format!("1\n{script}"), &["--json"])).collect();
        assert!(runs.iter().all(|run| run.succeeded), "{name}");
        let answers =
            objects(&runs[0]).into_iter().enumerate().filter(|(_, answer)| answer["verdict"].is_string());
        let mut times: Vec<_> = answers
            .map(|(line, answer)| {
                (median(runs.iter().map(|run| run.lines[line].1)), answer["claim"].to_string())
            })
            .collect();
        times.sort();
        let ((slowest, claim), middle) = (&times[times.len() - 1], times[times.len() / 2].0);
        println!(
            "- {name}: of {} verdicts the median takes {middle:.1?}, and the slowest {slowest:.1?}: {claim}",
            times.len()
        );
    }
}
