//! Lays out rules as a book states them.

use super::Writer;
use crate::answer::Schema;
use crate::render::figure::{Above, Bar, Tree};
use crate::render::printer::Printer;
use crate::render::{Line, Style, tree};

impl Writer<'_> {
    /// Rules side by side, as many to a row as fit.
    pub(super) fn rules(&mut self, schemas: &[Schema]) {
        let mut row: Vec<Line> = Vec::new();
        for schema in schemas {
            let drawn = self.rule(schema);
            let width = |lines: &[Line]| lines.iter().map(Line::width).max().unwrap_or(0);
            let mut start = if row.is_empty() { 0 } else { width(&row) + 4 };
            if start > 0 && start + width(&drawn) > self.screen.width {
                self.page.lines.extend(row.drain(..).rev().chain([Line::default()]));
                start = 0;
            }
            row.resize_with(row.len().max(drawn.len()), Line::default);
            for (line, part) in row.iter_mut().zip(drawn.iter().rev()) {
                line.pad_to(start);
                line.append(part);
            }
        }
        self.page.lines.extend(row.into_iter().rev());
    }

    fn rule(&self, schema: &Schema) -> Vec<Line> {
        let words = |text: &str, style| {
            let mut words = self.printer.words();
            words.sentence(text, style);
            words
        };
        let (name, tree) = (words(schema.rule.name(), Style::Rule), schema_tree(schema, &self.printer));
        if tree::size(&tree).0 <= self.screen.width {
            return tree::lines_of(&tree, self.screen.ascii);
        }
        let stacked = |text: &&str| words(text, Style::Plain).wrap(self.screen.width);
        let bar = words(&"─".repeat(self.screen.width.saturating_sub(name.width + 1)), Style::Faint).line();
        let bar = bar.then(&name.line().indented(1));
        schema.premises.iter().flat_map(stacked).chain([bar]).chain(stacked(&schema.conclusion)).collect()
    }
}

pub fn schema_tree(schema: &Schema, printer: &Printer) -> Tree {
    let words = |text: &str, style| {
        let mut words = printer.words();
        words.sentence(text, style);
        words
    };
    let leaf = |text: &&str| Tree::bare(words(text, Style::Plain));
    let (rule, premises) =
        (words(schema.rule.name(), Style::Rule), schema.premises.iter().map(leaf).collect());
    Tree {
        above: Above::Bar(Bar { rule, is_double: false, conditions: None, premises }),
        ..leaf(&schema.conclusion)
    }
}
