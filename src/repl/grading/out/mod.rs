//! `--out`: the table of marks, a page for each student, and a summary of the class.

mod feedback;
mod summary;

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use super::gradebook::Gradebook;
use super::results::{self, Results};
use crate::classroom::reason;
use crate::lesson::marking::Sheet;
use crate::lesson::{Lesson, Marks};
use crate::render::export::escape_xml;

const FEEDBACK: &str = "feedback";
const GRADEBOOK: &str = "gradebook";
/// Of a page's name, in characters. Each may take four of a file name's 255 bytes.
const LONGEST_NAME: usize = 56;

/// Finds out before any marking whether there is somewhere to write.
pub fn prepare(folder: &Path, gradebook: Option<&Path>) -> Result<(), String> {
    fs::create_dir_all(folder.join(FEEDBACK))
        .map_err(|error| format!("cannot write in {}: {}", folder.display(), reason(&error)))?;
    if let Some(original) = gradebook.and_then(|path| path.canonicalize().ok())
        && original.parent() == folder.canonicalize().ok().as_deref()
        && original.file_stem().is_some_and(|stem| stem == GRADEBOOK || stem == "marks")
    {
        return Err(format!("{} would be overwritten; give `--out` another folder", original.display()));
    }
    Ok(())
}

/// Gives warnings about the gradebook.
pub fn write(
    folder: &Path,
    sheet: &Sheet,
    class: &[Results],
    gradebook: Option<Gradebook>,
) -> Result<Vec<String>, String> {
    let save = |name: &str, contents: &[u8]| {
        let path = folder.join(name);
        fs::write(&path, contents)
            .map_err(|error| format!("cannot write {}: {}", path.display(), reason(&error)))
    };
    let lesson = &sheet.lesson;
    let rows: String = class.iter().map(|student| student.row(lesson)).collect();
    // Without a byte order mark, Excel does not take the names for UTF-8.
    save("marks.csv", format!("\u{feff}{}{rows}", results::heading(lesson)).as_bytes())?;
    let pages = page_names(class);
    for (student, name) in class.iter().zip(&pages) {
        save(name, feedback::page(lesson, student).as_bytes())?;
    }
    let mut warnings = Vec::new();
    if let Some(mut gradebook) = gradebook {
        warnings = gradebook.fill(class, out_of(lesson));
        let (extension, bytes) = gradebook.written();
        save(&format!("{GRADEBOOK}.{extension}"), &bytes)?;
    }
    save("summary.html", summary::page(sheet, class, &pages, &warnings).as_bytes())?;
    Ok(warnings)
}

/// Names that are safe as paths and as links, and differ even where case does not count.
fn page_names(class: &[Results]) -> Vec<String> {
    let (mut names, mut taken) = (Vec::new(), HashSet::new());
    for student in class {
        let name = student.name.strip_suffix(".lam").unwrap_or(&student.name);
        let safe = name.chars().map(|c| if c.is_alphanumeric() || c == '_' { c } else { '-' });
        let stem: String = safe.skip(name.chars().count().saturating_sub(LONGEST_NAME)).collect();
        let stem = stem.trim_matches('-');
        let mut unique = if stem.is_empty() { "student".to_owned() } else { stem.to_owned() };
        let mut copies = 1;
        while !taken.insert(unique.to_lowercase()) {
            copies += 1;
            unique = format!("{stem}-{copies}");
        }
        names.push(format!("{FEEDBACK}/{unique}.html"));
    }
    names
}

fn out_of(lesson: &Lesson) -> Marks {
    lesson.exercises().map(|exercise| exercise.marks).sum()
}

/// Anything that a student or a sheet wrote, as the text of an element.
fn text(raw: &str) -> String {
    escape_xml(&raw.replace(|c: char| c.is_control() && !matches!(c, '\n' | '\t'), "\u{fffd}"))
}

/// A page that stands alone, and can run and fetch nothing.
fn document(title: &str, body: &str) -> String {
    let (title, style) = (text(title), include_str!("page.css"));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
        <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
        <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
        <title>{title}</title>\n<style>\n{style}</style>\n<h1>{title}</h1>\n{body}</html>\n"
    )
}
