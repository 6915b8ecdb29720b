//! A pseudo-terminal, read through a terminal emulator.

use std::io::{Read, Write};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::sandbox::{PROGRAM, Sandbox};

/// A screen that shows this is read no more, so that the terminal can be closed.
pub const HANG_UP: &str = "⊢ closing";

pub struct Terminal {
    pub child: Process,
    pub master: Box<dyn MasterPty + Send>,
    pub keys: Box<dyn Write + Send>,
    pub emulator: Arc<Mutex<vt100::Parser>>,
    /// Every byte that the program has sent.
    pub sent: Arc<Mutex<Vec<u8>>>,
}

pub fn cells(count: u16) -> std::num::NonZeroU16 {
    count.try_into().unwrap()
}

impl Terminal {
    pub fn start(sandbox: &Sandbox, arguments: &[&str]) -> Self {
        let terminal = Self::of(sandbox, &[&[PROGRAM], arguments].concat());
        terminal.prompted("");
        terminal
    }

    /// Runs a line of the shell, in which `$0` is the program.
    pub fn shell(sandbox: &Sandbox, line: &str) -> Self {
        Self::of(sandbox, &["sh", "-c", line, PROGRAM])
    }

    fn of(sandbox: &Sandbox, call: &[&str]) -> Self {
        let pair = native_pty_system().openpty(PtySize { rows: 24, cols: 80, ..PtySize::default() }).unwrap();
        let mut command = CommandBuilder::new(call[0]);
        command.args(&call[1..]);
        command.cwd(sandbox.path(""));
        command.env("LAMDEN_HOME", sandbox.path("home"));
        command.env("TERM", "xterm-256color");
        command.env_remove("NO_COLOR");
        let child = Process(pair.slave.spawn_command(command).unwrap());
        let emulator = Arc::new(Mutex::new(vt100::Parser::new(cells(24), cells(80), 0)));
        let (mut reader, shared) = (pair.master.try_clone_reader().unwrap(), emulator.clone());
        let sent = Arc::new(Mutex::new(Vec::<u8>::new()));
        let log = sent.clone();
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut bytes) {
                log.lock().unwrap().extend(&bytes[..count]);
                shared.lock().unwrap().process(&bytes[..count]);
                if shared.lock().unwrap().screen().contents().contains(HANG_UP) {
                    break;
                }
            }
        });
        Self { child, keys: pair.master.take_writer().unwrap(), master: pair.master, emulator, sent }
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    pub fn until(&self, what: &str, is_met: impl Fn(&vt100::Screen) -> bool) -> String {
        let start = Instant::now();
        loop {
            let screen = self.emulator.lock().unwrap().screen().clone();
            if is_met(&screen) {
                return screen.contents();
            }
            assert!(
                start.elapsed() < Duration::from_secs(30),
                "waited in vain for `{what}`:\n{}",
                screen.contents()
            );
            std::thread::sleep(Duration::from_millis(5));
        }
    }

    #[track_caller]
    pub fn shows(&self, text: &str) -> String {
        self.until(text, |screen| screen.contents().contains(text))
    }

    /// Waits for some text, and for an empty prompt after it.
    #[track_caller]
    pub fn prompted(&self, text: &str) -> String {
        self.until(text, |screen| {
            let shown = screen.contents();
            shown.contains(text) && shown.trim_end().ends_with('>') && screen.bracketed_paste()
        })
    }

    #[track_caller]
    pub fn enter(&mut self, line: &str, reply: &str) -> String {
        self.press(line).press("\r").prompted(reply)
    }
}

/// It is killed when the test is done with it.
pub struct Process(Box<dyn Child + Send + Sync>);

impl Process {
    #[cfg(target_os = "linux")]
    pub fn has_ended(&mut self) -> bool {
        self.0.try_wait().unwrap().is_some()
    }

    pub fn succeeds(&mut self) -> bool {
        self.0.wait().unwrap().success()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[cfg(target_os = "linux")]
#[track_caller]
pub fn eventually(what: &str, mut is_met: impl FnMut() -> bool) {
    let start = Instant::now();
    while !is_met() {
        assert!(start.elapsed() < Duration::from_secs(30), "waited in vain for {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}
