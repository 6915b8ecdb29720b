//! A line of text whose parts are tagged by what they mean. Colour comes last, in `theme`.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Term,
    Value,
    Env,
    /// A name that the legend explains.
    Abbreviation,
    Rule,
    /// Bars, borders and asides.
    Faint,
    Code,
    Strong,
    Holds,
    Fails,
    Unknown,
    /// The step or the redex that is being talked about.
    Current,
    /// Not yet revealed: it takes its room, and shows nothing.
    Hidden,
}

#[derive(Clone, Debug, Default)]
pub struct Line(pub Vec<(String, Style)>);

impl Line {
    pub fn of(text: impl Into<String>, style: Style) -> Self {
        Self(vec![(text.into(), style)])
    }

    pub fn width(&self) -> usize {
        self.0.iter().map(|(text, _)| text.width()).sum()
    }

    pub fn text(&self) -> String {
        self.0.iter().map(|(text, _)| text.as_str()).collect()
    }

    pub fn push(&mut self, text: &str, style: Style) {
        // A highlight runs on across the spaces inside it.
        if let (Style::Current, [.., (_, Style::Current), (gap, Style::Plain)]) = (style, self.0.as_slice())
            && gap == " "
        {
            self.0.pop();
            self.push(" ", style);
        }
        match self.0.last_mut() {
            Some((last, same)) if *same == style => last.push_str(text),
            _ => self.0.push((text.into(), style)),
        }
    }

    pub fn then(mut self, more: &Self) -> Self {
        self.append(more);
        self
    }

    pub fn append(&mut self, more: &Self) {
        more.0.iter().for_each(|(text, style)| self.push(text, *style));
    }

    pub fn pad_to(&mut self, width: usize) {
        self.push(&" ".repeat(width.saturating_sub(self.width())), Style::Plain);
    }

    pub fn indented(&self, by: usize) -> Self {
        Self::of(" ".repeat(by), Style::Plain).then(self)
    }

    /// Breaks it wherever it reaches the width: the last resort, for a word longer than the screen.
    pub fn folded(self, width: usize) -> Vec<Self> {
        if self.width() <= width {
            return vec![self];
        }
        let mut lines = Vec::new();
        let (mut line, mut used) = (Self::default(), 0);
        for (c, style) in self.0.iter().flat_map(|(text, style)| text.chars().map(|c| (c, *style))) {
            let columns = c.width().unwrap_or(0);
            if used + columns > width && used > 0 {
                lines.push(std::mem::take(&mut line));
                used = 0;
            }
            line.push(c.encode_utf8(&mut [0; 4]), style);
            used += columns;
        }
        lines.push(line);
        lines
    }
}

/// Puts `first` before the first line, and lines the others up after it.
pub fn hang(first: &Line, lines: Vec<Line>) -> Vec<Line> {
    let place = |(row, line): (usize, Line)| {
        if row == 0 { first.clone().then(&line) } else { line.indented(first.width()) }
    };
    lines.into_iter().enumerate().map(place).collect()
}
