//! The transcripts of the README and the manual. Each file is one session.
//!
//! `REWRITE_MANUAL=1 cargo test manual` brings them up to date.

use std::path::Path;

use crate::answer::Verdict;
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
fn every_statement_for_a_result_of_the_sources_gives_what_the_page_says() {
    let mut checked = 0;
    for row in include_str!("../../book/src/sources.md").lines() {
        let Some((_, cells)) = row.split_once("| `:") else { continue };
        let (statement, gives) = cells.strip_suffix(" |").unwrap().split_once("` | ").unwrap();
        let statement = format!(":{statement}");
        let (shown, answer) = (super::screen(&statement), super::answer(&statement));
        let is_given = match gives {
            "holds" => answer.verdict() == Some(Verdict::Holds),
            "fails" => answer.verdict() == Some(Verdict::Fails),
            _ => {
                let formula = gives.trim_matches('`');
                shown.lines().any(|line| line == formula)
                    || answer.content.value() == Some(&super::value(formula))
            }
        };
        let complains = ["error:", "warning:", "unknown:"].iter().any(|word| shown.contains(word));
        assert!(is_given && !complains, "{statement} should give {gives}:\n{shown}");
        checked += 1;
    }
    assert!(checked > 40);
}
