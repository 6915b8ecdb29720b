//! The transcripts of the README and the manual. Each file is one session.
//!
//! `REWRITE_MANUAL=1 cargo test manual` brings them up to date.

use std::path::Path;

use crate::classroom::Classroom;
use crate::classroom::memory::Memory;

#[test]
fn every_transcript_is_what_the_program_prints() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = std::fs::read_dir(root.join("book/src")).unwrap().map(|entry| entry.unwrap().path());
    let mut checked = 0;
    for path in pages.filter(|path| path.is_file()).chain([root.join("README.md")]) {
        let mut classroom = Classroom::new(Memory::default());
        let text = std::fs::read_to_string(&path).unwrap();
        let mut blocks = text.split("```console\n");
        let mut replayed = blocks.next().unwrap().to_owned();
        for (block, after) in blocks.map(|rest| rest.split_once("\n```").unwrap()) {
            for line in block.lines() {
                if let Some(typed) = line.strip_prefix("λ> ").or(line.strip_prefix("prove> ")) {
                    classroom.host.shown.extend([line, "\n"]);
                    classroom.run_script(None, typed);
                    checked += 1;
                }
            }
            let shown = std::mem::take(&mut classroom.host.shown);
            assert!(!shown.contains("warning:"), "{}:\n{shown}", path.display());
            replayed += &format!("```console\n{}\n```{after}", shown.trim_end());
        }
        if std::env::var_os("REWRITE_MANUAL").is_some() {
            std::fs::write(&path, replayed).unwrap();
        } else if let Some((own, shown)) =
            text.lines().zip(replayed.lines()).find(|(own, shown)| own != shown)
        {
            panic!("{} has\n{own}\nwhere the program prints\n{shown}", path.display());
        }
    }
    assert!(checked > 10);
}

#[test]
fn every_statement_for_a_result_of_the_sources_is_settled() {
    let rows = include_str!("../../book/src/sources.md").lines();
    let statements: Vec<_> = rows.filter_map(|row| row.split_once("| `:")?.1.strip_suffix("` |")).collect();
    for statement in &statements {
        let shown = super::screen(&format!(":{statement}"));
        assert!(
            !["error:", "warning:", "unknown:"].iter().any(|word| shown.contains(word)),
            "{statement}:\n{shown}"
        );
    }
    assert!(statements.len() > 40);
}
