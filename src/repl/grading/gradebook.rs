//! `--gradebook`: fills the totals into a system's own table, and leaves the rest of it as it was.
//!
//! After Moodle's `mod/assign/feedback/offline/importgradeslib.php` and Canvas's `lib/gradebook_exporter.rb`.

use std::path::Path;

use super::arrivals::{Account, decode};
use super::results::Results;
use crate::classroom::reason;
use crate::lesson::{Lesson, Marks};
use crate::repl::files;
use crate::syntax::limits::SCRIPT_BYTES;

const BYTE_ORDER_MARK: &str = "\u{feff}";
const BLACKBOARD_POINTS: &str = " [Total Pts:";

pub struct Gradebook {
    system: System,
    /// The first is the heading. None is shorter than that.
    rows: Vec<Vec<String>>,
    /// The columns of the student's account, and of their mark.
    account: usize,
    mark: usize,
    delimiter: u8,
    encoding: Encoding,
}

#[derive(Clone, Copy, PartialEq)]
enum System {
    Moodle,
    Canvas,
    Blackboard,
}

enum Encoding {
    Utf8,
    MarkedUtf8,
    Utf16,
}

impl Gradebook {
    pub fn read(path: &Path, column: Option<&str>, lesson: &Lesson) -> Result<Self, String> {
        let fault = |cause: String| format!("cannot fill in {}: {cause}", path.display());
        let bytes = files::read(path, SCRIPT_BYTES + 1).map_err(|error| fault(reason(&error)))?;
        let mut book = Self::parse(&bytes).map_err(fault)?;
        book.mark = book.choose_column(column, lesson).map_err(fault)?;
        Ok(book)
    }

    fn parse(bytes: &[u8]) -> Result<Self, String> {
        let text = match decode(bytes) {
            (text, None) => text,
            (_, Some(damage)) => return Err(damage),
        };
        let encoding = match bytes {
            [0xEF, 0xBB, 0xBF, ..] => Encoding::MarkedUtf8,
            [0xFF, 0xFE, ..] => Encoding::Utf16,
            _ => Encoding::Utf8,
        };
        let delimiter = text.bytes().find(|byte| b",;\t".contains(byte)).unwrap_or(b',');
        let mut reader = csv::ReaderBuilder::new();
        let reader =
            reader.has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
        let rows = reader.into_deserialize().collect::<Result<Vec<Vec<String>>, _>>();
        let mut rows = rows.map_err(|error| error.to_string())?;
        let heading = rows.first().cloned().unwrap_or_default();
        for row in &mut rows {
            row.resize(row.len().max(heading.len()), String::new());
        }
        let at = |title: &str| heading.iter().position(|own| own == title);
        let (system, account) =
            match (at("Identifier"), at("ID").filter(|_| at("Section").is_some()), at("Username")) {
                (Some(account), ..) => (System::Moodle, account),
                (_, Some(account), _) => (System::Canvas, account),
                (.., Some(account)) => (System::Blackboard, account),
                _ => {
                    return Err("it is not a grading worksheet of Moodle's, or a gradebook of Canvas's or \
                    Blackboard's, in English"
                        .into());
                }
            };
        Ok(Self { system, rows, account, mark: 0, delimiter, encoding })
    }

    fn column(&self, title: &str) -> Option<usize> {
        self.rows[0].iter().position(|own| own == title)
    }

    /// The name of the assignment that a column is for.
    fn assignment(&self, column: usize) -> Option<&str> {
        let title = &self.rows[0][column];
        match self.system {
            System::Moodle => ["Grade", "Mark"].contains(&title.as_str()).then_some(title),
            System::Blackboard => Some(title.split_once(BLACKBOARD_POINTS)?.0),
            System::Canvas => {
                let (name, id) = title.strip_suffix(')')?.rsplit_once(" (")?;
                id.parse::<u64>().is_ok().then_some(name)
            }
        }
    }

    /// The one that was asked for, or has the sheet's title, or is the only one.
    fn choose_column(&self, asked: Option<&str>, lesson: &Lesson) -> Result<usize, String> {
        let all: Vec<_> = (0..self.rows[0].len()).filter_map(|at| Some((at, self.assignment(at)?))).collect();
        let wanted = asked.unwrap_or(&lesson.title).to_lowercase();
        let is_wanted = |at: usize, name: &str| {
            [name, &self.rows[0][at]].iter().any(|own| own.trim().to_lowercase() == wanted)
        };
        let named: Vec<_> = all.iter().filter(|(at, name)| is_wanted(*at, name)).collect();
        match (&named[..], &all[..]) {
            ([(at, _)], _) => Ok(*at),
            (_, [(at, _)]) if asked.is_none() => Ok(*at),
            (_, []) => Err("it has no column for an assignment's marks".into()),
            _ => {
                let titles: Vec<_> = all.iter().map(|(at, _)| format!("`{}`", self.rows[0][*at])).collect();
                Err(format!("say with `--column` which of these to fill: {}", titles.join(", ")))
            }
        }
    }

