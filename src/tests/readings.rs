//! Input from other courses is read as it was meant, or gets a warning, or is refused with what to type.

use super::{answer, screen, shows, term, value, verdict};
use crate::answer::Verdict;
use crate::reader::scan;
use crate::session::Session;

#[track_caller]
pub fn is_silent(script: &str) {
    let shown = screen(script);
    assert!(!shown.contains("warning:") && !shown.contains("error:"), "{script}:\n{shown}");
}

#[test]
fn functions_and_definitions_are_read_as_courses_write_them() {
    for function in [
        r"\lambda x. \lambda y. x",
        "lambda x y. x",
        "fun x -> fun y -> x",
        "fn x => fn y => x",
        "fun x y → x",
    ] {
        assert_eq!(term(function), term("K"), "{function}");
    }
    assert_eq!(term("id fun x -> x"), term("id id"));
    assert_eq!(term("let add a b = a + b in add"), term("let add = λa b. a + b in add"));
    assert!(term(r"\lambda x. lambda").alpha_eq(&term("K")) && term("λfun x. fun").alpha_eq(&term("K")));
    is_silent(
        "TRUE := λx.λy.x\ntwice f x = f (f x)\nlet both id = id id\n:assert both twice TRUE ≃ twoᶜ twoᶜ K",
    );
    is_silent("fn = λx. x\nx = 3\n:assert fn x => 3\n:value t := {(1, 2)}");
    assert_eq!(verdict("ℰ Ω ≃ ℰ id"), Verdict::Fails);
    for equal in ["ℰ (Ω Ω) ≃ ℰ Ω", "ℰ (K I) = ℰ zeroᶜ", "ℰ⟦x + 0 × 1⟧ρ = ℰ⟦x + 0⟧ρ", "E[[1 + 1]] = E[[2]]"]
    {
        assert_eq!(verdict(equal), Verdict::Holds, "{equal}");
    }
    for member in
        ["ℰ⟦x + y⟧(x := 1, y := 2)", "ℰ⟦x + 2⟧ρ(x:=1)", "E[[x]]rho(x := 1)(x := 3)", "ℰ⟦# 0⟧(ρ, x := 3)"]
    {
        assert_eq!(verdict(&format!("3 ∈ {member}")), Verdict::Holds, "{member}");
    }
}

#[test]
fn letters_are_names_when_asked() {
    is_silent(
        ":set names letters\n:assert λxyz.xz(yz) ≃ S\n:assert SKK ≃ id\n:assert λx₁x′.x₁ ≃ K\n:assert λx.idx ≃ id
succ = λnfx.f(nfx)\n:assert succ 1ᶜ ≃ twoᶜ\n:assert let two = twoᶜ in two ≃ 2ᶜ\n:assert λrx.!rx ⇒ ∅",
    );
    let mut session = Session::default();
    let mut run = |script: &str| {
        scan::statements(script)
            .for_each(|statement| assert!(crate::commands::run(&mut session, &statement).error.is_none()))
    };
    run(":set names letters\ns = λxyz.xz(yz)\nk x y = x\nT := k");
    is_silent(&format!(
        "x = 1\n{}:assert s ≃ S\n:assert T ≃ K",
        crate::session::Script::of(session.definitions.own())
    ));
}

#[test]
fn a_doubtful_reading_gets_a_warning() {
    let doubted = [
        ("5 — 3", "`—` starts a comment"),
        ("5--3", "`--` starts a comment"),
        (":assert id --> Ω", "`-->` starts a comment"),
        ("id #1", "`#` starts a comment"),
        (":check λx. M x ≃ M", "the prelude's `M = "),
        (":check λn. F n ≃ F", "with r free"),
        (":check E Ω ≃ E id", "`E` is read as a free variable"),
        ("0 = λf.λx.x", "defines nothing"),
        ("fib 0 = 1", "defines nothing"),
        ("f(x) = x + 1", "defines nothing"),
        ("is-zero = λn. n", "defines nothing"),
        ("x = 5\ndouble x = x + x", "`x` is already defined"),
        ("S K K = I", "M ≃ N"),
        ("letrec f = λx. f x", "Z (λf."),
        ("def f x = x", "`def` is no keyword"),
        ("(λxy.x) a b", "`λx y.`"),
        ("λfx.f(fx)", "`:set names letters`"),
        ("λx.λy.xy", "write `x y`"),
        ("(λ (x y) x) a b", "`λx y. e`"),
        ("(lambda (x) x)", "`lambda` is read as a free variable"),
        ("(λ λ 1 0) a b", "has a `#`"),
        ("3 < 2 < 1", "do not chain"),
        (":check 2 <= 3", "read as `⊑`"),
        (":check fact ⇒ (4, 24)", "`{(4, 24)}`"),
        ("fact = λn. if n = 0 then 1 else n × fact (n − 1)", "the prelude's `fact = Z H`"),
        ("sum = λn. 0\nsum = λn. n + sum (n − 1)", "the earlier `sum = λn. 0`"),
        ("let fact = λn. n × fact (n − 1) in fact 3", "not recursive"),
        ("let f = λn. 0 in let f = λn. f n in f 1", "the outer one"),
        ("let f n = f n in f", "a free variable"),
        ("r = ref 5\nr := 7", "empty store"),
        ("r = ref 5\n!r", "empty store"),
        ("tick = let c = ref 0 in λu. !(c := !c + 1)\ntick 0", "empty store"),
        ("a = λx.\nb = id", "more of the line above"),
        ("a = id\n  b = id", "more of the line above"),
    ];
    for (script, advice) in doubted {
        shows(script, &["warning:", advice]);
    }
    assert!(
        answer("5 — 3").error.is_none() && answer("r = ref 5\nr := 7").content.result().cloned().is_some()
    );
}

