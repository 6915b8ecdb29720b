//! Exercises in refuting a claim of PLFA's model.

use super::bench::{Bench, Posed, atom};

const TERMS: [&str; 12] = [
    "λx. x",
    "λx y. x",
    "λx. Ω",
    "λx. x x",
    "λf x. f x",
    "λf. f Ω",
    "K id Ω",
    "λf. f id",
    "λf x. f (f x)",
    "λf x. f x x",
    "λf x. K (f x) Ω",
    "λf. Y f",
];

pub fn false_claim(bench: &mut Bench) -> Option<Posed> {
    let level = bench.level;
    let claim = if level < 5 && bench.number(0..=level) == 0 {
        format!("{} ⊑ {}", value(bench, 1 + level), value(bench, 2 + level))
    } else {
        let last = 2 * level as usize;
        let term = bench.pick(&TERMS[last.saturating_sub(6)..last]);
        format!("{term} ↓ {} ↦ {}", atom(&value(bench, 1 + level / 2)), atom(&value(bench, 2)))
    };
    let claim = format!("¬ {claim}");
    let length = u32::try_from(bench.steps(&claim)?.len()).ok()?;
    if !(1 + level..=4 + 3 * level).contains(&length) {
        return None;
    }
    bench.proof(&claim, "`:help ¬` lists the rules that refute.")
}

/// A real value with up to so many rows in it.
fn value(bench: &mut Bench, rows: u32) -> String {
    if rows == 0 {
        return "⊥".into();
    }
    let left = bench.number(0..=rows - 1);
    if left > 0 && bench.number(0..=2) == 0 {
        return format!("{} ⊔ {}", value(bench, left), value(bench, rows - left));
    }
    let right = bench.number((rows - 1 - left).saturating_sub(1)..=rows - 1 - left);
    format!("{} ↦ {}", atom(&value(bench, left)), atom(&value(bench, right)))
}
