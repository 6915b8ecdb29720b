//! LaTeX, with ebproof, for pdflatex. Each sheet is a cropped page, or a frame.

use super::sheet::{Item, Sheet, is_unbroken};
use super::tex_symbols::symbol;
use super::text::{Height, pieces, raised, runs};
use crate::render::cells::Cell;
use crate::render::figure::{Above, Tree};
use crate::render::words::{Token, Words};
use crate::render::{Screen, Style};

const PACKAGES: &str =
    "\\usepackage[T1]{fontenc}\n\\usepackage{lmodern,amsmath,amssymb,stmaryrd,ebproof,adjustbox,array}\n";
const BEAMER: &str = "\\documentclass[aspectratio=169]{beamer}\n\\usefonttheme{serif}\n\
    \\setbeamertemplate{navigation symbols}{}\n\\setbeamersize{text margin left=4mm,text margin right=4mm}\n";
const CROPPED: &str =
    "\\documentclass[12pt,multi=sheet,border=10pt]{standalone}\n\\newenvironment{sheet}{}{}\n";

/// Beamer's sizes, each with its points.
const SIZES: [(&str, usize); 4] = [("large", 12), ("normalsize", 11), ("small", 10), ("footnotesize", 9)];

pub fn document(sheets: &[Sheet], screen: Screen, is_fragment: bool, has_overlays: bool) -> String {
    let page = |sheet: &Sheet| {
        let body = contents(sheet, has_overlays);
        if has_overlays {
            format!("\\begin{{frame}}\\{}\n{body}\\end{{frame}}\n", largest_type(sheet, screen))
        } else if is_fragment {
            format!("\\begingroup\n{body}\\endgroup\\medskip\n")
        } else {
            let width = sheet.width(screen) / 2 + 2;
            format!(
                "\\begin{{sheet}}\\begin{{varwidth}}{{{width}em}}\n{body}\\end{{varwidth}}\\end{{sheet}}\n"
            )
        }
    };
    let body: String = sheets.iter().map(page).collect();
    let (class, more) = match (is_fragment, has_overlays) {
        (true, _) => {
            return format!(
                "% Needs amsmath, amssymb, stmaryrd, ebproof, adjustbox and array, and the T1 encoding.\n{body}"
            );
        }
        (_, true) => (BEAMER, ""),
        _ => (CROPPED, "\\usepackage{varwidth}\n"),
    };
    format!("{class}{PACKAGES}{more}\\begin{{document}}\n{body}\\end{{document}}\n")
}

/// A sheet is sized for the smallest type, and gets a larger one if it has room to spare.
fn largest_type(sheet: &Sheet, screen: Screen) -> &'static str {
    let fits = |(_, points): &(&str, usize)| {
        let smaller =
            Screen { width: screen.width * 9 / points, height: screen.height * 9 / points, ..screen };
        let (columns, rows) = sheet.size(smaller);
        columns <= smaller.width && rows <= smaller.height
    };
    SIZES.into_iter().find(fits).map_or("footnotesize", |(name, _)| name)
}

fn contents(sheet: &Sheet, has_overlays: bool) -> String {
    let mut slides = (has_overlays && sheet.bars() > 0).then_some(1);
    // Only a single judgement that is wider than a whole page is ever scaled.
    let display = |math: String| {
        format!("{{\\centering\\adjustbox{{max width=\\linewidth}}{{$\n{math}$}}\\par}}\\smallskip\n")
    };
    let paragraph =
        |text: String| format!("{{\\raggedright\\hangindent=1.5em\\noindent {text}\\par}}\\smallskip\n");
    let mut item = |item: &Item| match item {
        Item::Trees(trees) => {
            let drawn = trees.iter().map(|own| {
                format!(
                    "\\begin{{prooftree}}[center=false]\n{}\\end{{prooftree}}\n",
                    tree(own, 1, &mut slides)
                )
            });
            display(drawn.collect::<Vec<_>>().join("\\qquad"))
        }
        Item::Table(table) => display(cell(table)),
        Item::Line(cells) => paragraph(cells.iter().map(running).collect::<Vec<_>>().join("\\quad ")),
    };
    let mut text: String = sheet.items.iter().map(&mut item).collect();
    let gloss = |gloss @ (name, meaning): &(Words, Words)| {
        if is_unbroken(gloss) {
            format!("\\mbox{{${} = {}$}}", math(&name.tokens), math(&meaning.tokens))
        } else {
            format!("${} =$~{}", math(&name.tokens), running(meaning))
        }
    };
    let glosses: Vec<String> = sheet.legend.iter().map(gloss).collect();
    if !glosses.is_empty() {
        text += &paragraph(format!("where\\quad {}", glosses.join("\\qquad\n")));
    }
    text
}

