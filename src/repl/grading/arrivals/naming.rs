//! How Moodle, Canvas and Blackboard name the files in a download of all submissions.
//!
//! After Moodle's `mod/assign/classes/downloader.php` and Canvas's `lib/content_zipper.rb`.

use std::collections::HashSet;

/// What a system's gradebook knows a student by.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Account {
    /// The participant's number.
    Moodle(String),
    /// The user's id.
    Canvas(String),
    /// The username.
    Blackboard(String),
}

#[derive(Debug, PartialEq)]
pub struct Named {
    /// The part that all of one student's files share.
    pub name: String,
    pub account: Option<Account>,
    /// A later attempt's is greater. Only Blackboard hands out more than one.
    pub attempt: String,
}

/// Canvas's names are only words and numbers, as `sheet_1_1042_ada.lam` is too. Where several files would
/// all be one student's, they are not taken for Canvas's.
pub fn read_all(names: &[&str]) -> Vec<Named> {
    let on_canvas: Vec<_> = names.iter().filter_map(|name| canvas(name)?.account).collect();
    let is_canvas = on_canvas.len() == 1 || on_canvas.iter().collect::<HashSet<_>>().len() > 1;
    let one = |name: &&str| match read(name) {
        Some(named) if is_canvas || !matches!(named.account, Some(Account::Canvas(_))) => named,
        _ => Named { name: name.to_string(), account: None, attempt: String::new() },
    };
    names.iter().map(one).collect()
}

pub fn read(name: &str) -> Option<Named> {
    moodle(name).or_else(|| blackboard(name)).or_else(|| canvas(name))
}

/// Whether it is the record that Blackboard adds to each attempt.
pub fn is_receipt(name: &str) -> bool {
    let name = name.rsplit('/').next().unwrap_or(name);
    blackboard(name).is_some_and(|named| name.ends_with(&format!("_attempt_{}.txt", named.attempt)))
}

/// `NAME_NUMBER_assignsubmission_PLUGIN`, as a folder or before the name of a file.
fn moodle(name: &str) -> Option<Named> {
    let (student, _) = name.split_once("_assignsubmission_")?;
    let number = student.rsplit('_').next().filter(|number| is_number(number));
    let account = number.map(|number| Account::Moodle(number.into()));
    Some(Named { name: student.into(), account, attempt: String::new() })
}

/// `ASSIGNMENT_USERNAME_attempt_YYYY-MM-DD-hh-mm-ss`, and then `_FILE` or `.txt`.
fn blackboard(name: &str) -> Option<Named> {
    let (student, rest) = name.split_once("_attempt_")?;
    let time = rest.split(['_', '.']).next()?;
    if time.split('-').count() != 6 || !time.split('-').all(is_number) {
        return None;
    }
    // The assignment and the username may both have a `_`. Only the gradebook can tell where one ends.
    let account = Some(Account::Blackboard(student.into()));
    Some(Named { name: student.into(), account, attempt: time.into() })
}

/// `NAME_ID` or `NAME_LATE_ID`, and then `_NUMBER_FILE`, `_text.html` or `_link.html`. Anonymous marking
/// has `anon_CODE` for both name and id, and the gradebook does not have that code.
fn canvas(name: &str) -> Option<Named> {
    let parts: Vec<_> = name.split('_').collect();
    let is_anonymous = |at: usize| matches!(parts[..at], ["anon"] | ["LATE", "anon"]);
    let at = (1..parts.len()).find(|at| is_number(parts[*at]) || is_anonymous(*at))?;
    let is_canvas = match parts[at + 1..] {
        ["text.html" | "link.html"] => true,
        [file, _, ..] => is_number(file),
        _ => false,
    };
    if !is_canvas {
        return None;
    }
    let account = if is_anonymous(at) { None } else { Some(Account::Canvas(parts[at].into())) };
    Some(Named { name: parts[..=at].join("_"), account, attempt: String::new() })
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_gives_its_student() {
        let cases = [
            ("A B_12_assignsubmission_file", "A B_12", Some(Account::Moodle("12".into()))),
            ("A B_12_assignsubmission_file_x_1_2_y.lam", "A B_12", Some(Account::Moodle("12".into()))),
            ("ba_LATE_7_901_a_1.lam", "ba_LATE_7", Some(Account::Canvas("7".into()))),
            ("ba_7_text.html", "ba_7", Some(Account::Canvas("7".into()))),
            ("anon_x4Fq2_901_a.lam", "anon_x4Fq2", None),
            (
                "S 1_ab_attempt_2026-01-02-03-04-05_a.lam",
                "S 1_ab",
                Some(Account::Blackboard("S 1_ab".into())),
            ),
        ];
        for (file, name, account) in cases {
            assert_eq!(read(file).map(|named| (named.name, named.account)), Some((name.into(), account)));
        }
        assert_eq!(read("sheet_1_a.lam"), None);
        assert!(read_all(&["sheet_1_10_a.lam", "sheet_1_11_b.lam"]).iter().all(|one| one.account.is_none()));
    }
}
