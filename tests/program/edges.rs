//! Terminals that close, are dumb or are not where the answers go; and homes that are shared or damaged.

use crate::pty::Terminal;
use crate::sandbox::Sandbox;

/// Elsewhere `stty -g` also prints flags that the kernel sets by itself.
#[cfg(target_os = "linux")]
#[test]
fn a_signal_leaves_the_terminal_as_it_was() {
    /// Notes the program's process id, so that a signal can be sent to it alone.
    const START: &str = "sh -c 'echo $$ > pid; exec \"$0\"' \"$0\"";
    for signal in ["TERM", "HUP", "QUIT"] {
        for (keys, reply) in [("", "λ>"), (":walk twoᶜ\r", "0/9")] {
            let sandbox = Sandbox::new();
            let line = format!(
                "ulimit -c 0; before=$(stty -g); {START}; [ $(stty -g) = $before ] && echo restored; read _"
            );
            let mut terminal = Terminal::shell(&sandbox, &line);
            terminal.prompted("");
            terminal.press(keys).shows(reply);
            let kill = format!("kill -{signal} {}", sandbox.read("pid"));
            assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
            terminal.until("the first screen, restored", |screen| {
                screen.contents().contains("restored")
                    && !screen.alternate_screen()
                    && !screen.hide_cursor()
                    && !screen.bracketed_paste()
            });
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn closing_the_terminal_ends_a_walk_even_if_no_signal_comes() {
    for line in ["exec \"$0\"", "trap '' HUP; \"$0\"; true"] {
        let sandbox = Sandbox::new();
        let mut terminal = Terminal::shell(&sandbox, line);
        terminal.prompted("");
        terminal.press("closing = twoᶜ\r").prompted("is defined");
        terminal.press(":walk closing\r").shows(crate::pty::HANG_UP);
        let Terminal { mut child, master, keys, .. } = terminal;
        drop((keys, master));
        crate::pty::eventually("the program to end", || child.has_ended());
    }
}

#[test]
fn a_dumb_terminal_gets_plain_lines() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::shell(&sandbox, "TERM=dumb \"$0\"");
    terminal.shows("λ>");
    terminal.press(":walk (λx.\rx)\r").shows("↦-intro: the term is a λ");
    terminal.press(":lesson delta\r").shows("(1/9)");
    assert!(terminal.press("\x04").child.succeeds() && !terminal.sent.lock().unwrap().contains(&0x1b));
    let mut terminal = Terminal::shell(&sandbox, "TERM=dumb \"$0\" --json > log");
    assert!(terminal.press("1 + 1\r\x04").child.succeeds());
    assert_eq!(serde_json::from_str::<serde_json::Value>(&sandbox.read("log")).unwrap()["term"], "2");
}

#[test]
fn the_prompt_stays_on_the_terminal_when_the_answers_go_to_a_file() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::shell(&sandbox, "\"$0\" > log");
    terminal.prompted("");
    terminal.enter("40 + 2", "λ> 40 + 2");
    assert!(terminal.press("\x04").child.succeeds());
    assert!(sandbox.read("log").ends_with("\n42\n") && !sandbox.read("log").contains("λ>"));
}

#[test]
fn two_prompts_at_once_keep_each_others_definitions() {
    let sandbox = Sandbox::new();
    let (mut first, mut second) = (Terminal::start(&sandbox, &[]), Terminal::start(&sandbox, &[]));
    first.enter("a = 1", "a is defined");
    second.enter("b = 2", "b is defined");
    first.enter("c = 3", "c is defined");
    assert_eq!(sandbox.run(&["--resume"], "a + b + c").out, "6\n");
}

#[test]
fn a_bad_history_or_lock_stops_nothing_from_being_saved() {
    let sandbox = Sandbox::new();
    sandbox.write("home/history", b"#V2\nbad \xff byte\nold = \\\\x.\\n  x\n");
    // It cannot be locked, as on a file system that has no locks.
    std::fs::create_dir(sandbox.path("home/lock")).unwrap();
    let mut terminal = Terminal::start(&sandbox, &[]);
    terminal.enter("\x1b[A", "old is defined");
    assert!(!terminal.enter("new = 2", "new is defined").contains("warning"));
    assert_eq!(sandbox.run(&["--resume"], "old new").out, "2\n");
    Terminal::start(&sandbox, &[]).press("\x1b[A").shows("> new = 2");
}

#[test]
fn a_lock_that_is_held_costs_one_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("home/lock", "");
    let lock = std::fs::File::open(sandbox.path("home/lock")).unwrap();
    lock.lock().unwrap();
    let run = sandbox.run(&["-i"], "a = 1\n:env\nb = 2\n:env");
    assert_eq!(run.err.matches("holds the lock").count(), 1, "{}", run.err);
    assert_eq!(sandbox.run(&["--resume"], "a + b").out, "3\n");
}

