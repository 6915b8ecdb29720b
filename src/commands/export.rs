//! `:export`: reads its options, and hands the last drawing over to be written.

use super::files::path;
use crate::answer::{Answer, Error, Export, Format, Request};
use crate::session::{Answered, Call, Session};

const OPTIONS: [&str; 5] = ["!", "--force", "--fragment", "--beamer", "--standalone"];

pub fn export(session: &mut Session, call: &Call) -> Answered {
    let (options, words): (Vec<&str>, Vec<&str>) =
        call.text().split(' ').partition(|word| *word == "!" || word.starts_with("--"));
    if options.iter().any(|option| !OPTIONS.contains(option)) {
        return Err(call
            .error("there is no such option")
            .with_help(format!("the options are {}", OPTIONS[1..].join(", "))));
    }
    let (path, has) = (path(words.join(" ").trim()), |option| options.contains(&option));
    let extension =
        path.extension().and_then(|extension| extension.to_str()).unwrap_or_default().to_lowercase();
    let format = match extension.as_str() {
        "tex" => Format::Latex { is_fragment: has("--fragment"), has_overlays: has("--beamer") },
        _ if has("--fragment") || has("--beamer") => {
            return Err(call.error("`--fragment` and `--beamer` go with a .tex file"));
        }
        "agda" => Format::Agda { is_standalone: has("--standalone") },
        _ if has("--standalone") => return Err(call.error("`--standalone` goes with an .agda file")),
        "typ" => Format::Typst,
        "svg" => Format::Svg,
        "html" | "htm" => Format::Html,
        "json" => Format::Json,
        "txt" => Format::Text,
        _ => {
            return Err(call.error(
                "the file's extension gives the format: .tex, .typ, .svg, .html, .agda, .json or .txt",
            ));
        }
    };
    let answer = session
        .drawings
        .last
        .clone()
        .ok_or_else(|| Error::new("there is nothing to export: draw a derivation or a table first"))?;
    Ok(Answer::requests(Request::Export(Box::new(Export {
        path,
        format,
        overwrite: has("!") || has("--force"),
        answer,
    }))))
}
