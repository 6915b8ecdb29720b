//! Proofs for every number are right: each unrolls into the printed rules, and damage never gets through.

use fastrand::Rng;

use super::{answer, fuel, screen, term, value};
use crate::answer::{Evidence, Ruling, Verdict};
use crate::commands;
use crate::engine::induction::instances::small_points;
use crate::engine::induction::unroll::unroll;
use crate::kernel::induction::{Scheme, assume, for_all_elim, for_all_intro, induction};
use crate::kernel::{Checked, Derivation, Rule, admissible, cbv, equality, tables};
use crate::reader::scan;
use crate::session::{Call, Session};
use crate::syntax::{Claim, Env, ForAll, Model, Name, Question, Table, Value, Variable};

/// The rules of the sources' figures, and for `≃` its steps.
const PRINTED: &[Rule] = {
    use Rule::*;
    &[
        Var,
        MapIntro,
        MapElim,
        BottomIntro,
        JoinIntro,
        Sub,
        Bot,
        ConjL,
        ConjR1,
        ConjR2,
        Trans,
        Fun,
        Dist,
        Refl,
        Member,
        Subset,
        BelowTable,
        Int,
        Op,
        Lookup,
        Lam,
        App,
        IfTrue,
        IfFalse,
        Beta,
        Delta,
        Branch,
        CommonReduct,
        SameInteger,
        Contextual,
        InFirst,
        InSecond,
        InBody,
        Steps,
    ]
};

const FIXED_POINTS: [&str; 3] =
    ["Z", "(λf. (λx. x x) (λx. f (λv. x x v)))", "((λx y. y (λv. x x y v)) (λx y. y (λv. x x y v)))"];

/// Some definitions and a claim about them. It is true if `off` is 0.
fn generated(kind: usize, off: usize, rng: &mut Rng) -> (String, String) {
    let (a, b, c) = (rng.usize(0..4), rng.usize(1..4), rng.usize(1..4));
    let (fix, z) = (FIXED_POINTS[rng.usize(0..3)], a + off);
    let step = [format!("{b} × @ + n"), format!("(n + {b}) × @"), format!("{c} + @"), "@ + n × n".into()];
    let step = &step[rng.usize(0..4)];
    let in_family = step.replace('n', "(n + 1)").replace('@', "T(n)");
    match kind {
        0 => (
            format!(
                "p = {fix} (λr n. if n = 0 then {a} else {})\n:value T(0) = {z}\n:value T(n+1) = {in_family}",
                step.replace('@', "r (n − 1)")
            ),
            "∀ n. p n ⇒ T(n)".into(),
        ),
        1 => (
            format!(
                "p = {fix} (λr n. if n < 2 then {a} + n else {b} × r (n − 1) + r (n − 2))\n:value T(0) = {a}\n\
                 :value T(1) = {z} + 1\n:value T(n+2) = {b} × T(n + 1) + T(n)"
            ),
            "∀ n. p n ⇒ T(n)".into(),
        ),
        2 => (
            format!("p = {fix} (λr n s. if n = 0 then s + {a} else r (n − 1) (s + {b}))"),
            format!("∀ n m. p n m ⇒ m + {b} × n + {z}"),
        ),
        3 => (
            format!(":value T(0) = ∅\n:value T(n+1) = T(n) ∪ {{(n, {b} × n + {z})}}"),
            format!("∀ n. λx. {b} × x + {a} ⇒ T(n)"),
        ),
        4 => (
            format!(":value T(0) = {{({a}, {c})}}\n:value T(n+1) = T(n) ∪ {{(T(n), n)}}"),
            format!("∀ n k. n ≤ k + {off} → x := T(k) ⊢ x ⇒ T(n)"),
        ),
        5 => (
            format!(":value T(0) = ⊥\n:value T(n+1) = {}T(n)", "⊥ ↦ ".repeat(b)),
            format!(
                "∀ n. {} (λr{}. {}) ↓ T(n)",
                ["Y", "(λx y. y (x x y)) (λx y. y (x x y))"][a % 2],
                " _".repeat(c),
                if off == 0 { "r" } else { "Ω" }
            ),
        ),
        6 => (String::new(), format!("∀ m n. plusᶜ (m + {a})ᶜ nᶜ ≃ (n + m + {z})ᶜ")),
        7 => (
            String::new(),
            format!("∀ n. {}(n + {z})ᶜ{} ↓ Dᶜ (n + {a} + {b})", "sucᶜ (".repeat(b), ")".repeat(b)),
        ),
        8 => (
            format!(
                "p = {fix} (λr n. if n = 0 then {a} else {b} + r (n − 1))\nl : ∀ n. p n ⇒ {b} × n + {a}\nl = auto"
            ),
            format!("∀ n. {c} ≤ n → (λy. y × y) (p n) ⇒ ({b} × n + {z}) × ({b} × n + {a})"),
        ),
        _ => (String::new(), format!("∀ n. nᶜ (λx. x + {b}) {a} ⇒ {b} × n + {z}")),
    }
}

