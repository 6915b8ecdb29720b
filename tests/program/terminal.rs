//! The prompt, on a pseudo-terminal.

use portable_pty::PtySize;

use crate::pty::{Terminal, cells};
use crate::sandbox::Sandbox;

#[test]
fn tab_completes_commands_names_symbols_lessons_and_files() {
    let sandbox = Sandbox::new();
    sandbox.write("homework.lam", "");
    let mut terminal = Terminal::start(&sandbox, &[]);
    terminal.enter(":che\t plus\t \\d\t \\bot\t \\mapsto\t \\bot\t", "holds: ∅ ⊢ plusᶜ ↓ ⊥ ↦ ⊥");
    terminal.enter(":check (\\Gl\tx. x) 2\\^c\t", "(λx. x) 2ᶜ ↓");
    terminal.enter(":load homew\t", "Loaded homework.lam");
    terminal.enter(":lesson matr\t", "Matryoshka tables");
}

#[test]
fn input_continues_and_a_paste_runs_each_statement() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, &[]);
    terminal.enter(":check (λx.\rx) ↓\ru ↦ u", "holds: ∅ ⊢ λx. x ↓ u ↦ u");
    let shown = terminal
        .enter("\x1b[200~a = λx.\r  x\rb = let c = a\r  in c\r:check b\x1b[201~", "holds: ∅ ⊢ b ↓ u ↦ u");
    assert!(shown.contains("a is defined") && !shown.contains("error"), "{shown}");
    terminal.press("(a)").until("a marked bracket", |screen| {
        screen.cell(screen.cursor_position().0, 3).is_some_and(|cell| cell.inverse())
    });
}

#[test]
fn ctrl_c_stops_the_statement_and_not_the_session() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, &["--fuel", "1000000000000"]);
    terminal.enter("a = id", "a is defined");
    terminal
        .press(":check Z (λr n. if n = 1000000000 then 0 else r (n + 1)) 0 ⇒ 1\r")
        .shows("Ctrl-C stops it");
    assert!(!terminal.press("\x03").prompted("interrupted").contains("Ctrl-C stops it"));
    terminal.enter(":check a", "holds");
    assert!(terminal.press("\x04").child.succeeds());
}

#[test]
fn walk_keeps_the_tree_in_place_survives_a_resize_and_restores_the_screen() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, &[]);
    let place = |shown: &str| {
        shown
            .lines()
            .enumerate()
            .find(|(_, line)| line.contains("∅ ⊢ twoᶜ"))
            .map(|(row, line)| (row, line.to_owned()))
    };
    let first = terminal.press(":walk twoᶜ\r").shows("0/9");
    let third = terminal.press("   ").shows("3/9");
    assert!(
        !first.contains("↦-intro")
            && third.contains("━ ↦-elim")
            && third.contains("is an application")
            && !third.contains("var")
    );
    assert_eq!(place(&first), place(&third));
    assert!(!terminal.press("\x1b[D").shows("2/9").contains("↦-elim"));
    terminal.emulator.lock().unwrap().screen_mut().set_size(cells(20), cells(44));
    terminal.master.resize(PtySize { rows: 20, cols: 44, ..PtySize::default() }).unwrap();
    terminal.shows("▶↦-intro◀");
    terminal.press("q").prompted("holds");
    terminal.until("the first screen", |screen| !screen.alternate_screen() && !screen.hide_cursor());
    terminal.enter(":check id", "∅ ⊢ id ↓ u ↦ u");
}

#[test]
fn a_whole_lesson_with_wrong_answers() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, &[]);
    let conversation = [
        (":lesson delta", "(1/9)"),
        ("", "(2/9)"),
        ("", "(3/9)"),
        ("", "This page has an exercise"),
        (":answer", "goal 1"),
        ("var", "is not a variable"),
        ("↦-intro\r↦-elim v\rsub\rvar\rsub\rvar", "Right."),
        ("", "(4/9)"),
        (":answer holds", "not yet"),
        (":answer fails", "Now show why"),
        (":answer ⊥ ↦ ⊥", "Right."),
        ("", "(5/9)"),
        (":check Δ id", "holds: ∅ ⊢ Δ id ↓ u ↦ u, in the filter model\nThe kernel"),
        ("", "(6/9)"),
        (":answer ⊥", "says nothing"),
        (":hint", "Hint 1 of 2"),
        (":answer ⊥ ↦ ⊥ ↦ w", "special case"),
        ("", "(7/9)"),
        ("", "(8/9)"),
        ("", "(9/9)"),
        ("", "3/3 solved"),
        (":lesson", "✓ done"),
    ];
    for (line, reply) in conversation {
        terminal.enter(line, reply);
    }
}

#[test]
fn resume_brings_everything_back_after_the_terminal_is_closed() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, &[]);
    terminal.enter("mine = K id", "mine is defined");
    terminal.enter(":lesson church 3", "(3/12)");
    drop(terminal);
    let mut terminal = Terminal::start(&sandbox, &["--resume"]);
    terminal.prompted("(3/12)");
    terminal.enter(":check mine", "holds: ∅ ⊢ mine");
    terminal.press("\x1b[A\x1b[A").shows("> :lesson church 3");
}

#[test]
fn a_few_commands_need_no_colon_and_a_released_history_is_there() {
    let sandbox = crate::released::sandbox();
    let mut terminal = Terminal::start(&sandbox, &[]);
    terminal.press("\x1b[A\x1b[A").shows("> :lesson delta 2");
    terminal.enter("", "(2/9)");
    terminal.enter("next", "(3/9)");
    terminal.enter("help", "draw a derivation");
    terminal.enter("exit = 41 + 1\rexit", "42");
    assert!(terminal.press("quit\r").child.succeeds());
}
