//! `:export`: reads its options, and hands the last drawing over to be written.

use super::files::path;
use crate::answer::{Answer, Block, Content, Error, Export, Extent, Format, Request};
use crate::session::{Answered, Call, Session};

const OPTIONS: [&str; 6] = ["!", "--force", "--fragment", "--beamer", "--standalone", "--last"];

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
    let (drawings, extent) = (&session.drawings, if has("--last") { Extent::Whole } else { Extent::Drawing });
    let chosen = match extent {
        Extent::Whole => {
            drawings.latest.clone().map(|(answer, source)| (as_exercise(answer, session), source))
        }
        Extent::Drawing => drawings.last.clone().map(|answer| (answer, drawings.source.clone())),
    };
    let (answer, source) = chosen.ok_or_else(|| {
        let help = drawings
            .latest
            .as_ref()
            .map(|_| "`:export --last FILE` writes the last answer of any kind".into());
        Error::new("there is nothing to export: draw a derivation or a table first").with_help(help)
    })?;
    let answer = super::lemma::in_printed_rules(session, answer)?;
    let naming = drawings.naming_given_to(&answer);
    let overwrite = has("!") || has("--force");
    Ok(Answer::requests(Request::Export(Box::new(Export {
        path,
        format,
        overwrite,
        answer,
        naming,
        extent,
        source,
    }))))
}

/// An open proof is handed out as its tree, without the advice that goes with the prompt.
fn as_exercise(answer: Answer, session: &Session) -> Answer {
    match (&answer.content, &session.proof) {
        (Content::OpenProof { .. }, Some(proof)) => {
            Answer { blocks: vec![Block::Draft(proof.draft())], ..answer }
        }
        _ => answer,
    }
}
