//! `:eval`, `:steps` and `:optimize`.

use fastrand::Rng;

use super::cbv::{has, samples};
use super::generate::{pure_term, table_value};
use super::programs::programs;
use super::{answer, fuel, screen, shows, term, value};
use crate::engine::cbv::plain::{self, Ran};
use crate::engine::filter;
use crate::engine::normalise::Normaliser;
use crate::engine::optimize::Optimizer;
use crate::engine::steps::{self, Ending, Order};
use crate::syntax::{Env, Model, Name, Term, TermKind};

fn evaluated(text: &str) -> Term {
    answer(text).content.result().cloned().unwrap_or_else(|| panic!("{}", screen(text))).term()
}

#[test]
fn faults_of_other_tools() {
    assert_eq!(evaluated(r"(\x. \y. x) y"), term("λy′. y"));
    assert_eq!(evaluated(r"(\x y. y x) a b"), term("b a"));
    assert_eq!(evaluated(r"(\u. \v. v v) (\v. v v)"), term("λv. v v"));
    assert_eq!(evaluated(r"\f. f \x. x f"), term("λf. f (λx. x f)"));
    shows(":derive λx. xx", &["did you mean `x x`?"]);
    shows(
        "10000ᶜ\n:assert 10000ᶜ ↓ Dᶜ 10000\n:steps predᶜ 10000ᶜ\n:derive 10000ᶜ",
        &["10000ᶜ holds", "checked by the kernel"],
    );
}

#[test]
fn binders_keep_their_names_unless_they_must_change() {
    assert_eq!(evaluated("λx. K id x"), term("λx. λx. x"));
    assert_eq!(evaluated("λx. (λy x. y x) x"), term("λx x′. x x′"));
    assert_eq!(
        evaluated("λx. (λy x. y x) x"),
        answer("λx. (λy x. y x) x\n:all").content.result().cloned().unwrap().term()
    );
    assert_eq!(evaluated("K id Ω"), term("id"));
}

#[test]
fn results_are_shown_by_name_and_long_ones_are_shortened() {
    assert_eq!(screen("mulᶜ 24ᶜ 30ᶜ"), "720ᶜ\n");
    assert_eq!(screen("expᶜ 2ᶜ 16ᶜ"), "65536ᶜ\n");
    assert!(screen("S K K").starts_with("id  -- I, λz. z"));
    assert!(screen("1000ᶜ g z").lines().count() < 16);
    assert_eq!(screen("1000ᶜ g z\n:all").rsplit("all of it.").next().unwrap().matches('g').count(), 1000);
    assert_eq!(screen("fact 20"), "2432902008176640000\n");
}

#[test]
fn a_loop_is_a_loop_and_spent_fuel_is_spent_fuel() {
    shows("λx. x Ω", &["no normal form: it does reach a λ"]);
    shows("Y", &["unfolds for ever"]);
    shows("(λx. 1) Ω", &["never ends"]);
    shows(":set fuel 10000\nY (λf x. f (id x)) id", &["the fuel ran out"]);
    shows(":steps Ω", &["It loops"]);
}

#[test]
fn steps_follow_the_strategy_and_name_their_rules() {
    assert_eq!(
        screen(":steps λy. y (id y)"),
        "   λy. y (id y)\n         ‾‾‾‾‾‾ ζ ξ₂ β\n—→ λy. y y\nA normal form, after 1 step in normal order.\n"
    );
    shows(":set strategy name\n:steps K id Ω", &["ξ₁ β", "—→ id Done, after 2 steps"]);
    shows(":set strategy value\n:steps K id Ω", &["It loops"]);
    shows(":steps 1 + id", &["Stuck"]);
    shows(":steps let r = ref 1 in !(r := 2)", &["@0 holds 2", "A value"]);
}

