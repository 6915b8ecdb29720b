//! PLFA's model: its proofs, its theorems, and the wording of failures.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::generate::{all_filter_values, filter_value, pure_term};
use super::{answer, fuel, shows, verdict};
use crate::answer::{Formula, Verdict};
use crate::engine::filter::{self, general, order::Order};
use crate::engine::{Outcome, Stop};
use crate::kernel::Derivation;
use crate::render::spelled;
use crate::settings::Settings;
use crate::syntax::{Claim, Env, Name, Term, TermKind, Value, ValueKind};

fn shape(derivation: &Derivation) -> String {
    let premises: Vec<_> = derivation.shown_premises(false).iter().map(shape).collect();
    if premises.is_empty() {
        derivation.rule().name().into()
    } else {
        format!("({} {})", derivation.rule().name(), premises.join(" "))
    }
}

/// Whether a closed term has a value, if that is settled quickly.
fn has(term: &Term, value: &Value) -> Option<bool> {
    match filter::check(&Env::EMPTY, term, value, &mut fuel(50_000)) {
        Ok(Outcome::Holds(proof)) => {
            assert_eq!(proof.claim(), &Claim::Denotes(Env::EMPTY, term.clone(), value.clone()));
            Some(true)
        }
        Ok(Outcome::Fails(_)) => Some(false),
        Err(stop) => {
            assert_eq!(stop, Stop::OutOfFuel, "{term:?} ↓ {value:?}");
            None
        }
    }
}

fn most_general(term: &Term) -> Option<Value> {
    let names = |count| (0..count).map(|n| Name::numbered("a", n)).collect();
    general::find(&Env::EMPTY, term, 2, &names, &mut fuel(20_000)).ok().map(|found| found.value)
}

#[test]
fn the_books_proofs_come_out_rule_for_rule() {
    let derived =
        |term: &str| shape(&answer(&format!(":derive {term}")).content.derivation().cloned().unwrap());
    assert_eq!(derived("twoᶜ"), "(↦-intro (↦-intro (↦-elim (sub var) (↦-elim (sub var) var))))");
    assert_eq!(derived("Δ"), "(↦-intro (↦-elim (sub var) (sub var)))");
    assert_eq!(derived("id · id ↓ u ↦ u"), "(↦-elim (↦-intro var) (↦-intro var))");
    assert_eq!(derived("id ↓ ⊥ ↦ ⊥ ⊔ (⊥ ↦ ⊥) ↦ ⊥ ↦ ⊥"), "(⊔-intro (↦-intro var) (↦-intro var))");
    shows(":derive twoᶜ", &["∅ ⊢ twoᶜ ↓ (u ↦ v ⊔ v ↦ w) ↦ u ↦ w"]);
    shows(":derive Δ", &["∅ ⊢ Δ ↓ (v ↦ w ⊔ v) ↦ w"]);
}

/// The closure is taken over larger values than are compared, since ⊑-trans passes through them.
#[test]
fn the_order_is_the_closure_of_the_seven_rules() {
    let mut values = all_filter_values(5);
    let compared = values.len();
    let splits = values.iter().filter_map(|value| match value.as_map().map(|(v, w)| (v, w.kind())) {
        Some((v, ValueKind::Join(a, b))) => Some([a, b].map(|w| Value::map(v.clone(), w.clone()))),
        _ => None,
    });
    let joins: Vec<_> =
        splits.map(|[a, b]| Value::join(a, b)).filter(|join| !values.contains(join)).collect();
    values.extend(joins);
    let index: FxHashMap<&Value, usize> = values.iter().zip(0..).collect();
    let mut closure = vec![vec![false; values.len()]; values.len()];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (i, v) in values.iter().enumerate() {
            for (j, w) in values.iter().enumerate() {
                let known = |a: &Value, b: &Value| closure[index[a]][index[b]];
                let by_left = matches!(v.kind(), ValueKind::Join(a, b) if known(a, w) && known(b, w));
                let by_right = matches!(w.kind(), ValueKind::Join(a, b) if known(v, a) || known(v, b));
                let by_fun =
                    v.as_map().zip(w.as_map()).is_some_and(|((a, b), (c, d))| known(c, a) && known(b, d));
                let by_dist = matches!(v.as_map().map(|(a, b)| (a, b.kind())), Some((a, ValueKind::Join(b, c)))
                    if *w == Value::join(Value::map(a.clone(), b.clone()), Value::map(a.clone(), c.clone())));
                let by_trans = || (0..values.len()).any(|k| closure[i][k] && closure[k][j]);
                if !closure[i][j] && (v.is_bottom() || by_left || by_right || by_fun || by_dist || by_trans())
                {
                    (closure[i][j], has_grown) = (true, true);
                }
            }
        }
    }
    let (mut order, mut fuel) = (Order::default(), fuel(u64::MAX));
    for (v, row) in values.iter().zip(&closure).take(compared) {
        for (w, expected) in values.iter().zip(row).take(compared) {
            assert_eq!(order.below(v, w, &mut fuel), Ok(*expected), "{v:?} ⊑ {w:?}");
            if *expected {
                assert_eq!(
                    order.prove(v, w, &mut fuel).unwrap().claim(),
                    &Claim::Below(v.clone(), w.clone())
                );
            }
        }
    }
}

#[test]
fn a_found_value_always_checks() {
    let mut random = Rng::with_seed(2);
    let mut informative = 0;
    for _ in 0..1500 {
        let size = random.usize(2..24);
        let term = pure_term(&mut random, size, &[]);
        let Some(value) = most_general(&term) else { continue };
        assert_ne!(has(&term, &value), Some(false), "{term:?} ↓ {value:?}");
        informative += usize::from(value.rank() > 1);
    }
    assert!(informative > 750, "{informative}");
}