const KINDS: usize = 10;

/// Unrolls a proof at its first few points, and gives the rules that the proof itself has.
#[track_caller]
fn check_unrolling(proof: &Derivation, model: Model, points: usize, script: &str) -> Vec<Rule> {
    let Claim::ForAll(all) = proof.claim() else { panic!("{script}") };
    let instances =
        small_points(&all.variables).take(40).filter_map(|point| Some((point.claim(all).unwrap().0?, point)));
    for (instance, point) in instances.take(points) {
        let values = point.0;
        let tree = unroll(proof, &values, &mut fuel(20_000_000))
            .unwrap_or_else(|stop| panic!("{stop:?} at {values:?}: {script}"));
        for node in tree.nodes(true) {
            assert!(
                PRINTED.contains(&node.rule()) && !node.claim().is_symbolic(),
                "{:?}: {script}",
                node.rule()
            );
        }
        assert!(Ruling::on(&Question::from(&instance), model, Evidence::Derived(tree)).is_ok(), "{script}");
    }
    proof.nodes(true).into_iter().map(Derivation::rule).collect()
}

#[test]
fn the_proofs_of_the_shared_cases_and_of_others_unroll() {
    let others = "
        :assert ∀ m n. mulᶜ mᶜ nᶜ ≃ (m × n)ᶜ
        :assert ∀ n. nᶜ I ≅ I
        :assert ∀ n. n ≤ 3 → fact n ⇒ n!
        :assert ∀ n k m. n ≤ k ∧ m ≤ 1 → Mt(n) ⊑ Mt(k + m)
        :assert ∀ n. (λx. x + 1) n —↠ n + 1
        :assert ∀ n. I (I nᶜ) —→ I nᶜ
        :assert ∀ n. sum n + sum n ≃ n × (n + 1)
        :assert ∀ n. eats(n) ⊑ eats(n + 1)
        :assert ∀ n. x := n ⊢ fact x ⇒ n!
        total : ∀ n. sum n ⇒ Sum(n)
        total = auto
        :assert ∀ n. (λy. y × y) (sum n) ⇒ Sum(n) × Sum(n)
        :assert ∀ n. sum (sum n) ⇒ Sum(Sum(n))
        :assert ∀ n. (if n < 0 then 0 else λy. y) (sum n + 1) ⇒ Sum(n) + 1
        :assert ∀ u v. K ↓ u ↦ v ↦ u";
    let cases = include_str!("../../tests/cases/forall.lam");
    let script = format!("{cases}:set fuel 500000{}", others.replace("  ", ""));
    let (mut session, mut rules, mut proved) = (Session::default(), Vec::new(), 0);
    for statement in scan::statements(&script) {
        let answer = commands::run(&mut session, &statement);
        if let Some((proof, model)) = answer.proof().zip(answer.model) {
            rules.extend(check_unrolling(proof, model, 6, &statement.code));
            proved += 1;
        }
    }
    assert!(proved >= 28, "{proved}");
    use Rule::*;
    for rule in [
        Induction, ForAllElim, LargerEnv, Smaller, Union, Reduce, Arithmetic, UnionBelow, Congruence, Replace,
    ] {
        assert!(rules.contains(&rule), "no proof has {rule:?}");
    }
}

