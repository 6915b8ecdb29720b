//! `:walk` on a terminal: takes over the screen, reads keys, and always gives the screen back.

use std::io::{self, Write, stdout};
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers};
use crossterm::terminal::{self, Clear, ClearType};
use crossterm::{cursor, queue};

use super::terminal::FullScreen;
use crate::answer::Labels;
use crate::commands::walk::MOST_STEPS;
use crate::kernel::Derivation;
use crate::render::{Screen, Walk, paint};
use crate::settings::{Settings, Theme};

pub fn walk(
    derivation: &Derivation,
    labels: &Labels,
    settings: &Settings,
    theme: Option<Theme>,
) -> io::Result<()> {
    let _screen = FullScreen::enter()?;
    let mut step = 0;
    loop {
        let size = terminal::size()?;
        let (columns, rows) =
            if size.0 > 0 && size.1 > 0 { (size.0.into(), size.1.into()) } else { (80, 24) };
        let mut screen = Screen::new(settings, Some((columns, rows)));
        screen.width = screen.width.min(columns.max(10));
        let mut walk = Walk::new(derivation, labels, screen, MOST_STEPS);
        let mut drawn = None;
        while terminal::size()? == size {
            if drawn.replace(step) != Some(step) {
                draw(&walk.frame(step, rows), theme)?;
            }
            let key = match event::poll(Duration::from_millis(100))?.then(event::read).transpose()? {
                Some(Event::Key(key)) if key.kind != KeyEventKind::Release => key,
                _ => continue,
            };
            step = match key.code {
                KeyCode::Char('c' | 'd') if key.modifiers.contains(KeyModifiers::CONTROL) => return Ok(()),
                KeyCode::Char('q') | KeyCode::Esc => return Ok(()),
                KeyCode::Enter if step == walk.len() => return Ok(()),
                KeyCode::Left
                | KeyCode::Up
                | KeyCode::PageUp
                | KeyCode::Backspace
                | KeyCode::Char('b' | 'p') => step.saturating_sub(1),
                KeyCode::Home => 0,
                KeyCode::End => walk.len(),
                _ => walk.len().min(step + 1),
            };
        }
    }
}

fn draw(lines: &[crate::render::Line], theme: Option<Theme>) -> io::Result<()> {
    let mut frame = Vec::new();
    for (row, line) in (0..).zip(lines) {
        queue!(frame, cursor::MoveTo(0, row), Clear(ClearType::CurrentLine))?;
        frame.write_all(paint(line, theme).as_bytes())?;
    }
    stdout().write_all(&frame)?;
    stdout().flush()
}
