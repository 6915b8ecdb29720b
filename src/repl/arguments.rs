//! The command line.

use std::path::PathBuf;

use crate::settings::{Setting, Settings};

/// A REPL for teaching denotational semantics. Try `:derive twoᶜ`, or `:help`.
#[derive(clap::Parser)]
#[command(name = "lamden-repl", version, max_term_width = 80, after_help = EXIT_STATUS)]
pub struct Arguments {
    /// Scripts to run; `-` is standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Run one statement, after any files; may be repeated
    #[arg(short = 'e', value_name = "LINE", allow_hyphen_values = true)]
    pub statements: Vec<String>,
    /// Stay in the REPL afterwards
    #[arg(short)]
    pub interactive: bool,
    /// Print one JSON object for each statement, and nothing else
    #[arg(long)]
    pub json: bool,
    /// Answer each line of standard input at once, unless it is visibly unfinished
    #[arg(long)]
    pub converse: bool,
    /// Restore the definitions of interactive sessions, and the place in a lesson
    #[arg(long)]
    pub resume: bool,
    /// Check a lesson file: its statements, its claims and its exercises
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["files", "statements", "interactive"])]
    pub check_lesson: Vec<PathBuf>,
    /// Run a lesson, and write it with its answers to --out: a .html, .tex, .typ or .md file
    #[arg(long, value_name = "LESSON", group = "writes", requires = "out", conflicts_with_all = ["files", "statements", "interactive", "check_lesson", "json"])]
    pub render: Option<PathBuf>,
    /// With --render to a .tex file: write slides
    #[arg(long, requires = "render")]
    pub beamer: bool,
    /// Print a lesson as students may have it: no solutions, wrong answers or secret checks. With --render, it takes no name
    #[arg(long, value_name = "LESSON", conflicts_with_all = ["files", "statements", "interactive", "check_lesson", "json"])]
    pub handout: Option<Option<PathBuf>>,
    /// Mark each FILE, or each student in a folder or a zip, against a lesson, and print CSV; with --json, Gradescope's results
    #[arg(long, value_name = "LESSON", group = "writes", requires = "files", conflicts_with_all = ["statements", "interactive", "check_lesson", "handout"])]
    pub grade: Option<PathBuf>,
    /// With --render, the file to write. With --grade, a folder for marks.csv, a page for each student and a summary
    #[arg(long, value_name = "PATH", requires = "writes")]
    pub out: Option<PathBuf>,
    /// With --out: also fill in a copy of this gradebook from Moodle, Canvas or Blackboard
    #[arg(long, value_name = "FILE", requires = "out", conflicts_with = "render")]
    pub gradebook: Option<PathBuf>,
    /// The gradebook's assignment to fill in [default: the sheet's title, or the only one]
    #[arg(long, value_name = "NAME", requires = "gradebook")]
    pub column: Option<String>,
    /// Be one of the processes of --grade
    #[arg(long, hide = true)]
    pub marker: bool,
    /// The columns to fill [default: the terminal's, or 80]
    #[arg(long, value_name = "N")]
    width: Option<String>,
    /// The rows to fit [default: the terminal's; in a pipe, as many as it takes]
    #[arg(long, value_name = "N")]
    height: Option<String>,
    /// Print ASCII in place of symbols
    #[arg(long)]
    ascii: bool,
    /// When to use colour: auto, always or never
    #[arg(long, value_name = "WHEN")]
    color: Option<String>,
    /// The steps that a statement may take
    #[arg(long, value_name = "N")]
    fuel: Option<String>,
}

const EXIT_STATUS: &str = "Exit status: 0 if all went well; 1 if a statement had an error, or an :assert or
:refute was not met; 2 for a wrong call or an unreadable file.";

impl Arguments {
    /// The shells of Windows leave it to the program to expand `*.lam`.
    pub fn of_this_process() -> Self {
        clap::Parser::parse_from(wild::args_os())
    }

    pub fn apply(&self, settings: &mut Settings) -> Result<(), String> {
        settings.ascii |= self.ascii;
        for (name, value) in
            [("width", &self.width), ("height", &self.height), ("color", &self.color), ("fuel", &self.fuel)]
        {
            if let Some((setting, value)) = Setting::named(name).zip(value.as_ref()) {
                setting.set(settings, value).map_err(|message| format!("--{name} {value}: {message}"))?;
            }
        }
        Ok(())
    }
}
