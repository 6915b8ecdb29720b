//! Bad input gets an answer or a refusal, and the session goes on.

use fastrand::Rng;

use super::{screen, shows};
use crate::commands;
use crate::fuzzing;

const CASES: [&str; 4] = [
    include_str!("../../tests/cases/filter.lam"),
    include_str!("../../tests/cases/cbv.lam"),
    include_str!("../../tests/cases/equality.lam"),
    include_str!("../../tests/cases/typed.lam"),
];

#[track_caller]
fn survives(statement: &str) {
    let shown = screen(&format!("kept = id\n:set fuel 100000\n{statement}\n:assert kept ↓ u ↦ u"));
    assert!(
        shown.ends_with("holds: ∅ ⊢ kept ↓ u ↦ u, in the filter model\n") && shown.lines().count() < 250,
        "{}",
        &shown[..shown.floor_char_boundary(3000)]
    );
}

#[test]
fn every_command_survives_every_kind_of_bad_term() {
    let terms = [
        "(".repeat(200_000) + "id" + &")".repeat(200_000),
        "if 1 then ".repeat(40) + "1" + &" else 2".repeat(39) + " else )",
        "Y (λf x. f (x x x)) id".into(),
        "Z (λr n. if n = 1000000000 then 0 else 1 + r (n + 1)) 0".into(),
        "Z (λr n. r (n × n)) 2".into(),
        "12345678901234567890ᶜ".into(),
        "100ᶜ (λx p. p x x) id".into(),
        "Z (λr n x. if n then r (n − 1) (λp. p x x) else x) 200 id".into(),
    ];
    let commands = [
        "@",
        ":derive @\n:zoom 1\n:set view types",
        ":walk @",
        ":table @",
        ":tables @",
        ":type @",
        ":steps @",
        ":optimize 9 @",
        ":enumerate @",
        ":check @ ≃ id",
        ":prove @\n:abort",
    ];
    let folder = tempfile::tempdir().unwrap();
    let exports = ["tex", "typ", "svg", "html", "agda", "json", "txt"]
        .map(|format| format!("\n:export! {}", folder.path().join("X").with_extension(format).display()))
        .concat();
    for term in &terms {
        commands.iter().for_each(|command| survives(&command.replace('@', term)));
        survives(&format!(":derive {term}{exports}\n:table {term}{exports}"));
    }
}

#[test]
fn a_limit_is_named() {
    shows(&("λx. ".repeat(200_000) + "x"), &["the limit for input is 10,000 levels"]);
    shows("Z (λr n. r (n × n)) 2", &["the limit is 1,000,000 bits"]);
    shows(&format!(":table id on {}u", "u, ".repeat(1000)), &["the limit is 1,000 inputs"]);
    shows("1000001ᶜ", &["is 1,000,000"]);
    shows(":value B(n) = B(n)\n:value B(0)", &["never bottoms out"]);
    shows(":value B(n) = {(B(n − 1), 1)}\n:value B(3)", &["never bottoms out"]);
    shows(&("(".repeat(10_000) + "id" + &")".repeat(10_000)), &["id -- I"]);
    survives(&"id ".repeat(300_000));
}

#[test]
fn what_was_typed_is_not_quoted_back_at_length() {
    let long = "a".repeat(100_000);
    shows(&long, &["this name is too long: the limit is 1,000 bytes"]);
    for command in
        commands::every().map(|command| command.name).filter(|name| *name != "quit").chain(["", "set width"])
    {
        let shown = screen(&format!(":{command} {long}\n:{long}"));
        assert!(shown.lines().count() < 24, "{command}");
    }
}

#[test]
fn a_legend_does_not_follow_an_endless_chain_of_names() {
    let shown = screen(":value T(0) = ⊥\n:value T(n+1) = ⊥ ↦ T(n) ⊔ T(n) ↦ ⊥\n:derive T(5000) ⊑ T(5000)");
    assert!(shown.lines().count() < 24 && shown.contains("For other names, try"), "{shown}");
}

