//! Nothing is wider than the screen, and nothing is cut off.

use unicode_width::UnicodeWidthStr;

use super::{answer, screen, shows};

const TERMS: [&str; 6] = ["twoᶜ", "plusᶜ twoᶜ twoᶜ", "S K K", "Y", "9ᶜ", "predᶜ"];

#[test]
fn the_first_derivation_fits_one_screen() {
    assert!(screen(":derive twoᶜ").lines().count() <= 22);
}

#[test]
fn every_step_is_drawn_at_every_width() {
    for term in TERMS {
        let derivation = answer(&format!(":derive {term}")).content.derivation().cloned().unwrap();
        let applications =
            derivation.nodes(false).iter().filter(|node| node.rule().name() == "↦-elim").count();
        for (width, ascii) in [(40, "off"), (60, "off"), (80, "off"), (120, "off"), (50, "on"), (80, "on")] {
            let shown = screen(&format!(":set width {width}\n:set ascii {ascii}\n:derive {term}"));
            assert!(shown.lines().all(|line| line.width() <= width), "{shown}");
            assert!(
                shown.matches("-elim").count() >= applications && !shown.contains("Not drawn"),
                "{shown}"
            );
            assert_eq!(shown.is_ascii(), ascii == "on", "{shown}");
        }
    }
}

#[test]
fn a_huge_derivation_shows_its_top_and_zooms() {
    assert!(screen(":derive 500ᶜ").lines().count() <= 24);
    shows(":derive 500ᶜ", &["Not drawn: 𝒟₁"]);
    shows(":derive plusᶜ twoᶜ twoᶜ\n:zoom 99", &["takes a number from 1 to"]);
    let zoomed = screen(":derive 500ᶜ\n:zoom 1");
    assert_eq!(zoomed.matches("Not drawn").count(), 2, "{zoomed}");
}

#[test]
fn a_value_that_is_huge_when_written_is_drawn_by_name() {
    let shown = screen(":value c(0) = u\n:value c(n+1) = c(n) ↦ c(n) ⊔ c(n) ↦ ⊥\n:value c(200)");
    assert!(shown.lines().count() < 40, "{shown}");
}

#[test]
fn the_commands_that_only_tell_fit_any_width() {
    for width in [20, 40, 80] {
        let shown = screen(&format!(
            ":set width {width}\n:help\n:help syntax\n:set\n:env\n:model\n:rules\n:rules order\n:table twoᶜ"
        ));
        assert!(shown.lines().all(|line| line.width() <= width) && !shown.contains("error:"), "{shown}");
    }
}

#[test]
fn a_part_of_a_join_that_is_not_a_row_has_no_output_cell() {
    assert_eq!(screen(":value u ↦ v ⊔ w"), "┌───┬───┐\n│ u │ v │\n│ w     │\n└───┴───┘\n");
}

#[test]
fn tables_leave_room_for_their_legend_and_the_prompt() {
    let shown = screen(":tables Z (λr n. if n = 0 then 0 else n + r (n − 1)) 3");
    assert!(shown.lines().count() < 24 && shown.contains("│ ┌"), "{shown}");
}
