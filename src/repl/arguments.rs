//! The command line.

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use crate::settings::{Setting, Settings};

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
    /// By the names in [`SETTINGS`].
    settings: Vec<(&'static str, String)>,
}

const ABOUT: &str = "A REPL for teaching denotational semantics. Try `:derive twoᶜ`, or `:help`";
const EXIT_STATUS: &str = "Exit status: 0 if all went well; 1 if a statement had an error, or an :assert or
:refute was not met; 2 for a wrong call or an unreadable file.";

/// The flags that give a setting its value: the name, what it takes, and what it is for.
const SETTINGS: [(&str, &str, &str); 4] = [
    ("width", "N", "The columns to fill [default: the terminal's, or 80]"),
    ("height", "N", "The rows to fit [default: the terminal's; in a pipe, as many as it takes]"),
    ("color", "auto|always|never", "When to use colour"),
    ("fuel", "N", "The steps that a statement may take"),
];

fn command() -> Command {
    let flag = |name| Arg::new(name).long(name).action(ArgAction::SetTrue);
    let path = |name, takes| Arg::new(name).value_name(takes).value_parser(value_parser!(PathBuf));
    Command::new("lamden-repl")
        .version(env!("CARGO_PKG_VERSION"))
        .about(ABOUT)
        .after_help(EXIT_STATUS)
        .arg(
            path("files", "FILE")
                .num_args(1..)
                .action(ArgAction::Append)
                .help("Scripts to run; `-` is standard input"),
        )
        .arg(
            Arg::new("statements")
                .short('e')
                .value_name("LINE")
                .allow_hyphen_values(true)
                .action(ArgAction::Append)
                .help("Run one statement, after any files; may be repeated"),
        )
        .arg(
            Arg::new("interactive").short('i').action(ArgAction::SetTrue).help("Stay in the REPL afterwards"),
        )
        .arg(flag("json").help("Print one JSON object for each statement, and nothing else"))
        .arg(
            flag("converse")
                .help("Answer each line of standard input at once, unless it is visibly unfinished"),
        )
        .arg(
            flag("resume").help("Restore the definitions of interactive sessions, and the place in a lesson"),
        )
        .arg(
            path("check-lesson", "FILE")
                .long("check-lesson")
                .num_args(1..)
                .action(ArgAction::Append)
                .conflicts_with_all(["files", "statements", "interactive"])
                .help("Check a lesson file: its statements, its claims and its exercises"),
        )
        .arg(
            path("handout", "LESSON")
                .long("handout")
                .conflicts_with_all(["files", "statements", "interactive", "check-lesson", "json"])
                .help("Print a lesson as students may have it: no solutions, wrong answers or secret checks"),
        )
        .arg(
            path("grade", "LESSON")
                .long("grade")
                .requires("files")
                .conflicts_with_all(["statements", "interactive", "check-lesson", "handout"])
                .help("Mark each FILE against a lesson, and print CSV; with --json, Gradescope's results"),
        )
        .arg(flag("marker").hide(true))
        .arg(flag("ascii").help("Print ASCII in place of symbols"))
        .args(
            SETTINGS
                .iter()
                .map(|&(name, takes, help)| Arg::new(name).long(name).value_name(takes).help(help)),
        )
}

impl Arguments {
    /// Ends the program after a wrong call, `--help` or `--version`.
    pub fn parse() -> Self {
        fn all<T: Clone + Send + Sync + 'static>(given: &ArgMatches, name: &str) -> Vec<T> {
            given.get_many(name).into_iter().flatten().cloned().collect()
        }
        let given = command().get_matches();
        Self {
            files: all(&given, "files"),
            statements: all(&given, "statements"),
            interactive: given.get_flag("interactive"),
            json: given.get_flag("json"),
            converse: given.get_flag("converse"),
            resume: given.get_flag("resume"),
            check_lesson: all(&given, "check-lesson"),
            handout: all(&given, "handout").pop(),
            grade: all(&given, "grade").pop(),
            marker: given.get_flag("marker"),
            ascii: given.get_flag("ascii"),
            settings: SETTINGS
                .iter()
                .filter_map(|(name, ..)| Some((*name, all(&given, name).pop()?)))
                .collect(),
        }
    }

    pub fn apply(&self, settings: &mut Settings) -> Result<(), String> {
        settings.ascii |= self.ascii;
        for (name, value) in &self.settings {
            if let Some(setting) = Setting::named(name) {
                setting.set(settings, value).map_err(|message| format!("--{name} {value}: {message}"))?;
            }
        }
        Ok(())
    }
}
