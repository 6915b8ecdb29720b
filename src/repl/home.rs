//! The folder where the program keeps what it remembers between runs.

use std::path::PathBuf;

/// `LAMDEN_HOME`, or else the platform's state folder.
pub fn state_folder() -> Option<PathBuf> {
    chosen().or_else(|| Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("lamden-repl")))
}

fn chosen() -> Option<PathBuf> {
    std::env::var_os("LAMDEN_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from)
}
