//! LaTeX, with ebproof, for pdflatex. Each sheet is a frame, a section of a lecture, or a cropped page.

use super::tex_symbols::{in_text, symbol};
use super::text::{Height, pieces, raised, runs};
use crate::render::cells::Cell;
use crate::render::document::{Document, Piece, Sheet, column_widths, is_unbroken, rows_of_rules};
use crate::render::figure::{Above, Figure, Tree};
use crate::render::printer::Gloss;
use crate::render::words::{Token, Words};
use crate::render::{Screen, Style};

const PACKAGES: &str =
    "\\usepackage[T1]{fontenc}\n\\usepackage{lmodern,amsmath,amssymb,stmaryrd,ebproof,adjustbox,array}\n";
const BEAMER: &str = "\\documentclass[aspectratio=169]{beamer}\n\\usefonttheme{serif}\n\
    \\setbeamertemplate{navigation symbols}{}\n\\setbeamersize{text margin left=4mm,text margin right=4mm}\n";
const CROPPED: &str =
    "\\documentclass[12pt,multi=sheet,border=10pt]{standalone}\n\\newenvironment{sheet}{}{}\n";

const ARTICLE: &str = "\\documentclass[11pt]{article}\n\\usepackage[a4paper,margin=2cm]{geometry}\n";

const ARTICLE_COLUMNS: usize = 86;

/// Beamer's sizes, each with its points.
const SIZES: [(&str, usize); 4] = [("large", 12), ("normalsize", 11), ("small", 10), ("footnotesize", 9)];

pub fn document(
    Document { title, sheets, screen }: &Document,
    is_fragment: bool,
    has_overlays: bool,
) -> String {
    let page = |sheet: &Sheet| {
        let (mut slides, is_article) = (has_overlays.then_some(1), title.is_some() && !has_overlays);
        let (size, room) = match (has_overlays, is_article) {
            (true, _) => largest_type(sheet, *screen),
            (_, true) => ("", Screen { width: ARTICLE_COLUMNS, ..*screen }),
            _ => ("", *screen),
        };
        let set = |own: &Piece| match piece(own, room, &mut slides) {
            caption if is_article && own.is_caption() => {
                caption.replace("\\smallskip", "\\nopagebreak\\smallskip")
            }
            other => other,
        };
        let body: String = sheet.pieces.iter().map(set).collect();
        let heading = sheet.title.as_ref().map(|own| format!("{{{}}}", prose(own)));
        if has_overlays {
            let (heading, top) = heading.map(|own| (own, "[t]")).unwrap_or_default();
            format!("\\begin{{frame}}{top}{heading}\\{size}\n{body}\\end{{frame}}\n")
        } else if let Some(heading) = heading {
            if sheet.is_continued { body } else { format!("\n\\section*{heading}\n{body}") }
        } else if is_fragment {
            format!("\\begingroup\n{body}\\endgroup\\medskip\n")
        } else {
            let width = sheet.width(*screen) / 2 + 2;
            format!(
                "\\begin{{sheet}}\\begin{{varwidth}}{{{width}em}}\n{body}\\end{{varwidth}}\\end{{sheet}}\n"
            )
        }
    };
    let body: String = sheets.iter().map(page).collect();
    if is_fragment {
        return format!(
            "% Needs amsmath, amssymb, stmaryrd, ebproof, adjustbox and array, and the T1 encoding.\n{body}"
        );
    }
    let (class, more) = match (has_overlays, title) {
        (true, _) => (BEAMER, ""),
        (_, Some(_)) => (ARTICLE, ""),
        _ => (CROPPED, "\\usepackage{varwidth}\n"),
    };
    let titled = |title: &String| {
        format!("\\title{{{}}}\\author{{}}\\date{{}}\n\\begin{{document}}\n\\maketitle\n", prose(title))
    };
    let start = title.as_ref().map_or("\\begin{document}\n".into(), titled);
    format!("{class}{PACKAGES}{more}{start}{body}\\end{{document}}\n")
}

