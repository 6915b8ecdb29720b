//! Text before it is broken into lines: words, the spaces where it may break, and groups.

use pretty::{Arena, DocAllocator, DocBuilder, Render, RenderAnnotated};
use unicode_width::UnicodeWidthStr;

use super::{Line, Style, ascii};

#[derive(Clone, Default)]
pub struct Words {
    pub tokens: Vec<Token>,
    /// Its width on one line.
    pub width: usize,
    ascii: bool,
}

#[derive(Clone)]
pub enum Token {
    /// A symbol, a keyword, a number, or a word of a sentence.
    Word(String, Style),
    Name(String, Style),
    Space,
    /// Up to the matching `Close`, keep to one line if possible.
    Open,
    Close,
}

/// Deeper groups are neither kept together nor indented, or a narrow screen would be all margin.
const DEEPEST_GROUP: usize = 24;
const DEEPEST_INDENT: usize = 3;

impl Words {
    pub fn new(ascii: bool) -> Self {
        Self { ascii, ..Self::default() }
    }

    pub fn word(&mut self, text: &str, style: Style) {
        let text = ascii::printable(text, self.ascii).into_owned();
        self.width += text.width();
        self.tokens.push(Token::Word(text, style));
    }

    pub fn name(&mut self, name: &str, style: Style) {
        let text = if self.ascii { ascii::name(name) } else { name.into() };
        let text = ascii::printable(&text, false).into_owned();
        self.width += text.width();
        self.tokens.push(Token::Name(text, style));
    }

    pub fn space(&mut self) {
        self.width += 1;
        self.tokens.push(Token::Space);
    }

    /// Running text, which may break at any space.
    pub fn sentence(&mut self, text: &str, style: Style) {
        for (index, word) in text.split([' ', '\n']).enumerate() {
            if index > 0 {
                self.space();
            }
            self.word(word, style);
        }
    }

    pub fn append(&mut self, more: Self) {
        self.width += more.width;
        self.tokens.extend(more.tokens);
    }

    pub fn append_group(&mut self, more: Self) {
        self.tokens.push(Token::Open);
        self.append(more);
        self.tokens.push(Token::Close);
    }

    /// Puts brackets around the tokens from `start` on.
    pub fn bracket_from(&mut self, start: usize, style: Style) {
        self.word("(", style);
        self.tokens[start..].rotate_right(1);
        self.word(")", style);
    }

    /// Gives every word one style.
    pub fn restyle(&mut self, new: Style) {
        for token in &mut self.tokens {
            if let Token::Word(_, style) | Token::Name(_, style) = token {
                *style = new;
            }
        }
    }

    pub fn has_style(&self, wanted: Style) -> bool {
        self.tokens
            .iter()
            .any(|token| matches!(token, Token::Word(_, style) | Token::Name(_, style) if *style == wanted))
    }

    pub fn line(&self) -> Line {
        let mut line = Line::default();
        for token in &self.tokens {
            match token {
                Token::Word(text, style) | Token::Name(text, style) => line.push(text, *style),
                Token::Space => line.push(" ", Style::Plain),
                Token::Open | Token::Close => {}
            }
        }
        line
    }

    /// A group that no line can hold is not worth a fresh line, so it is filled like plain text.
    fn without_groups_wider_than(&self, most: usize) -> Vec<&Token> {
        let (mut open, mut column) = (Vec::new(), 0);
        let mut is_kept = vec![true; self.tokens.len()];
        for (index, token) in self.tokens.iter().enumerate() {
            match token {
                Token::Word(text, _) | Token::Name(text, _) => column += text.width(),
                Token::Space => column += 1,
                Token::Open => open.push((index, column)),
                Token::Close => {
                    if let Some((start, _)) = open.pop().filter(|(_, start)| column - start > most) {
                        (is_kept[start], is_kept[index]) = (false, false);
                    }
                }
            }
        }
        self.tokens.iter().zip(is_kept).filter(|(_, is_kept)| *is_kept).map(|(token, _)| token).collect()
    }

    pub fn wrap(&self, width: usize) -> Vec<Line> {
        let width = width.max(4);
        if self.width <= width {
            return vec![self.line()];
        }
        let (arena, tokens) = (Arena::new(), self.without_groups_wider_than(width.saturating_sub(4)));
        let mut sink = Sink { lines: Vec::new(), line: Line::default(), style: Style::Plain };
        let document = group(&arena, &mut tokens.into_iter(), 0, if width < 30 { 0 } else { DEEPEST_INDENT });
        let Ok(()) = document.render_raw(width, &mut sink) else { return self.line().folded(width) };
        sink.lines.into_iter().chain([sink.line]).flat_map(|line| line.folded(width)).collect()
    }
}

type Document<'a> = DocBuilder<'a, Arena<'a, Style>, Style>;

/// Fills lines: a space breaks only if what stands before the next space would not fit.
fn group<'a>(
    arena: &'a Arena<'a, Style>,
    tokens: &mut std::vec::IntoIter<&'a Token>,
    depth: usize,
    indents: usize,
) -> Document<'a> {
    let (mut done, mut item) = (arena.nil(), arena.nil());
    let mut ignored = 0;
    while let Some(token) = tokens.next() {
        match token {
            Token::Word(text, style) | Token::Name(text, style) => {
                item += arena.text(text.as_str()).annotate(*style)
            }
            Token::Space => done += std::mem::replace(&mut item, arena.line()).group(),
            Token::Open if depth >= DEEPEST_GROUP => ignored += 1,
            Token::Open => {
                item += group(arena, tokens, depth + 1, indents).nest(if depth < indents { 2 } else { 0 })
            }
            Token::Close if ignored > 0 => ignored -= 1,
            Token::Close => break,
        }
    }
    done + item.group()
}

struct Sink {
    lines: Vec<Line>,
    line: Line,
    style: Style,
}

impl Render for Sink {
    type Error = ();

    fn write_str(&mut self, text: &str) -> Result<usize, ()> {
        for (index, part) in text.split('\n').enumerate() {
            if index > 0 {
                self.lines.push(std::mem::take(&mut self.line));
            }
            self.line.push(part, self.style);
        }
        Ok(text.len())
    }

    fn fail_doc(&self) {}
}

impl<'a> RenderAnnotated<'a, Style> for Sink {
    fn push_annotation(&mut self, style: &'a Style) -> Result<(), ()> {
        self.style = *style;
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), ()> {
        self.style = Style::Plain;
        Ok(())
    }
}