#[test]
fn clean_input_gets_no_warning() {
    is_silent(include_str!("../session/prelude.lam"));
    for script in [
        "— a comment\n5 -- 3\nid # a comment\nplusᶜ 1ᶜ 1ᶜ --> 2",
        "xy = λxy. xy\ncons = λx xs c. c x xs\nfst = λab. ab (λa b. a)",
        "n = 1\nn = n + 1\nλx. let x = x + 1 in x",
        "iszero = λn.\n  n = 0\n(1 < 2) = 1\nfact 3 = 6",
        "f = let r = ref 1 in λn. n + !r\nf 1\nf 2",
        ":check f := Ht(0) ⊢ M ⇒ ∅\nƛ ƛ (# 1 · # 0) + 1",
    ] {
        is_silent(script);
    }
}

#[test]
fn redefining_a_name_says_what_it_was() {
    shows("a = 1\nb = a + 1\na = 2", &["It replaces the earlier `a = 1`, which b still uses."]);
    shows("K = λx y. y", &["It replaces the prelude's `K = λx y. x`"]);
    shows(":value t = ⊥\n:value t = u", &["It replaces the earlier `t = ⊥`"]);
    assert!(!screen("id = λy. y").contains("replaces"));
}

#[test]
fn a_broken_statement_does_not_swallow_the_next() {
    for broken in
        ["if 1 then )", "if 1 then 2", "1 + ) +", "a / ", "// a note.", "(* a note *)", "b = (λx.", "% 1,"]
    {
        let shown = screen(&format!("{broken}\nkept = id\nkept kept\n:assert kept ≃ id"));
        assert!(shown.matches("error:").count() == 1 && shown.contains("holds"), "{broken}:\n{shown}");
    }
    is_silent("/* a note */\na = id /* on\ntwo lines, {- */\n:assert a ≃ id\nb = if 1\n  then 2\nelse 3");
    is_silent(":table fact on 1,\n2\n:value t = u ↦\nu\n:prove id id ↓ u ↦ u\n↦-elim u ↦\nu");
}

#[test]
fn a_refusal_says_what_to_type() {
    let refused = [
        (":eval id —↠ Ω", "`:check M —↠ N`"),
        (":eval id → id", "`:check M —↠ N`"),
        (":eval id ->> id", "`:check M —↠ N`"),
        ("let rec f = λx. f x in f", "Z (λf."),
        ("let rec f x = f x", "Z (λf."),
        ("letrec f = λx. f x in f", "Z (λf."),
        ("[λx. x] a", "`(λx. x)`"),
        ("id [λx. x]", "`(λx. x)`"),
        ("^x. x", "`λx. e`"),
        ("lambda x: x", "`λx. e`"),
        ("3 > 2", "`b < a`"),
        (":assert 3 >= 2", "`b < a + 1`"),
        ("2 <= 3", "`a < b + 1`"),
        ("λn. if n ≤ 1 then 1 else 2", "`a < b + 1`"),
        ("3 != 2", "`(a = b) = 0`"),
        (":check 3 ≠ 2", "`(a = b) = 0`"),
        ("6 / 2", "no division"),
        (":check 6 / 2 = 3", "no division"),
        (":check 6 / 2 ⇒ 3", "no division"),
        ("7 % 2", "no division"),
        (":check Ω ↓ ¬ ⊥ ↦ ⊥", "`¬` goes first"),
        ("t = {(1, 2)}", "`:value t = …`"),
        ("t = u ↦ u", "`:value t = …`"),
        (":check 2 ↓ Dᶜ 2", "`2ᶜ`"),
        (":check fact ⇒ {4, 24}", "{(4, 24),"),
        (":check fact ⇒ (4, 24), (3, 6)", "{(4, 24),"),
        (":check ℰ S K K ≃ ℰ I", "`ℰ (S K K)"),
        (":check ℰ⟦x⟧(x := 1) = ℰ⟦1⟧", "every environment"),
        ("?", "`:help`"),
        ("zero? = λn. n", "`iszero`"),
        ("?x. x", "encoding"),
    ];
    for (script, advice) in refused {
        shows(script, &["error:", advice]);
    }
    assert!(!screen("?\nzero? = λn. n").contains("encoding"));
    for command in ["", ":derive", ":steps"] {
        shows(&format!("{command} Y (λr n. if n = 0 then 1 else n × r (n − 1)) 3"), &["Use `Z`"]);
    }
}

#[test]
fn value_takes_a_type() {
    shows(":value typof({(1, 2), (3, 4)})", &["(1 → 2) ∧ (3 → 4)"]);
    assert_eq!(answer(":value 1 → 2").content.value().cloned(), Some(value("{(1, 2)}")));
}

#[test]
fn a_lessons_letters_are_not_the_students_names() {
    shows(":value u = ⊥\n:lesson church 4\n:answer u ↦ u", &["Right."]);
    shows(":value u = u ↦ u\n:lesson church 4\n:answer u", &["Right."]);
    shows(":value v = ⊥\n:lesson delta 3\n:answer\n↦-intro\n↦-elim v\nsub\nvar\nsub\nvar", &["Right."]);
    shows(":lesson matryoshka 4\n:answer (4, 24)", &["not yet", "`{(4, 24)}`"]);
}
