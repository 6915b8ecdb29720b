//! Lessons through a pipe, progress, and `--check-lesson`.

use crate::sandbox::{Sandbox, flat};

const OWN: &str = "# Mine\n\nSome *words*.\n\n```lam\nhelper = λx. x\n:check M ⇒ ?\n```\n";

fn exercise(fields: &str) -> String {
    format!(
        "# Mine\n\nFind one.\n\n```exercise\nid: a\nkind: value\ncheck: :assert id ↓ answer\n{fields}\n```\n"
    )
}

#[test]
fn every_built_in_lesson_is_sound_and_fits_the_screen() {
    let listing = Sandbox::new().run(&["-e", ":lesson"], "").out;
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/lessons")).unwrap() {
        let path = file.unwrap().path();
        let run = Sandbox::new().run(&["--check-lesson", path.to_str().unwrap()], "");
        assert_eq!((run.status, run.err.as_str()), (0, ""));
        assert!(std::fs::read_to_string(&path).unwrap().matches("```exercise").count() >= 3);
        assert!(listing.contains(path.file_stem().unwrap().to_str().unwrap()));
    }
}

#[test]
fn check_lesson_finds_each_kind_of_fault() {
    let faults = [
        (OWN.to_string(), "x.md:7:1: error: f is free in M"),
        ("# T\n\n```lam\n:check Ω ↓ ⊥ ↦ ⊥\n```".into(), "the verdict is fails"),
        (exercise("solution: u ↦ u\nwrong: u ↦ v"), "no `hint:`"),
        (exercise("hint: h\nsolution: u ↦ v\nwrong: v ↦ u"), "does not accept its own solution"),
        (exercise("hint: h\nsolution: u ↦ u\nwrong: v ↦ v"), "accepts the wrong answer"),
        (exercise("hint: h\nsolution: u ↦ u"), "no `wrong:`"),
        (exercise("colour: red"), "x.md:9:1: error: an exercise has no `colour:`"),
    ];
    for (lesson, phrase) in faults {
        let sandbox = Sandbox::new();
        sandbox.write("x.md", lesson);
        let run = sandbox.run(&["--check-lesson", "x.md"], "");
        assert!(run.status == 1 && flat(&run.err).contains(phrase), "{phrase}: {}", run.err);
    }
}

#[test]
fn answers_are_judged_by_meaning() {
    let status =
        |answer: &str| Sandbox::new().run(&[], &format!(":lesson church 6\n:answer {answer}")).status;
    assert_eq!(status("((r ↦ s) ⊔ (p ↦ q ⊔ q ↦ r)) ↦ (p ↦ s)"), 0);
    assert_eq!(status("D^c 3"), 1);
    assert_eq!(status("(a ↦ a) ↦ a ↦ a"), 1);
    assert_eq!(status("⊥"), 1);
    assert!(
        flat(&Sandbox::new().run(&[], ":lesson church 6\n:answer (a ↦ b) ↦ a ↦ b").err)
            .contains("no row to use")
    );
}

#[test]
fn a_lesson_and_the_user_keep_their_own_definitions() {
    let script = "M = id\n:value table = u ↦ u\n:lesson matryoshka 7\n:answer Mt(3) ∪ {(Mt(3), Ft(3))}\n:assert M ↓ u ↦ u\n:lesson inversion 4\n:answer u ↦ a ⊔ ⊥ ↦ d\n:assert id ↓ table";
    let run = Sandbox::new().run(&[], script);
    assert_eq!((run.status, run.err.as_str()), (0, ""));
}

#[test]
fn a_pipe_pages_through_a_lecturers_own_file() {
    let sandbox = Sandbox::new();
    sandbox.write("x.md", "# One\n\n```lam\nhelper = λx. x\n```\n\n## Two\n\nThe end.\n");
    let run = sandbox.run(&[], ":lesson x.md\n:assert helper ↓ u ↦ u\n\n:back\n:next\n\n");
    assert_eq!((run.status, run.out.matches("Two  (2/2)").count()), (0, 2), "{}", run.out);
    assert!(run.out.contains("That is the end"));
}

#[test]
fn progress_is_kept_and_a_damaged_file_is_set_aside() {
    let sandbox = Sandbox::new();
    sandbox.write("home/progress.json", "{ not json");
    let run = sandbox.run(&[], ":lesson tables 7\n:answer fails: Ω");
    assert!(flat(&run.err).contains("set aside"));
    assert_eq!(sandbox.read("home/progress.json.damaged-1"), "{ not json");
    assert!(sandbox.run(&[], ":lesson").out.contains("page 7/9, 1/3 solved"));
}

#[test]
fn files_of_format_1_open_and_later_ones_are_left_alone() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "home/progress.json",
        r#"{"version":1,"lessons":{"tables":{"page":2,"solved":["in-between"]}}}"#,
    );
    sandbox.write(
        "home/session.json",
        r#"{"version":1,"definitions":"a = id\n","lesson":{"key":"tables","page":2}}"#,
    );
    let run = sandbox.run(&["--resume"], ":assert a ↓ u ↦ u\n:lesson");
    assert!(
        run.status == 0 && run.out.contains("(2/9)") && run.out.contains("page 2/9, 1/3 solved"),
        "{}",
        run.out
    );
    sandbox.write("home/progress.json", r#"{"version":3}"#);
    assert!(flat(&sandbox.run(&[], ":lesson delta\n:next").err).contains("later release"));
    assert_eq!(sandbox.read("home/progress.json"), r#"{"version":3}"#);
}

#[test]
fn programs_that_run_at_once_lose_no_progress() {
    let sandbox = Sandbox::new();
    let lessons = ["tables", "rules", "church", "delta", "omega"];
    let start = |lesson| {
        sandbox
            .command()
            .args(["-e", &format!(":lesson {lesson}\n:next\n:next")])
            .stdout(std::process::Stdio::null())
            .spawn()
            .unwrap()
    };
    for mut child in lessons.map(start) {
        assert!(child.wait().unwrap().success());
    }
    assert_eq!(sandbox.run(&[], ":lesson").out.matches("page 3/").count(), lessons.len());
}

#[test]
fn a_home_that_cannot_be_written_costs_one_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("home", "a file where the folder should be");
    let run = sandbox.run(&["-i"], "a = id\n:lesson tables\n:next\nb = id\n:next");
    assert_eq!((run.status, run.err.matches("warning").count()), (0, 1), "{}", run.err);
}

#[test]
fn the_config_file_sets_what_no_flag_does() {
    let sandbox = Sandbox::new();
    sandbox.write("home/config.lam", ":set ascii on\n:set fuel 1\n:set nonsense 1\n");
    let run = sandbox.run(&["--fuel", "1000"], ":check id");
    assert!(
        run.out.starts_with("holds: {} |- id") && flat(&run.err).contains("config.lam:3"),
        "{}{}",
        run.out,
        run.err
    );
}

#[test]
fn a_right_verdict_keeps_its_json_while_its_witness_is_asked_for() {
    let answer = Sandbox::new().run(&["--json"], ":lesson tables 7\n:answer fails").objects().remove(1);
    assert!(answer["ok"] == true && answer["verdict"] == "fails" && answer["model"] == "filter");
    assert!(answer["text"].as_str().unwrap().contains("Now show why"));
}
