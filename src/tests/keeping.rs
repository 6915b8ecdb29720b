//! Work is kept as it was made: what the prompt calls right is marked right, and nothing acknowledged is lost.

use std::path::Path;

use crate::classroom::Classroom;
use crate::classroom::memory::Memory;
use crate::lesson::markdown;
use crate::lesson::marking::Sheet;
use crate::session::Session;

pub const SHEET: &str = include_str!("../../tests/released/2fd2898/sheet.md");
pub const HANDOUT: &str = include_str!("../../tests/released/2fd2898/handout.md");
const DELTA: &str = "↦-intro\n↦-elim v\nsub\nvar\nsub\nvar";

/// An interactive session, as a page has.
pub struct Tab(pub Classroom<Memory>);

impl Tab {
    /// A new visit to some files.
    pub fn on(host: &Memory) -> Self {
        let mut tab = Self::bare(host);
        tab.0.start_journal();
        tab.0.resume(true);
        tab
    }

    fn bare(host: &Memory) -> Self {
        let mut classroom = Classroom::new(Memory { files: host.files.clone(), ..Memory::default() });
        classroom.is_interactive = true;
        Self(classroom)
    }

    pub fn with_sheet(sheet: &str) -> Self {
        Self::on(&Memory { files: [("sheet.md".into(), sheet.into())].into(), ..Memory::default() })
    }

    /// The same session after Stop, or a reload.
    pub fn stopped(&self) -> Self {
        let mut tab = Self::bare(&self.0.host);
        (tab.0.host.journal, tab.0.host.has_company) = (self.0.host.journal.clone(), self.0.host.has_company);
        tab.0.replay_journal(&self.0.host.journal);
        tab
    }