    /// What the system takes the marks to be out of.
    fn maximum(&self) -> Option<f64> {
        let text = match self.system {
            System::Moodle => {
                let is_maximum = |title: &String| title.to_lowercase().starts_with("maximum ");
                &self.rows.get(1)?[self.rows[0].iter().position(is_maximum)?]
            }
            System::Canvas => &self.rows.iter().find(|row| row[0].trim() == "Points Possible")?[self.mark],
            System::Blackboard => {
                self.rows[0][self.mark].split_once(BLACKBOARD_POINTS)?.1.split_whitespace().next()?
            }
        };
        text.replace(',', ".").parse().ok()
    }

    fn row_of(&self, student: &Results) -> Option<usize> {
        let accounts = self.rows.iter().map(|row| row[self.account].as_str()).enumerate().skip(1);
        let mut accounts = accounts.filter(|(_, account)| !account.is_empty());
        let (row, _) = match (self.system, student.account.as_ref()?) {
            (System::Moodle, Account::Moodle(number)) => accounts
                .find(|(_, own)| own.trim_start_matches(|c: char| !c.is_ascii_digit()) == number)
                .filter(|(row, _)| !self.may_be_a_group(*row, &student.name))?,
            (System::Canvas, Account::Canvas(id)) => accounts.find(|(_, own)| own == id)?,
            (System::Blackboard, Account::Blackboard(name)) => accounts
                .filter(|(_, own)| name.strip_suffix(own).is_some_and(|before| before.ends_with('_')))
                .max_by_key(|(_, own)| own.len())?,
            _ => return None,
        };
        Some(row)
    }

    /// Moodle names a group's folder with the group's number, which may also be some participant's.
    fn may_be_a_group(&self, row: usize, folder: &str) -> bool {
        let letters = |name: &str| name.replace(|c: char| !c.is_alphanumeric(), "");
        self.column("Group").is_some()
            && self
                .column("Full name")
                .is_some_and(|at| !letters(folder).contains(&letters(&self.rows[row][at])))
    }

    /// Fills in what it can, and says what it did not.
    pub fn fill(&mut self, class: &[Results], out_of: Marks) -> Vec<String> {
        let mut warnings = Vec::new();
        if let Some(maximum) = self.maximum().filter(|maximum| maximum.to_string() != out_of.to_string()) {
            warnings.push(format!(
                "the gradebook's marks are out of {maximum}, and the sheet's out of {out_of}; they are not scaled"
            ));
        }
        let rows: Vec<_> = class.iter().map(|student| self.row_of(student)).collect();
        for (student, row) in class.iter().zip(&rows) {
            let cause = match *row {
                None => "the gradebook has no row that is known to be theirs",
                _ if rows.iter().filter(|other| *other == row).count() > 1 => {
                    "another submission is from the same student"
                }
                _ if student.is_all_for_review() => "all of it is for review",
                Some(row) if self.rows[row][self.mark] == "EX" => "the student is excused",
                Some(row) => {
                    // Where cells are parted by semicolons, numbers have a decimal comma.
                    let point = if self.delimiter == b';' { "," } else { "." };
                    self.rows[row][self.mark] = student.total().to_string().replace('.', point);
                    continue;
                }
            };
            warnings.push(format!("{} is not filled in: {cause}", student.name));
        }
        warnings
    }

    /// The file's extension and its bytes.
    pub fn written(&self) -> (&'static str, Vec<u8>) {
        let mut writer =
            csv::WriterBuilder::new().flexible(true).delimiter(self.delimiter).from_writer(Vec::new());
        for row in &self.rows {
            // Writing to memory cannot fail.
            let _ = writer.write_record(row);
        }
        let text = String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned();
        let marked = format!("{BYTE_ORDER_MARK}{text}");
        match self.encoding {
            Encoding::Utf8 => ("csv", text.into_bytes()),
            Encoding::MarkedUtf8 => ("csv", marked.into_bytes()),
            // Blackboard's own name for its table with tabs.
            Encoding::Utf16 => ("xls", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        }
    }
}
