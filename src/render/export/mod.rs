//! The last derivation or table, as a file for slides, the web or Agda.

mod agda;
mod html;
mod latex;
mod picture;
mod svg;
mod text;
mod typst;

use super::{Page, Place, Screen, json, paint, tree};
use crate::answer::{Answer, Block, Export, Format};
use crate::settings::Settings;
use picture::{Cell, Picture};
use text::{Height, escape_xml, runs};

/// A wider tree is split, as it is on a screen this wide.
const COLUMNS: usize = 96;
const MOST_STEPS: usize = 200;

/// The file's contents, or why there can be none.
pub fn export(Export { answer, format, path, .. }: &Export, screen: Screen) -> Result<String, String> {
    // A file has more room than a screen, unless the user has asked for less, to suit a slide.
    let is_reduced = screen.nodes < Settings::default().nodes;
    let screen =
        Screen { nodes: if is_reduced { screen.nodes } else { screen.nodes.max(MOST_STEPS) }, ..screen };
    let wide = Screen { width: COLUMNS, height: 40, ascii: false, ..screen };
    let picture = || Picture::of(answer, wide).ok_or("there is nothing to export");
    let page = || Page::of(answer, Place::NOWHERE, screen);
    let derivation = answer.tree().map(|branch| &branch.derivation);
    Ok(match *format {
        Format::Text => page().lines.iter().map(|line| paint(line, None) + "\n").collect(),
        Format::Json => {
            json::answer(answer, derivation, &page(), Place::NOWHERE, screen).ok_or(json::TOO_LARGE)? + "\n"
        }
        Format::Latex { is_fragment, has_overlays } => {
            latex::document(&picture()?, is_fragment, has_overlays)
        }
        Format::Typst => typst::document(&picture()?),
        Format::Html => html::page(&picture()?),
        Format::Svg => svg::picture(&match picture()? {
            Picture::Tree(figure) => tree::draw(&figure, wide),
            Picture::Table(..) => {
                let blocks = answer.table().cloned().map(Block::Table);
                Page::of(
                    &Answer { labels: answer.labels.clone(), ..Answer::of(blocks) },
                    Place::NOWHERE,
                    wide,
                )
                .lines
            }
        }),
        Format::Agda { is_standalone } => {
            let derivation = derivation.ok_or("Agda takes a derivation, and the last drawing is a table")?;
            let name = path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default();
            agda::module(derivation, name, is_standalone)?
        }
    })
}
