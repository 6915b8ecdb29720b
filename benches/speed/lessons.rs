//! Start-up, and each thing that a student types on the way through every lesson.

use crate::program::{median, objects, run, time};

const RUNS: usize = 9;
const MOST_PAGES: usize = 50;

pub fn report() {
    println!("Start-up with the prelude: {:.1?}", time("", 41));
    let mut times = Vec::new();
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/lessons")).unwrap() {
        let name = file.unwrap().path().file_stem().unwrap().display().to_string();
        let typed = way_through(&name);
        // Under --json each statement answers with one line. The first only marks the start.
        let runs: Vec<_> = (0..RUNS).map(|_| run(&format!("1\n{}", typed.join("\n")), &["--json"])).collect();
        assert!(runs.iter().all(|run| run.succeeded), "{name}");
        for (statement, line) in typed.iter().zip(1..) {
            let answer = objects(&runs[0])[line]["text"].as_str().unwrap().lines().next().map(String::from);
            times.push((
                median(runs.iter().map(|run| run.lines[line].1)),
                name.clone(),
                statement.clone(),
                answer,
            ));
        }
    }
    times.sort();
    println!(
        "Of {} statements, the median takes {:.1?}. The slowest:\n",
        times.len(),
        times[times.len() / 2].0
    );
    for (time, lesson, statement, answer) in times.into_iter().rev().take(5) {
        println!("- {time:.1?}: `{statement}` in {lesson}, which answers “{}”", answer.unwrap_or_default());
    }
}

/// Turns every page, and types the solution to every exercise.
fn way_through(lesson: &str) -> Vec<String> {
    let mut typed = vec![format!(":lesson {lesson}")];
    let survey = run(
        &format!("{}\n{}", typed[0], ":solution\n:next\n".repeat(MOST_PAGES)),
        &["--json", "--width", "10000"],
    );
    for page in objects(&survey)[1..].chunks(2).take_while(|page| page[1]["ok"] == true) {
        let solution = page[0]["text"].as_str().unwrap().lines().filter_map(|line| line.strip_prefix("  • "));
        typed.extend(solution.chain([":next"]).map(String::from));
    }
    typed
}
