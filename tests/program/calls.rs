//! Scripts, pipes, flags and exit statuses.

use crate::sandbox::{Sandbox, flat};

#[test]
fn every_file_of_cases_passes() {
    let files: Vec<_> =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap().collect();
    assert!(!files.is_empty());
    for file in files {
        let run = Sandbox::new().run(&[file.unwrap().path().to_str().unwrap()], "");
        assert_eq!((run.status, run.err.as_str()), (0, ""));
    }
}

#[test]
fn a_script_goes_on_after_an_error_and_names_its_place() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", "a = id\n:derive λx. y\n:assert Ω ↓ ⊥ ↦ ⊥\n:check a\n");
    let run = sandbox.run(&["a.txt"], "");
    assert_eq!(run.status, 1);
    assert!(run.err.contains("a.txt:2:13: error") && run.err.contains("a.txt:3:1: error"), "{}", run.err);
    assert!(run.out.starts_with("holds: ∅ ⊢ a ↓ u ↦ u"));
}

#[test]
fn exit_statuses() {
    let status = |arguments: &[&str]| Sandbox::new().run(arguments, "").status;
    assert_eq!(status(&["-e", ":check Ω ↓ ⊥ ↦ ⊥"]), 0);
    assert_eq!(status(&["-e", ":refute id ↓ u ↦ u", "-e", ":check id"]), 1);
    assert_eq!(status(&["-e", ":refute λx y. x y ↓ u ↦ u"]), 1);
    assert_eq!(status(&["--fuel", "3", "-e", ":assert twoᶜ ↓ Dᶜ 2"]), 1);
    assert_eq!(status(&["missing.lam"]), 2);
    assert_eq!(status(&["--width", "wide"]), 2);
    assert_eq!(status(&["--nonsense"]), 2);
    assert_eq!(status(&["--version"]), 0);
}

#[test]
fn a_wrong_call_says_why_and_runs_nothing() {
    for (call, why) in [
        ("--jsno", "'--json'"),
        ("--json=yes", "--json"),
        ("-e", "a value is required"),
        ("--handout", "needs a lesson's name"),
        ("--render a.md", "--out"),
        ("--width 80 --width 90", "cannot be used multiple times"),
        ("--grade a.md", "<FILE>"),
        ("--grade a.md b.lam -i", "cannot be used with '-i'"),
        ("--handout a.md --json", "cannot be used with '--json'"),
        ("b.lam --check-lesson a.md", "cannot be used with '--check-lesson"),
    ] {
        let run = Sandbox::new().run(&call.split(' ').collect::<Vec<_>>(), "");
        assert!(run.status == 2 && run.out.is_empty() && run.err.contains(why), "{call}: {}", run.err);
    }
}

#[test]
fn flags_have_their_usual_spellings() {
    let sandbox = Sandbox::new();
    sandbox.write("-a.lam", "a = 1");
    let run =
        sandbox.run(&["--width=40", "-e", "-- a comment", "-e:assert a = 1", "-e=a + 1", "--", "-a.lam"], "");
    assert!(run.status == 0 && run.out.contains("holds") && run.out.ends_with("2\n"), "{}", run.out);
    let help = sandbox.run(&["-h"], "").out;
    assert!(help.contains("--check-lesson") && help.lines().all(|line| line.chars().count() <= 80), "{help}");
}

/// On Unix the shell has expanded the wildcards already, so one that arrives is part of a name.
#[test]
fn wildcards_are_expanded_on_windows_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("a.lam", "1");
    sandbox.write("b.lam", "2");
    let run = sandbox.run(&["*.lam"], "");
    assert_eq!((run.status, run.out.as_str()), if cfg!(windows) { (0, "1\n2\n") } else { (2, "") });
}

#[test]
fn a_pipe_gets_no_prompt_and_no_colour_unless_asked() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.run(&[], ":assert id ↓ u ↦ u\n:quit\n:nonsense").out,
        "holds: ∅ ⊢ id ↓ u ↦ u, in the filter model\n"
    );
    assert!(sandbox.run(&["--color", "always"], ":check id").out.contains("\x1b["));
    assert!(
        sandbox
            .run(&["--ascii"], ":derive twoᶜ")
            .out
            .contains("{} |- two^c ~> (u |-> v \\/ v |-> w) |-> u |-> w")
    );
}