#[test]
fn tab_completes_odd_file_names_to_names_that_load() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::start(&sandbox, &[]);
    let names = [
        ("notes (1).lam", "not"),
        ("bob's.lam", "bob"),
        ("Q&A.lam", "Q"),
        ("my own/a b.lam", "my o\ta "),
        ("e\u{301}te\u{301}.lam", "é"),
        ("x -- y.lam", "x"),
    ];
    for (number, (name, typed)) in names.into_iter().enumerate() {
        sandbox.write(name, format!("{number} + 700"));
        terminal.enter(&format!(":load {typed}\t"), &format!("70{number}\nLoaded"));
    }
}

#[test]
fn saving_respects_write_protection_and_hard_links() {
    let sandbox = Sandbox::new();
    sandbox.run(&[], "a = 1\n:save kept.lam\n:save linked.lam");
    let before = sandbox.read("kept.lam");
    std::fs::set_permissions(sandbox.path("kept.lam"), std::os::unix::fs::PermissionsExt::from_mode(0o444))
        .unwrap();
    std::fs::hard_link(sandbox.path("linked.lam"), sandbox.path("twin.lam")).unwrap();
    let run = sandbox.run(&[], ":load kept.lam\nb = 2\n:save kept.lam\n:save! kept.lam\n:save! linked.lam");
    assert!(
        run.err.matches("write-protected").count() == 2 && sandbox.read("kept.lam") == before,
        "{}",
        run.err
    );
    assert!(sandbox.read("twin.lam").ends_with("a = 1\nb = 2\n"));
    sandbox.run(&[], "c = 3\n:save! twin.lam");
    assert!(sandbox.read("linked.lam").ends_with(".\nc = 3\n"));
}

#[cfg(target_os = "linux")]
#[test]
fn little_address_space_is_enough_for_a_flat_table_and_refuses_a_deep_one() {
    let sandbox = Sandbox::new();
    let rows: Vec<_> = (0..3000).map(|n| format!("({n}, {n})")).collect();
    sandbox
        .write("x", format!(":assert λx. x ⇒ {{{}}}\n{}x\n1 + 1", rows.join(", "), "λx. ".repeat(100_000)));
    let mut command = std::process::Command::new("sh");
    command.args(["-c", "ulimit -v 262144 && exec \"$0\" x", crate::sandbox::PROGRAM]);
    let output = command.current_dir(sandbox.path(".")).env("LAMDEN_HOME", "home").output().unwrap();
    let (out, err) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(out.starts_with("holds") && out.ends_with("2\n") && err.contains("nests too deep"), "{out}{err}");
}

#[cfg(target_os = "linux")]
#[test]
fn files_are_written_where_there_are_no_hard_links_no_careful_rename_and_no_locks() {
    use nix::libc::{EOPNOTSUPP, SYS_flock, SYS_linkat, SYS_renameat2};
    use seccompiler::{
        BpfProgram, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
        SeccompRule,
    };

    let has_flags = SeccompCondition::new(4, SeccompCmpArgLen::Dword, SeccompCmpOp::Ne, 0).unwrap();
    let careful = SeccompRule::new(vec![has_flags]).unwrap();
    let lacking = [(SYS_linkat, vec![]), (SYS_flock, vec![]), (SYS_renameat2, vec![careful])];
    let (refuse, machine) =
        (SeccompAction::Errno(EOPNOTSUPP as u32), std::env::consts::ARCH.try_into().unwrap());
    let filter = SeccompFilter::new(lacking.into(), SeccompAction::Allow, refuse, machine).unwrap();
    // The filter binds one thread, and the programs that it starts.
    let on_a_poor_file_system = move || {
        seccompiler::apply_filter(&BpfProgram::try_from(filter).unwrap()).unwrap();
        let sandbox = Sandbox::new();
        sandbox.write("old.svg", "mine");
        assert!(std::fs::hard_link(sandbox.path("old.svg"), sandbox.path("twin.svg")).is_err());
        let run = sandbox.run(&["-i"], "a = 7\n:derive twoᶜ\n:export new.svg\n:export old.svg");
        assert!(sandbox.read("new.svg").starts_with("<svg") && sandbox.read("old.svg") == "mine");
        assert!(run.err.matches("error").count() == 1 && !run.err.contains("warning"), "{}", run.err);
        assert_eq!(sandbox.run(&["--resume"], "a").out, "7\n");
    };
    std::thread::spawn(on_a_poor_file_system).join().unwrap();
}