fn redexes(term: &Term, path: &mut Vec<u8>, found: &mut Vec<(Vec<u8>, Term)>) {
    if let TermKind::App(function, argument) = term.kind()
        && let TermKind::Lam(x, _, body) = function.kind()
    {
        found.push((path.clone(), body.substitute(*x, argument)));
    }
    for (child, step) in term.kind().children().zip(0..) {
        path.push(step);
        redexes(child, path, found);
        path.pop();
    }
}

#[test]
fn a_beta_step_changes_no_verdict() {
    let mut random = Rng::with_seed(3);
    let mut counts = [0, 0];
    for _ in 0..1500 {
        let term = pure_term(&mut random, 14, &[]);
        let mut found = Vec::new();
        redexes(&term, &mut Vec::new(), &mut found);
        let Some((path, reduct)) = random.choice(found) else { continue };
        let next = term.replace(&path, reduct);
        let values = [filter_value(&mut random, 5, &["u"]), filter_value(&mut random, 9, &[])];
        for value in values.into_iter().chain(most_general(&next)) {
            if let Some((before, after)) = has(&term, &value).zip(has(&next, &value)) {
                assert_eq!(before, after, "{term:?} ↓ {value:?}");
                counts[usize::from(before)] += 1;
            }
        }
    }
    assert!(counts[0] > 500 && counts[1] > 500, "{counts:?}");
}

#[test]
fn a_numeral_has_the_value_of_every_path() {
    let mut random = Rng::with_seed(4);
    for _ in 0..200 {
        let n = random.usize(..9);
        let mut vertex = || {
            let size = random.usize(1..5);
            spelled(&Formula::Value(filter_value(&mut random, size, &["u", "v"])), &Settings::default())
        };
        let path: Vec<_> = (0..=n).map(|_| vertex()).collect();
        assert_eq!(
            verdict(&format!("church {n} ↓ Dᶜ {n} [{}]", path.join(", "))),
            Verdict::Holds,
            "{path:?}"
        );
    }
}

#[test]
fn failure_shows_the_missing_row_and_real_values() {
    let phrases = [
        "fails",
        "f x must have u, but it has no row to use",
        "add u ↦ u to the table of f, which makes it u ↦ v ⊔ u ↦ u",
        "take u = ⊥ ↦ ⊥ ↦ ⊥ and v = ⊥ ↦ ⊥",
    ];
    shows(":derive twoᶜ ↓ (u ↦ v) ↦ u ↦ v", &phrases);
    assert_eq!(verdict("twoᶜ ↓ ((⊥ ↦ ⊥ ↦ ⊥) ↦ ⊥ ↦ ⊥) ↦ (⊥ ↦ ⊥ ↦ ⊥) ↦ ⊥ ↦ ⊥"), Verdict::Fails);
    shows(":derive Ω", &["⊥ is all there is", "applies Δ to Δ"]);
    shows(":derive Y", &["approximation"]);
}

#[test]
fn what_is_not_settled_is_unknown() {
    assert_eq!(verdict("λx y. x y ↓ u ↦ u"), Verdict::Unknown);
    let endless = "expᶜ 9ᶜ 9ᶜ id id";
    shows(&format!(":set fuel 5000\n:check {endless} ↓ ⊥ ↦ ⊥"), &["unknown", ":set fuel 20000"]);
    shows(&format!(":set fuel 5000\n:derive {endless}"), &["unknown"]);
}

#[test]
fn a_value_is_found_under_an_environment() {
    shows(":check f := u ↦ a ⊔ v ↦ b ⊔ w ↦ c, x := u ⊔ v ⊢ f x", &["f x ↓ a ⊔ b"]);
    shows(":check f := u ↦ a ⊢ λy. f y ↓ ?", &["holds", "↓ u ↦ a"]);
    shows(":table Δ on ⊥, u ⊔ u ↦ v", &["holds", "⊥ ↦ ⊥ ⊔ (u ⊔ u ↦ v) ↦ v"]);
}

#[test]
fn the_order_shows_its_factor() {
    shows(
        ":derive (u ⊔ v) ↦ (a ⊔ b) ⊑ u ↦ a ⊔ c ↦ c ⊔ v ↦ b",
        &["⊑-dist", "factor u ↦ a ⊔ v ↦ b", "⨆dom u ⊔ v", "⨆cod a ⊔ b"],
    );
    shows(":set order on\n:derive Δ", &["⊑-conj-R1", "⊑-conj-R2"]);
    assert_eq!(verdict("u ↦ v ∈ ⊥ ⊔ u ↦ v"), Verdict::Holds);
    assert_eq!(verdict("⊥ ⊆ u ↦ v"), Verdict::Fails);
    assert_eq!(verdict("u ∈ u ⊔ v"), Verdict::Fails);
    assert_eq!(verdict("u ⊆ u ⊔ v"), Verdict::Holds);
}

#[test]
fn a_counterexample_for_many_unknowns_is_made_small() {
    let claim = "L := u ↦ a ⊔ v ↦ b ⊔ w ↦ c, M := u ⊔ w ⊢ L M ↓ a ⊔ b";
    shows(&format!(":check {claim}"), &["take a = ⊥, b = ⊥ ↦ ⊥, c = ⊥, u = ⊥, v = ⊥ ↦ ⊥ and w = ⊥."]);
}
