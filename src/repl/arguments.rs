//! The command line.

use std::path::PathBuf;

use lexopt::{Arg, Parser, ValueExt};

use crate::session::suggest::nearest;
use crate::settings::{Setting, Settings};

pub enum Call {
    Run(Arguments),
    /// `--help` or `--version`, with its text.
    Print(&'static str),
}

#[derive(Default)]
pub struct Arguments {
    pub files: Vec<PathBuf>,
    pub statements: Vec<String>,
    pub interactive: bool,
    pub json: bool,
    pub converse: bool,
    pub resume: bool,
    pub check_lesson: Vec<PathBuf>,
    pub handout: Option<PathBuf>,
    pub grade: Option<PathBuf>,
    /// This is one of the processes of `--grade`.
    pub marker: bool,
    ascii: bool,
    /// The flags that give a setting its value, and the values.
    settings: Vec<(String, String)>,
}

const VERSION: &str = concat!("lamden-repl ", env!("CARGO_PKG_VERSION"));
const HELP: &str = "\
A REPL for teaching denotational semantics. Try `:derive twoᶜ`, or `:help`

Usage: lamden-repl [OPTIONS] [FILE]...
Each FILE is a script to run; `-` is standard input.

  -e LINE                 Run a statement, after any files; may be repeated
  -i                      Stay in the REPL afterwards
  --json                  Print only JSON, an object for each statement
  --converse              Answer each line of standard input at once
  --resume                Restore your definitions, and your place in a lesson
  --check-lesson FILE...  Check lessons: their statements, claims and exercises
  --handout LESSON        Print a lesson as students may have it
  --grade LESSON          Mark each FILE, as CSV or with --json for Gradescope
  --ascii                 Print ASCII in place of symbols
  --width N               The columns to fill [default: the terminal's, or 80]
  --height N              The rows to fit [default: the terminal's, or no limit]
  --color WHEN            Use colour: auto, always or never
  --fuel N                The steps that a statement may take
  -h, --help              Print this
  -V, --version           Print the version

Exit status: 0 if all went well; 1 if a statement had an error, or an :assert or
:refute was not met; 2 for a wrong call or an unreadable file.";

/// Stands for the scripts among the names of the flags.
const FILE: &str = "FILE";
const REPEATABLE: [&str; 3] = [FILE, "-e", "--check-lesson"];
/// Each of these flags does a job of its own, and cannot go with those beside it.
const CONFLICTS: [(&str, &[&str]); 3] = [
    ("--check-lesson", &[FILE, "-e", "-i"]),
    ("--handout", &[FILE, "-e", "-i", "--check-lesson", "--json"]),
    ("--grade", &["-e", "-i", "--check-lesson", "--handout"]),
];

impl Call {
    pub fn from_command_line() -> Result<Self, lexopt::Error> {
        let (mut parser, mut arguments, mut given) = (Parser::from_env(), Arguments::default(), Vec::new());
        while let Some(argument) = parser.next()? {
            let name = match argument {
                Arg::Short('h') | Arg::Long("help") => return Ok(Self::Print(HELP)),
                Arg::Short('V') | Arg::Long("version") => return Ok(Self::Print(VERSION)),
                Arg::Short(letter) => format!("-{letter}"),
                Arg::Long(word) => format!("--{word}"),
                Arg::Value(file) => {
                    arguments.files.push(file.into());
                    FILE.into()
                }
            };
            arguments.take(&name, &mut parser)?;
            if !given.contains(&name) {
                given.push(name);
            } else if !REPEATABLE.contains(&name.as_str()) {
                return Err(format!("{name} is given twice").into());
            }
        }
        let has = |name: &str| given.iter().any(|own| own == name);
        for (flag, others) in CONFLICTS.iter().filter(|(flag, _)| has(flag)) {
            if let Some(other) = others.iter().find(|other| has(other)) {
                return Err(format!("{flag} cannot go with {other}").into());
            }
        }
        if has("--grade") && !has(FILE) {
            return Err("--grade needs the files to mark, after the lesson".into());
        }
        Ok(Self::Run(arguments))
    }
}

/// A flag's value. Another flag in its place means that it was left out.
fn value(parser: &mut Parser) -> Result<std::ffi::OsString, lexopt::Error> {
    Ok(parser.values()?.next().unwrap_or_default())
}

impl Arguments {
    fn take(&mut self, flag: &str, parser: &mut Parser) -> Result<(), lexopt::Error> {
        match flag {
            FILE => {}
            "-e" => self.statements.push(parser.value()?.string()?),
            "-i" => self.interactive = true,
            "--json" => self.json = true,
            "--converse" => self.converse = true,
            "--resume" => self.resume = true,
            "--check-lesson" => self.check_lesson.extend(parser.values()?.map(PathBuf::from)),
            "--handout" => self.handout = Some(value(parser)?.into()),
            "--grade" => self.grade = Some(value(parser)?.into()),
            "--marker" => self.marker = true,
            "--ascii" => self.ascii = true,
            "--width" | "--height" | "--color" | "--fuel" => {
                self.settings.push((flag.into(), value(parser)?.string()?))
            }
            _ => {
                let known = HELP.split_whitespace().filter(|word| word.starts_with("--"));
                let guess = nearest(flag, known).map(|near| format!("; did you mean {near}?"));
                return Err(format!("there is no flag {flag}{}", guess.unwrap_or_default()).into());
            }
        }
        Ok(())
    }

    pub fn apply(&self, settings: &mut Settings) -> Result<(), String> {
        settings.ascii |= self.ascii;
        for (flag, value) in &self.settings {
            if let Some(setting) = Setting::named(flag.trim_start_matches('-')) {
                setting.set(settings, value).map_err(|message| format!("{flag} {value}: {message}"))?;
            }
        }
        Ok(())
    }
}
