//! Colours. They only repeat what the words and symbols already say.

use nu_ansi_term::Color::{self, Fixed};

use unicode_width::UnicodeWidthStr;

use super::{Line, Style};
use crate::settings::Theme;

/// The line as it goes to the terminal. With no theme it is plain text.
pub fn paint(line: &Line, theme: Option<Theme>) -> String {
    let mut painted = String::new();
    for (text, style) in &line.0 {
        match theme {
            _ if *style == Style::Hidden => painted.push_str(&" ".repeat(text.width())),
            Some(theme) if *style == Style::Current => {
                painted.push_str(&look(*style, theme).paint(text).to_string())
            }
            Some(theme) if !text.trim().is_empty() => {
                painted.push_str(&look(*style, theme).paint(text).to_string())
            }
            _ => painted.push_str(text),
        }
    }
    painted.truncate(painted.trim_end_matches(' ').len());
    painted
}

pub fn look(style: Style, theme: Theme) -> nu_ansi_term::Style {
    let (on_dark, on_light, is_bold): (Color, Color, bool) = match style {
        Style::Plain | Style::Hidden => return nu_ansi_term::Style::new(),
        Style::Current => return nu_ansi_term::Style::new().bold().reverse(),
        Style::Strong | Style::Term => return nu_ansi_term::Style::new().bold(),
        Style::Value => (Fixed(117), Fixed(19), false),
        Style::Env => (Fixed(183), Fixed(90), false),
        Style::Abbreviation => (Fixed(219), Fixed(125), false),
        Style::Rule => (Fixed(221), Fixed(94), false),
        Style::Faint => (Fixed(249), Fixed(240), false),
        Style::Code => (Fixed(121), Fixed(23), false),
        Style::Holds => (Fixed(120), Fixed(22), true),
        Style::Fails => (Fixed(210), Fixed(124), true),
        Style::Unknown => (Fixed(221), Fixed(130), true),
    };
    let coloured = match theme {
        Theme::Dark => on_dark.normal(),
        Theme::Light => on_light.normal(),
        Theme::Mono => nu_ansi_term::Style::new(),
    };
    if is_bold { coloured.bold() } else { coloured }
}
