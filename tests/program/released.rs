//! What users stored with each release opens whole. `tests/released` has a folder of samples for each.

use std::path::PathBuf;

use crate::sandbox::{Sandbox, flat};

const DEFINITIONS: &str = ":assert double 1 ⇒ 4\n:assert sum 3 ⇒ 6\n:assert xy ≃ id\n:assert t ⊑ {(1, 2)}\n:assert c(2) ⊆ ⊥ ↦ ⊥ ↦ ⊥\n";

pub fn sandbox() -> Sandbox {
    stored_by("54042e0")
}

fn stored_by(release: &str) -> Sandbox {
    let (sandbox, samples) =
        (Sandbox::new(), PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(release));
    for folder in [".", "home"] {
        for path in samples
            .join(folder)
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().path())
            .filter(|path| path.is_file())
        {
            sandbox.write(
                &format!("{folder}/{}", path.file_name().unwrap().display()),
                std::fs::read(&path).unwrap(),
            );
        }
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
        ["(2/9)", "paths page 4/12, 1/", "Matryoshka tables page 4/13, 1/", "depth 4", "theme light"]
    {
        assert!(flat(&run.out).contains(expected), "{expected}: {}", run.out);
    }
}

#[test]
fn a_lecturers_lesson_is_sound() {
    for release in ["54042e0", "2fd2898"] {
        let run = stored_by(release).run(&["--check-lesson", "lesson.md"], "");
        assert_eq!((run.status, run.err.as_str()), (0, ""));
        assert!(run.out.contains("Exercises: 5"));
    }
}

#[test]
fn several_sessions_and_a_lemma_come_back_before_and_after_they_are_stored_again() {
    let sandbox = stored_by("2fd2898");
    let claims = ":assert double 1 ⇒ 2\n:assert sum 3 ⇒ 6\n:assert xy ≃ double\n:assert t ⊑ {(1, 2)}\n:assert c(2) ⊆ ⊥ ↦ ⊥ ↦ ⊥\n:check same\n";
    assert_eq!(sandbox.run(&[], &format!(":load saved.lam\n{claims}")).status, 0);
    for _ in 0..2 {
        let run = sandbox.run(
            &["--resume", "-i"],
            &format!("{claims}:assert add ≃ plusᶜ\n:assert mine ⊑ ⊥ ↦ z ↦ z\nnew = 1\n:lesson"),
        );
        assert_eq!((run.status, run.err.as_str()), (0, ""));
        for expected in ["(4/13)", "paths page 6/12, 1/", "handout.md: page 4, 4 solved"] {
            assert!(flat(&run.out).contains(expected), "{expected}: {}", run.out);
        }
        assert!(sandbox.read("home/session.json").contains("\"version\": 2"));
    }
}

#[test]
fn a_submission_keeps_its_marks_and_so_do_the_stored_answers_to_a_handout_that_has_moved() {
    let sandbox = stored_by("2fd2898");
    let run = sandbox.run(&[], ":lesson handout.md\n:submit again.lam\n:lesson church\n:submit");
    assert!(
        flat(&run.out).contains("4 of 4") && flat(&run.out).contains("three-steps: right"),
        "{}",
        run.out
    );
    assert!(sandbox.read("home/progress.json").contains("\"version\": 2"));
    assert_eq!(
        sandbox.run(&[], ":lesson handout.md\n:load answers.lam\n:load again.lam\n:submit third.lam").status,
        0
    );
    let marks = sandbox.run(&["--grade", "sheet.md", "answers.lam", "again.lam", "third.lam"], "").out;
    assert_eq!(marks.matches(",7.5,1,2.5,1,3,\n").count(), 3, "{marks}");
}