#[test]
fn the_largest_fuel_does_not_overflow() {
    let statements = ":table y := u ⊢ id on u\n:check id ≃ K\n:check λx. x + 1 ≃ λx. 2\n:derive λx. x + 1\nΩ";
    shows(
        &format!(":set fuel {}\n{statements}", u64::MAX),
        &["id ↓ u ↦ u", "fails: id ≃ K", "one table of many", "it loops"],
    );
}

#[test]
fn wide_terms_are_settled() {
    let variables: String = (0..400).map(|n| format!(" x{n}")).collect();
    shows(&format!(":set fuel 1000000\n:check λ{variables}.{variables}"), &["The kernel accepted"]);
    let numerals: String = (1..=3000).map(|n| format!(" {}ᶜ", 30_000 + n)).collect();
    shows(&format!("d = λf. f{numerals}"), &["d is defined"]);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let shown = screen("a\u{1b}[2Jb\n:load \u{1b}]0;x\u{7}\n:\u{9b}\n:set \u{1b} \u{1b}\n:env \u{1b}");
    assert!(shown.contains("U+001B") && !shown.contains(|c: char| c.is_control() && c != '\n'), "{shown:?}");
}

/// Whole sessions, made by splicing the cases and the examples of `:help` into one another.
#[test]
fn generated_sessions_never_panic() {
    let mut random = Rng::with_seed(20);
    let examples = commands::every().flat_map(|command| command.examples.iter().copied());
    let lines: Vec<&str> =
        CASES.iter().flat_map(|cases| cases.lines()).chain(examples).filter(|line| line.len() > 2).collect();
    let words: Vec<&str> = lines.iter().flat_map(|line| line.split(' ')).collect();
    for _ in 0..150 {
        let mut script = format!(
            ":set width {}\n:set ascii {}\n",
            random.usize(10..100),
            if random.bool() { "on" } else { "off" }
        );
        for _ in 0..20 {
            let mut line: Vec<String> =
                lines[random.usize(..lines.len())].split(' ').map(String::from).collect();
            if random.bool() {
                line[0] = format!(":{}", random.choice(commands::every().collect::<Vec<_>>()).unwrap().name);
            }
            for _ in 0..random.usize(..2) {
                let place = random.usize(..line.len());
                line[place] = words[random.usize(..words.len())].into();
            }
            script += &(line.join(" ") + "\n");
        }
        fuzzing::script(script.as_bytes());
    }
}

#[test]
fn damaged_lessons_never_panic() {
    let mut random = Rng::with_seed(21);
    let pages: Vec<&str> =
        crate::lesson::library::LESSONS.iter().flat_map(|lesson| lesson.markdown.split("\n## ")).collect();
    for _ in 0..150 {
        let mut bytes = format!("# {}", pages[random.usize(..pages.len())]).into_bytes();
        let start = random.usize(..bytes.len());
        bytes.drain(start..bytes.len().min(start + random.usize(..30)));
        fuzzing::lesson(&bytes);
    }
}

#[cfg(feature = "terminal")]
#[test]
fn damaged_agda_files_and_zips_never_panic() {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    zip.start_file("a/answers.lam", zip::write::SimpleFileOptions::default()).unwrap();
    std::io::Write::write_all(&mut zip, b"two = 2\n:answer a: two").unwrap();
    let zip = zip.finish().unwrap().into_inner();
    assert_eq!(crate::repl::scripts_in_zip(&zip), ["two = 2\n:answer a: two"]);
    let module = include_str!("../../tests/cases/Proofs.agda");
    let mut random = Rng::with_seed(22);
    for whole in [zip.as_slice(), &module.as_bytes()[module.find("module").unwrap()..]] {
        for _ in 0..60 {
            let (mut bytes, place) = (whole.to_vec(), random.usize(6..whole.len()));
            bytes.splice(place..whole.len().min(place + random.usize(..8)), [random.u8(..128)]);
            fuzzing::script(&bytes);
        }
    }
}
