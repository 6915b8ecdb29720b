//! Each kind of bad input in each command that can meet it, with the default fuel and 2 GiB.

use std::time::Duration;

use crate::program::run_capped;

const EXPORTS: &str = "\n:export x.tex\n:export x.typ\n:export x.svg\n:export x.html\n:export x.agda\n:export x.json\n:export x.txt";
/// Comes after each statement, to show where its answer ends and that the session goes on.
const PROBE: &str = ":assert kept ↓ u ↦ u";
const PROBE_ANSWER: &str = "holds: ∅ ⊢ kept ↓ u ↦ u, in the filter model";

const FAMILIES: &str = "kept = id
:value Up(n) = Up(n + 1)
:value Row(0) = u
:value Row(n+1) = Row(n) ↦ Row(n)
:value Table(0) = ∅
:value Table(n+1) = {(Table(n), Table(n))}";

/// The most that any one statement took.
#[derive(Default)]
struct Worst {
    time: (Duration, String),
    lines: usize,
    peak: u64,
}

pub fn report() {
    let on_terms = [
        "@".into(),
        format!(":derive @{EXPORTS}\n:zoom 1\n:set view types"),
        format!(":table @{EXPORTS}"),
        ":table @ on 0..5\n:tables @\n:type @\n:enumerate @\n:walk @".into(),
        ":steps @\n:optimize 1000 @\n:check @ ≃ id".into(),
        ":prove @\n:hint\n:auto\n:abort".into(),
        "d = @\n:env d\n:save saved.lam\n:check d ↓ u ↦ u".into(),
    ];
    let on_values = [
        format!(":value @{EXPORTS}\n:table id on @"),
        format!(":derive @ ⊑ @{EXPORTS}"),
        format!(":derive id ↓ (@) ↦ (@){EXPORTS}\n:check id ↓ @"),
        format!(":derive id ⇒ {{(@, @)}}{EXPORTS}\n:check id ⇒ @\n:check id : typof(@) → typof(@)"),
    ];
    println!("| input | slowest statement | peak memory, MiB | most lines |\n|---|---|---|---|");
    for (inputs, commands) in [(terms(), &on_terms[..]), (values(), &on_values)] {
        for (name, input) in inputs {
            let mut worst = Worst::default();
            commands.iter().for_each(|script| worst.try_out(script, &input));
            let Worst { time: (time, command), lines, peak } = worst;
            println!("| {name} | {time:.1?}, `{command}` | {peak} | {lines} |");
        }
    }
}

fn terms() -> Vec<(&'static str, String)> {
    let variables = || (0..9000).map(|n| format!(" x{n}")).collect::<String>();
    vec![
        ("200,000 brackets", "(".repeat(200_000) + "id" + &")".repeat(200_000)),
        ("200,000 λs", "λx. ".repeat(200_000) + "x"),
        ("9,000 variables", format!("λ{}.{}", variables(), variables())),
        ("300,000 applications", "id ".repeat(300_000)),
        ("300,000 additions", "1 + ".repeat(300_000) + "1"),
        ("40 ifs and a mistake", "if 1 then ".repeat(40) + "1" + &" else 2".repeat(39) + " else )"),
        ("a term that grows", "Y (λf x. f (x x x)) id".into()),
        ("endless recursion", "Z (λr n. if n = 1000000000 then 0 else 1 + r (n + 1)) 0".into()),
        ("endless thunks", "(fix f:int→int. λn:int. Λa. f n) 0".into()),
        ("endless references", "Z (λr n. r (ref n)) 0".into()),
        ("repeated squaring", "Z (λr n. r (n × n)) 2".into()),
        ("a 20-digit numeral", "12345678901234567890ᶜ".into()),
        ("the largest numeral", "1000000ᶜ".into()),
        ("2¹⁰⁰ parts, by name", "100ᶜ (λx p. p x x) id".into()),
        ("2²⁰⁰ parts, by value", "Z (λr n x. if n then r (n − 1) (λp. p x x) else x) 200 id".into()),
    ]
}

fn values() -> Vec<(&'static str, String)> {
    vec![
        ("a family with no bottom", "Up(0)".into()),
        ("the largest path", "Dᶜ 1000000".into()),
        ("a row 900,000 deep", "Row(900000)".into()),
        ("a table 900,000 deep", "Table(900000)".into()),
        ("300,000 joins", "u ⊔ ".repeat(300_000) + "⊥"),
    ]
}

impl Worst {
    fn try_out(&mut self, commands: &str, input: &str) {
        let probed: String =
            commands.lines().map(|command| format!("{}\n{PROBE}\n", command.replace('@', input))).collect();
        let run = run_capped(&format!("{FAMILIES}\n{probed}"), &[]).expect("this needs Linux and GNU time");
        let answers: Vec<_> = run.lines.split_inclusive(|(line, _)| line == PROBE_ANSWER).collect();
        assert!(
            run.lines.iter().filter(|(line, _)| line == PROBE_ANSWER).count() == commands.lines().count(),
            "{commands}: {:?}",
            answers.last()
        );
        for (command, answer) in commands.lines().zip(answers) {
            let time = answer.iter().map(|(_, time)| *time).sum();
            self.time = (time, command.replace('@', "…")).max(self.time.clone());
            self.lines = self.lines.max(answer.len() - 1);
        }
        self.peak = self.peak.max(run.peak.unwrap_or(0));
    }
}
