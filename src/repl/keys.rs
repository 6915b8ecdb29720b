//! A viewer on a terminal: takes over the screen, reads keys, and always gives the screen back.

use std::io::{self, Write, stdout};
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers};
use crossterm::terminal::{self, Clear, ClearType};
use crossterm::{cursor, queue};

use super::terminal::FullScreen;
use crate::render::paint;
use crate::render::viewer::{Key, Viewer};
use crate::settings::{Settings, Theme};

pub fn view(viewer: &mut Viewer, settings: &Settings, theme: Option<Theme>) -> io::Result<()> {
    let _screen = FullScreen::enter()?;
    loop {
        let size = terminal::size()?;
        let (columns, rows) =
            if size.0 > 0 && size.1 > 0 { (size.0.into(), size.1.into()) } else { (80, 24) };
        let within = |wanted: Option<usize>, most: usize| wanted.map_or(most, |wanted| wanted.min(most));
        viewer.resize(within(settings.width, columns), within(settings.height, rows));
        queue!(stdout(), Clear(ClearType::All))?;
        draw(&viewer.frame(), theme)?;
        while terminal::size()? == size {
            let key = match event::poll(Duration::from_millis(100))?.then(event::read).transpose()? {
                Some(Event::Key(key)) if key.kind != KeyEventKind::Release => key,
                _ => continue,
            };
            let key = match key.code {
                KeyCode::Char('c' | 'd') if key.modifiers.contains(KeyModifiers::CONTROL) => return Ok(()),
                KeyCode::Char('q') | KeyCode::Esc => return Ok(()),
                KeyCode::Up | KeyCode::Char('k') => Key::Up,
                KeyCode::Down | KeyCode::Char('j') => Key::Down,
                KeyCode::Left | KeyCode::Char('h') => Key::Left,
                KeyCode::Right | KeyCode::Char('l') => Key::Right,
                KeyCode::PageUp | KeyCode::Backspace | KeyCode::Char('b' | 'p') => Key::Back,
                KeyCode::Tab | KeyCode::Char('s') => Key::Skip,
                KeyCode::Char('f') => Key::Full,
                KeyCode::Home => Key::Home,
                KeyCode::End => Key::End,
                KeyCode::Enter => Key::Enter,
                _ => Key::Forward,
            };
            if !viewer.press(key) {
                return Ok(());
            }
            draw(&viewer.frame(), theme)?;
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