#[test]
fn each_proof_found_for_a_generated_claim_unrolls() {
    let (mut rng, mut proved) = (Rng::with_seed(27), [0; KINDS]);
    for kind in (0..KINDS).cycle().take(3 * KINDS) {
        let (definitions, claim) = generated(kind, 0, &mut rng);
        let script = format!(":set fuel 1000000\n{definitions}\n:check {claim}");
        let answer = answer(&script);
        assert!(matches!(answer.verdict(), Some(Verdict::Holds | Verdict::Unknown)), "{}", screen(&script));
        if let Some((proof, model)) = answer.proof().zip(answer.model) {
            check_unrolling(proof, model, 5, &script);
            proved[kind] += 1;
        }
    }
    assert!(proved.iter().all(|count| *count >= 2), "{proved:?}");
}

/// The verdict on a damaged claim agrees with the ordinary engines' on its instances.
#[test]
fn a_damaged_claim_never_holds() {
    let (mut rng, mut refuted) = (Rng::with_seed(28), 0);
    for kind in (0..KINDS).cycle().take(3 * KINDS) {
        let (definitions, claim) = generated(kind, rng.usize(1..3), &mut rng);
        let script = format!("{definitions}\n:check {claim}");
        let ruling =
            answer(&script).content.ruling().cloned().unwrap_or_else(|| panic!("{}", screen(&script)));
        assert_ne!(ruling.verdict(), Verdict::Holds, "{script}");
        refuted += usize::from(matches!(ruling.evidence(), Evidence::Counterexample { .. }));
    }
    assert!(refuted >= 27, "{refuted}");
}

/// The judge tests before it proves, so this goes to the prover itself.
#[test]
fn the_prover_alone_proves_no_damaged_claim() {
    let mut rng = Rng::with_seed(29);
    let late = (0..6).map(|_| {
        let (fix, at) = (FIXED_POINTS[rng.usize(0..3)], rng.usize(7..5000));
        let program = format!("p = {fix} (λr n. if n = 0 then 0 else if n = {at} then 0 else 1 + r (n − 1))");
        (program, "∀ n. p n ⇒ n".to_owned())
    });
    let mut claims: Vec<_> = late.collect();
    claims.extend((0..2 * KINDS).map(|kind| generated(kind % KINDS, 1, &mut rng)));
    for (definitions, text) in claims {
        let mut session = Session::default();
        scan::statements(&definitions).for_each(|statement| drop(commands::run(&mut session, &statement)));
        let (claim, model) = read(&session, &text);
        let found =
            crate::engine::induction::prove(&claim, model, &session.library(model), &mut fuel(100_000));
        assert!(!matches!(found, Ok(Ok(_))), "{definitions}\n{text}");
    }
}

fn read(session: &Session, text: &str) -> (Claim, Model) {
    let statement = scan::statements(text).next().unwrap();
    let (question, _) = session.read_question(&Call::from(&statement, 0)).ok().unwrap();
    let model = if Model::Filter.covers(question.features()) { Model::Filter } else { Model::Cbv };
    (question.claim(model).unwrap(), model)
}

fn all(text: &str) -> ForAll<Claim> {
    let (Claim::ForAll(all), _) = read(&Session::default(), text) else { panic!("{text}") };
    ForAll::clone(&all)
}

/// A judgement in which n, m and k are numbers.
fn open(text: &str) -> Claim {
    all(&format!("∀ n m k. {text}")).body
}

fn number(name: &str) -> Variable {
    Variable::natural(Name::new(name))
}

fn scheme(bases: usize, fresh: &str, varying: &[&str]) -> Scheme {
    Scheme {
        variable: number("n"),
        fresh: number(fresh),
        bases,
        varying: varying.iter().map(|x| number(x)).collect(),
    }
}

fn evident(text: &str) -> Derivation {
    let Claim::Below(v, w) = open(text) else { panic!("{text}") };
    tables::below(&v, &w).unwrap()
}

