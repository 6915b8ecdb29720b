//! Reduction, closures, contexts and filter types; and derivations carried along a reduction.

use fastrand::Rng;

use super::{answer, fuel, generate, screen, shows, verdict};
use crate::answer::Verdict::{Fails, Holds, Unknown};
use crate::answer::{Content, Formula};
use crate::engine::carry::{Direction, carry};
use crate::engine::cbv::{self, Query};
use crate::engine::filter::{self, general};
use crate::engine::reach::{self, Reached};
use crate::kernel::{Derivation, closures, reduction};
use crate::render::spelled;
use crate::settings::Settings;
use crate::syntax::{Env, Model, Name, Path, Reach, Term};

fn text(term: &Term) -> String {
    spelled(&Formula::Term(term.clone()), &Settings::default())
}

fn redexes(model: Model, term: &Term) -> Vec<Path> {
    let inside = term.kind().children().zip(0..).flat_map(|(child, turn)| {
        redexes(model, child).into_iter().map(move |path| [vec![turn], path].concat())
    });
    reduction::redex(model, term).map(|_| Path::new()).into_iter().chain(inside).collect()
}

#[test]
fn the_theorems_hold_and_fail_as_the_sources_say() {
    let shown = screen(include_str!("../../tests/cases/theorems.lam"));
    assert!(
        !shown.contains("error:") && !shown.contains("warning:") && shown.matches("fails:").count() == 9,
        "{shown}"
    );
}

#[test]
fn reduction_is_full_by_name_and_in_order_by_value() {
    for (judgement, wanted) in [
        ("λx. I x —→ λy. y", Holds),
        ("(λx. y) Ω ->> y", Holds),
        ("I (I I) —→ I", Fails),
        ("I —↠ I", Holds),
        ("I —→ I", Fails),
        ("(λx. x x x) (λx. x x x) —↠ I", Fails),
        ("(λx. x x x) (λx. x x x) —↠ Ω", Unknown),
        ("Y f —↠ g", Fails),
        ("Y f —↠ f f", Fails),
        ("(λx. 1) Ω —↠ 1", Fails),
        ("(1 + 2) + (3 + 4) —→ (1 + 2) + 7", Fails),
        ("(1 + 2) + (3 + 4) -> 3 + (3 + 4)", Holds),
        ("λx. 1 + 1 —↠ λx. 2", Fails),
        ("fact 3 —↠ 6", Holds),
    ] {
        assert_eq!(
            answer(&format!(":set fuel 300000\n:check {judgement}")).verdict(),
            Some(wanted),
            "{judgement}"
        );
    }
}

#[test]
fn whatever_some_steps_lead_to_is_found_to_be_reachable() {
    let mut random = Rng::with_seed(21);
    for _ in 0..400 {
        let start = generate::pure_term(&mut random, 16, &[Name::new("g")]);
        let mut end = start.clone();
        for _ in 0..4 {
            end = random
                .choice(redexes(Model::Filter, &end))
                .map_or(end.clone(), |path| reach::contracted(&end, &path, &mut fuel(1 << 20)).unwrap());
        }
        let reached = reach::reach(Model::Filter, &start, Reach::AnySteps, &end, &mut fuel(1 << 22));
        assert!(matches!(reached, Ok(Reached::By(_))), "{} to {}", text(&start), text(&end));
        assert_eq!(verdict(&format!("{} —↠ {}", text(&start), text(&end))), Holds);
    }
}

#[test]
fn closures_and_tables_agree_on_every_integer() {
    let mut random = Rng::with_seed(22);
    for _ in 0..400 {
        let program = text(&generate::cbv_term(&mut random, 14, &[]));
        let [closure, table] =
            ["⇓", "⇒"].map(|sign| answer(&format!(":set fuel 50000\n:check {program} {sign} ?")));
        assert_eq!(closure.verdict(), table.verdict(), "{program}");
        assert_eq!(
            closure.content.value().and_then(|w| w.as_int()),
            table.content.value().and_then(|v| v.as_int()),
            "{program}"
        );
    }
    assert_eq!(verdict("(λx y z. x) 1 2 ⇓ ⟨λw. x, y := 2, x := 1⟩"), Holds);
    assert_eq!(verdict("(λx y. y) 1 ⇓ ⟨λy. y, ∅⟩"), Fails);
    assert_eq!(verdict("f := ⟨λy. x + y, x := 1⟩ ⊢ f 2 ⇓ 3"), Holds);
    shows(":check I ⇓ {(1, 1)}\n:check I ⇒ ⟨λx. x, ∅⟩", &["tables go with `⇒`", "closures go with `⇓`"]);
}

#[test]
fn the_kernel_refuses_a_step_out_of_order_and_a_body_in_the_wrong_environment() {
    let (term, env) = (super::term("(1 + 2) + (3 + 4)"), Env::EMPTY);
    let second = reduction::at_the_top(Model::Cbv, term.at(&[1]).unwrap()).unwrap();
    assert!(
        reduction::inside(&term, 1, second.clone()).is_err()
            && reduction::steps(Model::Cbv, &term, vec![second]).is_err()
    );
    let call = super::term("(λx. 1) 2");
    let part = |path: &[u8]| closures::axiom(&env, call.at(path).unwrap()).unwrap();
    assert!(closures::app(&env, &call, [part(&[0]), part(&[1]), part(&[0, 0])]).is_err());
}

