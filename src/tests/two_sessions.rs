//! Two sessions on one store, driven at random, against a model of what each has been told.

use std::collections::BTreeMap;
use std::path::Path;

use fastrand::Rng;

use super::keeping::{SHEET, Tab, marked_right};

const NAMES: [&str; 6] = ["a", "b", "K", "H", "I", "pick"];
const VALUES: [&str; 3] = ["v", "w", "t"];

#[derive(Default)]
struct Model {
    /// For each session, the number that each of its names stands for.
    screens: [BTreeMap<&'static str, u32>; 2],
    /// Every number that was defined, and that no session which had it has replaced or forgotten.
    owed: BTreeMap<u32, &'static str>,
    /// For each exercise, what marks the latest answer that was called right.
    right: BTreeMap<&'static str, String>,
    /// The numbers that each session has defined itself.
    own: [Vec<u32>; 2],
    /// The last number that each name was given.
    latest: BTreeMap<&'static str, u32>,
    count: u32,
}

impl Model {
    fn define(&mut self, who: usize, name: &'static str, number: u32) {
        if let Some(old) = self.screens[who].insert(name, number) {
            self.owed.remove(&old);
        }
        self.owed.insert(number, name);
        self.own[who].push(number);
        self.latest.insert(name, number);
    }
}

/// What a name stands for, if it is a number. It is asked of a copy, so that the journal does not grow.
fn number(tab: &Tab, name: &str) -> Option<u32> {
    let mut session = tab.0.session.clone();
    let answer = crate::commands::run(&mut session, &crate::reader::scan::statements(name).next().unwrap());
    crate::render::spelled(&crate::answer::Formula::Term(answer.content.result()?.term()), &session.settings)
        .parse()
        .ok()
}

/// An answer of each kind, right or wrong, with helpers whose names clash with everything. `mark` makes it unlike any other.
fn answer(random: &mut Rng, mark: u32) -> (&'static str, String) {
    let (value, is_right) = (random.choice(VALUES).unwrap(), random.u8(..4) > 0);
    let helper = random.choice(["S", "F", "M", "h"]).unwrap();
    match random.u8(..5) {
        0 => (
            "second",
            format!(
                ":value {value} = {}\n:answer second: {value} ↦ z{mark} ↦ z{mark}",
                if is_right { "⊥" } else { "⊥ ↦ ⊥" }
            ),
        ),
        1 => (
            "plus",
            format!(
                "{helper} = λm n f x{mark}. m f ({} f x{mark})\n:answer plus: {helper}",
                if is_right { "n" } else { "m" }
            ),
        ),
        2 => (
            "double",
            format!(
                "{helper} = λn. n + n + {mark}\ntwice = λn. {helper} n − {}\n{helper} = id\n:answer double: twice",
                mark + u32::from(!is_right)
            ),
        ),
        3 => (
            "delta",
            format!(
                "l{mark} : ∀ {{v w}} → Δ ↓ (v ↦ w ⊔ v) ↦ w\nl{mark} = ↦-intro (↦-elim (sub var (⊑-conj-R1 ⊑-refl)) (sub var (⊑-conj-R2 ⊑-refl)))\n:answer delta: l{mark}"
            ),
        ),
        _ => (
            "delta",
            format!(
                ":answer delta: ↦-intro\n↦-elim v\n:value {value} = ⊥\n:goal 2\nsub\nvar{}",
                if is_right { "\nsub\nvar" } else { "\n:abort" }
            ),
        ),
    }
}

#[test]
fn nothing_acknowledged_is_lost_and_marking_agrees_with_the_prompt() {
    let (mut praised, mut set_aside) = (0, 0);
    for seed in 0..30 {
        let (mut random, mut model) = (Rng::with_seed(seed), Model::default());
        let (mut tabs, mut path) = ([Tab::with_sheet(SHEET), Tab::with_sheet(SHEET)], "sheet.md".to_owned());
        let (mut who, mut copies) = (0, Vec::new());
        for _ in 0..40 {
            let files = tabs[who].0.host.files.clone();
            who = random.usize(..2);
            model.count += 1;
            let (tab, name, count) = (&mut tabs[who], random.choice(NAMES).unwrap(), model.count);
            (tab.0.host.files, tab.0.host.has_company) = (files, true);
            match random.u8(..16) {
                0..4 => {
                    // It may rest on another name, which can then change or go.
                    let base = model.screens[who].iter().find(|(other, _)| **other != name && random.bool());
                    tab.say(&base.map_or(format!("{name} = {count}"), |(other, n)| {
                        format!("{name} = {other} + {count} − {n}")
                    }));
                    model.define(who, name, count);
                }
                4..9 => {
                    let (id, typed) = answer(&mut random, count);
                    if tab.say(&format!(":lesson {path}\n{typed}")).contains("Right") {
                        let is_marked = !typed.contains(":goal");
                        model.right.insert(id, if is_marked { count.to_string() } else { "↦-elim v".into() });
                        praised += 1;
                    }
                }
                9 => {
                    tab.say(":reset");
                    for number in std::mem::take(&mut model.screens[who]).into_values() {
                        model.owed.retain(|owed, _| *owed != number || !model.own[who].contains(&number));
                    }
                }
                10 | 11 => *tab = tab.stopped(),
                12 => {
                    *tab = Tab::on(&tab.0.host);
                    model.screens[who] =
                        NAMES.iter().filter_map(|name| Some((*name, number(tab, name)?))).collect();
                    model.own[who].clear();
                }
                13 => {
                    let sheet = tab.0.host.files.remove(Path::new(&path)).unwrap();
                    path = format!("{count}/moved.md");
                    tab.0.host.files.insert(path.as_str().into(), sheet);
                }
                14 => copies.extend(tab.0.host.files.get(Path::new("state/progress.json")).cloned()),
                _ => {
                    if let Some(copy) = random.choice(&copies) {
                        tab.0.host.files.insert("copy.json".into(), copy.clone());
                        tab.hears(":load copy.json", "added to yours");
                    }
                }
            }
            for (name, wanted) in &model.screens[who] {
                assert_eq!(number(tab, name), Some(*wanted), "seed {seed}: {name}");
            }
        }
        let (files, submitter) = (tabs[who].0.host.files.clone(), &mut tabs[1 - who]);
        submitter.0.host.files = files;
        submitter.hears(&format!(":lesson {path}\n:submit answers.lam"), "Wrote");
        let submission = submitter.file("answers.lam");
        let mut marked = marked_right(SHEET, &submission);
        marked.sort();
        assert_eq!(marked, model.right.keys().copied().collect::<Vec<_>>(), "seed {seed}:\n{submission}");
        for (id, mark) in &model.right {
            let own =
                submission.split(":scope").find(|scope| scope.contains(&format!(":answer {id}:"))).unwrap();
            assert!(own.contains(mark), "seed {seed}: {id} is not the latest right answer, {mark}:\n{own}");
        }
        let mut visit = Tab::on(&submitter.0.host);
        let mut found: Vec<_> =
            NAMES.iter().filter_map(|name| Some((number(&visit, name)?, *name))).collect();
        for (name, latest) in model.latest.iter().filter(|(_, latest)| model.owed.contains_key(latest)) {
            assert_eq!(number(&visit, name), Some(*latest), "seed {seed}: {name}");
        }
        for archive in (1..)
            .map(|n| format!("state/earlier-{n}.lam"))
            .take_while(|path| visit.0.host.files.contains_key(Path::new(path)))
            .collect::<Vec<_>>()
        {
            visit.say(&format!(":load {archive}"));
            found.extend(NAMES.iter().filter_map(|name| Some((number(&visit, name)?, *name))));
            set_aside += 1;
        }
        for (number, name) in &model.owed {
            assert!(found.contains(&(*number, name)), "seed {seed}: {name} = {number} is lost");
        }
    }
    assert!(praised > 200 && set_aside > 20, "{praised}, {set_aside}");
}
