//! The command line, the prompt, signals and files. Knows no rules.

mod arguments;
mod completion;
mod editor;
mod files;
mod highlight;
mod home;
mod lessons;
mod output;
mod resume;
mod shell;
mod signals;
mod transfers;
mod walker;

use std::io::{IsTerminal, stderr, stdin};
use std::mem::ManuallyDrop;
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
    // The system takes memory back far more quickly than a large derivation can be freed.
    let mut shell = ManuallyDrop::new(Shell::new(Session::default(), Output::standard(arguments.json)));
    shell.home = home::Home::standard();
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
    signals::survive_file_size_limits();
    shell.configure();
    arguments.apply(&mut shell.session.settings)?;
    if !arguments.check_lesson.is_empty() {
        for path in &arguments.check_lesson {
            shell.check_lesson(&path.display().to_string(), &files::read(path)?);
        }
        return Ok(());
    }
    // Every file is read before any runs, so a misspelt name does not leave a job half done.
    let scripts = arguments.files.iter().map(|path| files::read(path)).collect::<Result<Vec<_>, _>>()?;
    let stays = arguments.interactive || scripts.is_empty() && arguments.statements.is_empty();
    let prompts = stays && stdin().is_terminal();
    shell.is_interactive = prompts || arguments.interactive;
    signals::stop_statements_on_ctrl_c(&shell.session.interrupt, &shell.activity);
    if stderr().is_terminal() {
        signals::show_long_statements(&shell.activity);
    }
    if prompts && !arguments.json {
        editor::greet(shell);
    }
    if arguments.resume {
        shell.resume(stays && !arguments.json);
    }
    for (path, script) in arguments.files.iter().zip(&scripts) {
        shell.run_file(path, script);
    }
    for statement in &arguments.statements {
        shell.run_script(Some("-e"), statement);
    }
    if prompts {
        editor::converse(shell)?;
    } else if stays && !shell.is_over() {
        shell.run_piped(&files::read_standard_input()?);
    }
    shell.finish();
    Ok(())
}
