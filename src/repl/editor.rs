//! The prompt.

use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};

use super::{Shell, home};

pub fn converse(shell: &mut Shell) -> Result<(), String> {
    let failed = |error: ReadlineError| format!("cannot use the terminal: {error}");
    let config = Config::builder().max_history_size(5000).map_err(failed)?.build();
    let mut editor = DefaultEditor::with_config(config).map_err(failed)?;
    let history = home::state_folder()
        .filter(|folder| std::fs::create_dir_all(folder).is_ok())
        .map(|folder| folder.join("history"));
    history.iter().for_each(|history| drop(editor.load_history(history)));
    shell.activity.with(|doing| doing.is_at_prompt = true);
    while !shell.is_over() {
        let mut typed = String::new();
        while typed.is_empty() || crate::syntax::scan::is_unfinished(&typed) {
            match editor.readline(if typed.is_empty() { "λ> " } else { " . " }) {
                Ok(line) => typed += &(line + "\n"),
                Err(ReadlineError::Interrupted) => typed.clear(),
                Err(ReadlineError::Eof) => return Ok(()),
                Err(error) => return Err(failed(error)),
            }
        }
        let _ = editor.add_history_entry(typed.trim_end());
        history.iter().for_each(|history| drop(editor.append_history(history)));
        shell.session.interrupt.clear();
        shell.run_script(None, &typed);
        shell.errors = 0;
    }
    Ok(())
}
