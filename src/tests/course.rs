//! The built-in course, its advice, and practice.

use super::{screen, shows};
use crate::classroom::Classroom;
use crate::classroom::memory::Memory;
use crate::lesson::library::{self, LESSONS};
use crate::lesson::marking::Sheet;
use crate::lesson::practice::{Practice, TOP_LEVEL};
use crate::session::Session;

fn typed(host: Memory, lines: &[&str]) -> Classroom<Memory> {
    let mut classroom = Classroom::new(Memory { shown: String::new(), ..host });
    lines.iter().for_each(|line| classroom.run_typed(line));
    classroom
}

fn with_lesson(fields: &str, lines: &[&str]) -> String {
    let mut host = Memory::default();
    host.files.insert("x.md".into(), format!("# T\n\n```exercise\nid: a\n{fields}\n```\n").into());
    typed(host, &[&[":lesson x.md"], lines].concat())
        .host
        .shown
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn a_released_script_still_finds_each_exercise_on_its_page() {
    for row in include_str!("../../tests/released/54042e0/answers.tsv").lines() {
        let [name, page, id, solution] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let lesson = crate::lesson::markdown::read(library::named(name).unwrap().markdown).unwrap();
        let exercise = lesson.pages[page.parse::<usize>().unwrap() - 1].exercises().next().unwrap();
        let mut classroom = typed(Memory::default(), &[&format!(":lesson {name} {page}")]);
        exercise.typed(solution).iter().for_each(|line| classroom.run_typed(line));
        classroom.run_typed("");
        classroom.finish();
        let next = format!("({}/", page.parse::<usize>().unwrap() + 1);
        assert!(exercise.id == id && classroom.errors == 0 && classroom.host.shown.contains(&next), "{row}");
    }
}

#[test]
fn the_course_opens_with_its_subject_and_each_lesson_ends_in_a_recap() {
    shows(":lesson 1", &["Denotational semantics"]);
    shows(":lesson 2", &["The six rules"]);
    for lesson in LESSONS {
        assert!(lesson.markdown.rsplit("\n## ").next().unwrap().starts_with("Recap"), "{}", lesson.name);
    }
}

#[test]
fn help_explains_every_symbol_that_the_course_prints() {
    let pages: String =
        library::names().map(|name| screen(&format!(":lesson {name}\n{}", ":next\n".repeat(11)))).collect();
    let is_drawing = |c: &char| ('─'..='╿').contains(c) || c.is_numeric() || "•“”′—✓".contains(*c);
    let symbols: std::collections::BTreeSet<char> =
        pages.chars().filter(|c| !c.is_ascii() && !is_drawing(c)).collect();
    let words = [
        "join",
        "factor",
        "⨆dom",
        "call by name",
        "most general",
        "the engine",
        "⊑-dist",
        "γ₂",
        "Y",
        "rows",
        "argument",
        "graft",
        "backtrack",
        "stage",
        "Landin's knot",
        "?v",
        "↦-elim",
    ];
    let asked = symbols.iter().map(char::to_string).chain(words.map(String::from));
    let unexplained: Vec<_> =
        asked.filter(|word| screen(&format!(":help {word}")).contains("error")).collect();
    assert!(symbols.len() > 30 && unexplained.is_empty(), "{unexplained:?}");
}

#[test]
fn following_the_advice_solves_the_exercise() {
    for first in ["w", "u ↦ v ↦ w", "v ↦ w ⊔ v"] {
        let mut answer = first.to_owned();
        let is_solved = (0..4).any(|_| {
            let shown = screen(&format!(":set width 500\n:lesson delta 6\n:answer {answer}"));
            answer = shown
                .split("which makes it ")
                .nth(1)
                .and_then(|rest| rest.split('.').next())
                .unwrap_or("⊥")
                .into();
            shown.contains("Right")
        });
        assert!(is_solved, "{first}");
    }
}

#[test]
fn advice_names_an_input_or_the_brackets() {
    shows(":lesson matryoshka 9\n:answer λn. n + n", &["On 1, yours gives 2, and it should give 1"]);
    shows(":lesson optimizer 3\n:answer λy. 3 + y", &["yours gives 3, and it should give 6"]);
    shows(
        ":lesson church 6\n:answer p ↦ q ⊔ q ↦ r ⊔ r ↦ s ↦ p ↦ s",
        &["Did you mean `(p ↦ q ⊔ q ↦ r ⊔ r ↦ s) ↦ p ↦ s`"],
    );
    shows(":lesson views 5\n:answer 0 → 1 ∧ ⊤ → ⊤", &["Did you mean `(0 → 1) ∧ (⊤ → ⊤)`"]);
    shows(":lesson equality 10\n:answer λf. f Δ Δ", &["Did you mean `λf. f (Δ Δ)`"]);
}

#[test]
fn a_check_that_fails_is_reported_before_one_that_is_unknown() {
    let checks = "kind: value\ncheck: :assert λx y. x y ↓ answer\ncheck: :assert answer ⊑ ⊥\notherwise: second\nsolution: x";
    assert!(with_lesson(checks, &[":answer u ↦ u"]).contains("not yet: second"));
}

#[test]
fn short_cuts_earn_nothing() {
    for (page, lines) in [
        ("tables 7", ":answer holds\n:answer fails"),
        ("delta 4", ":answer fails: v"),
        ("matryoshka 7", ":answer Mt(2+2)"),
        ("matryoshka 7", ":value m = Mt(5−1)\n:answer m"),
        ("matryoshka 7", ":value G(n) = Mt(n+1)\n:answer G(3)"),
        ("optimizer 3", ":answer λy. (λx. x + x + y) 3"),
        ("optimizer 6", "loop = Ω\n:answer loop"),
    ] {
        let shown = screen(&format!(":lesson {page}\n{lines}"));
        assert!(!shown.contains("Right") && !shown.contains("error"), "{shown}");
    }
    shows(":lesson optimizer 3\n:answer λz. z + 6", &["Right."]);
    shows(":lesson tables 7\n:answer fails\n:answer Ω Ω", &["Now show why", "Right."]);
    shows(":lesson matryoshka 7\n:answer Mt(1+2) ∪ {(Mt(3), Ft(3))}", &["Right."]);
}

#[test]
fn only_the_general_answer_is_praised_as_that() {
    let said = |answer| screen(&format!(":lesson church 7\n:answer {answer}"));
    assert!(said("(p ↦ y ↦ z) ↦ (q ↦ x ↦ y) ↦ (q ⊔ p) ↦ x ↦ z").contains("most general"));
    for answer in ["(⊥ ↦ ⊥ ↦ w) ↦ ⊥ ↦ ⊥ ↦ ⊥ ↦ w", "(⊥ ↦ ⊥ ↦ w) ↦ a ↦ b ↦ (c ⊔ d) ↦ w"]
    {
        assert!(said(answer).contains("Right") && !said(answer).contains("most general"));
    }
}

#[test]
fn a_type_exercise_checks_a_term_against_its_answer() {
    for (term, right, wrong) in
        [("λx. x + 1", "(1 → 2) ∧ (2 → 3)", "1 → 3"), ("Λa. λx:a. x", "∀b. b → b", "int → int")]
    {
        let fields = format!("kind: type\ncheck: :assert {term} : answer\nsolution: {right}");
        assert!(with_lesson(&fields, &[&format!(":answer {right}")]).contains("Right."));
        assert!(with_lesson(&fields, &[&format!(":answer {wrong}")]).contains("not yet"));
    }
    shows(":lesson views 5\n:answer int → int", &["not yet"]);
}

#[test]
fn progress_knows_where_a_student_stopped_and_what_was_shown() {
    let lines = [
        ":lesson church 4",
        ":solution",
        ":answer u ↦ u",
        ":lesson church 6",
        ":answer (a ↦ b ⊔ b ↦ c ⊔ c ↦ d) ↦ a ↦ d",
    ];
    let mut later = typed(typed(Memory::default(), &lines).host, &[":lesson", ":lesson church"]);
    assert!(
        later.host.shown.contains("1/5 solved, 1 shown") && later.host.shown.contains("`:lesson church 6`")
    );
    let welcome = later.progress().welcome().unwrap();
    later.show(crate::answer::Answer::says(welcome), crate::render::Place::NOWHERE);
    assert!(later.host.shown.ends_with("`:lesson church 6` goes on.\n"));
}

#[test]
fn a_goal_can_be_chosen() {
    shows(":prove id ↓ u ↦ u ⊔ v ↦ v\n⊔-intro\n:goal 2\n↦-intro", &["▶ goal 2 x := v ⊢ x ↓ v"]);
    shows(
        ":prove id ↓ u ↦ u ⊔ v ↦ v\n⊔-intro\n:goal 2\n↦-intro\n:undo\n↦-intro\nvar\n↦-intro\nvar",
        &["holds"],
    );
}

#[test]
fn a_thousand_practice_exercises_accept_their_own_solutions_and_not_just_anything() {
    let mut solutions = std::collections::BTreeSet::new();
    for seed in 0..1008 {
        let (topic, level) =
            (LESSONS[seed % LESSONS.len()].name, 1 + (seed / LESSONS.len()) as u32 % TOP_LEVEL);
        let key = format!(":practice {topic} {seed} 1 {level} 0");
        let lesson = Practice::from_key(&key).unwrap().lesson().unwrap_or_else(|_| panic!("{key}"));
        let sheet = Sheet::new(lesson, Session::default());
        let solution = sheet.lesson.exercises().next().unwrap().solution.clone().unwrap();
        let mark = |answer: &str| {
            sheet
                .take(&sheet.read(&format!(":answer practice: {answer}")).steps[0], &mut sheet.student())
                .unwrap()
        };
        assert!(mark(&solution).standing.is_right(), "{key}: {solution}\n{}", mark(&solution).feedback);
        assert!(!mark("{}").standing.is_right() && !mark("z ↦ y").standing.is_right(), "{key}");
        solutions.insert(solution);
    }
    assert!(solutions.len() > 500, "{}", solutions.len());
}

#[test]
fn practice_repeats_for_a_seed_and_gets_harder_with_success() {
    assert_eq!(screen(":practice 7\n:next"), screen(":practice 7\n:next"));
    assert_ne!(screen(":practice finding 7").lines().nth(4), screen(":practice finding 8").lines().nth(4));
    let shown = screen(":set width 500\n:practice finding 7\n:solution");
    let answer = shown.lines().find_map(|line| line.strip_prefix("  • ")).unwrap();
    shows(
        &format!(":practice finding 7\n{answer}\n:next\n:lesson stop"),
        &["Practice 2: finding, level 2", "solved 1 of 2"],
    );
    shows(&format!(":practice finding 7\n:solution\n{answer}\n:next"), &["Practice 2: finding, level 1"]);
}

#[test]
fn a_proof_can_be_typed_in_ascii() {
    shows(":prove K id Ω ↓ u ↦ u\n|->-elim bot", &["goal 2 ∅ ⊢ Ω ↓ ⊥"]);
    shows(":prove Ω ↓ ⊥\n|->-elim bot |-> bot \\/ bot", &["goal 2 ∅ ⊢ Δ ↓ ⊥ ↦ ⊥ ⊔ ⊥"]);
    shows(":prove x := fun ⊔ u ⊢ x ↓ fun\nsub fun \\/ u\nvar", &["holds"]);
    shows(":lesson agda 7\n:answer \\/-intro row (|->-intro var)", &["Right."]);
    shows("bot-intro", &["No proof is open"]);
}

#[test]
fn advice_that_would_lead_nowhere_is_not_given() {
    for (page, answer) in [
        ("church 6", "(a ↦ b ⊔ b ↦ c) ↦ a ↦ c"),
        ("equality 3", "a ⊔ b ⊔ c"),
        ("finding 3", "(u ↦ v ↦ w) ↦ u ↦ v ↦ w"),
    ] {
        let shown = screen(&format!(":lesson {page}\n:answer {answer}"));
        assert!(shown.split_once("not yet").is_some_and(|(_, advice)| !advice.contains("add ")), "{shown}");
    }
    shows(":lesson matryoshka 9\n:answer Y (λr n. n)", &["yours gives no result", "Z"]);
}

#[test]
fn practice_does_not_repeat_itself_even_across_a_restart() {
    use crate::lesson::practice::{Practice, topics};
    for topic in topics() {
        let (mut practice, mut seen) = (Practice::new(Some(topic), 3).ok().unwrap(), Vec::new());
        // Each is skipped, so all are of the first level, which has the fewest.
        for _ in 0..8 {
            let question = practice.lesson().ok().unwrap().exercises().next().unwrap().digest;
            assert!(!seen.contains(&question), "{topic} repeats itself after {}", seen.len());
            seen.push(question);
            practice = Practice::from_key(&practice.next(&Default::default()).key()).unwrap();
        }
    }
}

#[test]
fn a_lesson_can_open_a_part_of_its_own_drawing() {
    let mut classroom = crate::classroom::Classroom::new(crate::classroom::memory::Memory::default());
    let lesson = "# T\n\nSome words.\n\n```lam\n:derive fact 3\n```\n\n## U\n\n```lam\n:zoom 3\n```\n";
    classroom.host.files.insert("n.md".into(), lesson.into());
    classroom.run_script(None, ":lesson n.md\n:next");
    let shown = &classroom.host.shown;
    let (whole, part) = shown.split_once("λ> :zoom 3").unwrap();
    assert!(
        whole.contains("┄ 𝒟₃ ┄") && part.contains("∅ ⊢ H ⇒ Ht(3)\n") && part.contains("This is 𝒟₃"),
        "{shown}"
    );
}

#[test]
fn an_answer_in_another_form_is_told_which_is_wanted() {
    for (typed, help) in [
        (":lesson tables 4\n:answer K ↓ u ↦ v ↦ u", "give only the value"),
        (":lesson tables 8\n:answer u ↦ a, u ↦ b", "`⊔` joins rows"),
        (":lesson matryoshka 9\n:answer sum = λn. n", "give only the term"),
        (":lesson views 5\n:answer (0 -> 1) /\\ (T -> T)", "type `top`"),
    ] {
        super::shows(typed, &[help]);
    }
}

#[test]
fn a_first_step_opens_the_pages_proof() {
    let mut classroom = crate::classroom::Classroom::new(crate::classroom::memory::Memory::default());
    for typed in [":lesson delta 3", "id", "↦-intro", "↦-elim v", "sub", "var", "sub", "var"] {
        classroom.run_typed(typed);
    }
    let shown = &classroom.host.shown;
    assert!(shown.contains("Right.") && shown.contains("id  -- I"), "{shown}");
}
