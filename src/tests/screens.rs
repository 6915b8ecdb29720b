//! Every answer fits the terminal's height, and defines or offers each name that it uses.

use fastrand::Rng;
use unicode_width::UnicodeWidthStr;

use super::{answer, generate, screen, shows};
use crate::answer::{Formula, Naming};
use crate::classroom::Classroom;
use crate::classroom::memory::Memory;
use crate::reader::words::words;
use crate::render::viewer::{Key, Mode, Viewer};
use crate::render::{Page, Place, Screen, Style, paint, spelled};
use crate::settings::Settings;

const CLASS: &str = include_str!("../../tests/cases/class.lam");
const SIZES: [(usize, usize); 3] = [(80, 24), (60, 20), (120, 40)];

fn terminal(size: (usize, usize)) -> Classroom<Memory> {
    let mut classroom = Classroom::new(Memory { size: Some(size), ..Memory::default() });
    classroom.run_script(Some("class.lam"), &CLASS[..CLASS.find(":derive").unwrap()]);
    classroom
}

fn typed(classroom: &mut Classroom<Memory>, statement: &str) -> String {
    classroom.host.shown.clear();
    classroom.run_typed(statement);
    classroom.host.shown.clone()
}

/// The generator's terms have no such names of their own.
fn is_made_up(word: &str) -> bool {
    word.starts_with("t_")
        || word.starts_with(['t', 'γ', 'ρ', 'μ', 'N', 'e', 'Γ', 'A', '𝒟'])
            && word.chars().nth(1).is_some_and(|c| ('₀'..='₉').contains(&c))
}

#[track_caller]
fn assert_reads(shown: &str, (width, height): (usize, usize)) {
    assert!(shown.lines().count() < height && shown.lines().all(|line| line.width() <= width), "{shown}");
    let flat = shown.split_whitespace().collect::<Vec<_>>().join(" ");
    for (_, name) in words(&flat).filter(|(_, word)| is_made_up(word)) {
        let is_offered =
            flat.contains(if name.starts_with('𝒟') { "`:zoom " } else { "For other names, try `:value " });
        let is_defined = flat.contains(&format!("{name} =")) || flat.contains(&format!("┌ {name} "));
        assert!(is_defined || is_offered || flat.contains(&format!("This is {name}.")), "{name} in\n{shown}");
        let uses = words(&flat).filter(|(_, word)| *word == name).count();
        assert!(
            !is_defined || uses > 1 || flat.contains(&format!("┌ {name} ")),
            "{name} is not used in\n{shown}"
        );
    }
}

#[test]
fn a_classs_terms_each_take_one_screen() {
    for size in SIZES {
        let mut classroom = terminal(size);
        for statement in CLASS.lines().filter(|line| line.starts_with(":derive")) {
            let shown = typed(&mut classroom, statement);
            assert_reads(&shown, size);
            assert!(shown.contains("holds:") && shown.contains("──") && !shown.contains(":more"), "{shown}");
        }
    }
}

#[test]
fn no_screen_overflows_or_leaves_a_name_unexplained() {
    let mut random = Rng::with_seed(14);
    let commands = [":derive", ":derive", ":derive", ":steps", ":tables", ":table", ":check", ":prove"];
    for round in 0..240 {
        let (size, parts) = ((random.usize(40..130), random.usize(12..40)), random.usize(4..40));
        let term = if random.bool() {
            generate::pure_term(&mut random, parts, &[])
        } else {
            generate::cbv_term(&mut random, parts, &[])
        };
        let mut classroom = terminal(size);
        classroom.run_script(Some("settings"), &format!(":set fuel 20000\n:set order {}", round % 5 == 0));
        let command = commands[random.usize(..commands.len())];
        let shown = typed(
            &mut classroom,
            &format!("{command} {}", spelled(&Formula::Term(term), &Settings::default())),
        );
        assert_reads(&shown, size);
        for next in ["", "", ":zoom 1", "↦-intro", "lam", "↦-intro", "↦-intro", ":auto"] {
            assert_reads(&typed(&mut classroom, next), size);
        }
    }
}

