//! Ctrl-C, and the notice that a statement is still working.

use std::io::{Write, stderr};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::engine::Interrupt;

/// What the program is doing, for the threads that watch it.
#[derive(Clone, Default)]
pub struct Activity(Arc<Mutex<Doing>>);

#[derive(Default)]
pub struct Doing {
    /// When the running statement started, if one is running.
    pub since: Option<Instant>,
    pub is_at_prompt: bool,
    /// The notice is on the screen.
    is_announced: bool,
}

/// The shell's convention for a program ended by Ctrl-C.
const INTERRUPTED: i32 = 130;
const MOMENT: Duration = Duration::from_millis(400);

impl Activity {
    pub fn start(&self) {
        self.with(|doing| doing.since = Some(Instant::now()));
    }

    /// Ends the statement's work, and wipes the notice if there is one.
    pub fn stop(&self) {
        self.with(|doing| {
            doing.since = None;
            if std::mem::take(&mut doing.is_announced) {
                let _ = write!(stderr(), "\r{:40}\r", "");
            }
        });
    }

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

/// Makes a limit on the size of files an error, as a full disk is, and not the end of the program.
pub fn survive_file_size_limits() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}

/// Once a statement has run for a moment, says so on standard error until it ends.
pub fn show_long_statements(activity: &Activity) {
    let activity = activity.clone();
    // Without the thread there is only no notice.
    let _ = std::thread::Builder::new().spawn(move || {
        loop {
            std::thread::sleep(Duration::from_millis(100));
            activity.with(|doing| {
                if let Some(elapsed) =
                    doing.since.map(|since| since.elapsed()).filter(|elapsed| *elapsed > MOMENT)
                {
                    doing.is_announced = true;
                    let _ = write!(stderr(), "\rworking ({} s); Ctrl-C stops it", elapsed.as_secs());
                }
            });
        }
    });
}
