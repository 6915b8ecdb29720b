//! The command line, the prompt, signals and files. Knows no rules.

mod arguments;
mod editor;
mod files;
mod home;
mod output;
mod shell;
mod signals;

use std::io::{IsTerminal, stdin};
use std::process::ExitCode;

use clap::Parser;

use crate::session::Session;
use arguments::Arguments;
pub use output::Output;
pub use shell::Shell;

/// A statement had an error, or an `:assert` or `:refute` was not met.
const STATEMENT_FAILED: u8 = 1;
/// The call was wrong, or a file could not be read.
const WRONG_CALL: u8 = 2;

pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut shell = Shell::new(Session::default(), Output::standard(arguments.json));
    match run(&arguments, &mut shell) {
        Ok(()) if shell.has_failed() => STATEMENT_FAILED.into(),
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            shell.complain("error", &message);
            WRONG_CALL.into()
        }
    }
}

fn run(arguments: &Arguments, shell: &mut Shell) -> Result<(), String> {
    arguments.apply(&mut shell.session.settings)?;
    // Every file is read before any runs, so a misspelt name does not leave a job half done.
    let scripts = arguments.files.iter().map(|path| files::read(path)).collect::<Result<Vec<_>, _>>()?;
    let stays = arguments.interactive || scripts.is_empty() && arguments.statements.is_empty();
    signals::stop_statements_on_ctrl_c(&shell.session.interrupt, &shell.activity);
    for (path, script) in arguments.files.iter().zip(&scripts) {
        shell.run_file(path, script);
    }
    for statement in &arguments.statements {
        shell.run_script(Some("-e"), statement);
    }
    if stays && !shell.is_over() {
        if stdin().is_terminal() {
            editor::converse(shell)?;
        } else {
            shell.run_script(Some("stdin"), &files::read_standard_input()?);
        }
    }
    Ok(())
}
