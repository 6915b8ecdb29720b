//! Trees, tables and words as HTML, for an exported page and for the REPL in a browser. `markup.css` styles them.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::text::escape_xml;
use crate::reader::words::words;
use crate::render::cells::Cell;
use crate::render::document::Remark;
use crate::render::figure::{Above, Tree};
use crate::render::printer::Gloss;
use crate::render::selection::NodeId;
use crate::render::words::Words;
use crate::render::{Line, Style};

#[derive(Default)]
pub struct Markup<'a> {
    pub legend: &'a [Gloss],
    /// The user's own names for values, such as `Ht(3)`.
    pub labels: &'a [Gloss],
    pub remarks: Option<&'a FxHashMap<NodeId, Remark>>,
    /// The bars so far. An element's `data-due` is the one from which it shows.
    pub steps: usize,
    /// It is for a page of its own, where a name holds its meaning as markup and an address is a link.
    pub stands_alone: bool,
}

impl Markup<'_> {
    pub fn tree(&mut self, this: &Tree, due: usize) -> String {
        let remark = self.remarks.zip(this.node).and_then(|(remarks, id)| remarks.get(&id));
        let opening = |html: String| match remark.and_then(|remark| remark.opener.as_ref()) {
            Some(opener) => {
                format!("<button class=\"opener\" data-run=\"{}\">{html}</button>", escape_xml(opener))
            }
            None => html,
        };
        let mut conclusion = self.words(&this.conclusion);
        let (above, bar) = match &this.above {
            Above::Nothing => {
                conclusion = opening(conclusion);
                (String::new(), String::new())
            }
            Above::Label(label) => (
                format!("<div data-due=\"{due}\">{}</div>", opening(self.words(label))),
                format!("<hr class=\"dotted\" aria-hidden=\"true\" data-due=\"{due}\">"),
            ),
            Above::Bar(bar) => {
                self.steps += 1;
                let (own, rule) = (self.steps, escape_xml(&bar.rule.line().text()));
                let conditions = bar.conditions.iter().map(|words| {
                    format!("<div class=\"conditions\" data-due=\"{own}\">{}</div>", self.words(words))
                });
                let class = if bar.is_double { " class=\"double\"" } else { "" };
                let line = format!(
                    "<hr{class} aria-hidden=\"true\" data-due=\"{own}\"><button class=\"rule\" data-due=\"{own}\" aria-expanded=\"true\" aria-label=\"so, by {rule}\">{rule}</button>"
                );
                let line = conditions.chain([line]).collect();
                (bar.premises.iter().map(|premise| self.tree(premise, own)).collect(), line)
            }
        };
        let said = remark.map(|Remark { place, reason, .. }| {
            let lines = place.iter().chain(reason).map(|words| format!("<div>{}</div>", self.words(words)));
            format!("<template>{}</template>", lines.collect::<String>())
        });
        format!(
            "<div class=\"step\"><div class=\"premises\">{above}</div>{bar}<div class=\"conclusion\" data-due=\"{due}\">{conclusion}</div>{}</div>\n",
            said.unwrap_or_default()
        )
    }

    pub fn cell(&self, this: &Cell) -> String {
        let (title, rows) = match this {
            Cell::Text(words) => return self.words(words),
            Cell::Table { title, rows } => (title, rows),
        };
        let row =
            |[input, output]: &[Cell; 2]| format!("<tr><td>{}<td>{}\n", self.cell(input), self.cell(output));
        let caption = title.as_ref().map(|title| format!("<caption>{}</caption>", self.words(title)));
        format!(
            "<table class=\"box\">{}{}</table>",
            caption.unwrap_or_default(),
            rows.iter().map(row).collect::<String>()
        )
    }

    /// Nothing, if there is none.
    pub fn glosses(&self, glosses: &[Gloss]) -> String {
        let entry =
            |(name, meaning): &Gloss| format!("<li>{} = {}</li>\n", self.words(name), self.words(meaning));
        match glosses.iter().map(entry).collect::<String>() {
            entries if entries.is_empty() => entries,
            entries => format!("<ul class=\"legend\"><li class=\"faint\">where</li>\n{entries}</ul>\n"),
        }
    }

    pub fn words(&self, words: &Words) -> String {
        self.line(&words.line())
    }

    pub fn line(&self, line: &Line) -> String {
        let span = |(text, style): &(String, Style)| {
            let gloss = self
                .legend
                .iter()
                .find(|(name, _)| *style == Style::Abbreviation && name.line().text() == *text);
            match (gloss, escape_xml(text)) {
                (Some((_, meaning)), text) if self.stands_alone => format!(
                    "<abbr tabindex=\"0\">{}<span class=\"meaning\">{}</span></abbr>",
                    subscripted(&text),
                    Markup::default().words(meaning)
                ),
                (Some((_, meaning)), text) => abbr(&subscripted(&text), meaning),
                (None, text) if *style == Style::Abbreviation => {
                    format!("<span class=\"abbreviation\">{}</span>", subscripted(&text))
                }
                (None, _) if *style == Style::Value => {
                    format!("<span class=\"value\">{}</span>", scripted(&self.explained(text)))
                }
                (None, text) if *style == Style::Plain && self.stands_alone => linked(&text),
                (None, text) if *style == Style::Plain => text,
                (None, text) if *style == Style::Term => {
                    format!("<span class=\"term\">{}</span>", scripted(&text))
                }
                (None, text) if *style == Style::Current => format!("<u>{text}</u>"),
                (None, text) => {
                    format!("<span class=\"{}\">{text}</span>", format!("{style:?}").to_lowercase())
                }
            }
        };
        raised(&runs(line).0.iter().map(span).collect::<String>())
    }

    /// Part of a value, in which each of the user's names says what it stands for.
    fn explained(&self, text: &str) -> String {
        let (mut html, mut done) = (String::new(), 0);
        for (start, word) in
            words(text).filter(|(_, word)| !self.labels.is_empty() && word.starts_with(char::is_alphabetic))
        {
            let rest = &text[start + word.len()..];
            let index = rest.strip_prefix('(').and_then(|rest| rest.find(')')).map_or(0, |length| length + 2);
            let name = &text[start..start + word.len() + index];
            if let Some((_, meaning)) =
                self.labels.iter().find(|(own, _)| start >= done && own.line().text() == name)
            {
                html += &(escape_xml(&text[done..start]) + &abbr(&escape_xml(name), meaning));
                done = start + name.len();
            }
        }
        html + &escape_xml(&text[done..])
    }
}

