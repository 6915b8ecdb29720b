//! The terminal's modes. However the program ends, it leaves them as it found them.

use std::io::{self, stdout};
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};

static IS_FULL_SCREEN: AtomicBool = AtomicBool::new(false);

/// Whether the terminal takes only plain lines, as the one in Emacs does.
pub fn is_dumb() -> bool {
    let term = std::env::var("TERM").unwrap_or_default();
    ["dumb", "emacs", "cons25"].iter().any(|name| name.eq_ignore_ascii_case(&term))
}

/// While it lives, the terminal is raw and on its second screen.
pub struct FullScreen;

impl FullScreen {
    pub fn enter() -> io::Result<Self> {
        guard();
        terminal::enable_raw_mode()?;
        IS_FULL_SCREEN.store(true, Ordering::SeqCst);
        let entered = Self;
        execute!(stdout(), EnterAlternateScreen, cursor::Hide)?;
        Ok(entered)
    }
}

impl Drop for FullScreen {
    fn drop(&mut self) {
        let _ = execute!(stdout(), cursor::Show, LeaveAlternateScreen);
        let _ = terminal::disable_raw_mode();
        IS_FULL_SCREEN.store(false, Ordering::SeqCst);
    }
}

#[cfg(not(unix))]
pub fn guard() {}

/// From now on, whatever ends the program first gives the terminal back, and a terminal that goes ends
/// the program. Threads of their own see to it, since crossterm spins once there is nothing to read from.
#[cfg(unix)]
pub fn guard() {
    use std::thread::Builder;

    use nix::sys::termios::tcgetattr;
    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM};
    use signal_hook::low_level::emulate_default_handler;

    static GUARD: std::sync::Once = std::sync::Once::new();
    GUARD.call_once(|| {
        let Ok(modes) = tcgetattr(io::stdin()) else { return };
        let modes = std::sync::Arc::new(std::sync::Mutex::new(modes));
        let (report, found) = (std::panic::take_hook(), modes.clone());
        std::panic::set_hook(Box::new(move |panic| {
            let _ = found.lock().map(|modes| restore(&modes));
            report(panic);
        }));
        let _ = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGQUIT]).and_then(|mut signals| {
            Builder::new().spawn(move || {
                for signal in signals.forever() {
                    let _ = modes.lock().map(|modes| restore(&modes));
                    let _ = emulate_default_handler(signal);
                }
            })
        });
        let _ = Builder::new().spawn(|| {
            while !IS_FULL_SCREEN.load(Ordering::SeqCst) || tcgetattr(io::stdin()).is_ok() {
                std::thread::sleep(std::time::Duration::from_millis(200));
            }
            emulate_default_handler(SIGHUP)
        });
    });
}

/// Nothing here may wait: the terminal may be stopped, gone, or another job's by now.
#[cfg(unix)]
fn restore(modes: &nix::sys::termios::Termios) {
    use std::io::Write;
    use std::os::unix::fs::OpenOptionsExt;

    use nix::libc::{O_NOCTTY, O_NONBLOCK};
    use nix::sys::termios::{SetArg, tcsetattr};
    use nix::unistd::{getpgrp, tcgetpgrp, ttyname};

    const END_PASTING: &str = "\x1b[?2004l";
    if tcgetpgrp(io::stdin()).is_ok_and(|foreground| foreground != getpgrp()) {
        return;
    }
    let _ = tcsetattr(io::stdin(), SetArg::TCSANOW, modes);
    let open =
        |name| std::fs::File::options().write(true).custom_flags(O_NONBLOCK | O_NOCTTY).open(name).ok();
    if let Some(mut screen) = ttyname(io::stdin()).ok().and_then(open) {
        if IS_FULL_SCREEN.load(Ordering::SeqCst) {
            let _ = execute!(screen, LeaveAlternateScreen);
        }
        let _ = writeln!(screen, "{}{END_PASTING}", cursor::Show);
    }
}