/// The equation `text`, as a multiple of one that is given.
fn by_arithmetic(text: &str, times: i64, given: Derivation) -> Derivation {
    let Claim::Below(a, b) = open(text) else { panic!("{text}") };
    admissible::arithmetic(&a, &b, vec![(Value::int(0).shifted(times).unwrap(), given)]).unwrap()
}

#[track_caller]
fn is_refused(attempt: Checked, reason: &str) {
    let refusal = attempt.expect_err(reason);
    assert!(refusal.0.contains(reason), "{refusal:?}");
}

fn passes_the_gate(proof: &Derivation) -> bool {
    Ruling::on(&proof.claim().into(), Model::Cbv, Evidence::Derived(proof.clone())).is_ok()
}

#[test]
fn a_damaged_induction_is_refused() {
    let (goal, plain) = (open("n ⊑ n"), scheme(1, "k", &[]));
    let (base, step) = (evident("0 ⊑ 0"), by_arithmetic("k + 1 ⊑ k + 1", 1, assume(&open("k ⊑ k"))));
    assert!(passes_the_gate(&induction(&goal, &plain, vec![base.clone(), step.clone()]).unwrap()));
    assert!(!passes_the_gate(&step));
    let assuming = |text| {
        let evidence = Evidence::Assuming { hypotheses: vec![(&open(text)).into()], proof: step.clone() };
        Ruling::on(&step.claim().into(), Model::Cbv, evidence).is_ok()
    };
    assert!(assuming("k ⊑ k") && !assuming("m ⊑ m"));
    let cases = || vec![base.clone(), step.clone()];
    is_refused(induction(&goal, &plain, vec![evident("1 ⊑ 1"), step.clone()]), "a case is missing");
    is_refused(induction(&goal, &plain, vec![step.clone()]), "a case is missing");
    is_refused(induction(&goal, &plain, vec![base.clone()]), "a case is missing");
    is_refused(induction(&goal, &scheme(0, "k", &[]), vec![assume(&open("k ⊑ k"))]), "needs a base case");
    is_refused(
        induction(&goal, &scheme(2, "k", &[]), vec![base.clone(), evident("k + 2 ⊑ k + 2")]),
        "missing",
    );
    is_refused(induction(&open("n + k ⊑ n + k"), &plain, cases()), "not fresh");
    is_refused(induction(&goal, &scheme(1, "n", &[]), cases()), "not fresh");
    is_refused(induction(&goal, &scheme(1, "k", &["k"]), cases()), "not fresh");

    // Each of these would show that every number is 0.
    let goal = open("n ⊑ 0");
    is_refused(induction(&goal, &plain, vec![base.clone(), assume(&open("k + 1 ⊑ 0"))]), "free to choose");
    let for_every_k = assume(&Claim::for_all(vec![number("k")], open("k ⊑ 0")));
    let step = for_all_elim(for_every_k, &[number("k").value().shifted(1).unwrap()]).unwrap();
    let proof = induction(&goal, &plain, vec![base.clone(), step]).unwrap();
    assert!(!passes_the_gate(&proof));
    is_refused(for_all_intro(&all("∀ n. n ⊑ 0"), vec![proof]), "rests on a hypothesis");

    // The hypothesis is not discharged in a base case.
    let goal = open("n × n ⊑ n × n + 1");
    let step =
        by_arithmetic("(k + 1) × (k + 1) ⊑ (k + 1) × (k + 1) + 1", 1, assume(&open("k × k ⊑ k × k + 1")));
    let base = by_arithmetic("0 ⊑ 1", 1, assume(&open("k × k ⊑ k × k + 1")));
    is_refused(induction(&goal, &plain, vec![base, step]), "free to choose");
}

#[test]
fn a_variable_that_a_hypothesis_fixes_cannot_vary() {
    // The step is shown only where m = 0, so its hypothesis cannot be had for every m.
    let (goal, fixed) = (open("n + m ⊑ n"), assume(&open("m ⊑ 0")));
    let cases = || vec![fixed.clone(), by_arithmetic("k + 1 + m ⊑ k + 1", 1, fixed.clone())];
    assert_eq!(induction(&goal, &scheme(1, "k", &[]), cases()).unwrap().hypotheses(), [open("m ⊑ 0")]);
    is_refused(induction(&goal, &scheme(1, "k", &["m"]), cases()), "free to choose");
}

