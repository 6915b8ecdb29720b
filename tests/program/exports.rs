//! `:export`, as far as it can be tested with Rust alone. `.ci/exports.py` uses the real tools.

use crate::sandbox::{Sandbox, flat};

#[test]
fn every_model_exports_in_every_format() {
    let drawings = [
        ":derive twoᶜ",
        ":derive fact 2",
        ":value Mt(3)",
        ":derive Λa. λx:a. x : ?",
        ":derive !(ref 1)",
        ":derive S K K ≃ id",
    ];
    for drawing in drawings {
        let sandbox = Sandbox::new();
        let chain = drawing.contains('≃').then_some("≃⟨ β ⟩");
        for (extension, mark) in [
            ("tex", "\\end{document}"),
            ("typ", chain.unwrap_or("#block(")),
            ("svg", "</svg>"),
            ("html", chain.unwrap_or("<section>")),
            ("txt", chain.unwrap_or("─")),
            ("json", "\"ok\":true"),
        ] {
            let run = sandbox.run(&[], &format!("{drawing}\n:export a.{extension}"));
            assert!(
                run.status == 0 && sandbox.read(&format!("a.{extension}")).contains(mark),
                "{drawing} as {extension}: {}",
                run.err
            );
        }
    }
}

#[test]
fn two_reads_as_a_person_would_write_it() {
    let sandbox = Sandbox::new();
    sandbox.run(&[], ":derive twoᶜ\n:export Two.agda");
    let proof = "proof : ∀ {u v w : Value} → `∅ ⊢ ƛ ƛ # 1 · (# 1 · # 0) ↓ (u ↦ v ⊔ v ↦ w) ↦ u ↦ w proof = \
        ↦-intro (↦-intro (↦-elim (sub var (⊑-conj-R2 ⊑-refl)) (↦-elim (sub var (⊑-conj-R1 ⊑-refl)) var)))";
    assert!(flat(&sandbox.read("Two.agda")).ends_with(proof), "{}", sandbox.read("Two.agda"));
}

#[test]
fn a_file_is_overwritten_only_when_that_is_asked_for() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", "mine");
    assert!(sandbox.run(&[], ":derive id\n:export a.txt").err.contains("already exists"));
    assert_eq!(sandbox.read("a.txt"), "mine");
    assert_eq!(sandbox.run(&[], ":derive id\n:export! a.txt\n:export a.txt --force").status, 0);
    assert!(sandbox.read("a.txt").contains("↦-intro"));
}

#[test]
fn what_cannot_be_exported_is_refused_and_leaves_no_file() {
    for (script, phrase) in [
        (":export a.svg", "nothing to export"),
        (":derive id\n:export a.pdf", "extension"),
        (":derive 1 + 1\n:export a.agda", "filter model"),
        (":derive id\n:export no/a.svg", "cannot write"),
    ] {
        let sandbox = Sandbox::new();
        assert!(flat(&sandbox.run(&[], script).err).contains(phrase), "{script}");
        assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 0);
    }
}

#[test]
fn the_books_pictures_are_current() {
    for (name, drawing) in
        [("two", ":derive twoᶜ"), ("plus", ":derive plusᶜ twoᶜ twoᶜ"), ("dolls", ":value Mt(3)")]
    {
        let sandbox = Sandbox::new();
        sandbox.run(&[], &format!("{drawing}\n:export a.svg"));
        let kept =
            std::fs::read_to_string(format!("{}/book/src/pictures/{name}.svg", env!("CARGO_MANIFEST_DIR")))
                .unwrap();
        assert!(kept == sandbox.read("a.svg"), "export `{drawing}` to {name}.svg again");
    }
}

#[test]
fn the_last_answer_of_any_kind_is_exported_and_the_receipt_says_which() {
    for (script, mark) in [
        (":steps S K K", "normal form"),
        (":rules", "↦-elim"),
        (":check id ↓ ⊥ ↦ ⊥ ↦ ⊥", "must have"),
        (":tables fact 2", "table of H"),
        (":prove twoᶜ\n↦-intro", "goal 1"),
    ] {
        let sandbox = Sandbox::new();
        let run = sandbox.run(
            &[],
            &format!(
                ":derive id\n{script}\n:export --last a.txt\n:export --last a.tex\n:export --last a.html"
            ),
        );
        assert!(flat(&sandbox.read("a.txt")).contains(mark), "{script}: {}", sandbox.read("a.txt"));
        assert!(flat(&run.out).contains(&format!("`{}`.", script.lines().last().unwrap())), "{}", run.out);
    }
    let run = Sandbox::new().run(&[], ":derive id\n:steps S K K\n:export a.svg");
    assert!(run.out.contains("Wrote a.svg: the derivation from `:derive id`."), "{}", run.out);
}

#[test]
fn latex_has_a_glyph_for_the_letters_that_names_are_made_of() {
    let sandbox = Sandbox::new();
    sandbox.run(&[], ":derive λč ł ϕ ℓ xᵢ жук ά. жук\n:export a.tex");
    assert!(!sandbox.read("a.tex").contains("U+"), "{}", sandbox.read("a.tex"));
}

#[test]
fn a_name_that_agda_would_refuse_is_refused() {
    for name in ["data", "Two(1)", "12", "a_in", "a b"] {
        assert!(
            Sandbox::new().run(&[], &format!(":derive id\n:export {name}.agda")).err.contains("refuse"),
            "{name}"
        );
    }
}
