//! Claims about every number: what is proved, what is refuted where, and how it is drawn.

use super::{answer, screen, shows};
use crate::Session;
use crate::answer::Verdict;
use crate::render::json::Report;

const DEFINITIONS: &str = "
fib = Z (λr n. if n < 2 then n else r (n − 1) + r (n − 2))
fib′ = Z (λr n. if n = 0 then 0 else if n = 1 then 1 else r (n − 2) + r (n − 1))
go = Z (λr n a. if n = 0 then a else r (n − 1) (a × n))
sum = Z (λr n. if n = 0 then 0 else n + r (n − 1))
A = λx y. y (λz. x x y z)
:value Fib(0) = 0
:value Fib(1) = 1
:value Fib(n+2) = Fib(n+1) + Fib(n)
:value Pow(0) = 1
:value Pow(n+1) = 2 × Pow(n)
:value Id(0) = ∅
:value Id(n+1) = Id(n) ∪ {(n, n)}
:value eats(0) = ⊥
:value eats(n+1) = ⊥ ↦ eats(n)
:value Late(n) = 0
:value Late(150) = 1
";

fn report(claim: &str) -> Report {
    Session::default().run(&format!("{DEFINITIONS}:set fuel 2000000\n:check {claim}")).pop().unwrap()
}

#[test]
fn other_recursions_and_families_are_proved() {
    for claim in [
        "∀ n. fib n ⇒ Fib(n)",
        "∀ n. fib n ≃ fib′ n",
        "∀ n a. go n a ⇒ a × n!",
        "∀ n. go n 1 ⇒ n!",
        "∀ n. A A H n ⇒ n!",
        "∀ n. 2 × sum n = n × (n + 1)",
        "∀ n. Z (λr n. if n = 0 then 1 else let a = r (n − 1) in a + a) n ⇒ Pow(n)",
        "∀ n. nᶜ (λx. 2 × x) 1 ⇒ Pow(n)",
        "∀ n k. k < n → f := Id(n) ⊢ f k ⇒ k",
        "∀ n k. k < n → (k, k) ∈ Id(n)",
        "∀ n k. n ≤ k → Mt(n) ⊆ Mt(k)",
        "∀ n. 1 ≤ n → fact (n − 1) × n ⇒ n!",
        "∀ n. n ≤ 4 → f := Ht(3) ⊢ M ⇒ Mt(n)",
        "∀ n. n ≤ 60 → fact n ⇒ n!",
        "∀ n. sucᶜ nᶜ —→ λs z. s (nᶜ s z)",
        "∀ n. predᶜ (n + 1)ᶜ ≃ nᶜ",
        "forall m n. mul^c m^c n^c ~= (m * n)^c",
        "∀ m n. plusᶜ mᶜ nᶜ ↓ Dᶜ (m + n)",
        "∀ n v. nᶜ id ↓ v ↦ v",
        "∀ n. eats(n) ⊑ eats(n + 1)",
        "∀ n. f := D^suc n, x := a₀ ⊢ fⁿ x ↓ aₙ",
        "∀ n. (λx. x + 1) n —↠ n + 1",
    ] {
        let report = report(claim);
        assert_eq!(report.verdict, Some(Verdict::Holds), "{report}");
    }
}

