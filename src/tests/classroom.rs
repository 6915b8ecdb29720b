//! The core, on a host in memory.

use crate::classroom::Classroom;
use crate::classroom::memory::Memory;
use crate::reader::scan::{self, Statements};

/// Starts an interactive session on these files, and types each line.
fn sitting(host: Memory, resumes: bool, lines: &[&str]) -> Memory {
    let mut classroom = Classroom::new(Memory { shown: String::new(), ..host });
    classroom.is_interactive = true;
    if resumes {
        classroom.resume(true);
    }
    lines.iter().for_each(|line| classroom.run_typed(line));
    classroom.host
}

#[track_caller]
fn resumes_with(host: &Memory, claims: &[&str]) -> String {
    let shown = sitting(host.clone(), true, claims).shown;
    assert!(!shown.contains("error") && shown.matches("holds").count() == claims.len(), "{shown}");
    shown
}

#[test]
fn files_and_progress_go_through_the_host() {
    let lines = [
        "a = K id",
        ":save ~/mine.lam",
        ":derive a",
        ":export a.svg",
        ":lesson tables 7",
        ":answer fails: Ω",
    ];
    let host = sitting(Memory::default(), false, &lines);
    assert!(host.files[std::path::Path::new("a.svg")].starts_with(b"<svg"));
    let shown = sitting(host, false, &[":load home/mine.lam", ":env a", ":lesson"]).shown;
    assert!(shown.contains("a = K id") && shown.contains("page 7/9, 1/3 solved"), "{shown}");
}

#[test]
fn a_scripts_progress_is_kept_however_the_script_ends() {
    for end in ["", ":quit", "(", ":lesson delta"] {
        let mut host = Memory::default();
        host.files.insert("mine.lam".into(), format!(":lesson tables 7\n:answer fails: Ω\n{end}").into());
        let shown = sitting(sitting(host, false, &[":load mine.lam"]), false, &[":lesson"]).shown;
        assert!(shown.contains("page 7/9, 1/3 solved"), "{end}: {shown}");
    }
}

#[test]
fn a_start_without_resume_loses_nothing() {
    let host = sitting(Memory::default(), false, &["a = 1", ":lesson delta 2"]);
    let host = sitting(host, false, &[":help", "b = 2", ":reset", "c = 3"]);
    let shown = resumes_with(&host, &[":assert a + c = 4"]);
    assert!(shown.contains("(2/9)") && !shown.contains("warning"), "{shown}");
    let host = sitting(host, true, &["d = a + c"]);
    resumes_with(&host, &[":assert a + c = d"]);
    let host = sitting(host, true, &[":reset"]);
    assert!(sitting(host, true, &[":env"]).shown.contains("defined nothing"));
}

#[test]
fn an_earlier_session_never_changes_what_a_later_one_meant() {
    let host = sitting(Memory::default(), false, &["a = 1", "only = 7"]);
    let host = sitting(host, false, &["fact = λn. 0"]);
    let host = sitting(host, false, &["a = fact 3"]);
    let claims = [":assert a + only = 13", ":assert fact 3 = 0"];
    assert_eq!(resumes_with(&host, &claims).matches("warning").count(), 1);
    let host = sitting(host, true, &[":save all.lam", "b = 0"]);
    let load = [":reset\n:load all.lam\n:assert a + fact 3 = 6", ":load state/earlier-1.lam\n:assert a = 1"];
    assert!(!resumes_with(&host, &load).contains("warning"));
}

#[test]
fn no_session_is_too_old_to_resume() {
    let host = (0..22).fold(Memory::default(), |host, n| sitting(host, false, &[&format!("a{n} = {n}")]));
    resumes_with(&host, &[":assert a0 + a1 + a21 = 22"]);
}

#[test]
fn a_script_is_cut_into_the_same_statements_however_it_arrives() {
    let lines = [
        "a = (1",
        "  + 2",
        ")",
        "",
        "-- c",
        "if 1 then",
        "b",
        ":set x",
        "{- x",
        "-}",
        "in y",
        "3 +",
        ":check a",
    ];
    let mut random = fastrand::Rng::with_seed(13);
    for _ in 0..2000 {
        let script: Vec<String> = (0..8).map(|_| format!("{}\n", random.choice(lines).unwrap())).collect();
        let (mut arriving, mut found) = (Statements::arriving(), Vec::new());
        for (index, line) in script.iter().enumerate() {
            arriving.add(line, index + 1 == script.len());
            found.extend(arriving.by_ref().map(|statement| (statement.line, statement.code)));
        }
        let whole = scan::statements(&script.concat()).map(|statement| (statement.line, statement.code));
        assert_eq!(found, whole.collect::<Vec<_>>());
    }
}

#[test]
fn stored_files_from_elsewhere_are_taken_in() {
    let mut host = sitting(Memory::default(), false, &["mine = 1", ":lesson tables 2"]);
    for (name, text) in [
        ("p.json", include_str!("../../tests/released/54042e0/home/progress.json")),
        ("s.json", include_str!("../../tests/released/54042e0/home/session.json")),
        ("later.json", r#"{"version": 3}"#),
    ] {
        host.files.insert(name.into(), text.into());
    }
    let host = sitting(host, false, &[":load p.json", ":load s.json", ":load later.json"]);
    assert_eq!(host.shown.matches("error: this file is from a later release").count(), 1);
    let shown = resumes_with(&host, &[":assert sum 3 + mine = 7\n:lesson"]);
    assert!(shown.contains("page 2/9") && shown.contains("page 4/12, 1/5 solved"), "{shown}");
}
