//! `--render`: finds a lecture's pictures, and writes its file.

use std::path::Path;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::arguments::Arguments;
use super::files;
use super::host::Machine;
use crate::classroom::{Classroom, Existing, reason};
use crate::lesson::Digest;
use crate::lesson::lecture::{Audience, Format};

const LARGEST_PICTURE: usize = 32 << 20;

/// A kind of picture, which is known by how its file starts.
struct Kind {
    extension: &'static str,
    media_type: &'static str,
    starts: &'static [u8],
    shown_in: &'static [Format],
}

const EVERYWHERE: &[Format] =
    &[Format::Html, Format::Article, Format::Beamer, Format::Typst, Format::Markdown];
const NOT_IN_LATEX: &[Format] = &[Format::Html, Format::Typst, Format::Markdown];
const KINDS: [Kind; 6] = [
    Kind {
        extension: "pdf",
        media_type: "",
        starts: b"%PDF",
        shown_in: &[Format::Article, Format::Beamer, Format::Typst],
    },
    Kind { extension: "png", media_type: "png", starts: b"\x89PNG", shown_in: EVERYWHERE },
    Kind { extension: "jpg", media_type: "jpeg", starts: b"\xff\xd8\xff", shown_in: EVERYWHERE },
    Kind { extension: "svg", media_type: "svg+xml", starts: b"<", shown_in: NOT_IN_LATEX },
    Kind { extension: "gif", media_type: "gif", starts: b"GIF8", shown_in: NOT_IN_LATEX },
    Kind { extension: "webp", media_type: "webp", starts: b"RIFF", shown_in: NOT_IN_LATEX },
];

pub fn render(
    notes: &Path,
    out: &Path,
    arguments: &Arguments,
    classroom: &mut Classroom<Machine>,
) -> Result<(), String> {
    let extension = out.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let format = match (extension.as_str(), arguments.beamer) {
        ("tex", true) => Format::Beamer,
        (_, true) => return Err("`--beamer` goes with a .tex file".into()),
        ("tex", _) => Format::Article,
        ("html" | "htm", _) => Format::Html,
        ("typ", _) => Format::Typst,
        ("md" | "markdown", _) => Format::Markdown,
        _ => return Err("the extension of `--out` gives the format: .html, .tex, .typ or .md".into()),
    };
    let (name, text) = (notes.display().to_string(), classroom.read_lesson(notes)?);
    let audience = if arguments.handout.is_some() { Audience::Students } else { Audience::Lecturer };
    let Some(mut lecture) = classroom.lecture(&name, &text, audience) else { return Ok(()) };
    let cannot_write = |error: std::io::Error| format!("cannot write {}: {}", out.display(), reason(&error));
    let folder = out.parent().unwrap_or(Path::new(""));
    std::fs::create_dir_all(folder).map_err(cannot_write)?;
    for address in lecture.addresses() {
        let shown = match picture(&address, notes, format) {
            Err(_) if address.contains("://") && matches!(format, Format::Html | Format::Markdown) => {
                address.clone()
            }
            Err(why) => {
                classroom
                    .complain("warning", &format!("{name}: the picture {address} is left out, since {why}"));
                continue;
            }
            Ok((kind, bytes)) if format == Format::Html => {
                format!("data:image/{};base64,{}", kind.media_type, BASE64_STANDARD.encode(bytes))
            }
            // It is named after its contents, in letters that every format takes.
            Ok((kind, bytes)) => {
                let copy = format!(
                    "pictures/{:08x}.{}",
                    Digest::default().and(&BASE64_STANDARD.encode(&bytes)).0,
                    kind.extension
                );
                let path = folder.join(&copy);
                std::fs::create_dir_all(folder.join("pictures"))
                    .and_then(|()| std::fs::write(path, bytes))
                    .map_err(cannot_write)?;
                copy
            }
        };
        lecture.pictures.insert(address, shown);
    }
    let written = lecture.written(format, &text);
    // By its contents, since a file may have several names.
    if written != text && out.is_file() && classroom.read(out).is_ok_and(|old| old == text) {
        return Err(format!("{} is the lesson itself; choose another name for `--out`", out.display()));
    }
    files::write(out, &written, Existing::Replace).map_err(cannot_write)
}

/// The picture's file, or one of the same name beside it that the format can show.
fn picture(address: &str, notes: &Path, format: Format) -> Result<(&'static Kind, Vec<u8>), String> {
    if address.contains("://") {
        return Err("it is on the web".into());
    }
    let path = files::as_stored(&notes.with_file_name("").join(address.replace("%20", " ")));
    for own in [path.clone()].into_iter().chain(KINDS.iter().map(|kind| path.with_extension(kind.extension)))
    {
        let Some(bytes) = own.is_file().then(|| files::read(&own, LARGEST_PICTURE).ok()).flatten() else {
            continue;
        };
        let start = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes).trim_ascii_start();
        let is_it = |kind: &&Kind| {
            start.starts_with(kind.starts)
                && (kind.extension != "svg" || start.windows(4).any(|tag| tag == b"<svg"))
        };
        if let Some(kind) = KINDS
            .iter()
            .find(is_it)
            .filter(|kind| kind.shown_in.contains(&format) && bytes.len() < LARGEST_PICTURE)
        {
            return Ok((kind, bytes));
        }
    }
    Err(match path.is_file() {
        true => "this format cannot show it; a .png of the same name beside it would be taken".into(),
        false => "there is no such file".into(),
    })
}
