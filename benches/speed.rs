//! The figures of the book's page on speed. Run `cargo bench`, with the paths of any further files
//! of one closed term, such as `lennart.lam`, after `--`.
//!
//! Our side is always timed as a whole process; the peer is timed on its reduction alone.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use lambda_calculus::{Classic, NOR, parse};

const FACTORIAL: &str = "Y (λr n. n (λx a b. b) (λa b. a) 1ᶜ (mulᶜ n (r (predᶜ n))))";

fn main() {
    println!("| work | lamden-repl | peer | ratio |\n|---|---|---|---|");
    let files = std::env::args().skip(1).filter(|argument| !argument.starts_with('-'));
    let files = files
        .map(|path| (path.rsplit('/').next().unwrap().to_owned(), std::fs::read_to_string(&path).unwrap()));
    let own = [
        ("6! through Y", format!("{FACTORIAL} 6ᶜ")),
        ("7! through Y", format!("{FACTORIAL} 7ᶜ")),
        ("2¹⁸", "expᶜ 2ᶜ 18ᶜ".into()),
    ];
    for (name, term) in own.map(|(name, term)| (name.to_owned(), term)).into_iter().chain(files) {
        let (ours, theirs) = (time(&term, 21), peer(&term));
        println!("| {name} | {ours:.1?} | {theirs:.1?} | {:.0} |", theirs.as_secs_f64() / ours.as_secs_f64());
    }

    println!("\nStart-up: {:.1?}", time("", 21));
    let slowest = lesson_pages().into_iter().map(|page| (time(&page, 3), page)).max().unwrap();
    println!(
        "The slowest page of a lesson, with start-up and the pages before it: {:.1?}, for `{}`",
        slowest.0, slowest.1
    );

    let sum = "Z (λr n. if n = 0 then 0 else n + r (n − 1))";
    let fibonacci = "Z (λr n. if n < 2 then n else r (n − 1) + r (n − 2))";
    println!("\n| program | plain run | found and checked | ratio |\n|---|---|---|---|");
    for (name, program, result) in [
        ("sum to 20,000", format!("{sum} 20000"), 200_010_000),
        ("Fibonacci 20", format!("{fibonacci} 20"), 6765),
    ] {
        let (plain, checked) = (time(&program, 7), time(&format!(":assert {program} ⇒ {result}"), 7));
        println!(
            "| {name} | {plain:.1?} | {checked:.1?} | {:.1} |",
            checked.as_secs_f64() / plain.as_secs_f64()
        );
    }

    println!("\n| work | n = 2,000 | n = 20,000 | time ratio | peak memory, MiB |\n|---|---|---|---|---|");
    let definitions = |n: usize| {
        (1..n).fold("d0 = id".to_owned(), |script, i| script + &format!("\nd{i} = λx. d{} x", i - 1))
    };
    let growing: [(&str, &dyn Fn(usize) -> String); 3] = [
        ("`:assert nᶜ ↓ Dᶜ n`", &|n| format!(":assert {n}ᶜ ↓ Dᶜ {n}")),
        ("a sum to n through Z", &|n| format!(":assert {sum} {n} ⇒ {}", n * (n + 1) / 2)),
        ("n definitions", &definitions),
    ];
    for (name, script) in growing {
        let scripts = [script(2000), script(20_000)];
        let [small, large] = scripts.each_ref().map(|script| time(script, 7));
        let [less, more] = scripts.each_ref().map(|script| peak_memory(script));
        println!(
            "| {name} | {small:.1?} | {large:.1?} | {:.1} | {less} and {more} |",
            large.as_secs_f64() / small.as_secs_f64()
        );
    }
}

fn run(mut command: Command, script: &str) -> std::process::Output {
    let home = tempfile::tempdir().unwrap();
    let piped = command
        .env("LAMDEN_HOME", home.path())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    child.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success() && !String::from_utf8_lossy(&output.stdout).contains("fuel ran out"),
        "{output:?}"
    );
    output
}

const PROGRAM: &str = env!("CARGO_BIN_EXE_lamden-repl");

/// The median of some runs.
fn time(script: &str, runs: usize) -> Duration {
    let once = |_| {
        let start = Instant::now();
        run(Command::new(PROGRAM), script);
        start.elapsed()
    };
    let mut times: Vec<_> = (0..runs).map(once).collect();
    times.sort();
    times[runs / 2]
}

/// In MiB, by GNU time, if that is installed.
fn peak_memory(script: &str) -> String {
    let mut command = Command::new("/usr/bin/time");
    command.args(["-f", "%M", PROGRAM]);
    let report = std::path::Path::new("/usr/bin/time").exists().then(|| run(command, script).stderr);
    let kibibytes = report.and_then(|report| String::from_utf8(report).ok()?.trim().parse::<u64>().ok());
    kibibytes.map_or("?".into(), |size| (size / 1024).to_string())
}

/// The `lambda_calculus` crate in normal order, on the same term with its definitions written out.
fn peer(term: &str) -> Duration {
    let mut command = Command::new(PROGRAM);
    command.arg("--json");
    let statement: String = term.lines().filter(|line| !line.starts_with("--")).collect::<Vec<_>>().join(" ");
    let object: serde_json::Value =
        serde_json::from_slice(&run(command, &format!(":optimize 0 {statement}")).stdout).unwrap();
    let text = object["term"].as_str().unwrap().to_owned();
    // The peer recurses once for each level of the term.
    let reduce = move || {
        let mut term = parse(&text, Classic).unwrap();
        let start = Instant::now();
        term.reduce(NOR, 0);
        start.elapsed()
    };
    std::thread::Builder::new().stack_size(1 << 30).spawn(reduce).unwrap().join().unwrap()
}

fn lesson_pages() -> Vec<String> {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/lessons"))
        .unwrap()
        .map(|file| file.unwrap().path());
    let pages = |path: std::path::PathBuf| {
        let count = std::fs::read_to_string(&path).unwrap().matches("\n## ").count() + 1;
        (1..=count).map(move |page| format!(":lesson {} {page}", path.file_stem().unwrap().display()))
    };
    files.flat_map(pages).collect()
}