#[test]
fn a_tree_that_fits_is_drawn_as_in_a_pipe_and_a_pipe_gets_all_of_a_taller_one() {
    let mut classroom = terminal((80, 24));
    assert_eq!(typed(&mut classroom, ":derive twoᶜ"), screen(":derive twoᶜ"));
    let whole = screen(":derive plusᶜ twoᶜ twoᶜ");
    assert!(whole.lines().count() > 50 && !whole.contains("Not drawn"));
    let cited = screen(":set height 24\n:derive plusᶜ twoᶜ twoᶜ");
    assert!(
        cited.lines().count() < 24
            && cited.contains("∅ ⊢ plusᶜ ↓")
            && cited.matches("∅ ⊢ twoᶜ ↓").count() >= 2,
        "{cited}"
    );
}

#[test]
fn the_screens_of_a_tall_answer_add_up_to_it() {
    let mut classroom = terminal((80, 24));
    let mut shown = typed(&mut classroom, ":steps fact 3");
    assert!(shown.contains("`:more`") && shown.contains("A value, after"), "{shown}");
    while classroom.host.shown.contains("`:more`") {
        shown += &typed(&mut classroom, "");
    }
    assert!(screen(":steps fact 3").lines().all(|line| shown.contains(line)), "{shown}");
    assert!(typed(&mut classroom, ":more").contains("no more"));
}

#[test]
fn a_tall_open_proof_keeps_its_goal_in_view() {
    let mut classroom = terminal((80, 24));
    typed(&mut classroom, ":prove λa b c d e f g h i j k l. a");
    for _ in 0..12 {
        let shown = typed(&mut classroom, "↦-intro");
        assert_reads(&shown, (80, 24));
        assert!(shown.matches("goal 1").count() == 2, "{shown}");
    }
}

#[test]
fn by_value_a_lookup_shows_its_row_and_its_order() {
    shows(":derive λf. f f ⇒ {({(∅, 1)}, 1)}", &["(∅, 1) ∈ {(∅, 1)}", "∅ ⊑ {(∅, 1)}"]);
    assert!(!screen(":derive (λx. x) 1").contains(['⊑', '∈']));
    shows(":set order on\n:derive (λx. x) 1", &["(1, 1) ∈ {(1, 1)} 1 ⊑ 1 1 ⊑ 1"]);
}

#[test]
fn tables_say_whose_they_are_and_other_programs_hear_nothing_of_the_factorial() {
    shows(":tables Y", &["A table of λx. f (x x): ┌"]);
    shows(":tables let c = ref 0 in !c", &["The table of λc. !c"]);
    let power = screen(":derive Z (λr n. if n = 0 then 1 else 2 × r (n − 1)) 2");
    assert!(!power.contains("Ft(") && !power.contains("Mt("), "{power}");
    shows(":derive fact 2", &["Ft(1)", "Mt(1)"]);
}

fn text(viewer: &Viewer) -> String {
    viewer.frame().iter().map(|line| paint(line, None) + "\n").collect()
}

#[test]
fn every_frame_of_a_viewer_has_the_claim_the_cursor_and_its_own_legend() {
    use Key::*;
    let mut random = Rng::with_seed(15);
    for (term, claim) in
        [("plusᶜ twoᶜ twoᶜ", "plusᶜ twoᶜ twoᶜ ↓"), ("fact 3", "fact 3 ⇒ 6"), ("predᶜ twoᶜ", "predᶜ twoᶜ ↓")]
    {
        let answer = answer(&format!(":derive {term}"));
        for (mode, size) in
            [Mode::Walk, Mode::Explore].into_iter().flat_map(|mode| SIZES.map(|size| (mode, size)))
        {
            let mut viewer = Viewer::new(
                mode,
                answer.draft().unwrap(),
                &answer.labels,
                Naming::default(),
                Screen::new(&Settings::default(), Some(size)),
            );
            for _ in 0..40 {
                let shown = text(&viewer);
                assert_reads(&shown, (size.0, size.1 + 1));
                assert!(shown.contains(claim), "{shown}");
                assert!(
                    viewer.frame().iter().flat_map(|line| &line.0).any(|(_, style)| *style == Style::Current),
                    "{shown}"
                );
                viewer.press(
                    [Up, Up, Up, Right, Right, Forward, Forward, Forward, Down, Left, Skip]
                        [random.usize(..11)],
                );
            }
        }
    }
}