#[test]
fn a_false_claim_fails_at_its_least_counterexample_however_late() {
    for (claim, instance) in [
        ("∀ n. f := Ht(2) ⊢ M ⇒ Mt(n)", "n=4"),
        ("∀ n. if n < 5000 then 1 else 0 ⇒ 1", "n=5000"),
        ("∀ n. n × n < 12345678", "n=3514"),
        ("∀ n. 0 ⇒ Late(n)", "n=150"),
        ("∀ n. 0 < n − 1 + 2 − 1", "n=0"),
        ("∀ n k. n < k → Mt(k) ⊑ Mt(n)", "n=0 k=1"),
        ("∀ v. λx. x + 0 ⇒ {(v, v)}", "v=∅"),
        ("∀ v. ∅ ⊑ v", "v=0"),
        ("∀ u v. u ⊑ v", "u=⊥ ↦ ⊥ v=⊥"),
    ] {
        let report = report(claim);
        let found: Vec<_> = report.instance.iter().map(|(name, value)| format!("{name}={value}")).collect();
        assert_eq!((report.verdict, found.join(" ").as_str()), (Some(Verdict::Fails), instance), "{report}");
    }
    assert!(report("∀ n. fact n ⇒ n").to_json().contains(r#""instance":{"n":"0"}"#));
}

#[test]
fn a_claim_reads_back_as_json_gives_it() {
    for claim in
        ["∀ m n. mulᶜ mᶜ nᶜ ≃ (m × n)ᶜ", "∀ n. nᶜ ↓ Dᶜ n", "∀ n k. n < k → f := Ht(k) ⊢ M ⇒ Mt(n + 2)"]
    {
        let written = report(claim).claim.unwrap();
        let again = report(&written);
        assert_eq!((again.verdict, again.claim), (Some(Verdict::Holds), Some(written)));
    }
}

#[test]
fn testing_alone_leaves_a_claim_unknown() {
    let report = report("∀ n. 0 < fact n");
    assert_eq!(report.verdict, Some(Verdict::Unknown));
    assert!(
        report.text.contains("It is true wherever n ≤ ") && report.text.contains("stuck at ∅ ⊢ 0 < fact n"),
        "{report}"
    );
}

#[test]
fn a_variable_is_a_number_by_its_letter_or_its_use() {
    for (claim, reading) in [
        ("∀ x. fact x ⇒ x!", "x is a natural number"),
        ("∀ t. Mt(t) ⊑ Mt(t)", "t is a natural number"),
        ("∀ v. λv. v ⇒ {(v, v)}", "v is any value"),
        ("∀ v : ℕ. id ⇒ {(v, v)}", "v is a natural number"),
        ("∀ n → nᶜ ↓ Dᶜ n", "n is a natural number"),
        ("∀ M. K M M ≃ M", "`∀` does not range over terms"),
        ("∀ k. id ⇒ {(k, k)}", "k is a natural number"),
    ] {
        shows(&format!(":check {claim}"), &["holds", reading]);
    }
    for (claim, advice) in [
        ("H ⇒ Ht(n)", "start the claim with `∀ n.`"),
        ("church n ↓ Dᶜ n", "start the claim with `∀ n.`"),
        ("∀ n ls. church n ↓ Dᶜ n ls", "leave `ls` out"),
        ("∀ n. Ft(n − 1) ⊑ Ft(n)", "−1 when n is 0"),
        ("∀ n. (n − 1)ᶜ ≃ nᶜ", "−1 when n is 0"),
        ("∀ n. fact n = n!", "write `e ⇒ n!`"),
        ("∀ n. sucᶜ nᶜ = (n + 1)ᶜ", "use `≃`"),
        ("∀ n. fact n ⇒ ?", "types and closures take no `∀`"),
    ] {
        let error = answer(&format!(":check {claim}")).error.unwrap_or_else(|| panic!("{claim}"));
        assert!(error.help.unwrap_or_default().contains(advice), "{claim}");
    }
}

#[test]
fn the_sources_inductions_each_take_one_screen() {
    for (claim, wanted) in [
        ("∀ n. church n ↓ Dᶜ n", "with ih: f := D^suc k, x := a₀ ⊢ fᵏ x ↓ aₖ"),
        ("∀ n. H ⇒ Ht(n)", "∅ ⊢ H ⇒ Ht(0)"),
        ("∀ n. f := Ht(n) ⊢ M ⇒ Mt(n + 1)", "(Mt(k), Ft(k)) ∈ Mt(k + 1)"),
        ("∀ n. Z ⇒ Zt(n)", "comes down, by lam, to"),
        ("∀ n. fact n ⇒ n!", "∅ ⊢ fact (k + 1) ⇒ (k + 1)!"),
    ] {
        let shown = screen(&format!(":set height 24\n:derive {claim}"));
        let drawn = &shown[shown.find('∀').unwrap()..];
        assert!(drawn.lines().count() <= 22 && drawn.trim_end().ends_with("natural number."), "{shown}");
        for part in ["Base, n = 0:", "Step, n = k + 1", "─ ih", wanted] {
            assert!(drawn.contains(part), "{part} in\n{shown}");
        }
    }
    shows(":derive ∀ n. (λx. λn. x + n) n ⇒ {(1, n + 1)}", &["λn′. n + n′"]);
    shows(
        &format!("{DEFINITIONS}:derive ∀ n. 2 × sum n ⇒ n × (n + 1)"),
        &["g(0) = 0 and g(i + 1) = g(i) + i + 1"],
    );
}
