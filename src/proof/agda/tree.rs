//! Words and brackets. In Agda a name is anything between spaces and brackets, such as `⊔↦⊔-dist`.

use crate::reader::parse::SyntaxError;
use crate::syntax::Span;
use crate::syntax::limits::{self, Limit};

pub struct Tree<'a> {
    pub text: &'a str,
    pub span: Span,
    pub shape: Shape<'a>,
}

pub enum Shape<'a> {
    Word,
    Round(Vec<Tree<'a>>),
    Curly(Vec<Tree<'a>>),
}

impl<'a> Tree<'a> {
    pub fn word(&self) -> Option<&'a str> {
        matches!(self.shape, Shape::Word).then_some(self.text)
    }

    pub fn is_hole(&self) -> bool {
        self.text == "?" || self.text.starts_with("{!")
    }

    pub fn inside(&self) -> &[Self] {
        if let Shape::Round(inner) | Shape::Curly(inner) = &self.shape { inner } else { &[] }
    }

    /// Every word of some trees, from left to right.
    pub fn words(trees: &[Self]) -> impl Iterator<Item = &Self> {
        let mut pending: Vec<&Self> = trees.iter().rev().collect();
        let all = std::iter::from_fn(move || {
            pending.pop().inspect(|tree| pending.extend(tree.inside().iter().rev()))
        });
        all.filter(|tree| tree.word().is_some())
    }

    /// Without the round brackets around all of it.
    pub fn bare(mut trees: &[Self]) -> &[Self] {
        while let [Self { shape: Shape::Round(inner), .. }] = trees {
            trees = inner;
        }
        trees
    }
}

impl Drop for Tree<'_> {
    fn drop(&mut self) {
        crate::syntax::deep(|| self.shape = Shape::Word);
    }
}

pub fn trees(code: &str, Span { start, end }: Span) -> Result<Vec<Tree<'_>>, SyntaxError> {
    let (mut open, mut done, mut at) = (Vec::new(), Vec::new(), start);
    let tree = |span: Span, shape| Tree { text: &code[span.clone()], span, shape };
    while let Some(first) = code[at..end].chars().next() {
        let (rest, mut next) = (&code[at..end], at + first.len_utf8());
        match first {
            '{' if let Some(length) = rest.strip_prefix("{!").and_then(|hole| hole.find("!}")) => {
                next = at + length + 4;
                done.push(tree(at..next, Shape::Word));
            }
            '(' | '{' if open.len() == limits::NESTING => {
                return Err(SyntaxError::limit(Limit::Nesting, at..next));
            }
            '(' | '{' => open.push((at, std::mem::take(&mut done))),
            ')' | '}' => {
                let matching =
                    open.pop().filter(|(from, _)| code[*from..].starts_with('(') == (first == ')'));
                let (from, before) =
                    matching.ok_or_else(|| SyntaxError::new("this bracket closes nothing", at..next))?;
                let inner = std::mem::replace(&mut done, before);
                done.push(tree(
                    from..next,
                    if first == ')' { Shape::Round(inner) } else { Shape::Curly(inner) },
                ));
            }
            _ if first.is_whitespace() => {}
            _ => {
                next = next.max(
                    at + rest.find(|c: char| c.is_whitespace() || "(){};".contains(c)).unwrap_or(rest.len()),
                );
                done.push(tree(at..next, Shape::Word));
            }
        }
        at = next;
    }
    open.pop()
        .map_or(Ok(done), |(from, _)| Err(SyntaxError::new("this bracket is never closed", from..from + 1)))
}

pub fn span_of(trees: &[Tree]) -> Span {
    trees.first().zip(trees.last()).map(|(first, last)| first.span.start..last.span.end).unwrap_or_default()
}

/// The declarations after a `where` at the prompt. Each starts in the column of the first, or after a `;`.
pub fn declarations<'t, 'a>(block: &'t [Tree<'a>], code: &str) -> Vec<&'t [Tree<'a>]> {
    let column = |tree: &Tree| code[..tree.span.start].chars().rev().take_while(|c| *c != '\n').count();
    let margin = block.first().map_or(0, column);
    let goes_on = |a: &Tree, b: &Tree| !code[a.span.end..b.span.start].contains('\n') || column(b) > margin;
    block.split(|tree| tree.text == ";").flat_map(|part| part.chunk_by(goes_on)).collect()
}

/// The declarations of a block in a file, where Agda's layout rule is not to be broken. Columns are those
/// of `source`, which still has its comments.
pub fn layout<'t, 'a>(
    block: &'t [Tree<'a>],
    source: &str,
    code: &str,
) -> Result<Vec<&'t [Tree<'a>]>, SyntaxError> {
    const OPENERS: [&str; 10] =
        ["where", "let", "do", "private", "abstract", "mutual", "instance", "postulate", "variable", "field"];
    let column = |at: usize| source[..at].chars().rev().take_while(|c| *c != '\n').count();
    let margin = block.first().map_or(0, |first| column(first.span.start));
    let goes_on =
        |a: &Tree, b: &Tree| !code[a.span.end..b.span.start].contains('\n') || column(b.span.start) != margin;
    let mut declarations = Vec::new();
    for mut trees in block.chunk_by(goes_on) {
        let span = span_of(trees);
        let mut at = span.start;
        for line in code[span.clone()].split_inclusive('\n') {
            let start = at + line.len() - line.trim_start().len();
            if at > span.start && !line.trim().is_empty() && column(start) <= margin {
                let message = "this line is not indented enough to go on from the one before";
                return Err(SyntaxError::new(message, start..at + line.trim_end().len()));
            }
            at += line.len();
        }
        while let Some(end) = trees.iter().position(|tree| tree.text == ";" || OPENERS.contains(&tree.text))
            && trees[end].text == ";"
        {
            declarations.push(&trees[..end]);
            trees = &trees[end + 1..];
        }
        declarations.push(trees);
    }
    declarations.retain(|trees| !trees.is_empty());
    Ok(declarations)
}