#[test]
fn a_viewer_keeps_the_drawings_names_and_never_gives_one_twice() {
    let (answer, screen) = (answer(":derive 60ᶜ"), Screen::new(&Settings::default(), Some((80, 24))));
    let (page, mut drawn) = (Page::of(&answer, Place::NOWHERE, screen), Naming::default());
    drawn.add(page.branches, page.abbreviations);
    let mut viewer =
        Viewer::new(Mode::Explore, answer.draft().unwrap(), &answer.labels, drawn.clone(), screen);
    let mut meanings = std::collections::HashMap::new();
    for key in [Key::Up, Key::Right].repeat(30).into_iter().chain([Key::Home, Key::End, Key::Down, Key::Down])
    {
        for line in text(&viewer).lines() {
            if let Some((name, meaning)) = line.trim().trim_start_matches("where ").split_once(" = ") {
                let first: String = meaning.chars().take(6).collect();
                assert_eq!(*meanings.entry(name.trim().to_owned()).or_insert(first.clone()), first, "{line}");
            }
        }
        viewer.press(key);
    }
    let names = &viewer.naming().abbreviations;
    assert!(meanings.len() > drawn.abbreviations.len() && names.starts_with(&drawn.abbreviations));
}

#[test]
fn a_walk_visits_every_step_and_can_skip_a_subtree() {
    let answer = answer(":derive plusᶜ twoᶜ twoᶜ");
    let mut viewer = Viewer::new(
        Mode::Walk,
        answer.draft().unwrap(),
        &answer.labels,
        Naming::default(),
        Screen::new(&Settings::default(), None),
    );
    for step in 0..=35 {
        assert!(text(&viewer).contains(&format!("\n{step}/35 ")), "{}", text(&viewer));
        viewer.press(Key::Forward);
    }
    for key in [Key::Home, Key::Forward, Key::Forward, Key::Forward, Key::Skip] {
        viewer.press(key);
    }
    assert!(text(&viewer).contains("\n18/35 "), "{}", text(&viewer));
}

#[test]
fn the_explorer_tells_of_the_chosen_step_and_folds_it() {
    let answer = answer(":derive (λx. x + 1) 2");
    let mut viewer = Viewer::new(
        Mode::Explore,
        answer.draft().unwrap(),
        &answer.labels,
        Naming::default(),
        Screen::new(&Settings::default(), None),
    );
    assert!(text(&viewer).contains("app, since (2, 3) ∈ {(2, 3)}, 2 ⊑ 2 and 3 ⊑ 3."));
    viewer.press(Key::Up);
    viewer.press(Key::Up);
    assert!(text(&viewer).contains("in (λx. x + 1) 2\n        ‾‾‾‾‾\n"), "{}", text(&viewer));
    let bars = |viewer: &Viewer| text(viewer).matches("─ var").count();
    viewer.press(Key::Forward);
    assert_eq!(bars(&viewer), 0);
    viewer.press(Key::Forward);
    assert_eq!(bars(&viewer), 1);
}

#[test]
fn an_export_draws_only_the_top_of_a_huge_terms_derivation() {
    let mut classroom = crate::classroom::Classroom::new(crate::classroom::memory::Memory::default());
    classroom.run_script(None, &format!(":derive {}1\n:export x.tex", "1 + ".repeat(3000)));
    let written = String::from_utf8_lossy(&classroom.host.files[std::path::Path::new("x.tex")]).into_owned();
    assert_eq!(written.matches("\\begin{sheet}").count(), 4);
}
