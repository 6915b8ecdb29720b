//! A derivation's parts keep their names, and a newcomer's first statements are answered.

use super::keeping::{HANDOUT, SHEET, Tab};
use super::{screen, shows};
use crate::{Markup, Session};

#[test]
fn a_part_keeps_its_number_and_its_names_whatever_is_opened_first() {
    for term in ["plusᶜ twoᶜ twoᶜ", "fact 3"] {
        let conclusion = |opened: &str| {
            let answers = Session::default().run(&format!(":derive {term}\n{opened}:zoom 2"));
            let lines: Vec<_> = answers.last().unwrap().text.lines().collect();
            let last_bar = lines.iter().rposition(|line| line.contains(['─', '═'])).unwrap();
            lines[last_bar + 1].trim().to_owned()
        };
        assert_eq!(conclusion(""), conclusion(":zoom 1\n"), "{term}");
        assert_eq!(conclusion(""), conclusion(":zoom 2\n:zoom\n:zoom 1\n"), "{term}");
    }
    let answers = Session::default().run(":derive 500ᶜ\n:value t₁\n:zoom 1\n:value t₁\n:zoom 1\n:zoom");
    assert!(answers.iter().all(|answer| answer.ok) && answers[1].value == answers[3].value);
    assert_eq!(answers[2].text, answers[4].text);
    assert!(answers[0].text.starts_with(&answers[5].text));
}

#[test]
fn an_opened_part_shows_the_way_back() {
    shows(
        ":derive 500ᶜ\n:zoom 1\n:zoom 4",
        &["This is 𝒟₁. `:zoom` goes back to the whole.", "`:zoom 1` goes back to 𝒟₁"],
    );
}

#[test]
fn a_button_on_an_earlier_tree_opens_a_part_of_that_tree() {
    let mut session = Session::new(Markup::Html);
    let answers = session.run(":derive fact 3\n:derive 500ᶜ\n:zoom 1 of 1\n:zoom 1 of 2\n:zoom 1 of 9");
    assert!(answers[0].text.contains(r#"data-run=":zoom 1 of 1""#) && answers[1].text.contains(" of 2\""));
    assert!(
        answers[2].text.contains('⇒')
            && answers[2].text.contains(":zoom of 1")
            && answers[3].text.contains('↓')
    );
    assert!(answers[4].error.as_ref().unwrap().message.contains("no longer kept"));
    assert!(answers[0].text.contains(">Ht(3)</abbr>"));
}

#[test]
fn after_stop_the_last_trees_buttons_work_and_no_number_is_used_twice() {
    let mut tab = Tab::with_sheet(SHEET);
    tab.say(":derive 500ᶜ\n:derive fact 3");
    let (mut stopped, part) = (tab.stopped(), tab.say(":zoom 2 of 2"));
    assert_eq!(stopped.say(":zoom 2 of 2"), part);
    stopped.hears(":derive 400ᶜ\n:zoom 1 of 1", "no longer kept");
}

#[test]
fn a_large_programs_first_screen_is_not_half_empty() {
    let class: String = include_str!("../../tests/cases/class.lam")
        .lines()
        .filter(|line| !line.starts_with(':'))
        .flat_map(|line| [line, "\n"])
        .collect();
    let mut tab = Tab::with_sheet("");
    tab.say(&class);
    tab.0.host.size = Some((80, 24));
    tab.say(":derive sum (map inc (cons 1 (cons 2 nil)))");
    assert!(tab.0.host.shown.lines().count() > 15, "{}", tab.0.host.shown);
}

#[test]
fn a_bare_claim_is_answered() {
    for claim in [
        "twoᶜ ↓ Dᶜ 2",
        "fact 3 => 6",
        "K ≃ id",
        "⊥ ⊑ u",
        "x := 1 ⊢ x + 1",
        "S K K ->> id",
        "λx:int. x : int → int",
    ] {
        assert_eq!(screen(claim), screen(&format!(":check {claim}")));
    }
    for slip in ["x -> x", "x => x + 1", "f = x -> x", "f := x -> x", "2 <= 3"] {
        shows(slip, &["error:"]);
    }
    Tab::with_sheet(&format!("---\nhelp: off\n---\n{SHEET}"))
        .hears(":lesson sheet.md\npick ↓ ?", "turns that command off");
}

#[test]
fn an_answer_without_its_command_is_taken_or_offered() {
    let mut tab = Tab::with_sheet(SHEET);
    tab.hears(":lesson sheet.md\nu ↦ ⊥ ↦ u", "not yet");
    tab.hears("⊥ ↦ u ↦ u", "Right.");
    tab.hears(":next\n:next\nλn. n", "That was only evaluated.");
    tab.hears("λn. n + n", "Right.");
    assert_eq!(tab.marks(), ["second", "double"]);
    tab.hears(":lesson tables 7\nfails\nΩ", "Right.");
    Tab::with_sheet(HANDOUT).hears(":lesson sheet.md 3\nλn. n\n:submit", "double: not answered");
}
