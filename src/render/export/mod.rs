//! An answer as a file for slides, the web or Agda; and a document in each typeset format.

pub mod html;
pub mod latex;
mod markup;
mod svg;
mod tex_symbols;
mod text;
pub mod typst;

use crate::answer::{Answer, Block, Export, Extent, Format};
use crate::render::document::{Document, PICTURE, SLIDE};
use crate::render::{Medium, Page, Place, Screen, agda, json, paint};
use crate::settings::Settings;
pub use html::fragment;
#[cfg(feature = "terminal")]
pub use text::escape_xml;

/// A text file draws a tree of up to so many steps whole.
const MOST_STEPS: usize = 200;

/// The file's contents, or why there can be none.
pub fn export(
    Export { answer, naming, format, path, extent, .. }: &Export,
    shown_on: Screen,
) -> Result<String, String> {
    // Text has more room than a screen, unless the user has asked for less, to suit a slide.
    let is_reduced = shown_on.nodes < Settings::default().nodes;
    let nodes = if is_reduced { shown_on.nodes } else { shown_on.nodes.max(MOST_STEPS) };
    let screen = Screen { nodes, medium: Medium::Pipe, ..shown_on };
    let whole = Answer { blocks: with_appendix(&answer.blocks), ..answer.clone() };
    let chain = answer.blocks.iter().find(|block| matches!(block, Block::Reasoning(_))).cloned();
    let tree = answer.tree().cloned().map(Block::Tree);
    let drawing = chain.or(tree).or_else(|| answer.table().cloned().map(Block::Table));
    let blocks = if *extent == Extent::Whole { whole.blocks.clone() } else { Vec::from_iter(drawing) };
    let sized = |(width, height), medium| Screen { width, height, medium, ascii: false, ..screen };
    let document = |size| {
        let mut document = Document::new(None, sized(size, Medium::Typeset));
        document.add_with_parts(answer, blocks.clone(), naming.clone(), shown_on);
        document
    };
    let page = || {
        Page::after(naming, if *extent == Extent::Whole { &whole } else { answer }, Place::NOWHERE, screen)
    };
    let derivation = answer
        .tree()
        .map(|branch| &branch.derivation)
        .or(answer.proof().filter(|_| *extent == Extent::Whole));
    let grid = sized((96, 36), Medium::Pipe);
    Ok(match *format {
        Format::Text => page().lines.iter().map(|line| paint(line, None) + "\n").collect(),
        Format::Json => {
            json::answer(answer, derivation, &page(), Place::NOWHERE, screen)
                .ok_or(json::TOO_LARGE)?
                .to_json()
                + "\n"
        }
        Format::Latex { is_fragment, has_overlays } => {
            latex::document(&document(if has_overlays { SLIDE } else { PICTURE }), is_fragment, has_overlays)
        }
        Format::Typst => typst::document(&document(PICTURE)),
        Format::Html => html::page(&document(PICTURE)),
        Format::Svg if let [Block::Tree(_)] = blocks.as_slice() => {
            svg::picture(&svg::lines(&document(PICTURE), grid))
        }
        Format::Svg => {
            let drawing = Answer { labels: answer.labels.clone(), ..Answer::of(blocks) };
            svg::picture(&Page::after(naming, &drawing, Place::NOWHERE, grid).lines)
        }
        Format::Agda { is_standalone } => {
            let derivation =
                derivation.ok_or("Agda takes a derivation, and there is none in what would be exported")?;
            let name = path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default();
            agda::module(derivation, name, is_standalone)?
        }
    })
}

fn with_appendix(blocks: &[Block]) -> Vec<Block> {
    let opened =
        |block: &Block| if let Block::Appendix(more) = block { more.clone() } else { vec![block.clone()] };
    blocks.iter().flat_map(opened).collect()
}
