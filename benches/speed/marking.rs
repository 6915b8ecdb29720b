//! `--grade`, on submissions of which a third have a wrong answer.

use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use crate::program::{PROGRAM, median};

const SHEET: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/homework/sheet.md");
const CLASS: usize = 200;

/// How a system names a student's file, its gradebook's heading, and that student's row. `#` is their number.
const SYSTEMS: [[&str; 4]; 3] = [
    [
        "Moodle",
        "Student #_#_assignsubmission_file/answers.lam",
        "Identifier,Maximum Grade,Grade",
        "Participant #,7.50,",
    ],
    ["Canvas", "student_#_9#_answers.lam", "Student,ID,Section,Sheet 1 (1)", "Student #,#,A,"],
    [
        "Blackboard",
        "Sheet 1_s#_attempt_2026-01-01-09-00-00_answers.lam",
        "Username,Sheet 1 [Total Pts: 7.5 Score] |1",
        "s#,",
    ],
];

pub fn report() {
    let folder = tempfile::tempdir().unwrap();
    for count in [200, 2000] {
        let names: Vec<_> = (0..count).map(|number| format!("{number}.lam")).collect();
        for (number, name) in names.iter().enumerate() {
            std::fs::write(folder.path().join(name), script(number)).unwrap();
        }
        let once = |_| {
            let start = Instant::now();
            let run = Command::new(PROGRAM)
                .args(["--grade", SHEET])
                .args(&names)
                .current_dir(&folder)
                .output()
                .unwrap();
            assert_eq!(String::from_utf8(run.stdout).unwrap().matches(",7.5,").count(), count * 2 / 3);
            start.elapsed()
        };
        println!("- {count} submissions of four answers: {:.1?}", median((0..9).map(once)));
    }
    for system in SYSTEMS {
        from_zip_to_gradebook(folder.path(), system);
    }
}

fn script(number: usize) -> String {
    let factor = if number.is_multiple_of(3) { 3 + number % 7 } else { 2 };
    format!(
        ":answer second: ⊥ ↦ v{number} ↦ v{number}\nadd{number} = λm n f x. m f (n f x)\n:answer plus: add{number}\n\
        :answer double: λn. {factor} × n\n:answer delta: ↦-intro; ↦-elim v; sub; var; sub; var\n"
    )
}

fn from_zip_to_gradebook(folder: &Path, [system, file, heading, row]: [&str; 4]) {
    let mut zip = zip::ZipWriter::new(std::fs::File::create(folder.join("class.zip")).unwrap());
    let mut gradebook = format!("{heading}\n");
    for number in 0..CLASS {
        let theirs = |pattern: &str| pattern.replace('#', &number.to_string());
        zip.start_file(theirs(file), zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(script(number).as_bytes()).unwrap();
        gradebook += &(theirs(row) + "\n");
    }
    zip.finish().unwrap();
    std::fs::write(folder.join("export.csv"), gradebook).unwrap();
    let once = |_| {
        let (out, start) = (tempfile::tempdir().unwrap(), Instant::now());
        let call = ["--grade", SHEET, "class.zip", "--gradebook", "export.csv", "--out"];
        Command::new(PROGRAM).args(call).arg(out.path()).current_dir(folder).output().unwrap();
        let time = start.elapsed();
        let filled = std::fs::read_to_string(out.path().join("gradebook.csv")).unwrap();
        assert_eq!(filled.matches(",7.5\n").count(), CLASS * 2 / 3);
        assert_eq!(std::fs::read_dir(out.path().join("feedback")).unwrap().count(), CLASS);
        time
    };
    println!(
        "- {system}'s zip of {CLASS}, to a gradebook and {CLASS} pages: {:.1?}",
        median((0..9).map(once))
    );
}
