//! Standard input without the line editor: a script that is still arriving, or a conversation.

use std::io::{self, BufRead, ErrorKind, IsTerminal, Read, Write, stdin};

use crate::answer::Error;
use crate::classroom::{Classroom, Host, reason};
use crate::reader::scan::{self, Statement, Statements};
use crate::reader::text;
use crate::render::Place;
use crate::syntax::limits::{Limit, SCRIPT_BYTES};

/// What has arrived already is read in one go, up to this much.
const BATCH: usize = 1 << 20;

/// What an empty line between statements does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EmptyLine {
    Nothing,
    TurnsThePage,
}

/// Runs each statement as soon as no further line could change it.
pub fn run_script(classroom: &mut Classroom<impl Host>, name: &str, empty: EmptyLine) -> Result<(), String> {
    let (mut statements, mut bytes, mut taken) = (Statements::arriving(), Vec::new(), 0);
    let mut is_last = false;
    while !is_last && !classroom.is_over() {
        let (known, waiting) = (bytes.len(), statements.waiting());
        is_last = read_some(&mut bytes)?;
        // A long statement is scanned afresh each time, so it is worth waiting a little for more of it.
        while !is_last && bytes.len() - known < BATCH.max(waiting) && is_ready_within(waiting / 50_000) {
            is_last = read_some(&mut bytes)?;
        }
        let ending = bytes[known..].iter().rposition(|byte| *byte == b'\n').map(|at| known + at + 1);
        let Some(end) = is_last.then_some(bytes.len()).or(ending) else { continue };
        let lines = &bytes[taken..end];
        let lines = if str::from_utf8(lines).is_ok() && !lines.contains(&0) {
            text::decode(lines).map_err(unreadable)?
        } else {
            // Another encoding can be told only from the whole.
            while !is_last {
                is_last = read_some(&mut bytes)?;
            }
            let done = bytes[..taken].iter().filter(|byte| **byte == b'\n').count();
            text::decode(&bytes).map_err(unreadable)?.split_inclusive('\n').skip(done).collect()
        };
        taken = end;
        statements.add(&lines, is_last);
        let is_wanted = |statement: &Statement| empty == EmptyLine::TurnsThePage || !statement.is_blank();
        classroom.run(Some(name), statements.by_ref().filter(is_wanted));
    }
    Ok(())
}

/// `--converse`: a statement ends with its line, unless it is visibly unfinished.
pub fn converse(classroom: &mut Classroom<impl Host>) -> Result<(), String> {
    let mut line = 1;
    classroom.is_conversing = true;
    while !classroom.is_over()
        && let Some(typed) = read_statement(|| false)?
    {
        let file = Some("stdin");
        let numbered = |statement: Statement| Statement { line: statement.line + line - 1, ..statement };
        match text::decode(&typed) {
            Ok(typed) => classroom.run(
                file,
                scan::statements(&typed)
                    .map(numbered)
                    .filter(|statement| !statement.is_blank() || statement.line == line),
            ),
            Err(reason) => {
                let statement = &Statement { line, ..Statement::default() };
                classroom.show(Error::new(unreadable(reason)).into(), Place { file, statement });
            }
        }
        line += typed.iter().filter(|byte| **byte == b'\n').count();
    }
    Ok(())
}

/// The prompt of a terminal that cannot edit. `None` is the end of the input.
pub fn prompt_plainly(classroom: &Classroom<impl Host>, prompt: &str) -> Result<Option<Vec<u8>>, String> {
    let mut screen: Box<dyn Write> = if classroom.json {
        Box::new(io::sink())
    } else if io::stdout().is_terminal() {
        Box::new(io::stdout())
    } else {
        Box::new(io::stderr())
    };
    let _ = write!(screen, "{prompt}").and_then(|()| screen.flush());
    let interrupt = &classroom.session.interrupt;
    read_statement(|| {
        let is_dropped = interrupt.is_raised();
        interrupt.clear();
        is_dropped
    })
}

/// Lines until a statement is finished. After each, `is_dropped` says whether to forget those before it.
fn read_statement(is_dropped: impl Fn() -> bool) -> Result<Option<Vec<u8>>, String> {
    let (mut typed, mut has_gone_on) = (Vec::new(), false);
    loop {
        let (before, room) = (typed.len(), SCRIPT_BYTES + 1 - typed.len());
        let count = stdin()
            .lock()
            .take(room as u64)
            .read_until(b'\n', &mut typed)
            .map_err(|error| unreadable(reason(&error)))?;
        if typed.len() > SCRIPT_BYTES {
            return Err(unreadable(Limit::Script.to_string()));
        } else if count == 0 {
            return Ok(Some(typed).filter(|typed| !typed.is_empty()));
        }
        let line = String::from_utf8_lossy(&typed[before..]).into_owned();
        if is_dropped() {
            typed.drain(..before);
        } else if has_gone_on && typed.len() > 10_000 && is_inside_a_list(&line) {
            continue;
        }
        let text = String::from_utf8_lossy(&typed).replace("\r\n", "\n");
        has_gone_on = scan::is_unfinished(text.strip_suffix('\n').unwrap_or(&text));
        if !has_gone_on {
            return Ok(Some(typed));
        }
    }
}

/// Such a line cannot end a statement, so a long table need not be scanned again for each row.
fn is_inside_a_list(line: &str) -> bool {
    !line.trim().is_empty() && !line.trim_start().starts_with(':') && scan::is_unfinished(line.trim_end())
}

/// Waits for more bytes, and says whether the input has ended.
fn read_some(bytes: &mut Vec<u8>) -> Result<bool, String> {
    let mut more = [0; 1 << 16];
    let count = loop {
        match stdin().read(&mut more) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            other => break other.map_err(|error| unreadable(reason(&error)))?,
        }
    };
    bytes.extend(&more[..count]);
    if bytes.len() > SCRIPT_BYTES { Err(unreadable(Limit::Script.to_string())) } else { Ok(count == 0) }
}

#[cfg(unix)]
fn is_ready_within(milliseconds: usize) -> bool {
    use nix::poll::{PollFd, PollFlags, poll};
    let input = stdin();
    let mut watched = [PollFd::new(std::os::fd::AsFd::as_fd(&input), PollFlags::POLLIN)];
    poll(&mut watched, u16::try_from(milliseconds).unwrap_or(u16::MAX)).is_ok_and(|ready| ready > 0)
}

#[cfg(not(unix))]
fn is_ready_within(_: usize) -> bool {
    false
}

fn unreadable(reason: String) -> String {
    format!("cannot read standard input: {reason}")
}
