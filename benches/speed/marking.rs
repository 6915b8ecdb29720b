//! `--grade`, on submissions of which a third have a wrong answer.

use std::process::Command;
use std::time::Instant;

use crate::program::{PROGRAM, median};

pub fn report() {
    let folder = tempfile::tempdir().unwrap();
    for count in [200, 2000] {
        let names: Vec<_> = (0..count).map(|number| format!("{number}.lam")).collect();
        for (number, name) in names.iter().enumerate() {
            let factor = if number % 3 == 0 { 3 } else { 2 };
            let script = format!(
                ":answer second: ⊥ ↦ v{number} ↦ v{number}\nadd{number} = λm n f x. m f (n f x)\n:answer plus: add{number}\n\
                :answer double: λn. {factor} × n\n:answer delta: ↦-intro; ↦-elim v; sub; var; sub; var\n"
            );
            std::fs::write(folder.path().join(name), script).unwrap();
        }
        let once = |_| {
            let (sheet, start) =
                (concat!(env!("CARGO_MANIFEST_DIR"), "/tests/homework/sheet.md"), Instant::now());
            let run = Command::new(PROGRAM)
                .args(["--grade", sheet])
                .args(&names)
                .current_dir(&folder)
                .output()
                .unwrap();
            assert_eq!(String::from_utf8(run.stdout).unwrap().matches(",7.5,").count(), count * 2 / 3);
            start.elapsed()
        };
        println!("- {count} submissions of four answers: {:.1?}", median((0..9).map(once)));
    }
}