#[test]
fn a_lemma_is_used_only_within_its_bounds_and_its_sorts() {
    let lemma = answer(":check ∀ n k. n ≤ k → Mt(n) ⊑ Mt(k)").proof().cloned().unwrap();
    let (m, [one, two]) = (number("m").value(), [1, 2].map(Value::int));
    let at =
        |values: &[&Value]| for_all_elim(lemma.clone(), &values.iter().copied().cloned().collect::<Vec<_>>());
    assert!(at(&[&one, &two]).is_ok() && at(&[&m, &m.shifted(1).unwrap()]).is_ok());
    is_refused(at(&[&two, &one]), "a bound");
    is_refused(at(&[&m, &two]), "a bound");
    is_refused(at(&[&m.shifted(-1).unwrap(), &m]), "sort");
    is_refused(at(&[&Value::empty(), &m]), "sort");
    is_refused(at(&[&one]), "each variable");
    is_refused(for_all_intro(&all("∀ n. n ≤ 1 → n ⊑ 0"), vec![evident("0 ⊑ 0")]), "a case is missing");
    assert!(unroll(&lemma, &[(number("n"), two), (number("k"), one)], &mut fuel(100_000)).is_err());
}

#[test]
fn an_admissible_rule_is_refused_where_its_source_does_not_prove_it() {
    let derived = |text: &str| answer(&format!(":derive {text}")).proof().cloned().unwrap();
    let call = |row| derived(&format!("f := {{(0, {{(1, 1)}}), (0, {{(2, 2)}})}} ⊢ f 0 ⇒ {{{row}}}"));
    is_refused(admissible::union(call("(1, 1)"), call("(2, 2)")), "not a λ");
    is_refused(admissible::union(derived("I ⇒ {(1, 1)}"), derived("λx. 2 ⇒ {(1, 2)}")), "one term");
    is_refused(admissible::replace(derived("1 + 1 ⇒ 2"), derived("λx. 2 ⇒ {(0, 2)}"), &[0]), "under a λ");
    is_refused(admissible::replace(derived("1 + 1 ⇒ 2"), derived("3 + 1 ⇒ 4"), &[0]), "does not stand there");
    let smaller = Env::EMPTY.bind(Name::new("x"), Value::empty());
    is_refused(admissible::larger_env(derived("x := {(1, 1)} ⊢ x 1 ⇒ 1"), &smaller, Vec::new()), "larger");
    is_refused(admissible::smaller(derived("I ⇒ ∅"), evident("∅ ⊑ {(1, 2)}")), "not the premise's value");
    is_refused(admissible::arithmetic(&value("1"), &value("2"), Vec::new()), "does not follow");
    is_refused(admissible::union_below(&value("{(1, 2)}"), &value("∅"), vec![evident("∅ ⊑ ∅")]), "missing");
    is_refused(equality::step(Model::Cbv, &term("(λx. 1) Ω"), &[]), "not a redex");
    let by_name = equality::step(Model::Filter, &term("(λx. I) Ω"), &[]).unwrap();
    is_refused(admissible::reduce(derived("I ⇒ ∅"), &term("(λx. I) Ω"), by_name), "other terms");

    // A variable may be 0, and a value may be a table.
    let context = cbv::Context { model: Model::Cbv, env: &Env::EMPTY, store: &Table::EMPTY };
    let n = cbv::number(context, &number("n").value()).unwrap();
    is_refused(cbv::if_true(n.clone(), n.clone(), &term("0")), "other than 0");
    is_refused(cbv::if_false(n.clone(), &term("0"), n), "not 0");
    let Claim::Below(empty, v) = all("∀ v. ∅ ⊑ v").body else { panic!() };
    is_refused(tables::below(&empty, &v), "not ⊑");
    is_refused(cbv::number(context, &v), "not an integer");
}
