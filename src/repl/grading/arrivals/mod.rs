//! What arrives to be marked: whose each file is, and what script can be read in it.

mod contents;
mod html;
mod naming;
mod storage;
mod transcript;

use std::io;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

pub use contents::{Contents, decode};
pub use naming::Account;
use naming::Named;
use storage::{Allowance, File, Source};

use crate::classroom::reason;

/// Of one student's files that have answers.
const MOST_SCRIPTS: usize = 8;

pub struct Student {
    /// The first cell of their row.
    pub name: String,
    pub account: Option<Account>,
    files: Vec<File>,
    /// Blackboard's time of the attempt that the files belong to.
    attempt: String,
}

/// The students of each path, in order. `ours` are the lecturer's own files, which may lie among theirs.
pub fn students(paths: &[PathBuf], ours: &[&Path]) -> Vec<Student> {
    let ours: Vec<_> = ours.iter().filter_map(|path| path.canonicalize().ok()).collect();
    let mut all = Vec::new();
    for path in paths {
        let name = path.display().to_string();
        match storage::list(path, &ours) {
            None => all.push(Student::alone(path, Source::Disk(path.clone()))),
            Some(Err(error)) => all.push(Student::alone(path, Source::Lost(reason(&error)))),
            Some(Ok(files)) if files.is_empty() => {
                all.push(Student::alone(path, Source::Lost("there is nothing in it".into())))
            }
            Some(Ok(files)) if paths.len() == 1 => all.extend(class(files)),
            Some(Ok(files)) => all.extend(class(files).map(|student| Student {
                name: format!("{}/{}", name.trim_end_matches('/'), student.name),
                ..student
            })),
        }
    }
    all
}

/// What can be read in a student's own zip.
#[cfg(any(test, fuzzing))]
pub fn scripts_in_zip(bytes: &[u8]) -> Vec<String> {
    let mut opened = Vec::new();
    Allowance::of_a_student().admit("a.zip".into(), Ok(bytes.into()), &mut opened);
    naming::read_all(&opened.iter().map(|(name, _)| name.trim_start_matches("a.zip/")).collect::<Vec<_>>());
    opened.into_iter().filter_map(|(name, bytes)| Some(Contents::of(&name, &bytes.ok()?).script)).collect()
}

/// Each file or folder at the top is a student, unless its name says that it shares one with others.
fn class(mut files: Vec<File>) -> impl Iterator<Item = Student> {
    files.sort_by(|a, b| a.name.cmp(&b.name));
    let tops: Vec<_> = files.iter().map(|file| file.name.split('/').next().unwrap_or_default()).collect();
    let names = naming::read_all(&tops);
    let mut students = IndexMap::new();
    for (file, Named { name, account, attempt }) in files.into_iter().zip(names) {
        let new = Student { name: name.clone(), account, files: Vec::new(), attempt: String::new() };
        let student = students.entry(name).or_insert(new);
        if attempt > student.attempt {
            student.files.clear();
            student.attempt = attempt.clone();
        }
        if attempt == student.attempt {
            student.files.push(file);
        }
    }
    students.into_values()
}

impl Student {
    fn alone(path: &Path, source: Source) -> Self {
        let name = path.display().to_string();
        let account = path.iter().rev().find_map(|part| naming::read(&part.to_string_lossy())?.account);
        Self { files: vec![File { name: name.clone(), source }], name, account, attempt: String::new() }
    }

    /// Each file's name and contents. It is an error if the disk will not give one of them.
    pub fn read(&self) -> io::Result<Vec<(String, Contents)>> {
        let (mut opened, mut allowance) = (Vec::new(), Allowance::of_a_student());
        for file in &self.files {
            file.open(&mut allowance, &mut opened)?;
        }
        let (mut read, mut scripts) = (Vec::new(), 0);
        for (name, bytes) in opened {
            let mut contents = match bytes {
                Ok(bytes) => Contents::of(&name, &bytes),
                Err(cause) => Contents::unreadable(&cause),
            };
            if contents.has_answers() {
                scripts += 1;
                if scripts > MOST_SCRIPTS {
                    contents = Contents::unreadable("too many files before it have answers");
                }
            }
            read.push((name, contents));
        }
        Ok(read)
    }
}
