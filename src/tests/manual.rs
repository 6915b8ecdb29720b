//! The transcripts of the README and the book. Each file is one session.

use std::path::Path;

use super::Captured;
use crate::repl::{Output, Shell};
use crate::session::Session;

#[test]
fn every_transcript_is_what_the_program_prints() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = std::fs::read_dir(root.join("book/src")).unwrap().map(|entry| entry.unwrap().path());
    let mut checked = 0;
    for path in pages.filter(|path| path.is_file()).chain([root.join("README.md")]) {
        let captured = Captured::default();
        let mut shell = Shell::new(Session::default(), Output::to(captured.clone(), false));
        let text = std::fs::read_to_string(&path).unwrap();
        for block in text.split("```console\n").skip(1).map(|rest| rest.split("\n```").next().unwrap()) {
            for line in block.lines() {
                if let Some(typed) = line.strip_prefix("λ> ").or(line.strip_prefix("prove> ")) {
                    captured.0.borrow_mut().extend(format!("{line}\n").bytes());
                    shell.run_script(None, typed);
                    checked += 1;
                }
            }
            let shown = String::from_utf8(captured.0.take()).unwrap();
            assert!(shown.trim_end() == block.trim_end(), "{} should show:\n{shown}", path.display());
        }
    }
    assert!(checked > 10);
}
