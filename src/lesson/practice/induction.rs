//! Exercises in proving a claim about every number.

use super::bench::{Bench, Posed};

/// A claim, and the clauses of any family that it is about.
struct Theorem {
    clauses: Vec<String>,
    claim: String,
}

pub fn theorem(bench: &mut Bench) -> Option<Posed> {
    let Theorem { clauses, claim } = match bench.level + bench.number(0..=1) {
        1 | 2 => numeral(bench),
        3 => eater(bench),
        4 | 5 => closed_form(bench),
        _ => recurrence(bench),
    };
    clauses.iter().for_each(|clause| bench.define(clause));
    let advice =
        "Use the rules until the goal depends on n, and then `induction n`. `ih` cites the hypothesis.";
    let posed = bench.proof(&format!("∀ n. {claim}"), advice)?;
    let given =
        if clauses.is_empty() { String::new() } else { format!("```lam\n{}\n```\n\n", clauses.join("\n")) };
    Some(Posed { question: given + &posed.question, ..posed })
}

/// A numeral goes round a cycle, or along a path.
fn numeral(bench: &mut Bench) -> Theorem {
    let (u, v) = bench.pick(&[("u", "v"), ("v", "w"), ("b", "c")]);
    let more = bench.number(1..=2);
    let claim = match bench.number(0..=bench.level + 1) {
        0 => format!("nᶜ ↓ ({u} ↦ {u}) ↦ {u} ↦ {u}"),
        1 => format!("nᶜ ↓ ({u} ↦ {v} ⊔ {u} ↦ {u}) ↦ {u} ↦ {u}"),
        2 => format!("(n + 1)ᶜ ↓ ({u} ↦ {u} ⊔ {u} ↦ {v}) ↦ {u} ↦ {v}"),
        _ => format!("(n + {more})ᶜ ↓ Dᶜ (n + {more})"),
    };
    Theorem { clauses: Vec::new(), claim }
}

/// A fixed point that takes arguments for ever.
fn eater(bench: &mut Bench) -> Theorem {
    let (function, rows) =
        bench.pick(&[("K", "⊥ ↦"), ("K", "(⊥ ↦ ⊥) ↦"), ("(λr x y. r)", "⊥ ↦ ⊥ ↦"), ("(λr x. x r)", "")]);
    let step = if rows.is_empty() { "(T(n) ↦ T(n)) ↦ T(n)".into() } else { format!("{rows} T(n)") };
    Theorem {
        clauses: vec![":value T(0) = ⊥".into(), format!(":value T(n+1) = {step}")],
        claim: format!("Y {function} ↓ T(n)"),
    }
}

/// A recursion whose result is a polynomial.
fn closed_form(bench: &mut Bench) -> Theorem {
    let (base, more) = (bench.number(1..=5), bench.number(2..=5));
    let (step, result) = match bench.number(0..=2) {
        0 => (format!("r (m − 1) + {more}"), format!("{more} × n + {base}")),
        1 => (format!("{more} + r (m − 1)"), format!("{more} × n + {base}")),
        _ => ("2 × m + r (m − 1)".into(), format!("n × n + n + {base}")),
    };
    Theorem { clauses: Vec::new(), claim: format!("{} n ⇒ {result}", recursion(base, &step)) }
}

/// A recursion whose result is a family.
fn recurrence(bench: &mut Bench) -> Theorem {
    let (base, times, more) = (bench.number(1..=5), bench.number(2..=4), bench.number(1..=5));
    Theorem {
        clauses: vec![format!(":value T(0) = {base}"), format!(":value T(n+1) = {times} × T(n) + {more}")],
        claim: format!("{} n ⇒ T(n)", recursion(base, &format!("{times} × r (m − 1) + {more}"))),
    }
}

fn recursion(base: u32, step: &str) -> String {
    format!("Z (λr m. if m = 0 then {base} else {step})")
}
