//! Where answers go.

use std::io::{self, ErrorKind, IsTerminal, Write};

use super::terminal;
use crate::classroom::{Output, reason};
use crate::render::{Line, paint};
use crate::settings::{Color, Settings, Theme};

pub struct Streams {
    json: bool,
    answers: Stream,
    errors: Stream,
    pub state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Open,
    /// The reader went away, as `head` does. That is no one's fault.
    Closed,
    Failed,
}

struct Stream {
    writer: Box<dyn Write>,
    is_terminal: bool,
}

impl Streams {
    pub fn standard(json: bool) -> Self {
        #[cfg(windows)]
        let _ = nu_ansi_term::enable_ansi_support();
        let answers = Stream { writer: Box::new(io::stdout()), is_terminal: io::stdout().is_terminal() };
        let errors = Stream { writer: Box::new(io::stderr()), is_terminal: io::stderr().is_terminal() };
        Self { json, answers, errors, state: State::Open }
    }

    pub fn takes_cursor_codes(&self) -> bool {
        self.is_terminal() && !terminal::is_dumb()
    }

    fn is_terminal(&self) -> bool {
        self.answers.is_terminal && !self.json
    }

    pub fn size(&self) -> Option<(usize, usize)> {
        let (columns, rows) = self.is_terminal().then(crossterm::terminal::size)?.ok()?;
        (columns > 0).then_some((columns.into(), rows.into()))
    }

    pub fn theme(&self, settings: &Settings) -> Option<Theme> {
        self.answers.theme(settings)
    }

    /// A page of a lesson starts at the top of the screen, or else after an empty line.
    fn start_page(&mut self, is_typed: bool) {
        // Scrolling, unlike clearing, leaves what was there in the terminal's history.
        match crossterm::terminal::size().ok().filter(|_| is_typed && self.takes_cursor_codes()) {
            Some((_, rows)) => self.send(&format!(
                "{}{}",
                "\n".repeat(rows.saturating_sub(1).into()),
                crossterm::cursor::MoveTo(0, 0)
            )),
            None => self.send("\n"),
        }
    }

    pub fn show(&mut self, output: Output, settings: &Settings) {
        match output {
            Output::Answer(lines) => self.send(&self.answers.text(lines, settings)),
            Output::Page { lines, is_typed } => {
                self.start_page(is_typed);
                self.send(&self.answers.text(lines, settings));
            }
            // There is nowhere left to report a failure to report.
            Output::Problem(lines) => {
                let text = self.errors.text(lines, settings);
                let _ = self.errors.writer.write_all(text.as_bytes());
            }
            Output::Report(report, _) => self.send(&(report.to_json() + "\n")),
        }
    }

    pub fn send(&mut self, text: &str) {
        let writer = &mut self.answers.writer;
        match writer.write_all(text.as_bytes()).and_then(|()| writer.flush()) {
            Err(error) if error.kind() == ErrorKind::BrokenPipe => self.state = State::Closed,
            Err(error) if self.state == State::Open => {
                self.state = State::Failed;
                let _ = writeln!(self.errors.writer, "error: cannot write the output: {}", reason(&error));
            }
            _ => {}
        }
    }
}

impl Stream {
    fn theme(&self, settings: &Settings) -> Option<Theme> {
        let is_set = |name| std::env::var_os(name).filter(|value| !value.is_empty());
        let wanted = match settings.color {
            Color::Always => true,
            Color::Never => false,
            Color::Auto => self.is_terminal && is_set("NO_COLOR").is_none() && !terminal::is_dumb(),
        };
        wanted.then_some(settings.theme)
    }

    fn text(&self, lines: &[Line], settings: &Settings) -> String {
        let theme = self.theme(settings);
        lines.iter().map(|line| paint(line, theme) + "\n").collect()
    }
}
