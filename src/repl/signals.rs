//! Ctrl-C.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use crate::engine::Interrupt;

/// What the shell is doing, for the threads that watch it.
#[derive(Clone, Default)]
pub struct Activity(Arc<Mutex<Doing>>);

#[derive(Default)]
pub struct Doing {
    /// When the running statement started, if one is running.
    pub since: Option<Instant>,
    pub is_at_prompt: bool,
}

/// The shell's convention for a program ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

impl Activity {
    pub fn with<T>(&self, look: impl FnOnce(&mut Doing) -> T) -> T {
        look(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

/// Ctrl-C stops the running statement. Outside the REPL, a second one soon after, or one that
/// finds no statement running, ends the program.
pub fn stop_statements_on_ctrl_c(interrupt: &Interrupt, activity: &Activity) {
    let (interrupt, activity) = (interrupt.clone(), activity.clone());
    let mut previous: Option<Instant> = None;
    // Without the handler, Ctrl-C just ends the program as usual.
    let _ = ctrlc::set_handler(move || {
        let is_second =
            previous.replace(Instant::now()).is_some_and(|previous| previous.elapsed().as_secs() < 1);
        if activity.with(|doing| !doing.is_at_prompt && (is_second || doing.since.is_none())) {
            std::process::exit(INTERRUPTED);
        }
        interrupt.raise();
    });
}