#[test]
fn saved_definitions_load_with_the_meanings_that_they_had() {
    let sandbox = Sandbox::new();
    let script =
        "a = id\nb = λx. a\na = Ω\n:value c(0) = u\n:value c(n+1) = ⊥ ↦ c(n)\n:save s.lam\n:save s.lam";
    assert_eq!(sandbox.run(&[], script).status, 0);
    let run =
        sandbox.run(&[], ":load s.lam\n:assert b ↓ ⊥ ↦ u ↦ u\n:refute a ↓ ⊥ ↦ ⊥\n:assert c(2) ⊆ ⊥ ↦ ⊥ ↦ u");
    assert_eq!((run.status, run.err.as_str()), (0, ""));
}

#[test]
fn save_keeps_a_file_that_is_not_its_own() {
    let sandbox = Sandbox::new();
    sandbox.write("notes.lam", "-- mine");
    assert!(flat(&sandbox.run(&[], ":save notes.lam").err).contains("already exists"));
    assert_eq!(sandbox.read("notes.lam"), "-- mine");
    assert_eq!(sandbox.run(&[], "a = id\n:save! notes.lam").status, 0);
    assert!(sandbox.read("notes.lam").contains("a = id"));
}

#[test]
fn save_does_not_lose_the_definitions_of_an_earlier_session() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run(&[], "a = 1\n:save s.lam\na = 2\n:save s.lam").status, 0);
    assert!(flat(&sandbox.run(&[], "b = 3\n:save s.lam").err).contains("`:save! s.lam` overwrites it"));
    assert_eq!(sandbox.run(&[], "a = 2\nb = 3\n:save s.lam").status, 0);
    assert_eq!(sandbox.run(&[], ":load s.lam\na = 4\n:save s.lam").status, 0);
    assert_eq!(sandbox.run(&[], ":load s.lam\n:assert a + b ⇒ 7").status, 0);
}

#[test]
fn a_warning_names_its_place_and_leaves_the_status_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("a.lam", "-- A note.\n\n5 — 3\n:check id\n");
    let run = sandbox.run(&["a.lam"], "");
    assert!(
        run.status == 0 && run.err.starts_with("a.lam:3:3: warning:") && run.out.starts_with("5\n"),
        "{}",
        run.err
    );
    let run = sandbox.run(&["--json", "a.lam"], "");
    let objects = run.objects();
    assert!(run.err.is_empty() && objects[0]["warnings"][0].as_str().unwrap().contains("comment"));
    assert!(objects[0]["line"] == 3 && objects[1]["line"] == 4 && objects[1].get("warnings").is_none());
    assert_eq!(objects[1]["claim"], "∅ ⊢ λx. x ↓ u ↦ u");
}

#[test]
fn standard_input_is_answered_as_it_arrives() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::Stdio;
    let script = [("1 +\n 1\n2 + 2\n", 1, "2"), ("  + 1\n:set ascii off\n", 3, "5")];
    let conversation = [("1 +\n 1\n", 1, "2"), ("-- so\n(2 +\n2)\n", 4, "4"), ("2 + 3\r\n", 6, "5")];
    for (flags, exchanges) in [(&[][..], &script[..]), (&["-"], &script), (&["--converse"], &conversation)] {
        let sandbox = Sandbox::new();
        let mut child = sandbox
            .command()
            .arg("--json")
            .args(flags)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (sender, answers) = std::sync::mpsc::channel();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        std::thread::spawn(move || lines.for_each(|line| drop(sender.send(line.unwrap()))));
        for (typed, line, result) in exchanges {
            child.stdin.as_mut().unwrap().write_all(typed.as_bytes()).unwrap();
            let answer = answers.recv_timeout(std::time::Duration::from_secs(30)).unwrap();
            let answer: serde_json::Value = serde_json::from_str(&answer).unwrap();
            assert!(answer["line"] == *line && answer["term"] == *result, "{answer}");
        }
        assert!(child.wait().unwrap().success());
    }
}
