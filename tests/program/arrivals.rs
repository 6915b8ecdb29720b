//! `--grade` on what really arrives: folders, zips, other formats and slips. And `--out`.

use std::io::{Cursor, Write};

use crate::homework::{FULL_MARKS, RIGHT, grade, marks, sandbox};
use crate::sandbox::{Sandbox, flat};

const ALL_FOR_REVIEW: &str = "0,0,0,0,0,second plus double delta";
const DOUBLE: &str = ":answer double: \\n. n + n\n";
const PDF: &[u8] = b"%PDF-1.7\n1 0 obj";

fn zip<N: AsRef<str>, B: AsRef<[u8]>>(files: &[(N, B)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        writer.start_file(name.as_ref(), zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(bytes.as_ref()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn rows(out: &str) -> Vec<&str> {
    out.lines().skip(1).collect()
}

/// The rows, the filled gradebook and standard error.
fn fill(files: &[(&str, &[u8])], gradebook: &str, flags: &[&str]) -> (String, String, String) {
    let sandbox = sandbox();
    sandbox.write("class.zip", zip(files));
    sandbox.write("book.csv", gradebook);
    let call = ["--grade", "sheet.md", "class.zip", "--out", "out", "--gradebook", "book.csv"];
    let run = sandbox.run(&[&call, flags].concat(), "");
    assert_eq!(run.status, 0, "{}", run.err);
    assert_eq!(sandbox.read("out/marks.csv"), format!("\u{feff}{}", run.out));
    assert_eq!(pages(&sandbox).len(), rows(&run.out).len());
    (run.out, sandbox.read("out/gradebook.csv"), flat(&run.err))
}

fn pages(sandbox: &Sandbox) -> Vec<String> {
    let pages = std::fs::read_dir(sandbox.path("out/feedback")).unwrap();
    pages.map(|page| std::fs::read_to_string(page.unwrap().path()).unwrap()).collect()
}

#[test]
fn each_sample_gets_its_marks_or_its_review() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/homework/arrivals");
    let run = sandbox().run(&["--grade", "sheet.md", folder], "");
    let expected = [
        "cites-the-goal.lam,0,0,0,0,0,",
        "onlinetext.html,1,0,0,1,0,",
        "own-names.lam,3.5,0,2.5,1,0,",
        "slips.lam,2,1,0,1,0,plus",
        "word-processor.rtf,0,0,0,0,0,second plus double delta",
    ];
    assert_eq!((run.status, rows(&run.out)), (0, expected.to_vec()));
    let err = flat(&run.err);
    assert!(err.contains("slips.lam: plus: the answer on line 5 names no exercise") && err.contains("RTF"));
}

#[test]
fn what_can_be_read_is_marked_and_the_rest_has_a_cause() {
    let cut = utf16(&format!("{DOUBLE}:answer second: u"));
    let proof = "λ> :answer delta:\n  goal\nprove> ↦-intro\nprove> ↦-elim v\nprove> sub\nprove> var\nprove> sub\nprove> var";
    let cases: [(&[u8], _, _); 9] = [
        (&cut[..cut.len() - 3], "1,0,0,1,0,second plus delta", "UTF-16"),
        (PDF, ALL_FOR_REVIEW, "a PDF"),
        (b"I could not install it.", ALL_FOR_REVIEW, "no line that starts"),
        (proof.as_bytes(), "3,0,0,0,3,", ""),
        (b"sum = \\m n. (m\ns = sum\n:answer plus: s", "0,0,0,0,0,plus", "the definition of `sum` on line 1"),
        (b":scope\nH = \\n. (n\n:answer double: H", "0,0,0,0,0,double", "the definition of `H` on line 2"),
        (b":answer double: \\n. n\n:anwser plus: K", "0,0,0,0,0,plus", "line 2 names it"),
        (b":answer double: \\n. n +", "0,0,0,0,0,double", "could not be read"),
        (b":answer double: \\n. n + n\n> :answer double: 1", "1,0,0,1,0,", ""),
    ];
    for (bytes, expected, cause) in cases {
        let run = grade(&sandbox(), &[bytes], &[]);
        assert_eq!((run.status, marks(&run)), (0, vec![expected]), "{}", run.err);
        assert!(flat(&run.err).contains(cause) && run.err.is_empty() == cause.is_empty(), "{}", run.err);
    }
}

#[test]
fn moodles_zip_fills_its_worksheet() {
    let files: [(_, &[u8]); _] = [
        ("Zoë A_11_assignsubmission_file/my work.txt", RIGHT.as_bytes()),
        ("Zoë A_11_assignsubmission_onlinetext/onlinetext.html", b"<p>See the file.</p>"),
        ("B_1_assignsubmission_onlinetext_onlinetext.html", b"<p>:answer double: &lambda;n. n + n</p>"),
        ("C_13_assignsubmission_file/work.pdf", PDF),
        ("__MACOSX/._work.pdf", b"x"),
    ];
    let book = |marks: [&str; 2]| {
        format!(
            "\u{feff}Identifier,Full name,Grade,Maximum Grade\nParticipant 11,Zoë A,{},7.50\n\
            Participant 1,B,{},7.50\nParticipant 13,C,,7.50\nParticipant 14,D,,7.50\n",
            marks[0], marks[1]
        )
    };
    let (out, filled, err) = fill(&files, &book(["", ""]), &[]);
    let expected =
        ["B_1,1,0,0,1,0,".into(), format!("C_13,{ALL_FOR_REVIEW}"), format!("Zoë A_11,{FULL_MARKS}")];
    assert_eq!(rows(&out), expected);
    assert_eq!(filled, book(["7.5", "1"]));
    assert!(err.contains("work.pdf: it is a PDF") && err.contains("C_13 is not filled in"), "{err}");
}

#[test]
fn canvass_zip_fills_the_sheets_column() {
    let inner = zip(&[("work/a.lam", RIGHT), ("__MACOSX/work/._a.lam", "x")]);
    let files: [(_, &[u8]); _] = [
        ("ab_LATE_7_901_work.zip", &inner),
        (
            "cd_8_text.html",
            b"<html><h1>Sheet 1: C</h1>\n<div>\n <p>:answer double: \\n. 2 * n</p></div></html>",
        ),
        ("ef_9_902_a.lam", DOUBLE.as_bytes()),
        ("ef_9_903_b.lam", b":answer double: \\n. n"),
    ];
    let book = |marks: [&str; 3]| {
        format!(
            "Student,ID,Section,Quiz (4),Sheet 1 (5),Final Score\n    Points Possible,,,3.00,10.00,(read only)\n\
            \"A, B\",7,S,1,{},\n\"C, D\",8,S,2,{},\n\"E, F\",9,S,3,{},\n",
            marks[0], marks[1], marks[2]
        )
    };
    let (out, filled, err) = fill(&files, &book(["", "", ""]), &[]);
    assert_eq!(rows(&out)[2], "ef_9,0,0,0,0,0,double");
    assert_eq!(filled, book(["7.5", "1", "0"]));
    assert!(err.contains("out of 10") && err.contains("answer it differently"), "{err}");
    assert!(fill(&files, &book(["", "", ""]), &["--column", "quiz"]).1.contains("7,S,7.5,,"));
}

#[test]
fn blackboards_latest_attempt_counts_and_its_receipts_do_not() {
    let receipt = |typed: &str| format!("Name: A (a)\n\nSubmission Field:\n{typed}\n\nComments:\nNone.\n");
    let plain = receipt("There is no student submission text data for this assignment.");
    let typed = receipt("<p>:answer double: \\n. n + n</p>");
    let files = [
        ("S_a_b_attempt_2026-01-01-10-00-00_a.lam", RIGHT.as_bytes()),
        ("S_a_b_attempt_2026-01-02-09-00-00.txt", plain.as_bytes()),
        ("S_a_b_attempt_2026-01-02-09-00-00_a.lam", ":answer second: ⊥ ↦ v ↦ v".as_bytes()),
        ("S_b_attempt_2026-01-01-10-00-00.txt", typed.as_bytes()),
    ];
    let (out, filled, err) = fill(&files, "Username,S [Total Pts: 7.5 Score] |1\nb,\na_b,\n", &[]);
    assert_eq!((rows(&out), err.as_str()), (vec!["S_a_b,1,1,0,0,0,", "S_b,1,0,0,1,0,"], ""));
    assert!(filled.ends_with("\nb,1\na_b,1\n"));
}

#[test]
fn an_archive_is_bounded_and_its_names_stay_text() {
    let deep = (0..4).fold(zip(&[("a.lam", RIGHT)]), |inner, _| zip(&[("a.zip", inner)]));
    let many: Vec<_> = (0..300).map(|number| (format!("{number}.lam"), "")).collect();
    let files = [
        ("../../=<b>x.lam", RIGHT.into()),
        ("deep.zip", deep),
        ("huge.lam", vec![b' '; 17 << 20]),
        ("many.zip", zip(&many)),
        ("torn.zip", b"PK\x03\x04".into()),
    ];
    let sandbox = sandbox();
    sandbox.write("class.zip", zip(&files));
    let run = sandbox.run(&["--grade", "sheet.md", "class.zip", "--out", "out"], "");
    assert_eq!((run.status, rows(&run.out)[0]), (0, format!("'=<b>x.lam,{FULL_MARKS}").as_str()));
    assert_eq!(marks(&run)[1..], [ALL_FOR_REVIEW; 4]);
    for cause in ["zips deep", "too large", "200 files", "cannot be unpacked"] {
        assert!(flat(&run.err).contains(cause), "{cause}: {}", run.err);
    }
    assert!(sandbox.read("out/feedback/b-x.html").contains("=&lt;b&gt;x.lam"));
    assert!(!sandbox.read("out/summary.html").contains("<b>"));
    sandbox.write("class.zip", "no zip");
    assert_eq!(sandbox.run(&["--grade", "sheet.md", "class.zip"], "").status, 2);
}

#[test]
fn pages_keep_secrets_and_the_summary_groups_by_meaning() {
    let scripts = [
        ":answer double: λn. 3 × n\n:answer second: u ↦ ⊥ ↦ u",
        "t = λm. m + m + m\n:answer double: t\n:answer second: a ↦ ⊥ ↦ a",
        ":answer double: λn. n\n:answer second: (b ↦ ⊥ ↦ b) ⊔ (b ↦ ⊥ ↦ b)\n:answer plus: pick",
    ];
    let sandbox = sandbox();
    grade(&sandbox, &scripts.map(str::as_bytes), &["--out", "out"]);
    for page in pages(&sandbox) {
        assert!(
            ["42", "⊑ answer", "⊥ ↦ u ↦ u", "λa b. b"].iter().all(|secret| !page.contains(secret)),
            "{page}"
        );
    }
    let page = sandbox.read("out/feedback/1.html");
    assert!(page.contains("t = λm. m + m + m") && page.contains("does not pass a further check"), "{page}");
    let summary = sandbox.read("out/summary.html");
    assert!(summary.contains("<td>3<td><pre class=\"given\">u ↦ ⊥ ↦ u"), "{summary}");
    assert!(summary.contains("<td>2<td><pre class=\"given\">λn. 3 × n"), "{summary}");
}

#[test]
fn a_written_answer_reaches_the_lecturer() {
    let sandbox = Sandbox::new();
    sandbox.write("sheet.md", "# S\n\nWhy?\n\n```exercise\nid: why\nkind: written\n```\n");
    let run = grade(&sandbox, &[b":answer why: Since 1 < 2 -- or so (I think."], &["--out", "out"]);
    assert_eq!(marks(&run), ["0,0,why"]);
    for page in ["out/feedback/0.html", "out/summary.html"] {
        assert!(sandbox.read(page).contains("Since 1 &lt; 2 -- or so (I think."), "{page}");
    }
}

#[test]
fn no_submission_with_text_gets_0_unless_it_is_judged_or_listed() {
    let mut random = fastrand::Rng::with_seed(25);
    let slips = ["", "λ> ", "> ", "{-", "-- ", "<p>", "<h1>", "(", ":", "\0", "&", "{\\rtf1 ", "  ", "x"];
    let mut files = Vec::new();
    while files.len() < 300 {
        let mut text: String = RIGHT.split_inclusive('\n').filter(|_| random.u8(..3) == 0).collect();
        for _ in 0..random.usize(1..4) {
            let at = text.floor_char_boundary(random.usize(..=text.len()) * random.usize(..2));
            let end = text.floor_char_boundary(at + random.usize(..4));
            text.replace_range(at..end, slips[random.usize(..slips.len())]);
        }
        let mut bytes = if random.u8(..4) == 0 { utf16(&text) } else { text.clone().into_bytes() };
        if text.trim().len() > 4 {
            bytes.truncate(bytes.len() - random.usize(..2));
            files.push((format!("{:03}.lam", files.len()), bytes));
        }
    }
    let sandbox = sandbox();
    sandbox.write("class.zip", zip(&files));
    let run = sandbox.run(&["--json", "--grade", "sheet.md", "class.zip"], "");
    let zeros: Vec<_> = run.objects().into_iter().filter(|student| student["score"] == 0).collect();
    assert!(run.objects().len() == files.len() && zeros.len() > 50);
    for student in zeros {
        let mut said =
            student["tests"].as_array().unwrap().iter().map(|test| test["output"].as_str().unwrap());
        let is_judged =
            said.any(|output| ["not yet", "at step", "not finished"].iter().any(|own| output.contains(own)));
        assert!(is_judged || student["extra_data"]["review"] != serde_json::json!([]), "{student}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_manuals_recipe_for_gradescope_works() {
    let manual = include_str!("../../book/src/homework.md");
    let recipe = manual.split("```sh\n").find(|block| block.contains("results.json\n```")).unwrap();
    for (files, score) in [(&["Sheet one (2).txt", "notes.pdf"][..], 7.5), (&[], 0.0)] {
        let sandbox = Sandbox::new();
        sandbox.write("source/sheet.md", include_str!("../homework/sheet.md"));
        sandbox.write("results/stdout", "");
        std::fs::create_dir(sandbox.path("submission")).unwrap();
        for (name, bytes) in files.iter().zip([RIGHT.as_bytes(), PDF]) {
            sandbox.write(&format!("submission/{name}"), bytes);
        }
        std::os::unix::fs::symlink(sandbox.command().get_program(), sandbox.path("source/lamden-repl"))
            .unwrap();
        let script = recipe.split("```").next().unwrap().replace("/autograder", ".");
        std::process::Command::new("sh")
            .args(["-c", &script])
            .current_dir(sandbox.path(""))
            .output()
            .unwrap();
        let results: serde_json::Value = serde_json::from_str(&sandbox.read("results/results.json")).unwrap();
        assert_eq!(
            (results["score"].as_f64(), &results["visibility"]),
            (Some(score), &"after_published".into())
        );
    }
}