/// Escaped text, with a link at each address on the web.
fn linked(html: &str) -> String {
    let word = |word: &str| match word.trim_start_matches('(').trim_end_matches([')', '.', ',', ':']) {
        address if address.starts_with("https://") || address.starts_with("http://") => {
            word.replacen(address, &format!("<a href=\"{address}\">{address}</a>"), 1)
        }
        _ => word.into(),
    };
    html.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

fn abbr(html: &str, meaning: &Words) -> String {
    format!("<abbr tabindex=\"0\" data-meaning=\"{}\">{html}</abbr>", escape_xml(&meaning.line().text()))
}

/// A made-up name, as in `t_f′`. Its underscore is there unseen, so that a copy of the name can be typed.
fn subscripted(name: &str) -> String {
    let Some((stem, rest)) = name.split_once('_') else { return name.into() };
    let (role, primes) = rest.split_at(rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len()));
    format!("{stem}<sub><i>_</i>{role}</sub>{primes}")
}

/// Typesets `D^suc`, and the small letters of `fᵏ x` and `aₖ`, which few fonts have. What was written is there
/// unseen, so that a copy can be typed.
fn scripted(html: &str) -> String {
    let (mut done, mut is_in_tag) = (String::new(), false);
    for c in html.chars() {
        is_in_tag = c == '<' || is_in_tag && c != '>';
        let tag = if "ⁱʲᵏᵐⁿ".contains(c) { "sup" } else { "sub" };
        if is_in_tag || !"ⁱʲᵏᵐⁿᵢⱼₖₘₙ".contains(c) {
            done.push(c);
        } else {
            done += &format!("<{tag} data-letter=\"{}\"><i>{c}</i></{tag}>", String::from_iter(c.nfkc()));
        }
        if !is_in_tag && let Some(start) = done.strip_suffix("D^suc") {
            done = format!("{start}D<sup><i>^</i>suc</sup>");
        }
    }
    done
}

/// Lifts the exponent of each `f^(m + n) x`, which is a value within a term.
fn raised(html: &str) -> String {
    const START: &str = "^</span><span class=\"value\">(";
    let mut pieces = html.split(START);
    let mut done = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        done += &match piece.split_once(")</span>").filter(|(exponent, _)| !exponent.contains('<')) {
            Some((exponent, rest)) => format!("<sup><i>^(</i>{exponent}<i>)</i></sup></span>{rest}"),
            None => format!("{START}{piece}"),
        };
    }
    done
}

/// A style runs on across the spaces inside it, and code needs no backquotes.
fn runs(line: &Line) -> Line {
    let mut joined = Line::default();
    for (text, style) in &line.0 {
        let text = if *style == Style::Faint { text.replace('`', "") } else { text.clone() };
        if let [.., (_, before), (gap, Style::Plain)] = joined.0.as_slice()
            && before == style
            && gap == " "
            && *style != Style::Abbreviation
        {
            joined.0.pop();
            joined.push(" ", *style);
        }
        joined.push(&text, *style);
    }
    joined
}
