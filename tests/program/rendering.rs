//! `--render`, as far as it can be tested with Rust alone. `.ci/lectures.py` uses the real tools.

use crate::sandbox::{Sandbox, flat};

const AWKWARD: &str = include_str!("../homework/awkward.md");
const FORMATS: [&[&str]; 5] = [&["a.html"], &["a.tex"], &["a.tex", "--beamer"], &["a.typ"], &["a.md"]];

fn with_notes(notes: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("notes/n.md", notes);
    sandbox.write("notes/a 50% square.png", b"\x89PNG and so on");
    sandbox
}

/// The exit status, the file and what was said.
fn render(sandbox: &Sandbox, flags: &[&str]) -> (i32, String, String) {
    let run = sandbox.run(&[&["--render", "notes/n.md", "--out"], flags].concat(), "");
    assert_eq!(run.out, "");
    (run.status, std::fs::read_to_string(sandbox.path(flags[0])).unwrap_or_default(), flat(&run.err))
}

#[test]
fn only_the_lecturer_gets_solutions_and_no_one_gets_checks() {
    for flags in FORMATS {
        let sandbox = with_notes(AWKWARD);
        let (status, own, _) = render(&sandbox, flags);
        assert!(status == 0 && own.contains("hush") && own.contains("2.5 marks"), "{flags:?}");
        let (status, handout, _) = render(&sandbox, &[flags, &["--handout"]].concat());
        assert!(status == 0 && !handout.contains("hush") && handout.contains("2.5 marks"), "{flags:?}");
        assert!([own, handout].iter().all(|text| !text.contains(":assert") && !text.contains("secret = 3")));
    }
}

#[test]
fn text_stays_text_and_a_picture_is_kept() {
    let sandbox = with_notes(AWKWARD);
    let (_, page, _) = render(&sandbox, &["a.html"]);
    assert!(
        page.contains("&lt;marquee") && !page.contains("<marquee") && page.matches("</script>").count() == 1
    );
    assert!(page.contains("<title>Notes &amp; &lt;b&gt; 100% {body} &quot;quoted&quot;</title>"));
    assert!(page.contains("<img src=\"data:image/png;base64,iVBORyBhbmQgc28gb24=\" alt=\"A grey square\">"));
    assert!(render(&sandbox, &["a.md"]).1.contains("\\<marquee"));
    for name in ["out/a.tex", "out/a.typ", "out/a.md"] {
        let text = render(&sandbox, &[name]).1;
        let copy = &text[text.find("pictures/").unwrap()..][.."pictures/12345678.png".len()];
        assert_eq!(std::fs::read(sandbox.path("out").join(copy)).unwrap(), b"\x89PNG and so on");
    }
}

#[test]
fn what_is_no_picture_is_left_out_with_a_warning() {
    let sandbox = with_notes("# T\n\n![one](n.md) ![two](gone.png)");
    let (status, page, said) = render(&sandbox, &["a.html"]);
    assert!(status == 0 && !page.contains("<img") && page.contains("two (picture: gone.png)"));
    assert!(said.contains("n.md is left out") && said.contains("there is no such file"), "{said}");
}

#[test]
fn a_broken_promise_is_an_error_and_the_page_has_the_true_verdict() {
    let sandbox = with_notes("# T\n\n```lam\n:check Ω ↓ ⊥ ↦ ⊥\n```\n");
    for flags in FORMATS {
        let (status, text, said) = render(&sandbox, flags);
        assert!(status == 1 && text.contains("fails") && said.contains("n.md:4"), "{said}");
    }
}

#[test]
fn a_wrong_call_writes_nothing_and_the_notes_are_never_overwritten() {
    let sandbox = with_notes(AWKWARD);
    for flags in [&["a.pdf"][..], &["a.html", "--beamer"], &["a.html", "--handout", "notes/n.md"]] {
        let (status, text, _) = render(&sandbox, flags);
        assert_eq!((status, text.as_str()), (2, ""), "{flags:?}");
    }
    let (status, text, _) = render(&sandbox, &["notes/../notes/n.md"]);
    assert_eq!((status, text.as_str()), (2, AWKWARD));
    assert_eq!(sandbox.run(&["--handout"], "").status, 2);
}

/// Each entry of each legend.
fn glosses(text: &str) -> Vec<String> {
    let legends = text
        .split("where  ")
        .skip(1)
        .map(|rest| rest.split("\nNot drawn").next().unwrap().split("\n\n").next().unwrap());
    legends
        .flat_map(|legend| legend.split(['\n']).flat_map(|line| line.split("    ")))
        .map(flat)
        .filter(|own| own.contains(" = "))
        .collect()
}

/// What can be read on a page, without its tooltips.
fn seen(html: &str) -> String {
    let body = &html[html.find("<main>").unwrap()..html.find("</main>").unwrap()];
    let shown = body.split("<span class=\"meaning\">").enumerate();
    let shown: String = shown
        .map(|(place, part)| if place == 0 { part } else { part.split_once("</abbr>").unwrap().1 })
        .collect();
    flat(
        &shown.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text)).collect::<String>(),
    )
}

#[test]
fn an_export_has_the_screens_names_and_a_lecture_only_the_parts_that_it_opens() {
    for term in ["fact 3", "fact 2", "plusᶜ twoᶜ twoᶜ"] {
        let script = format!(":derive {term}\n:zoom 1\n");
        let sandbox = with_notes(&format!("# T\n\n```lam\n{script}```\n"));
        let screen = sandbox.run(&["--height", "24"], &format!("{script}:export a.html")).out;
        let (export, lecture) = (seen(&sandbox.read("a.html")), seen(&render(&sandbox, &["b.html"]).1));
        assert!(glosses(&screen).len() > 1, "{screen}");
        for gloss in glosses(&screen) {
            assert!(
                export.contains(&gloss) && lecture.contains(&gloss),
                "{gloss}\n{screen}\n{export}\n{lecture}"
            );
        }
        assert!(flat(&render(&sandbox, &["b.md"]).1).contains(&flat(screen.split("holds:").next().unwrap())));
        assert!(export.contains("𝒟₁ = ") && export.contains("𝒟₂ = ") && !export.contains("Not drawn"));
        assert!(lecture.contains("𝒟₁ = ") && !lecture.contains("𝒟₂ = "), "{lecture}");
    }
}

#[test]
fn the_manual_links_to_every_lesson() {
    let course = include_str!("../../book/src/course.md");
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/lessons")).unwrap() {
        let name = file.unwrap().path().file_stem().unwrap().to_str().unwrap().to_owned();
        assert!(
            course.contains(&format!("(course/{name}.md)")) && course.contains(&format!("#lesson={name})"))
        );
    }
}
