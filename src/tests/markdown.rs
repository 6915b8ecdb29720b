//! A lecturer's own Markdown is shown as Markdown shows it, or gets a warning with its line.

use crate::classroom::Classroom;
use crate::classroom::memory::Memory;

const EXERCISE: &str =
    "id: a\nkind: value\ncheck: :assert id ↓ answer\nhint: h\nsolution: u ↦ u\nwrong: u ↦ v\n```\n";

/// The first page, and what `--check-lesson` says.
fn read(markdown: &str) -> (String, String) {
    let mut classroom = Classroom::new(Memory::default());
    classroom.host.files.insert("x.md".into(), markdown.into());
    classroom.run_script(None, ":lesson x.md");
    let page = std::mem::take(&mut classroom.host.shown);
    classroom.check_lesson("x.md", markdown);
    (page, classroom.host.shown)
}

#[test]
fn what_markdown_shows_is_shown() {
    for (markdown, wanted) in [
        ("| Term | Has |\n|---|---|\n| `id` | a row |", "Term  Has\nid    a row\n"),
        ("a <!-- secret --> b\n\n<!--\n\nsecret\n-->\nc", "a  b\n\nc\n"),
        ("3. a\n   - b\n   - c\n4. d", "  3. a\n     • b\n     • c\n  4. d\n"),
        (
            "[PLFA](https://plfa.example) <https://b.example>",
            "PLFA (https://plfa.example) https://b.example\n",
        ),
        (
            "$\\lambda x. x \\downarrow \\{\\mathsf{u} \\mapsto u\\}$ costs $5 or $6",
            "λx. x ↓ {u ↦ u} costs $5 or $6\n",
        ),
        ("> a\n>\n> b", "│ a\n│ b\n"),
        ("a[^n]\n\n[^n]: b", "a[n]\n\n[n] b\n"),
        ("<div>\n<b>a</b><br>b\n</div>", "a b\n"),
        ("```lam,fails\n:check Ω ↓ ⊥ ↦ ⊥\n```", "fails: ∅ ⊢ Ω ↓ ⊥ ↦ ⊥"),
        (&format!("a\n\n```Exercise\n{EXERCISE}"), "a\n`:answer VALUE`"),
    ] {
        let (page, report) = read(&format!("---\ntitle: Front\nauthor: me\n---\n# Title\n\n{markdown}\n"));
        assert!(page.starts_with("\nTitle  (1/1)\n") && page.contains(wanted), "{markdown}:\n{page}");
        assert!(report.starts_with("x.md is sound. ") && !page.contains("secret"), "{markdown}:\n{report}");
    }
    assert!(read("---\ntitle: \"Front\"\n---\nwords\n").0.starts_with("\nFront  (1/1)\nwords"));
}

#[test]
fn what_cannot_be_shown_gets_a_warning_with_its_line() {
    for markdown in [
        "$\\frac{a}{b}$",
        "![a tree](tree.png)",
        "<table><tr><td>a</td></tr></table>",
        "a <sub>b</sub>",
        "```lamden\nid\n```",
        &format!("```exercize\n{EXERCISE}"),
    ] {
        let (_, report) = read(&format!("# Title\n\n{markdown}\n"));
        assert!(
            report.starts_with("warning: x.md:3: ") && report.contains("see the warnings"),
            "{markdown}:\n{report}"
        );
    }
    assert!(read("# Title\n\n$\\frac{a}{b}$\n").0.contains("\\frac{a}{b}"));
}

#[test]
fn the_checks_inside_details_are_run() {
    let (page, report) =
        read("# Title\n\n<details>\n<summary>More</summary>\n```lam\n:assert Ω ↓ ⊥ ↦ ⊥\n```\n</details>\n");
    assert!(page.contains("More") && !page.contains("details"), "{page}");
    assert!(report.contains("x.md:6:1: error") && report.contains("x.md:3: `<details>`"), "{report}");
}

#[test]
fn other_dialects_of_our_fences_are_run() {
    for fence in ["{#demo .lam}", "{code-cell} lam\n:tags: [a]", "{lam}\n#| label: a", "lam title=\"a b\""] {
        let (_, report) = read(&format!("# T\n\n```{fence}\n:check Ω ↓ ⊥ ↦ ⊥\n```\n"));
        assert!(report.contains("the verdict is fails") && !report.contains("sound"), "{fence}:\n{report}");
    }
    for fence in ["{.lam .fails}", "{.fails #a .lam}", "{code-cell} lam fails"] {
        let (page, report) = read(&format!("# T\n\n```{fence}\n:check Ω ↓ ⊥ ↦ ⊥\n```\n"));
        assert!(page.contains("fails: ") && report.starts_with("x.md is sound. "), "{fence}:\n{report}");
    }
    for fence in ["{code-block} lam", "{lam, eval=FALSE}", "lamden", "{code-cell}", ""] {
        let (_, report) = read(&format!("# T\n\n```{fence}\n:check Ω ↓ ⊥ ↦ ⊥\n```\n"));
        assert!(report.contains("only partly checked") && !report.contains("sound"), "{fence}:\n{report}");
    }
}

#[test]
fn every_fault_is_reported() {
    let (_, report) = read(&format!(
        "# T\n```lam true\n```\n```exercise\ncolour: red\nshape: round\n{EXERCISE}```lam\n:check Ω ↓ ⊥ ↦ ⊥\n```\n"
    ));
    for line in [2, 5, 6, 15] {
        assert!(report.contains(&format!("x.md:{line}:1: error")), "{line}:\n{report}");
    }
}

#[test]
fn headings_and_formulas_of_other_dialects_are_read() {
    for (markdown, wanted) in [
        ("# T {#sec-t .unnumbered}\n\na", "\nT  (1/1)\n"),
        ("# The table {(0, 1)}\n\na", "\nThe table {(0, 1)}  (1/1)\n"),
        ("### A\n\na\n\n#### C\n\n### B\n\nb", "\nA  (1/2)\n"),
        ("---\ntitle: T\n---\n### A\n\na\n\n### B\n\nb", "\nT  (1/1)\n"),
        (
            "# T\n\n\\( \\lambda x. x \\), \\\\(u \\mapsto u\\\\), `\\(x\\)`, \\[1\\]",
            "λx. x, u ↦ u, \\(x\\), [1]\n",
        ),
        ("# T\n\n\\[\nu \\sqcup v\n\\]", "    u ⊔ v\n"),
    ] {
        let (page, report) = read(markdown);
        assert!(
            page.contains(wanted) && report.starts_with("x.md is sound. "),
            "{markdown}:\n{page}{report}"
        );
    }
}
