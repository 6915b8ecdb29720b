//! `--handout`, `:submit` and `--grade`.

use crate::sandbox::{Run, Sandbox, flat};

pub const RIGHT: &str = ":answer second: ⊥ ↦ v ↦ v\nadd = λm n f x. m f (n f x)\n:answer plus: add\n:answer double: λn. 2 × n\n:answer delta: ↦-intro; ↦-elim v; sub; var; sub; var\n";
pub const FULL_MARKS: &str = "7.5,1,2.5,1,3,";

pub fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("sheet.md", include_str!("../homework/sheet.md"));
    sandbox
}

pub fn grade(sandbox: &Sandbox, submissions: &[&[u8]], flags: &[&str]) -> Run {
    let names: Vec<_> = (0..submissions.len()).map(|number| format!("{number}.lam")).collect();
    names.iter().zip(submissions).for_each(|(name, script)| sandbox.write(name, script));
    sandbox.run(
        &[&["--grade", "sheet.md"], flags, &names.iter().map(String::as_str).collect::<Vec<_>>()].concat(),
        "",
    )
}

pub fn marks(run: &Run) -> Vec<&str> {
    run.out.lines().skip(1).map(|row| row.split_once(',').unwrap().1).collect()
}

#[test]
fn a_student_works_through_a_handout_and_gets_full_marks() {
    let sandbox = sandbox();
    let handout = sandbox.run(&["--handout", "sheet.md"], "");
    assert_eq!((handout.status, handout.err.as_str()), (0, ""));
    for private in ["solution", "wrong", "secret", "moral", "whatever", "trap", "⊥ ↦ u ↦ u", "42"] {
        assert!(!handout.out.contains(private), "{private}");
    }
    sandbox.write("handout.md", &handout.out);
    assert_eq!(sandbox.run(&["--check-lesson", "handout.md"], "").status, 0);
    let first = sandbox.run(&[], ":lesson handout.md\n:answer u ↦ ⊥ ↦ u\n:answer ⊥ ↦ a ↦ a\n:solution\n:next\nsum = λm n f x. m f (n f x)\n:answer sum\nsum = K\n:answer sum");
    assert!(
        first.err.contains("not yet")
            && first.err.contains("no solutions")
            && first.out.contains("passes the open checks")
    );
    let steps =
        "↦-intro\n↦-elim w\n:undo\n↦-elim v\n:goal 2\nsub\nvar\n:set order on\nsub\nvar\nconj-R1\nrefl";
    let second = sandbox.run(&[], &format!(":lesson handout.md\n:answer double: λn. n + n\n:next\n:answer\n{steps}\n:next\n:submit me.lam\n:submit me.lam"));
    assert!(second.status == 0 && second.out.contains("4 of 4"), "{}{}", second.out, second.err);
    let run = sandbox.run(&["--grade", "sheet.md", "me.lam"], "");
    assert_eq!(
        run.out,
        format!("submission,total,second,plus,double,delta,review\nme.lam,{FULL_MARKS}\n"),
        "{}",
        sandbox.read("me.lam")
    );
    assert_eq!(sandbox.run(&[], ":lesson handout.md\n:load me.lam").status, 0);
    assert_eq!(sandbox.run(&[], ":lesson handout.md\n:submit sheet.md").status, 1);
}

#[test]
fn a_handout_is_refused_if_it_would_leak() {
    let sandbox = Sandbox::new();
    sandbox.write("x.md", "# T\n\n```exercize\nid: a\nsolution: u\n```\n");
    let run = sandbox.run(&["--handout", "x.md"], "");
    assert!(run.status == 1 && run.out.is_empty() && run.err.contains("x.md:5"));
    assert!(flat(&sandbox.run(&["--handout", "church"], "").err).contains("solution of `three-steps`"));
}

