//! The questions with textbook answers, each as a statement.

use crate::program::{median, objects, run};

const RUNS: usize = 9;

pub fn for_every_number() {
    each_claim(include_str!("../../tests/cases/forall.lam"));
}

pub fn questions() {
    each_claim(include_str!("../../tests/cases/questions.lam"));
}

/// Each should take a tenth of a second at most.
fn each_claim(cases: &str) {
    let script = format!("1\n{cases}");
    let runs: Vec<_> = (0..RUNS).map(|_| run(&script, &["--json"])).collect();
    assert!(runs.iter().all(|run| run.succeeded));
    println!("| statement | time |\n|---|---|");
    for (index, answer) in objects(&runs[0]).iter().enumerate() {
        if let (Some(line), true) = (answer["line"].as_u64(), answer["verdict"].is_string()) {
            let statement = script.lines().nth(line as usize - 1).unwrap();
            println!("| `{statement}` | {:.1?} |", median(runs.iter().map(|run| run.lines[index].1)));
        }
    }
}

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