/// The conclusion shows from slide `due`. `slides` counts the slides used, if there are overlays.
fn tree(this: &Tree, due: usize, slides: &mut Option<usize>) -> String {
    let has_overlays = slides.is_some();
    let from = |slide: usize, words: &Words| {
        let math = math(&words.tokens);
        if has_overlays && slide > 1 { format!("\\visible<{slide}->{{{math}}}") } else { math }
    };
    let conclusion = from(due, &this.conclusion);
    match &this.above {
        Above::Nothing => format!("  \\hypo{{{conclusion}}}\n"),
        Above::Label(label) => format!("  \\hypo{{{}}}\\infer[no rule]1{{{conclusion}}}\n", from(due, label)),
        Above::Bar(bar) => {
            *slides = slides.map(|used| used + 1);
            let own = slides.unwrap_or(1);
            let mut above: String = bar.premises.iter().map(|premise| tree(premise, own, slides)).collect();
            let mut count = bar.premises.len();
            if let Some(conditions) = &bar.conditions {
                above += &format!("  \\infer[no rule]{{{count}}}{{{}}}\n", from(own, conditions));
                count = 1;
            }
            let rest = format!("{{{count}}}[\\footnotesize${}$]{{{conclusion}}}", from(own, &bar.rule));
            if has_overlays {
                format!(
                    "{above}  \\alt<{own}->{{\\infer{rest}}}{{\\infer[rule code={{\\kern0.4pt}}]{rest}}}\n"
                )
            } else {
                format!("{above}  \\infer{rest}\n")
            }
        }
    }
}

fn cell(this: &Cell) -> String {
    match this {
        Cell::Text(words) => math(&words.tokens),
        Cell::Table { title, rows } => {
            let padded = |own: &Cell| format!("\\adjustbox{{margin=0pt 3pt}}{{${}$}}", cell(own));
            let rows: String = rows
                .iter()
                .map(|[input, output]| format!("{} & {} \\\\ \\hline\n", padded(input), padded(output)))
                .collect();
            let title = title.as_ref().map(|title| format!("{} = ", math(&title.tokens))).unwrap_or_default();
            format!("{title}\\begin{{array}}{{|l|l|}}\\hline\n{rows}\\end{{array}}")
        }
    }
}

/// Text that may break at its spaces.
fn running(words: &Words) -> String {
    pieces(&raised(&words.tokens)).map(|piece| format!("${{}}{}$", math(piece))).collect::<Vec<_>>().join(" ")
}

fn math(tokens: &[Token]) -> String {
    let token = |token: &Token| match token {
        Token::Word(text, Style::Current) => {
            format!("\\underline{{\\smash{{{}}}}}", spell(text, Style::Term, "mathsf"))
        }
        Token::Name(text, Style::Current) => {
            format!("\\underline{{\\smash{{{}}}}}", spell(text, Style::Term, "mathit"))
        }
        Token::Word(text, style @ Style::Strong) => spell(text, *style, "mathbf"),
        Token::Word(text, style @ Style::Code) => spell(text, *style, "mathtt"),
        Token::Word(text, style @ (Style::Plain | Style::Faint)) => spell(text, *style, "mathrm"),
        Token::Word(text, style) => spell(text, *style, "mathsf"),
        Token::Name(text, style) => spell(text, *style, "mathit"),
        Token::Space => "\\ ".into(),
        Token::Open | Token::Close => String::new(),
    };
    raised(tokens).iter().map(token).collect()
}

fn spell(text: &str, style: Style, font: &str) -> String {
    let mut spelled = String::new();
    for (height, run) in runs(text, style) {
        // What is raised, but for a numeral's c, is a variable.
        let font = if height == Height::Above && run != "c" { "mathit" } else { font };
        let characters: Vec<char> = run.chars().collect();
        let piece = |piece: &[char]| match piece {
            [c, ..] if c.is_ascii_alphabetic() => format!("\\{font}{{{}}}", String::from_iter(piece)),
            _ => piece.iter().copied().map(symbol).collect(),
        };
        let run: String = characters
            .chunk_by(|a, b| a.is_ascii_alphabetic() == b.is_ascii_alphabetic())
            .map(piece)
            .collect();
        spelled += &match height {
            Height::Line => run,
            Height::Below => format!("{{}}_{{{run}}}"),
            Height::Above => format!("{{}}^{{{run}}}"),
        };
    }
    spelled
}