/// A sheet is sized for the smallest type, and gets a larger one if it has room to spare. A lecture's stay near one size.
fn largest_type(sheet: &Sheet, screen: Screen) -> (&'static str, Screen) {
    let with_room = |(name, points): (_, usize)| {
        (name, Screen { width: screen.width * 9 / points, height: screen.height * 9 / points, ..screen })
    };
    let mut sizes = SIZES.into_iter().skip(usize::from(sheet.title.is_some())).map(with_room);
    sizes.find(|(_, room)| sheet.fits(*room)).unwrap_or(("footnotesize", screen))
}

/// `slides` counts the slides used, if there are overlays.
fn piece(this: &Piece, screen: Screen, slides: &mut Option<usize>) -> String {
    let gloss = |gloss @ (name, meaning): &Gloss| {
        if is_unbroken(gloss) {
            format!("\\mbox{{${} = {}$}}", math(&name.tokens), math(&meaning.tokens))
        } else {
            format!("${} =$~{}", math(&name.tokens), running(meaning))
        }
    };
    match this {
        Piece::Paragraph(lead, words) if lead.width == 0 => paragraph("0pt", &running(words)),
        Piece::Paragraph(lead, words) => {
            let lead = format!("\\setbox0\\hbox{{{}}}", running(lead));
            format!("{{{lead}{}}}\n", paragraph("\\wd0", &format!("\\copy0 {}", running(words))).trim_end())
        }
        Piece::Heading(words) => paragraph("0pt", &format!("\\textbf{{{}}}", running(words))),
        Piece::Columns(rows) => columns(rows, screen),
        Piece::Goals { rows, .. } => {
            columns(&Vec::from_iter(rows.iter().map(|(_, row)| row.clone())), screen)
        }
        Piece::Figure(own, _) => figure(own, slides),
        Piece::Rules(trees) => {
            let row = |row: &[Tree]| {
                display(&row.iter().map(|own| proof(own, 1, &mut None)).collect::<Vec<_>>().join("\\qquad"))
            };
            rows_of_rules(trees, screen).into_iter().map(row).collect()
        }
        Piece::Table(table) => display(&cell(table)),
        Piece::Legend(glosses) => paragraph(
            "1.5em",
            &format!("where\\quad {}", glosses.iter().map(gloss).collect::<Vec<_>>().join("\\qquad\n")),
        ),
        Piece::Lines(lines) => lines.iter().map(|line| paragraph("1.5em", &running(&line.into()))).collect(),
        Piece::Picture(picture) => format!(
            "{{\\centering\\adjustimage{{max size={{\\linewidth}}{{13em}}}}{{{}}}\\par {}\\par}}\\smallskip\n",
            picture.address,
            prose(&picture.description)
        ),
        Piece::Solution(own) => {
            *slides = slides.map(|used| used + 1);
            let body: String = own.iter().map(|inner| piece(inner, screen, &mut None)).collect();
            slides.map_or(body.clone(), |slide| format!("\\visible<{slide}->{{{body}}}\n"))
        }
    }
}

fn paragraph(hang: &str, text: &str) -> String {
    format!("{{\\raggedright\\frenchspacing\\hangindent={hang}\\noindent {text}\\par}}\\smallskip\n")
}

/// Only what is wider than a whole page is ever scaled.
fn display(math: &str) -> String {
    format!("{{\\centering\\adjustbox{{max width=\\linewidth}}{{$\n{math}$}}\\par}}\\smallskip\n")
}

/// Each row is a paragraph, so that a page may end between two.
fn columns(rows: &[Vec<Words>], screen: Screen) -> String {
    let widths = column_widths(rows, screen);
    let cell = |(words, width): (&Words, &usize)| {
        format!(
            "\\parbox[t]{{{}em}}{{\\raggedright\\strut {}\\strut}}\\hspace{{.5em}}",
            width.saturating_sub(1) as f64 / 2.0,
            running(words)
        )
    };
    let row = |row: &Vec<Words>| {
        format!("\\noindent\\mbox{{{}}}\\par\n", row.iter().zip(&widths).map(cell).collect::<String>())
    };
    rows.iter().map(row).collect::<String>() + "\\smallskip\n"
}

