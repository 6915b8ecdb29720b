//! Files as people save them, and files that go wrong.

use std::io::Read;
use std::process::Stdio;

use crate::sandbox::{Sandbox, flat};

const SCRIPT: &str = "-- café\ncafé = \\x.\n  x - 1\n:check café 3\n";
const LESSON: &str = "# Café\n\nSome words.\n\n```lam\ncafé = \\x. x - 1\n:check café 3\n```\n";

fn variants(text: &str) -> Vec<Vec<u8>> {
    let wide = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let retyped = [
        format!("\u{feff}{text}"),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.trim_end().into(),
        text.lines().map(|line| format!("\t{line}\n")).collect(),
        text.replace(' ', "\u{a0}"),
        text.replace('\\', "𝜆").replace(" - ", " – "),
        text.replace('é', "e\u{301}"),
    ];
    let encoded = [
        wide("\u{feff}", u16::to_le_bytes),
        wide("\u{feff}", u16::to_be_bytes),
        wide("", u16::to_le_bytes),
        text.chars().map(|c| c as u8).collect(),
    ];
    retyped.map(String::into_bytes).into_iter().chain(encoded).collect()
}

#[test]
fn a_script_or_a_lesson_means_the_same_however_it_was_saved() {
    for (text, arguments) in [(SCRIPT, &["x"][..]), (LESSON, &["-e", ":lesson x"])] {
        for (number, bytes) in variants(text).into_iter().enumerate() {
            let sandbox = Sandbox::new();
            sandbox.write("x", bytes);
            let run = sandbox.run(arguments, "");
            assert!(
                run.status == 0 && run.out.contains("holds: ∅ ⊢ café 3 ⇒ 2"),
                "variant {number}: {}{}",
                run.out,
                run.err
            );
        }
    }
}

#[test]
fn standard_input_takes_the_same_encodings() {
    for (number, bytes) in variants(SCRIPT).into_iter().enumerate() {
        let sandbox = Sandbox::new();
        sandbox.write("x", bytes);
        let output =
            sandbox.command().stdin(std::fs::File::open(sandbox.path("x")).unwrap()).output().unwrap();
        assert!(output.stdout.starts_with("holds: ∅ ⊢ café 3 ⇒ 2".as_bytes()), "variant {number}");
    }
}

#[test]
fn a_file_that_cannot_be_run_is_refused_with_the_cause() {
    let files = [
        (b"\x7fELF\0\0\x01\0\x02".to_vec(), "binary"),
        (vec![b' '; (16 << 20) + 1], "16 MiB"),
        (["λ ↦ ".as_bytes(), b"\xe9"].concat(), "mixes UTF-8"),
        (b":load x".to_vec(), "cannot load itself"),
    ];
    for (bytes, cause) in files {
        let sandbox = Sandbox::new();
        sandbox.write("x", bytes);
        let run = sandbox.run(&[], ":load x\n:check id");
        assert!(
            run.status == 1 && flat(&run.err).contains(cause) && run.out.contains("holds"),
            "{cause}: {}",
            run.err
        );
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let sandbox = Sandbox::new();
    sandbox.write("x", ":help\n".repeat(5000));
    let mut child = sandbox.command().arg("x").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    let output = Sandbox::new()
        .command()
        .args(["-e", ":help"])
        .stdout(std::fs::File::create("/dev/full").unwrap())
        .output()
        .unwrap();
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8_lossy(&output.stderr).contains("the disk is full")
    );
}

/// A limit of nothing on the size of files stands in for a full disk.
#[cfg(unix)]
#[test]
fn a_file_that_cannot_be_written_is_left_as_it_was_and_the_session_goes_on() {
    let sandbox = Sandbox::new();
    let formats = ["tex", "typ", "svg", "html", "agda", "json", "txt"];
    let exports = formats.map(|format| format!(":export! Old.{format}\n")).concat();
    sandbox
        .write("x", format!("kept = id\n:derive kept\n{exports}:save! Old.lam\n:lesson church\n:check kept"));
    let old = || formats.into_iter().chain(["lam"]).map(|format| format!("Old.{format}"));
    old().for_each(|name| sandbox.write(&name, "as it was"));
    let mut command = std::process::Command::new("sh");
    command.args(["-c", "ulimit -f 0 && exec \"$0\" x", crate::sandbox::PROGRAM]);
    let output =
        command.current_dir(sandbox.path(".")).env("LAMDEN_HOME", sandbox.path("home")).output().unwrap();
    let (out, err) =
        (String::from_utf8(output.stdout).unwrap(), flat(&String::from_utf8(output.stderr).unwrap()));
    assert!(output.status.code() == Some(1) && out.contains("holds: ∅ ⊢ kept"), "{out}{err}");
    assert_eq!(err.matches("will not be kept").count(), 1, "{err}");
    for name in old() {
        assert!(err.contains(&format!("cannot write {name}")) && sandbox.read(&name) == "as it was", "{err}");
    }
    assert_eq!(std::fs::read_dir(sandbox.path(".")).unwrap().count(), old().count() + ["x", "home"].len());
}
