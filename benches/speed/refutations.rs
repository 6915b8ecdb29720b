//! False claims. In systemf the same machine searches, and no refutation is built, which shows what checking costs.

use std::time::Duration;

use crate::program::{median, run};

const DEFINITIONS: &str = "sum = Z (λr n. if n = 0 then 0 else n + r (n − 1))
fib = Z (λr n. if n < 2 then n else r (n − 1) + r (n − 2))";
const BY_VALUE: [&str; 5] =
    ["λx. x + 1 ⇒ {(1, 1)}", "f := Ht(2) ⊢ M ⇒ Mt(4)", "fact (−1) ⇒ 1", "fib 20 ⇒ 0", "sum 20000 ⇒ 0"];
const BY_NAME: [&str; 2] = ["f := (⊥ ↦ ⊥) ↦ ⊥ ↦ ⊥ ⊢ Y f ↓ ⊥ ↦ ⊥", "expᶜ 2ᶜ 14ᶜ id Ω ↓ ⊥ ↦ ⊥"];

pub fn report() {
    for claim in BY_VALUE {
        println!("{claim}: {:.2?} checked, {:.2?} unchecked", time("cbv", claim), time("systemf", claim));
    }
    for claim in BY_NAME {
        println!("{claim}: {:.2?} checked", time("filter", claim));
    }
}

fn time(model: &str, claim: &str) -> Duration {
    let once = |_| {
        let mut run = run(&format!("{DEFINITIONS}\n:model {model}\n:refute {claim}"), &["--json"]);
        let (answer, time) = run.lines.pop().unwrap();
        assert!(
            run.succeeded && answer.contains(r#""evidence":"kernel""#) == (model != "systemf"),
            "{answer}"
        );
        time
    };
    median((0..15).map(once))
}