    /// What is shown, on one line.
    pub fn say(&mut self, typed: &str) -> String {
        self.0.host.shown.clear();
        self.0.run_typed(typed);
        self.0.host.shown.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    pub fn hears(&mut self, typed: &str, phrase: &str) {
        let shown = self.say(typed);
        assert!(shown.contains(phrase), "`{phrase}` is missing from the answer to `{typed}`:\n{shown}");
    }

    /// Takes the files as another session has left them.
    pub fn after(&mut self, other: &Self) -> &mut Self {
        self.0.host.files = other.0.host.files.clone();
        self
    }

    pub fn put(&mut self, path: &str, text: &str) {
        self.0.host.files.insert(path.into(), text.into());
    }

    pub fn file(&self, path: &str) -> String {
        String::from_utf8(self.0.host.files[Path::new(path)].clone()).unwrap()
    }

    /// Submits, and gives the exercises that the sheet's marking calls right.
    pub fn marks(&mut self) -> Vec<String> {
        self.hears(":submit answers.lam", "Wrote");
        marked_right(SHEET, &self.file("answers.lam"))
    }
}

pub fn marked_right(sheet: &str, submission: &str) -> Vec<String> {
    let sheet = Sheet::new(markdown::read(sheet).unwrap(), Session::default());
    let mut student = sheet.student();
    let steps = sheet.read(submission).steps;
    let right = steps
        .iter()
        .filter(|step| sheet.take(step, &mut student).is_some_and(|mark| mark.standing.is_right()));
    right.map(|step| sheet.exercises().nth(step.answers.unwrap().0.0).unwrap().0.id.clone()).collect()
}

#[test]
fn one_answers_helpers_do_not_reach_another() {
    let mut tab = Tab::with_sheet(SHEET);
    tab.say(":lesson sheet.md\np : Δ ↓ (v ↦ w ⊔ v) ↦ w\np = ↦-intro (↦-elim (sub var (⊑-conj-R1 ⊑-refl)) (sub var (⊑-conj-R2 ⊑-refl)))");
    tab.hears(":answer delta: p", "Right.");
    tab.hears("twice = λn. K (n + n) 0\n:answer double: twice", "Right.");
    tab.hears(":value v = ⊥\n:answer second: v ↦ z ↦ z", "Right.");
    tab.hears("K = λm n f x. m f (n f x)\n:answer plus: K", "Right.");
    assert_eq!(tab.marks(), ["second", "plus", "double", "delta"]);
}

#[test]
fn an_answer_means_what_it_meant_on_the_screen() {
    let mut tab = Tab::with_sheet(HANDOUT);
    tab.hears("H = λn. n + n\n:lesson sheet.md\n:answer double: H", "passes the open checks");
    assert_eq!(tab.marks(), ["double"]);
    // The sheet's `K` would take the place of the prelude's, which the helper has.
    let sheet = SHEET.replace("pick = λa b. b", "pick = λa b. b\nK = λa b. 0");
    let mut tab = Tab::with_sheet(&sheet);
    tab.hears(
        "twice = λn. K (n + n) 0\n:lesson sheet.md\n:answer double: twice\n:submit answers.lam",
        "Right.",
    );
    assert_eq!(marked_right(&sheet, &tab.file("answers.lam")), ["double"]);
}

#[test]
fn a_script_without_scopes_may_mean_either_names_and_one_with_them_only_its_own() {
    let sheet = SHEET.replace("pick = λa b. b", "pick = λa b. b\nplus = λn. n + n");
    assert_eq!(marked_right(&sheet, "H = λn. n + n\n:answer double: H"), ["double"]);
    assert_eq!(marked_right(&sheet, "plus = id\n:answer double: plus"), ["double"]);
    assert!(marked_right(&sheet, ":scope\nplus = id\n:answer double: plus").is_empty());
    assert!(marked_right(&sheet, "d = λn. n + n\n:scope\n:answer double: d").is_empty());
    assert!(marked_right(&sheet, "K = plusᶜ\nq = K\n:answer plus: q").is_empty());
}

#[test]
fn a_proof_is_kept_as_the_steps_that_the_kernel_accepted() {
    for typed in [
        ":lesson sheet.md 4\np : ∀ {v w} → Δ ↓ (v ↦ w ⊔ v) ↦ w\np = ↦-intro (↦-elim {v = v} ? ?)\nsub\nvar\nsub\nvar",
        ":prove Δ ↓ (v ↦ w ⊔ v) ↦ w\n↦-intro\n↦-elim v\n:lesson sheet.md 4\nsub\nvar\nsub\nvar",
        ":lesson sheet.md 4\n:answer\n↦-intro\n:value t = v\n↦-elim t\n:value t = v ↦ w ⊔ v\n:goal 2\nsub t\nvar\nsub t\nvar",
    ] {
        let mut tab = Tab::with_sheet(SHEET);
        tab.hears(typed, "Right.");
        assert_eq!(tab.marks(), ["delta"]);
        assert!(
            tab.file("answers.lam")
                .ends_with(&format!(":scope\n:answer delta: {}\n", DELTA.replace('\n', "; ")))
        );
    }
}

#[test]
fn without_applies_to_the_steps_of_a_proof() {
    let sheet = SHEET.replace("marks: 3", "marks: 3\nwithout: ⊑-conj-R2");
    let mut tab = Tab::with_sheet(&sheet);
    tab.say(":lesson sheet.md 4\nr : ∀ {a b} → b ⊑ a ⊔ b\nr = ⊑-conj-R2 ⊑-refl\n:answer\n↦-intro\n↦-elim v\n:goal 2");
    tab.hears("sub var r", "to do it without ⊑-conj-R2");
    tab.hears("sub\nvar", "That earns no credit");
    assert!(tab.marks().is_empty());
    tab.hears(":answer\nsub\nvar\nsub\nvar", "Right.");
}

#[test]
fn a_half_built_proof_outlasts_a_page_turn_a_reload_and_a_new_visit() {
    let mut tab = Tab::with_sheet(SHEET);
    tab.say(":lesson sheet.md 4\n:answer\n↦-intro\n↦-elim v\n:goal 2\nsub\nvar");
    tab.stopped().hears("sub\nvar", "Right.");
    tab.hears(":back\n:next", "`:answer` goes on with your proof");
    Tab::on(&tab.0.host).hears(":answer\nsub\nvar", "Right.");
    tab.hears(&format!(":answer\n:answer\n{DELTA}"), "Right.");
}

#[test]
fn progress_goes_with_a_sheet_wherever_it_is_and_whatever_it_is_called() {
    let mut tab = Tab::with_sheet(SHEET);
    tab.say(":lesson sheet.md\n:answer double: λn. n + n\n:lesson stop");
    tab.0.host.files.remove(Path::new("sheet.md"));
    tab.put("moved/week1.md", SHEET);
    tab.hears(":lesson moved/week1.md 3", "To hand in: `λn. n + n`. Solved before.");
    tab.put("moved/week1.md", &SHEET.replace("# Sheet 1", "# First sheet"));
    tab.hears(":lesson moved/week1.md 3", "Solved before.");
    assert_eq!(tab.say(":lesson").matches("week1.md").count(), 1);
    tab.put("moved/week1.md", &SHEET.replace("# Sheet 1", "# Sheet 2").replace("pick", "other"));
    tab.hears(":lesson moved/week1.md 3\n:submit", "double: not answered");
}

#[test]
fn submit_never_replaces_an_answer_with_none() {
    let mut tab = Tab::with_sheet(HANDOUT);
    tab.put("answers.lam", include_str!("../../tests/released/2fd2898/answers.lam"));
    tab.hears(
        ":lesson sheet.md\n:answer plus: K\n:submit answers.lam",
        "4 of 4 exercises. Passing the open checks: second, plus,",
    );
    assert_eq!(tab.marks().len(), 4);
    tab.put("answers.lam", &format!("{}:answer renamed: id\n", tab.file("answers.lam")));
    tab.hears(":submit answers.lam", "already exists");
    let mut elsewhere = Tab::with_sheet(SHEET);
    elsewhere.put("mine.lam", &tab.file("answers.lam").replace(":answer renamed: id", ""));
    elsewhere.hears("add = 1\n:lesson sheet.md\n:load mine.lam\n:assert add = 1", "Loaded mine.lam. holds");
    assert_eq!(elsewhere.marks().len(), 4);
}

#[test]
fn a_corrected_question_is_judged_again() {
    let mut tab = Tab::with_sheet(SHEET);
    tab.say(":lesson sheet.md\n:answer plus: λm n f x. m f (n f x)\n:answer double: λn. n + n");
    tab.put(
        "sheet.md",
        &SHEET.replace("doubles", "triples").replace("(21, 42)", "(21, 63)").replace("is equal", "equals"),
    );
    let shown = Tab::on(&tab.0.host).say(":lesson again");
    assert!(shown.contains("this does not pass now") && !shown.contains("Solved before"), "{shown}");
    tab.hears(":lesson sheet.md 2", "so read it again. Solved before");
    tab.hears(":submit a.lam", "Not yet right: double. Not answered: second and delta. Given before the question changed: plus and double.");
}

#[test]
fn the_later_of_two_answers_counts_and_the_other_can_be_seen() {
    let (mut a, mut b) = (Tab::with_sheet(SHEET), Tab::with_sheet(SHEET));
    a.say(":lesson sheet.md 3\n:answer λn. n\n:answer λn. 0\n:answer λn. n + n");
    b.say(":lesson sheet.md 3\n:answer λn. 2 × n");
    b.put("old.json", &a.file("state/progress.json"));
    b.hears(":load old.json\n:submit", "double: right λn. 2 × n earlier: λn. n + n");
    b.hears(":answer λn. 1", "To hand in: `λn. 2 × n`.");
}

#[test]
fn an_idle_session_puts_nothing_back_and_a_reset_spares_an_open_one() {
    let mut a = Tab::with_sheet(SHEET);
    a.say("f = 1");
    let mut b = Tab::on(&a.0.host);
    a.say("f = 2");
    b.after(&a).say(":lesson tables");
    Tab::on(&b.0.host).hears(":assert f = 2", "holds");
    let mut c = Tab::on(&b.0.host);
    c.0.host.has_company = true;
    c.hears("g = 3\n:reset", "stay stored");
    assert!(Tab::on(&c.0.host).say(":env").starts_with("f = 2 Also"));
    let mut alone = Tab::on(&c.0.host);
    alone.hears(":reset", "`:load state/earlier-1.lam` brings back");
    Tab::on(&alone.0.host).hears(":env\n:load state/earlier-1.lam\n:assert f = 2", "defined nothing");
}

#[test]
fn loading_another_sessions_file_says_what_it_replaces_and_keeps_that() {
    let (mut a, mut b) = (Tab::with_sheet(SHEET), Tab::with_sheet(SHEET));
    a.say("f = 1\nsame = 5");
    b.put("s.json", &a.file("state/session.json"));
    b.hears("f = 2\nsame = 5\n:load s.json", "They replace your f. `:load state/earlier-1.lam`");
    assert_eq!(b.say(":assert f = 1\n:load state/earlier-1.lam\n:assert f = 2").matches("holds").count(), 2);
}

#[test]
fn definitions_of_several_sessions_are_saved_with_the_meanings_that_they_had() {
    let mut a = Tab::with_sheet(SHEET);
    let mut b = Tab::on(&a.0.host);
    a.say("h = 1\nK = 2\n:value u = ⊥\n:value c(0) = 1\n:value c(5) = 5");
    b.after(&a)
        .say("g = λa. h a\nk = K\n:value t = u ↦ u\n:value c(0) = 7\n:value d = c(0)\n:value c(1) = 8");
    let claims = ":assert λh. g ≃ λh a. h a\n:assert k ≃ λx y. x\n:assert K + h = 3\n:refute t ⊑ ⊥ ↦ ⊥\n:assert d ⊑ 7\n:assert c(1) ⊑ 8";
    let mut both = Tab::on(&b.0.host);
    for again in ["", ":save all.lam\n:reset\n:load all.lam\n"] {
        let shown = both.say(&format!("{again}{claims}"));
        assert!(!shown.contains("error"), "{shown}");
    }
}

#[test]
fn stop_leaves_the_session_as_it_was() {
    let mut tab = Tab::with_sheet(SHEET);
    tab.say(":set depth 3\nf = λx. x + 1\n:derive f 1\nf 4\nf = id\nl : id ↓ u ↦ u\n:lesson sheet.md 2\n:prove twoᶜ\n↦-intro");
    let mut other = Tab::on(&tab.0.host);
    other.say("theirs = 1\n:lesson tables");
    let mut tab = tab.after(&other).stopped();
    tab.hears(":all", "5");
    tab.hears(":export f.txt", "the derivation from `:derive f 1`");
    assert!(tab.file("f.txt").contains("f 1 ⇒ 2"));
    tab.hears("↦-intro", "∅ ⊢ twoᶜ ↓");
    tab.hears(":abort\nl = ↦-intro var", "holds");
    tab.hears(":env theirs", "not defined");
    tab.hears(":set depth\n:lesson again", "Addition (2/4)");
    assert_eq!(tab.0.session.settings.depth, 3);
}

#[test]
fn a_link_shows_what_its_maker_saw() {
    let typed = "f = λx. x + 1\n:table f on 1\n:check f 1 ⇒ 3\nf = λx. x × 7\n:steps f 2\n:set ascii on\nf 6\n:tables fact 2\n:check pick ≃ K";
    let mut maker = Tab::with_sheet(SHEET);
    maker.say(":lesson sheet.md");
    let seen = maker.say(typed);
    let shown = Tab::with_sheet("").say(&maker.stopped().0.shared_script());
    assert_eq!(shown.replace("pick is defined. ", ""), seen);
    maker.say(":set ascii off\n:prove id id ↓ u ↦ u\n↦-elim u ↦ u\n:goal 2\n↦-intro");
    let mut guest = Tab::with_sheet("");
    guest.say(&maker.0.shared_script());
    guest.hears("var\n↦-intro\nvar", "the kernel accepted");
}
