//! What a derivation costs, and how that grows.

use crate::program::{run_capped, time};

const SUM: &str = "Z (λr n. if n = 0 then 0 else n + r (n − 1))";
const FIBONACCI: &str = "Z (λr n. if n < 2 then n else r (n − 1) + r (n − 2))";
const RUNS: usize = 11;

pub fn against_the_plain_run() {
    println!("| program | plain run | found and checked | ratio |\n|---|---|---|---|");
    for (name, program, result) in [
        ("Fibonacci 20", format!("{FIBONACCI} 20"), 6765),
        ("the sum to 20,000", format!("{SUM} 20000"), 200_010_000),
    ] {
        let (plain, checked) = (time(&program, RUNS), time(&format!(":assert {program} ⇒ {result}"), RUNS));
        println!("| {name} | {plain:.1?} | {checked:.1?} | {:.1} |", checked.div_duration_f64(plain));
    }
}

pub fn growth() {
    println!("| work | n = 2,000 | n = 20,000 | time ratio | peak memory, MiB |\n|---|---|---|---|---|");
    let definitions = |n: usize| {
        (1..n).fold("d0 = id".to_owned(), |script, i| script + &format!("\nd{i} = λx. d{} x", i - 1))
    };
    let growing: [(&str, &dyn Fn(usize) -> String); 3] = [
        ("`:assert nᶜ ↓ Dᶜ n`", &|n| format!(":assert {n}ᶜ ↓ Dᶜ {n}")),
        ("the sum to n through Z", &|n| format!(":assert {SUM} {n} ⇒ {}", n * (n + 1) / 2)),
        ("n definitions", &definitions),
    ];
    let peak = |script: &String| {
        run_capped(script, &[]).and_then(|run| run.peak).map_or("?".into(), |peak| peak.to_string())
    };
    for (name, script) in growing {
        let scripts = [script(2000), script(20_000)];
        let [small, large] = scripts.each_ref().map(|script| time(script, RUNS));
        let [less, more] = scripts.each_ref().map(peak);
        println!(
            "| {name} | {small:.1?} | {large:.1?} | {:.1} | {less} and {more} |",
            large.div_duration_f64(small)
        );
    }
}
