//! A handout reads back as its master does, and has none of its private notes.

use crate::classroom::Classroom;
use crate::classroom::memory::Memory;
use crate::lesson::handout::handout;
use crate::lesson::{library, markdown};

/// Everything that a student can see of a lesson's structure and fields.
fn outline(text: &str) -> String {
    let lesson = markdown::read(text).unwrap();
    let mut outline = format!("{} {} {:?}\n", lesson.title, lesson.identity, lesson.withheld);
    outline.extend(lesson.pages.iter().map(|page| format!("{} {}\n", page.title, page.items.len())));
    for exercise in lesson.exercises() {
        outline += &format!("{} {:?}\n", exercise.id, exercise.digest);
        let open = exercise.fields.iter().filter(|field| !field.is_private);
        let own = open.filter(|field| field.key != "handout" && field.key != "unknowns");
        outline.extend(own.map(|field| format!("{}: {}\n", field.key, field.text)));
    }
    outline
}

fn first_page(text: &str) -> String {
    let mut classroom = Classroom::new(Memory::default());
    classroom.host.files.insert("x.md".into(), text.into());
    classroom.run_script(None, ":lesson x.md\n:hint");
    // Only the master offers its solutions.
    classroom
        .host
        .shown
        .lines()
        .filter(|line| !line.contains("`:hint`") && !line.contains("`:solution`"))
        .collect()
}

#[track_caller]
fn faithful_handout(master: &str) -> String {
    let (copy, _) = handout(master).unwrap_or_else(|faults| panic!("{faults:?}\n{master}"));
    assert_eq!(outline(&copy), outline(master), "{master}\n{copy}");
    assert!(!copy.contains("LEAK") && !first_page(master).contains("LEAK"), "{master}\n{copy}");
    copy
}

#[test]
fn each_built_in_lesson_reads_back_the_same() {
    for lesson in library::LESSONS {
        faithful_handout(lesson.markdown);
    }
}

#[test]
fn the_nine_notes_stay_behind() {
    let copy = faithful_handout(include_str!("../../tests/homework/private-notes.md"));
    assert!(
        copy.starts_with("---\ntitle: Week 3\n---\n") && copy.contains("hint: Two parameters.\n"),
        "{copy}"
    );
}

#[test]
fn what_looks_private_and_is_kept_gets_a_warning() {
    for text in [
        "%% LEAK",
        "```c\n<!-- LEAK -->\n```",
        "::: tip\nLEAK\n:::",
        "**Solution:** LEAK",
        "$a % LEAK$",
        "### LEAK {.hidden}",
        "{% if staff %}LEAK{% endif %}",
    ] {
        let (copy, doubts) = handout(&format!("# T\n\n{text}\n")).unwrap();
        assert!(copy.contains("LEAK") && doubts.iter().any(|doubt| doubt.0 >= 3), "{text}");
    }
}

const SHOWN: &[&str] = &[
    "Some *words*@ and __more__, `a | b`,\nover \\*two\\* lines &amp; <b title=\"LEAK\">bold</b>.",
    "- a@\n  - b\n- c\n\n  d\n-\n- [x] e",
    "3. a\n4. b@\n\n   > c\n   >\n   > d",
    "> a@\n> - b\n\n> c",
    "| a | b |\n|---|---|\n| `x \\| y`@ | $u \\mapsto u$ | LEAK |",
    "\\(\\lambda x. x\\) and \\[ u \\sqcup v \\]@ cost $5, see \\[1\\].",
    "$$\nu % LEAK\n\\mapsto v\n$$",
    "[a](https://a.example \"LEAK\") <https://b.example> ![c](c.png \"LEAK\")@",
    "a[^n]@\n\n[^n]: b",
    "In γ `, v it is v. <!-- LEAK --> Call it `x`.",
    "```lam hidden\n-- LEAK\none = 1 -- LEAK\n```",
    "```{#LEAK .lam}\n-- LEAK\n:check id ↓ u ↦ u\n```",
    "````agda\n```\n\nx : ℕ\n````",
    "## Next {#LEAK}\n\nwords",
    "### Small@",
    "---\n\nwords",
    "<div title=\"LEAK\">\nwords@\n</div>",
];
const INLINE_NOTES: &[&str] = &[
    "",
    " <!-- LEAK -->",
    " %% LEAK `x` %%",
    " {# LEAK #}",
    " {/* LEAK */}",
    " {>> LEAK <<}",
    " {% comment %}LEAK{% endcomment %}",
    " <span hidden>LEAK <span>LEAK</span> LEAK</span>",
    " <span style=\"display: none\">LEAK</span>",
    " [LEAK]{.content-hidden}",
];
const BLOCK_NOTES: &[&str] = &[
    "<!--\n```lam\nLEAK\n\n-->",
    "words <!-- LEAK\n\nLEAK -->",
    "%%\nLEAK\n\n# LEAK\n%%",
    "% LEAK",
    "words\n[//]: # (LEAK\nLEAK)",
    "[LEAK]: https://LEAK.example",
    "[^unused]: LEAK",
    ":::: {.content-hidden}\n::: tip\nLEAK\n:::\nLEAK\n::::",
    "::: notes\nLEAK\n:::",
    "<div class=\"solution\">\n\nLEAK\n\n</div>",
    "<script>\nLEAK\n</script>",
    "```{solution}\nLEAK\n```",
];

#[test]
fn planted_notes_stay_behind() {
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
        let mut master = format!(
            "{}---\ntitle: T # LEAK\nid: \"w: 3\"\nhelp: off\nallow: derive\nkey:\n  id: LEAK\n---\n",
            pick(&["", "\n"])
        );
        for number in 0..3 {
            for _ in 0..2 {
                let shown = pick(SHOWN).replace('@', pick(INLINE_NOTES));
                master += &format!("{shown}\n\n{}\n\n", pick(BLOCK_NOTES));
            }
            master += &format!(
                "```exercise\nid: e{number}\nkind: term\nsecret: :assert answer ≃ LEAK\notherwise: LEAK\nhint: a{}\n  b\n{}: LEAK\n  LEAK\nsolution: λLEAK. LEAK\n```\n\n",
                pick(&INLINE_NOTES[..6]),
                pick(&["moral", " moral", "\tWrong"])
            );
        }
        let copy = faithful_handout(&master);
        assert_eq!(first_page(&copy), first_page(&master), "{master}\n{copy}");
        assert_eq!(handout(&copy).unwrap().0, copy);
    }
}
