//! LaTeX, with ebproof, for pdflatex.

use super::{Cell, Height, Picture, runs};
use crate::render::figure::{Above, Part, Tree};
use crate::render::printer::Gloss;
use crate::render::words::{Token, Words};

const PACKAGES: &str =
    "\\usepackage[T1]{fontenc}\n\\usepackage{lmodern,amsmath,amssymb,stmaryrd,ebproof,adjustbox,array}\n";

pub fn document(picture: &Picture, is_fragment: bool, has_overlays: bool) -> String {
    let (mut displays, legend): (Vec<String>, _) = match picture {
        Picture::Tree(figure) => {
            (figure.parts.iter().map(|own| part(own, has_overlays)).collect(), &figure.legend)
        }
        Picture::Table(table, legend) => (vec![cell(table)], legend),
    };
    // Slides go from the conclusion up, as `:walk` does.
    if has_overlays {
        displays.reverse();
    }
    let mut blocks: Vec<String> = displays.iter().map(|math| fitted(math)).collect();
    match blocks.as_mut_slice() {
        [only] if legend.len() <= 4 => *only += &glosses(legend).concat(),
        _ => blocks.extend(glosses(legend)),
    }
    let frame = |block: &String| {
        if has_overlays { format!("\\begin{{frame}}\n{block}\\end{{frame}}\n") } else { block.clone() }
    };
    let body: String = blocks.iter().map(frame).collect();
    let class = match (is_fragment, has_overlays) {
        (true, _) => {
            return format!("% Needs amsmath, amssymb, stmaryrd, ebproof, adjustbox and array.\n{body}");
        }
        (_, true) => {
            "\\documentclass[aspectratio=169]{beamer}\n\\usefonttheme{serif}\n\\setbeamertemplate{navigation symbols}{}\n"
        }
        _ => "\\documentclass[12pt]{article}\n\\usepackage[margin=2cm]{geometry}\n\\pagestyle{empty}\n",
    };
    format!("{class}{PACKAGES}\\begin{{document}}\n{body}\\end{{document}}\n")
}

fn fitted(math: &str) -> String {
    format!(
        "\\begin{{center}}\\adjustbox{{max width=\\linewidth,max totalheight=0.75\\textheight}}{{$\n{math}$}}\\end{{center}}\n"
    )
}

fn glosses(legend: &[Gloss]) -> Vec<String> {
    let row = |(name, meaning): &Gloss| format!("{} &= {} \\\\\n", math(name), math(meaning));
    legend
        .chunks(10)
        .map(|rows| {
            fitted(&format!(
                "\\text{{where}}\\quad\\begin{{aligned}}[t]\n{}\\end{{aligned}}",
                rows.iter().map(row).collect::<String>()
            ))
        })
        .collect()
}

fn part(part: &Part, has_overlays: bool) -> String {
    let mut text = part.label.as_ref().map(|label| format!("{} = ", math(label))).unwrap_or_default();
    text += "\\begin{prooftree}\n";
    tree(&part.tree, 1, &mut has_overlays.then_some(1), &mut text);
    text + "\\end{prooftree}\n"
}

/// The conclusion shows from slide `due`. `slides` counts the slides used, if there are overlays.
fn tree(this: &Tree, due: usize, slides: &mut Option<usize>, text: &mut String) {
    let has_overlays = slides.is_some();
    let from = |slide: usize, math: String| {
        if has_overlays && slide > 1 { format!("\\visible<{slide}->{{{math}}}") } else { math }
    };
    let conclusion = from(due, math(&this.conclusion));
    let line = match &this.above {
        Above::Nothing => format!("\\hypo{{{conclusion}}}"),
        Above::Label(label) => {
            format!("\\hypo{{{}}}\\infer[no rule]1{{{conclusion}}}", from(due, math(label)))
        }
        Above::Bar(rule, premises) => {
            *slides = slides.map(|used| used + 1);
            let own = slides.unwrap_or(1);
            premises.iter().for_each(|premise| tree(premise, own, slides, text));
            let rest = format!(
                "{{{}}}[{}]{{{conclusion}}}",
                premises.len(),
                from(own, format!("\\footnotesize${}$", math(rule)))
            );
            if has_overlays {
                format!("\\alt<{own}->{{\\infer{rest}}}{{\\infer[rule code={{\\kern0.4pt}}]{rest}}}")
            } else {
                format!("\\infer{rest}")
            }
        }
    };
    *text += &format!("  {line}\n");
}

fn cell(this: &Cell) -> String {
    match this {
        Cell::Text(words) => math(words),
        Cell::Table { title, rows } => {
            let padded = |own: &Cell| format!("\\adjustbox{{margin=0pt 4pt}}{{${}$}}", cell(own));
            let rows: String = rows
                .iter()
                .map(|[input, output]| format!("{} & {} \\\\ \\hline\n", padded(input), padded(output)))
                .collect();
            let title = title.as_ref().map(|title| format!("{} = ", math(title))).unwrap_or_default();
            format!("{title}\\begin{{array}}{{|l|l|}}\\hline\n{rows}\\end{{array}}")
        }
    }
}

fn math(words: &Words) -> String {
    let token = |token: &Token| match token {
        Token::Word(text, _) => spell(text, "mathsf"),
        Token::Name(text, _) => spell(text, "mathit"),
        Token::Space => "\\ ".into(),
        Token::Open | Token::Close => String::new(),
    };
    words.tokens.iter().map(token).collect()
}

fn spell(text: &str, font: &str) -> String {
    let mut spelled = String::new();
    for (height, run) in runs(text) {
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

const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho \
    σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";
const SYMBOLS: &str = "⊢vdash ↓downarrow ⇒Rightarrow ↦mapsto ⊔sqcup ⊥bot ⊑sqsubseteq ∈in ⊆subseteq ≃simeq ∅emptyset ∪cup →to \
    ∧wedge ⊤top ∀forall ×times ·cdot ⟨langle ⟩rangle ⟦llbracket ⟧rrbracket …ldots ƛlambda 𝒟mathcal{D} 𝒯mathcal{T} ℰmathcal{E}";

/// Each symbol is in braces, so the only spaces are those of the text.
fn symbol(c: char) -> String {
    if let Some(command) = GREEK.split(' ').chain(SYMBOLS.split(' ')).find_map(|entry| entry.strip_prefix(c))
    {
        return format!("{{\\{command}}}");
    }
    match c {
        ' ' => "\\ ".into(),
        '−' => "{-}".into(),
        '-' => "\\text{-}".into(),
        '′' => "{}'".into(),
        '″' => "{}''".into(),
        '^' => "\\text{\\textasciicircum}".into(),
        '_' | '#' | '{' | '}' | '%' | '&' | '$' => format!("\\{c}"),
        '0'..='9' | '(' | ')' => c.into(),
        _ if c.is_ascii_graphic() && !"\\~".contains(c) => format!("{{{c}}}"),
        'À'..='ÿ' if c.is_alphabetic() => format!("\\textit{{{c}}}"),
        // pdflatex has no glyph for it, so its number stands in.
        _ => format!("\\texttt{{[U+{:04X}]}}", c as u32),
    }
}