#[test]
fn contextual_equivalence_fails_only_with_a_context() {
    for pair in
        ["K ≅ λx y. y", "twoᶜ ≅ 3ᶜ", "x y ≅ x z", "Y ≅ I", "1 ≅ 2", "1 ≅ λx. x + 0", "S ≅ λx y z. x z (z y)"]
    {
        shows(&format!(":check {pair}"), &["fails:", "The context"]);
    }
    assert_eq!(verdict("λx. x x ≅ λx. x (λy. x y)"), Unknown);
    shows(":check λx y. x y ≃ id", &["fails:", "The context [ ] "]);
}

#[test]
fn the_filter_model_reads_as_types() {
    shows(":model filter\n:type twoᶜ", &["twoᶜ : ((u → v) ∧ (v → w)) → u → w"]);
    shows(":derive Δ : (a ∩ (a → b)) → b", &["→-elim", "x : a ∧ (a → b) ⊢ x : a"]);
    shows(":derive id\n:set view types", &["x : u ⊢ x : u"]);
    assert_eq!(verdict("(a → b) ∧ (a → c) <: a → b ∧ c"), Holds);
    assert_eq!(verdict("a <: a ∧ b"), Fails);
    assert_eq!(verdict("K : a → ω → a"), Holds);
}

fn assert_carried(from: &Derivation, to: &Derivation, term: &Term) {
    assert_eq!(to.claim().subject(), Some((from.claim().subject().unwrap().0, term)));
    assert_eq!(to.claim().value(), from.claim().value());
}

#[test]
fn a_derivation_keeps_its_environment_and_value_forwards_and_backwards() {
    let (mut random, g, mut carried) = (Rng::with_seed(23), Name::new("g"), [0, 0]);
    for round in 0..3000 {
        let (model, budget) = ([Model::Filter, Model::Cbv][round % 2], &mut fuel(200_000));
        let (redex_in, given) = match model {
            Model::Filter => {
                (generate::pure_term(&mut random, 18, &[g]), generate::filter_value(&mut random, 5, &["u"]))
            }
            _ => (generate::cbv_term(&mut random, 18, &[g]), generate::table_value(&mut random, 2)),
        };
        let Some(path) = random.choice(redexes(model, &redex_in)) else { continue };
        let (env, reduct) = (Env::EMPTY.bind(g, given), reach::contracted(&redex_in, &path, budget).unwrap());
        let mut derive = |term: &Term| match model {
            Model::Filter => {
                let value = general::find(
                    &env,
                    term,
                    2,
                    &|count| (0..count).map(|n| Name::numbered("a", n)).collect(),
                    budget,
                )
                .ok()?
                .value;
                filter::check(&env, term, &value, budget).ok()?.derivation()
            }
            _ => {
                let query = Query::new(model, &env, term, None);
                let least = cbv::check(&query, budget).ok()?.derivation()?;
                let richer = cbv::probe::richer(&query, least.claim().value()?, 0, budget).ok();
                cbv::check(&Query { value: richer, ..query }, budget).ok()?.derivation()
            }
        };
        let Some((before, after)) = derive(&redex_in).zip(derive(&reduct)) else { continue };
        let go = |from: &Derivation, direction, term: &Term| {
            let (to, _) = carry(from, direction, &path, term, &mut fuel(1 << 24))
                .unwrap_or_else(|stop| panic!("{stop:?} in {} at {path:?}", text(&redex_in)));
            assert_carried(from, &to, term);
            to
        };
        go(&go(&before, Direction::Forwards, &reduct), Direction::Backwards, &redex_in);
        go(&go(&after, Direction::Backwards, &redex_in), Direction::Forwards, &reduct);
        carried[round % 2] += 1;
    }
    assert!(carried.iter().all(|count| *count > 400), "{carried:?}");
}

#[test]
fn the_class_sees_the_copies_and_the_join() {
    shows(":steps Δ id ↓ u ↦ u", &["copied to the 2 uses of x", "◀ argument", "◀ copy"]);
    shows(":steps K id Ω ↓ u ↦ u", &["the derivation for Ω is dropped"]);
    shows(":steps back (λx. x 1 + x 2) (λy. y × y)", &["{(1, 1)} ∪ {(2, 4)}", "◀ joined"]);
    shows(":steps back denot-Δ to id Δ", &["∅ ⊢ id Δ ↓"]);
    let by_hand = "odd : id id ↓ ⊥ ↦ ⊥\nodd = ↦-elim (sub (⊔-intro (↦-intro var) ⊥-intro) (⊑-conj-R1 ⊑-refl)) (↦-intro {v = ⊥} (sub var ⊑-bot))\n:steps odd";
    let Content::Carried(_, trees) = answer(by_hand).content else { panic!("{}", screen(by_hand)) };
    assert_eq!(trees[1].premises()[0].rule().name(), "sub");
}
