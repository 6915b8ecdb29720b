//! `:walk` and `:explore`: keys in, whole screens out.
//!
//! A screen shows the scene around the cursor. It stays put until the cursor leaves it, and only
//! what is on it is ever laid out, so a key costs the same in a tree of any size.

mod cursor;
mod frame;

use crate::answer::{Draft, Labels, Naming};
use crate::render::printer::Printer;
use crate::render::scene::{Purpose, Scene};
use crate::render::selection::{CONCLUSION, Kind, NodeId, Selection};
use crate::render::{Medium, Screen};
use cursor::Cursor;

pub struct Viewer<'a> {
    mode: Mode,
    /// It knows every name that the derivation has so far, and has used none.
    printer: Printer<'a>,
    cursor: Cursor,
    /// Each with the depth of its conclusion on the cursor's way. The last is on the screen.
    scenes: Vec<(usize, Scene<'a>)>,
    /// A walk starts with the claim alone.
    has_begun: bool,
    /// How far the chosen judgement is scrolled, while it has the screen to itself.
    in_full: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Walk,
    Explore,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Key {
    Up,
    Down,
    Left,
    Right,
    Home,
    End,
    Enter,
    Back,
    Skip,
    Full,
    /// Space, or whatever else a presenter's remote sends.
    Forward,
}

/// A scene that is reached by a jump starts so many steps below the cursor.
const CONTEXT: usize = 2;

impl<'a> Viewer<'a> {
    /// It goes on from the names that the derivation's drawings have given.
    pub fn new(mode: Mode, root: Draft, labels: &'a Labels, naming: Naming, screen: Screen) -> Self {
        let mut cursor = Cursor::new(root, screen.side_conditions);
        if mode == Mode::Walk {
            cursor.count_steps();
        }
        let mut printer = Printer::new(Screen { medium: Medium::Terminal, ..screen }, labels);
        printer.go_on_from(naming);
        let mut viewer = Self {
            mode,
            printer,
            cursor,
            scenes: Vec::new(),
            has_begun: mode == Mode::Explore,
            in_full: None,
        };
        viewer.settle();
        viewer
    }

    pub fn naming(&self) -> &Naming {
        &self.printer.naming
    }

    pub fn resize(&mut self, width: usize, height: usize) {
        let screen = Screen { width: width.max(10), height: height.max(4), ..self.printer.screen };
        if std::mem::replace(&mut self.printer.screen, screen) != screen {
            self.scenes.clear();
            self.settle();
        }
    }

    /// Whether the viewer stays open.
    pub fn press(&mut self, key: Key) -> bool {
        match (self.mode, self.in_full, key) {
            (_, Some(top), Key::Up | Key::Back) => self.in_full = Some(top.saturating_sub(1)),
            (_, Some(top), Key::Down) => self.in_full = Some(top + 1),
            (_, Some(_), _) => self.in_full = None,
            (_, None, Key::Full) => self.in_full = Some(0),
            (Mode::Walk, _, Key::Enter) if self.step() == self.cursor.total() => return false,
            (Mode::Walk, ..) => self.walk(key),
            (Mode::Explore, ..) => self.explore(key),
        }
        self.settle();
        if self.in_full.is_some() {
            self.printer.keep_names_of(&self.judgement_in_full().1);
        }
        true
    }

    fn step(&self) -> u64 {
        if self.has_begun { self.cursor.here().number } else { 0 }
    }

    fn walk(&mut self, key: Key) {
        let (cursor, had_begun) = (&mut self.cursor, std::mem::replace(&mut self.has_begun, true));
        match key {
            Key::Home => {
                cursor.go_down_to(0);
                self.has_begun = false;
            }
            Key::End => {
                cursor.go_down_to(0);
                cursor.up_to_last();
            }
            Key::Left | Key::Up | Key::Back => match cursor.down() {
                None => self.has_begun = false,
                Some(0) => {}
                Some(position) => {
                    cursor.up(position - 1);
                    cursor.up_to_last();
                }
            },
            _ if !had_begun => {}
            Key::Skip if !cursor.aside(1) => cursor.up_to_last(),
            Key::Skip => {}
            _ => drop(cursor.up(0) || cursor.aside(1)),
        }
    }

    fn explore(&mut self, key: Key) {
        match key {
            Key::Up => {
                self.unfold();
                self.cursor.up(0);
            }
            Key::Down | Key::Back => drop(self.cursor.down()),
            Key::Left | Key::Right | Key::Skip => {
                let (depth, by) = (self.cursor.depth(), if key == Key::Left { -1 } else { 1 });
                let has_moved = self.cursor.aside(by);
                self.settle();
                // From one branch to the next, it keeps its height where the screen allows.
                while has_moved
                    && self.cursor.depth() < depth
                    && self.is_open()
                    && self.cursor.premise_count() > 0
                {
                    self.cursor.up(if by < 0 { self.cursor.premise_count() - 1 } else { 0 });
                }
            }
            Key::Home => self.cursor.go_down_to(0),
            Key::End => self.cursor.up_to_last(),
            Key::Enter | Key::Forward if self.is_open() => drop(self.toggle()),
            Key::Enter | Key::Forward | Key::Full => self.unfold(),
        }
    }

    fn unfold(&mut self) {
        if !self.is_open() && self.cursor.here().source.rule().is_some() && !self.toggle() {
            self.start_scene(self.cursor.depth());
        }
    }

    fn toggle(&mut self) -> bool {
        let (Some(id), Some((depth, scene))) = (self.chosen(), self.scenes.pop()) else { return false };
        let toggled = scene
            .toggled(id, self.tree_rows(depth), &self.printer)
            .filter(|toggled| toggled.states_premises_of(id));
        let has_changed = toggled.is_some();
        self.show(depth, toggled.unwrap_or(scene));
        has_changed
    }

    /// Finds a scene that shows the cursor.
    fn settle(&mut self) {
        let unchanged = self.cursor.take_unchanged();
        self.scenes.retain(|(depth, _)| *depth <= unchanged);
        if self.scenes.is_empty() {
            self.start_scene(0);
        }
        let here = self.cursor.depth();
        for depth in [here.saturating_sub(CONTEXT), here.saturating_sub(1), here] {
            let is_shown = if self.mode == Mode::Walk { self.is_open() } else { self.chosen().is_some() };
            let reached = self.scenes.last().map_or(0, |(start, _)| start + self.way().len() - 1);
            if !is_shown && (depth >= reached || depth == here) {
                self.start_scene(depth);
            }
        }
    }

    fn start_scene(&mut self, depth: usize) {
        let stub =
            Selection::stub(self.cursor.at(depth).source.clone(), 0, self.printer.screen.side_conditions)
                .named_by(self.printer.labels);
        self.scenes.retain(|(start, _)| *start < depth);
        self.show(depth, Scene::grow(&stub, self.tree_rows(depth), Purpose::Steps, &self.printer));
    }

    fn show(&mut self, depth: usize, scene: Scene<'a>) {
        self.printer.keep_names_of(&scene.printer);
        self.scenes.push((depth, scene));
    }

    /// The nodes of the scene on the cursor's way, as far as the scene has them.
    fn way(&self) -> Vec<NodeId> {
        let Some((depth, scene)) = self.scenes.last() else { return Vec::new() };
        let mut id = CONCLUSION;
        let next = |position| {
            id = *scene.selection.premises(id).get(position).filter(|next| scene.states(**next))?;
            Some(id)
        };
        [CONCLUSION].into_iter().chain(self.cursor.positions_from(*depth).map_while(next)).collect()
    }

    fn chosen(&self) -> Option<NodeId> {
        let (way, (depth, _)) = (self.way(), self.scenes.last()?);
        way.get(self.cursor.depth() - depth).copied()
    }

    fn is_open(&self) -> bool {
        let chosen = self.chosen().zip(self.scenes.last());
        chosen.is_some_and(|(id, (_, scene))| matches!(scene.selection[id].kind, Kind::Step(_)))
    }
}