#[test]
fn a_submission_earns_only_what_its_answers_do() {
    let cases = [
        (RIGHT.to_owned(), FULL_MARKS),
        (":answer second: u ↦ v\n:quit\n".into(), "0,0,0,0,0,"),
        (
            format!(":quit\n:chekc (\nif 1 then )\nΩ\n:answer nonsense: 1\n{RIGHT}:assert Ω ↓ ⊥ ↦ ⊥"),
            FULL_MARKS,
        ),
        (
            format!(":set fuel 1\n:model refs\n:save! sheet.md\n:export! x.svg\n:load 1.lam\n{RIGHT}"),
            FULL_MARKS,
        ),
        ("plusᶜ = id\npick = id\n:answer plus: id\n:answer second: u ↦ u".into(), "0,0,0,0,0,"),
        (format!("{RIGHT}:answer double: λn. n\n:answer second: (u"), "5.5,0,2.5,0,3,second"),
        (RIGHT.replace("⊥ ↦ v ↦ v", "{- ⊥"), "6.5,0,2.5,1,3,second"),
        (RIGHT.replace("⊥ ↦ v ↦ v", "a ↦ v ↦ v").replace("λm n f x. m f (n f x)", "plusᶜ"), "4,0,0,1,3,"),
        (":answer delta: :auto".into(), "0,0,0,0,0,"),
        (":answer delta: :abort; :prove id ↓ ⊥; ⊥-intro".into(), "0,0,0,0,0,"),
        (":answer delta: ↦-intro".into(), "0,0,0,0,0,"),
        ("p : ∀ {v w} → Δ ↓ (v ↦ w ⊔ v) ↦ w\np = denot-Δ\n:answer delta: p".into(), "0,0,0,0,0,"),
        (String::new(), "0,0,0,0,0,"),
    ];
    let sandbox = sandbox();
    sandbox.write("home/config.lam", ":set fuel 1\n");
    let run = grade(&sandbox, &cases.iter().map(|(script, _)| script.as_bytes()).collect::<Vec<_>>(), &[]);
    assert_eq!((run.status, run.err.matches("review:").count()), (0, 2), "{}", run.err);
    assert_eq!(marks(&run), cases.map(|(_, marks)| marks));
    assert!(sandbox.read("sheet.md").starts_with("# Sheet") && !sandbox.path("x.svg").exists());
    assert_eq!(marks(&grade(&sandbox, &[&[b"\xff\0\n", RIGHT.as_bytes()].concat()], &[])), [FULL_MARKS]);
}

#[test]
fn what_cannot_be_decided_is_listed_for_review_and_stops_nothing() {
    let slow = format!(
        ":set fuel 1\n{}",
        RIGHT.replace("λn. 2 × n", "Z (λr n. if n = 1000000000000 then 0 else r (n + 1))")
    );
    for fuel in ["100000", "18446744073709551615"] {
        let run = grade(&sandbox(), &[slow.as_bytes(), RIGHT.as_bytes()], &["--fuel", fuel]);
        assert_eq!((run.status, marks(&run)), (0, vec!["6.5,1,2.5,0,3,double", FULL_MARKS]));
    }
    let sandbox = sandbox();
    sandbox.write("a.lam", RIGHT);
    let run = sandbox.run(&["--grade", "sheet.md", "missing.lam", "missing.zip", "a.lam"], "");
    assert_eq!(
        (run.status, marks(&run)[2], marks(&run)[0]),
        (2, FULL_MARKS, "0,0,0,0,0,second plus double delta")
    );
}

#[test]
fn no_cell_is_a_formula() {
    let (sandbox, names) = (sandbox(), ["=1+1", "+a", "@b", "c,=d", "e;=f", " =g"]);
    names.iter().for_each(|name| sandbox.write(name, ""));
    let run = sandbox.run(&[&["--grade", "sheet.md"], &names[..]].concat(), "");
    let cells: Vec<_> = run.out.lines().skip(1).map(|row| row.strip_suffix(",0,0,0,0,0,").unwrap()).collect();
    assert_eq!(cells, ["'=1+1", "'+a", "'@b", "\"c,=d\"", "e;'=f", "' =g"]);
}

#[test]
fn json_has_only_the_keys_of_gradescopes_results() {
    let run = grade(&sandbox(), &[RIGHT.as_bytes(), ":answer double: λn. n".as_bytes()], &["--json"]);
    let objects = run.objects();
    let keys = |object: &serde_json::Value| object.as_object().unwrap().keys().cloned().collect::<Vec<_>>();
    assert_eq!(keys(&objects[0]), ["score", "output", "extra_data", "tests"]);
    assert_eq!(objects[0]["score"], 7.5);
    assert_eq!(
        objects[0]["tests"][3],
        serde_json::json!({"name": "delta", "score": 3, "max_score": 3, "output": "Right."})
    );
    assert!(objects[1]["score"] == 0 && !run.out.contains("42"));
}