/// The conclusion is revealed first, though it stands last. Cases are revealed in their order.
fn figure(this: &Figure, slides: &mut Option<usize>) -> String {
    let mut text = String::new();
    for case in this.parts.chunk_by(|_, next| next.heading.is_none()) {
        text.extend(
            case.iter().filter_map(|part| part.heading.as_ref()).map(|own| paragraph("0pt", &running(own))),
        );
        let first = slides.unwrap_or(1);
        let due = |is_whole, used: Option<usize>| if is_whole { first } else { used.unwrap_or(0) + 1 };
        let parts = case
            .iter()
            .rev()
            .enumerate()
            .map(|(place, part)| proof(&part.titled(), due(place == 0, *slides), slides));
        text.extend(parts.collect::<Vec<_>>().iter().rev().map(|own| display(own)));
    }
    text
}

fn proof(this: &Tree, due: usize, slides: &mut Option<usize>) -> String {
    format!("\\begin{{prooftree}}[center=false]\n{}\\end{{prooftree}}\n", tree(this, due, slides))
}

/// The conclusion shows from slide `due`.
fn tree(this: &Tree, due: usize, slides: &mut Option<usize>) -> String {
    let has_overlays = slides.is_some();
    let from = |slide: usize, words: &Words| {
        let math = math(&words.tokens);
        if has_overlays && slide > 1 { format!("\\visible<{slide}->{{{math}}}") } else { math }
    };
    // Before its slide, a bar leaves a gap of its own height.
    let infer = |slide: usize, (style, height): (&str, f64), rest: &str| match has_overlays && slide > 1 {
        true => format!(
            "  \\alt<{slide}->{{\\infer[{style}]{rest}}}{{\\infer[rule code={{\\kern{height}pt}}]{rest}}}\n"
        ),
        false => format!("  \\infer[{style}]{rest}\n"),
    };
    let conclusion = from(due, &this.conclusion);
    match &this.above {
        Above::Nothing => format!("  \\hypo{{{conclusion}}}\n"),
        Above::Label(label) => {
            format!(
                "  \\hypo{{{}}}\n{}",
                from(due, label),
                infer(due, ("dashed", 0.4), &format!("1{{{conclusion}}}"))
            )
        }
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
            above + &infer(own, if bar.is_double { ("double", 2.0) } else { ("simple", 0.4) }, &rest)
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

/// Text that may break at its spaces. Its words are set as text, and its formulas as mathematics.
fn running(words: &Words) -> String {
    let font = |token: &Token| match token {
        Token::Word(_, Style::Plain | Style::Faint) => Some(""),
        Token::Word(_, Style::Strong | Style::Holds | Style::Fails | Style::Unknown) => Some("\\textbf"),
        Token::Word(_, Style::Code) => Some("\\texttt"),
        _ => None,
    };
    let run = |run: &[Token]| match (run.first().and_then(font), run) {
        (Some(font), _) => {
            let typed = run.iter().filter_map(|token| match token {
                Token::Word(text, style) if *style != Style::Faint || text != "`" => Some(text.as_str()),
                _ => None,
            });
            let text = prose(&typed.collect::<String>());
            if font.is_empty() { text } else { format!("{font}{{{text}}}") }
        }
        _ => format!("${{}}{}$", math(run)),
    };
    let tokens: Vec<Token> = raised(&words.tokens)
        .into_iter()
        .filter(|token| !matches!(token, Token::Open | Token::Close))
        .collect();
    let word = |word: &[Token]| match word.chunk_by(|a, b| font(a) == font(b)).map(run).collect::<String>() {
        nothing if nothing.is_empty() => "{}".into(),
        text => text,
    };
    pieces(&tokens).map(word).collect::<Vec<_>>().join(" ")
}

/// Any text, as it reads.
fn prose(text: &str) -> String {
    let run = |(height, run): (Height, String)| {
        let run: String = run.chars().map(in_text).collect();
        match height {
            Height::Line => run,
            Height::Below => format!("\\textsubscript{{{run}}}"),
            Height::Above => format!("\\textsuperscript{{{run}}}"),
        }
    };
    runs(text, Style::Code).into_iter().map(run).collect()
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
