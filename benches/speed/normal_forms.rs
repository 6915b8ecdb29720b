//! Normalising, against the `lambda_calculus` crate in normal order.

use std::path::Path;
use std::time::{Duration, Instant};

use lambda_calculus::{Classic, NOR, parse};

use crate::program::{median, objects, run, time};

const FACTORIAL: &str = "Y (λr n. n (λx a b. b) (λa b. a) 1ᶜ (mulᶜ n (r (predᶜ n))))";
const RUNS: usize = 41;

pub fn report(files: &[String]) {
    let own = [
        ("6! through Y", format!("{FACTORIAL} 6ᶜ")),
        ("7! through Y", format!("{FACTORIAL} 7ᶜ")),
        ("2¹⁸", "expᶜ 2ᶜ 18ᶜ".into()),
    ];
    let read = |path| (Path::file_name(path).unwrap().to_str().unwrap(), on_one_line(path));
    println!(
        "| work | peer | the statement | ratio | the whole process | ratio |\n|---|---|---|---|---|---|"
    );
    for (name, term) in own.into_iter().chain(files.iter().map(Path::new).map(read)) {
        // The second answer comes one statement's time after the first.
        let statement = median((0..RUNS).map(|_| run(&format!("1\n{term}"), &[]).lines[1].1));
        let (whole, theirs) = (time(&term, RUNS), peer(&term));
        let [inner, outer] = [statement, whole].map(|ours| theirs.div_duration_f64(ours));
        println!("| {name} | {theirs:.1?} | {statement:.1?} | {inner:.0} | {whole:.1?} | {outer:.0} |");
    }
}

fn on_one_line(path: &Path) -> String {
    let text = std::fs::read_to_string(path).unwrap();
    text.lines().filter(|line| !line.starts_with("--")).collect::<Vec<_>>().join(" ")
}

/// The peer's reduction alone, on the same term with its definitions written out.
fn peer(term: &str) -> Duration {
    let written_out = objects(&run(&format!(":optimize 0 {term}"), &["--json"])).remove(0);
    let reduce = move || {
        let mut term = parse(written_out["term"].as_str().unwrap(), Classic).unwrap();
        let start = Instant::now();
        term.reduce(NOR, 0);
        start.elapsed()
    };
    // The peer recurses once for each level of the term.
    std::thread::Builder::new().stack_size(1 << 30).spawn(reduce).unwrap().join().unwrap()
}