#[test]
fn eval_agrees_with_steps() {
    let mut random = Rng::with_seed(12);
    let mut compared = 0;
    for _ in 0..2000 {
        let term = pure_term(&mut random, 18, &[Name::new("x"), Name::new("y")]);
        let run = steps::reduce(&term, Order::Normal, 0, &mut fuel(20_000)).unwrap();
        let budget = &mut fuel(20_000);
        let normal =
            Normaliser::new(&term, budget).and_then(|mut normaliser| normaliser.finish(budget)?.term(budget));
        match run.ending {
            Ending::Done => assert!(normal.unwrap().alpha_eq(&run.last.term), "{term:?}"),
            Ending::Loop => assert!(normal.is_err(), "{term:?}"),
            _ => continue,
        }
        compared += 1;
    }
    assert!(compared > 1500);
    for model in [Model::Cbv, Model::SystemF, Model::Refs] {
        for (program, _) in programs(model, 13, 8).take(200) {
            let run = steps::reduce(&program, Order::Value, 0, &mut fuel(1_000_000)).unwrap();
            if let (Ok(Ran::To(end)), TermKind::Int(_)) =
                (plain::run(model, &program, &mut fuel(20_000)), run.last.term.kind())
            {
                assert_eq!(end.term, run.last.term);
                compared += 1;
            }
        }
    }
    assert!(compared > 2000);
}

/// Long enough for many collections, and with shared, stuck and half-run parts alive across them.
#[test]
fn a_normal_form_is_the_same_however_often_the_work_is_stopped() {
    let long = term("λg. (λn. g n (mulᶜ 300ᶜ 300ᶜ id n) (60ᶜ predᶜ 62ᶜ h)) (200ᶜ predᶜ 201ᶜ g z)");
    let mut normaliser = Normaliser::new(&long, &mut fuel(10_000)).unwrap();
    let mut stops = 0;
    let normal = std::iter::repeat_with(|| {
        normaliser.finish(&mut fuel(100 << (stops / 200))).inspect_err(|_| stops += 1)
    })
    .find_map(Result::ok)
    .unwrap();
    assert!(stops > 100);
    assert!(normal.term(&mut fuel(1000)).unwrap().alpha_eq(&term("λg. g (g z) (g z) (λx. h (h x))")));
}

#[test]
fn adequacy_a_closed_term_has_a_row_exactly_when_it_reduces_to_a_lambda() {
    let mut random = Rng::with_seed(14);
    let mut counts = [0, 0];
    let parts = ["Δ", "Δ", "id", "K", "Y"].map(term);
    for _ in 0..2000 {
        let start = pure_term(&mut random, 8, &[]);
        let term = (0..3).fold(start, |term, _| Term::app(term, parts[random.usize(..parts.len())].clone()));
        let ending = steps::reduce(&term, Order::Name, 50, &mut fuel(20_000)).unwrap().ending;
        if !matches!(ending, Ending::OutOfFuel) {
            let ends = matches!(ending, Ending::Done);
            assert_ne!(
                filter::has(&Env::EMPTY, &term, &value("⊥ ↦ ⊥"), &mut fuel(20_000)),
                Ok(!ends),
                "{term:?}"
            );
            counts[usize::from(ends)] += 1;
        }
    }
    assert!(counts[0] > 100 && counts[1] > 100, "{counts:?}");
}

#[test]
fn the_optimizer_is_figure_7() {
    assert_eq!(evaluated(":optimize 1 λy. (λx. x × y) (2 + 3)"), term("λy. 5 × y"));
    assert_eq!(evaluated(":optimize 0 (λx. x) (1 + 1)"), term("(λx. x) 2"));
    assert_eq!(evaluated(":optimize 1 (λf. f 1) (λx. x)"), term("(λx. x) 1"));
    assert_eq!(
        evaluated(":optimize 9 λy. (λx. x) y + (λx. x) (λz. y)"),
        term("λy. (λx. x) y + (λx. x) (λz. y)")
    );
    assert_eq!(evaluated(":optimize 9 if 1 < 0 then Ω else (λx. 1) Ω"), term("(λx. 1) Ω"));
    shows(":optimize 1 (λx. x) (1 + 1)", &["folded 1 + 1 to 2", "inlined (λx. x) 2 to 2"]);
}

#[test]
fn lemma_4_1_the_optimizer_keeps_a_terms_values() {
    let mut random = Rng::with_seed(15);
    let mut changed = 0;
    for (env, term, found, _) in samples(15, 600) {
        let optimized = Optimizer::default().optimize(&term, random.usize(..4), &mut fuel(100_000)).unwrap();
        changed += usize::from(optimized != term);
        for value in [found, table_value(&mut random, 0), table_value(&mut random, 2)] {
            assert_eq!(has(&env, &optimized, &value), has(&env, &term, &value), "{term:?} ⇒ {value:?}");
        }
    }
    assert!(changed > 200, "{changed}");
}
