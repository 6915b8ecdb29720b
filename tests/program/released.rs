//! What users stored with each release opens whole. `tests/released` has a folder of samples for each.

use std::path::PathBuf;

use crate::sandbox::{Sandbox, flat};

const DEFINITIONS: &str = ":assert double 1 ⇒ 4\n:assert sum 3 ⇒ 6\n:assert xy ≃ id\n:assert t ⊑ {(1, 2)}\n:assert c(2) ⊆ ⊥ ↦ ⊥ ↦ ⊥\n";

pub fn sandbox() -> Sandbox {
    let (sandbox, samples) =
        (Sandbox::new(), PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/released/54042e0"));
    for name in [
        "saved.lam",
        "lesson.md",
        "home/config.lam",
        "home/history",
        "home/progress.json",
        "home/session.json",
    ] {
        sandbox.write(name, std::fs::read(samples.join(name)).unwrap());
    }
    sandbox
}

#[test]
fn a_saved_script_means_what_it_meant_however_names_are_read() {
    for names in ["words", "letters"] {
        let run = sandbox().run(&[], &format!(":set names {names}\n:load saved.lam\n{DEFINITIONS}"));
        assert_eq!((run.status, run.err.as_str()), (0, ""));
    }
}

#[test]
fn a_state_folder_brings_back_definitions_place_progress_and_settings() {
    let run = sandbox().run(&["--resume"], &format!("{DEFINITIONS}:lesson\n:set depth\n:set theme"));
    assert_eq!((run.status, run.err.as_str()), (0, ""));
    for expected in
        ["(2/8)", "paths page 4/10, 1/", "Matryoshka tables page 4/10, 1/", "depth 4", "theme light"]
    {
        assert!(flat(&run.out).contains(expected), "{expected}: {}", run.out);
    }
}

#[test]
fn a_lecturers_lesson_is_sound() {
    let run = sandbox().run(&["--check-lesson", "lesson.md"], "");
    assert_eq!((run.status, run.err.as_str()), (0, ""));
    assert!(run.out.contains("Exercises: 5"));
}
