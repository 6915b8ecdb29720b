//! The command line, the prompt, signals and files. Knows no rules.

mod arguments;
mod completion;
mod editor;
mod files;
mod grading;
mod highlight;
mod history;
mod host;
mod input;
mod keys;
mod output;
mod rendering;
mod signals;
mod terminal;

use std::io::{IsTerminal, stderr, stdin};
use std::mem::ManuallyDrop;
use std::process::ExitCode;

use crate::classroom::Classroom;
use arguments::Arguments;
#[cfg(any(test, fuzzing))]
pub use grading::scripts_in_zip;
use host::Machine;
use input::EmptyLine;
use output::State;

/// A statement had an error, or an `:assert` or `:refute` was not met.
const STATEMENT_FAILED: u8 = 1;
/// The call was wrong, or a file could not be read.
const WRONG_CALL: u8 = 2;

pub fn main() -> ExitCode {
    let arguments = Arguments::of_this_process();
    if arguments.marker {
        return if grading::serve().is_ok() { ExitCode::SUCCESS } else { WRONG_CALL.into() };
    }
    // The system takes memory back far more quickly than a large derivation can be freed.
    let mut classroom = ManuallyDrop::new(Classroom::new(Machine::new(arguments.json)));
    classroom.json = arguments.json;
    match run(&arguments, &mut classroom) {
        Ok(()) if classroom.errors > 0 || classroom.host.streams.state == State::Failed => {
            STATEMENT_FAILED.into()
        }
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            classroom.complain("error", &message);
            WRONG_CALL.into()
        }
    }
}

fn run(arguments: &Arguments, classroom: &mut Classroom<Machine>) -> Result<(), String> {
    signals::survive_file_size_limits();
    // Marks do not depend on whose machine gives them.
    if arguments.grade.is_none() {
        classroom.configure();
    }
    arguments.apply(&mut classroom.session.settings)?;
    if let Some(sheet) = &arguments.grade {
        return grading::grade(sheet, arguments, classroom);
    } else if let Some((notes, out)) = arguments.render.as_ref().zip(arguments.out.as_ref()) {
        if let Some(Some(_)) = arguments.handout {
            return Err("with `--render`, `--handout` takes no name".into());
        }
        return rendering::render(notes, out, arguments, classroom);
    } else if let Some(path) = &arguments.handout {
        let path = path.as_ref().ok_or("`--handout` needs a lesson's name, or `--render`")?;
        let lesson = classroom.read_lesson(path)?;
        let handout = classroom.handout(&path.display().to_string(), &lesson);
        classroom.host.streams.send(&handout.unwrap_or_default());
        return Ok(());
    }
    if !arguments.check_lesson.is_empty() {
        for path in &arguments.check_lesson {
            let markdown = classroom.read(path)?;
            classroom.check_lesson(&path.display().to_string(), &markdown);
        }
        return Ok(());
    }
    // Every file is read before any runs, so a misspelt name does not leave a job half done.
    let read = |path: &std::path::PathBuf| (path != "-").then(|| classroom.read(path)).transpose();
    let scripts = arguments.files.iter().map(read).collect::<Result<Vec<_>, _>>()?;
    let converses = arguments.converse && !arguments.files.iter().any(|path| path == "-");
    let stays = arguments.interactive || converses || scripts.is_empty() && arguments.statements.is_empty();
    let prompts = stays && !arguments.converse && stdin().is_terminal();
    classroom.is_interactive = prompts || arguments.interactive;
    signals::stop_statements_on_ctrl_c(&classroom.session.interrupt, &classroom.host.activity);
    if stderr().is_terminal() && !terminal::is_dumb() {
        signals::show_long_statements(&classroom.host.activity);
    }
    if prompts && !arguments.json {
        editor::greet(classroom);
    }
    if arguments.resume {
        classroom.resume(stays && !arguments.json);
    }
    for (path, script) in arguments.files.iter().zip(&scripts) {
        match script {
            Some(script) => classroom.run_file(path, script),
            None if arguments.converse => input::converse(classroom)?,
            None => input::run_script(classroom, "-", EmptyLine::Nothing)?,
        }
    }
    for statement in &arguments.statements {
        classroom.run_script(Some("-e"), statement);
    }
    if prompts {
        editor::converse(classroom)?;
    } else if converses {
        input::converse(classroom)?;
    } else if stays {
        input::run_script(classroom, "stdin", EmptyLine::TurnsThePage)?;
    }
    classroom.finish();
    Ok(())
}
