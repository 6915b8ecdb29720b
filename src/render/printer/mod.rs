//! Writes formulas within a width, and names the parts that do not fit.
//!
//! Every attempt to write something out gives up as soon as it passes its limit, and what is named
//! is defined once, in a legend. So printing is never exponential, however much is shared.

mod earlier;
mod excerpts;
mod legend;
mod names;
mod sentences;

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::notation::{self, Layer, Level, Part};
use super::words::{Token, Words};
use super::{Screen, Style};
use crate::answer::{Formula, Labels, Naming};
use crate::reader::words;
use crate::settings::Notation;
use crate::syntax::{Conversion, Features, Name, TermKind, ValueKind, deep};

use earlier::Earlier;
pub use legend::glosses_for;

#[derive(Clone)]
pub struct Printer<'a> {
    pub screen: Screen,
    pub labels: &'a Labels,
    conversion: Rc<RefCell<Conversion>>,
    pub abbreviations: IndexMap<Formula, Name, FxBuildHasher>,
    /// How many abbreviations a legend has defined.
    defined: usize,
    /// The abbreviations that a drawing has explained, and so no legend need.
    pub drawn: Vec<Formula>,
    /// The term variables in scope, innermost last.
    scope: Vec<(Name, Binding)>,
    /// Environments are γ in PLFA, ρ in the paper, and Γ when they hold types.
    env_stem: &'static str,
    pub widths: Widths,
    /// The rest of a long chain is shown as `…`, because a name for it would get no room in the legend.
    elides: bool,
    /// An environment shows only the variables that its term uses.
    pub trims: bool,
    /// No more names are made up: what is too wide is cut short.
    pub is_out_of_names: bool,
    /// The variable or definition that each value is the value of.
    roles: FxHashMap<Formula, Name>,
    /// The names that earlier sheets made up, which keep their meanings.
    pub earlier: Rc<Earlier>,
    /// The parts, 𝒟₁ and so on, that they numbered.
    pub naming: Rc<Naming>,
}

/// The widest that each kind of formula may be before it gets a name.
#[derive(Clone, Copy)]
pub struct Widths {
    pub term: usize,
    pub value: usize,
    pub env: usize,
}

/// A definition in a legend.
pub type Gloss = (Words, Words);

struct TooWide;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Binding {
    Named,
    /// By a λ that shows no name, so only an index can refer to it.
    Nameless,
    /// By the environment, so either can.
    Given,
}

impl Widths {
    pub fn all(width: usize) -> Self {
        Self { term: width, value: width, env: width }
    }

    fn of(self, formula: &Formula) -> usize {
        match formula {
            Formula::Term(_) => self.term,
            Formula::Value(_) | Formula::Type(_) => self.value,
            Formula::Env(_) => self.env,
        }
    }
}

impl<'a> Printer<'a> {
    pub fn new(screen: Screen, labels: &'a Labels) -> Self {
        let widths = Widths::all(screen.width.max(60));
        Self {
            screen,
            labels,
            abbreviations: IndexMap::default(),
            conversion: Rc::default(),
            defined: 0,
            drawn: Vec::new(),
            scope: Vec::new(),
            env_stem: "γ",
            widths,
            elides: false,
            trims: false,
            is_out_of_names: false,
            roles: FxHashMap::default(),
            earlier: Rc::default(),
            naming: Rc::default(),
        }
    }

    pub fn words(&self) -> Words {
        Words::new(self.screen.ascii)
    }

    /// The formula written out, if it is no wider than `limit`.
    pub fn whole(&mut self, formula: &Formula, limit: usize) -> Option<Words> {
        self.attempt(formula, Level::Binder, limit)
    }

    /// The formula, with names for whatever is too wide.
    pub fn brief(&mut self, formula: &Formula) -> Words {
        let mut out = self.words();
        self.write_brief(formula, Level::Binder, &mut openings(formula), &mut out);
        out
    }

    /// The formula's own structure, even if it has a name, with about `lines` lines of what is inside.
    pub fn definition(&mut self, formula: &Formula, lines: usize) -> Words {
        let (widths, room) = (self.widths, lines * self.screen.width.max(60));
        self.widths = Widths { term: room * 2 / 3, value: widths.value.min(24), env: 0 };
        let layer = match formula {
            Formula::Value(value) => notation::of_nested_table(value),
            _ => None,
        };
        let layer = layer.unwrap_or_else(|| self.layer(formula, (room / 20).max(4)));
        let mut out = self.words();
        self.elides = lines == 1 && !matches!(formula, Formula::Env(_));
        self.open(formula, layer, Level::Binder, &mut (room / 24), &mut out);
        (self.widths, self.elides) = (widths, false);
        out
    }

    fn layer(&self, formula: &Formula, most_rows: usize) -> Layer {
        match formula {
            Formula::Term(term) => notation::of_term(term, self.screen, self.labels.lets.contains(term)),
            Formula::Value(value) => notation::of_value(value, self.screen, most_rows),
            Formula::Type(ty) => notation::of_type(ty),
            Formula::Env(env) => notation::of_env(env),
        }
    }

    fn attempt(&mut self, formula: &Formula, required: Level, limit: usize) -> Option<Words> {
        let mut out = self.words();
        self.spell(formula, required, (limit, limit), &mut out).ok().map(|()| out)
    }

    /// Writes a formula out until it passes the width `limit`, or nests more than `depth` deep.
    fn spell(
        &mut self,
        formula: &Formula,
        required: Level,
        (limit, depth): (usize, usize),
        out: &mut Words,
    ) -> Result<(), TooWide> {
        match self.name_of(formula) {
            Some(name) => out.append(name),
            None => self.spell_unnamed(formula, required, (limit, depth), out)?,
        }
        if out.width > limit { Err(TooWide) } else { Ok(()) }
    }

    fn spell_unnamed(
        &mut self,
        formula: &Formula,
        required: Level,
        (limit, depth): (usize, usize),
        out: &mut Words,
    ) -> Result<(), TooWide> {
        if least_width(formula) > limit {
            return Err(TooWide);
        }
        let layer = self.layer(formula, usize::MAX);
        self.write_layer(formula, layer, required, out, |printer, child, level, out| {
            let depth = depth.checked_sub(1).filter(|_| out.width <= limit).ok_or(TooWide)?;
            deep(|| printer.spell(child, level, (limit, depth), out))
        })
    }

    /// Writes the formula whole if it fits. If not, it spends one of its `openings` on showing the
    /// top layer; and with none left it gives the formula a name.
    fn write_brief(&mut self, formula: &Formula, required: Level, openings: &mut usize, out: &mut Words) {
        let limit = if is_atom(formula) { self.screen.width.max(80) * 4 } else { self.widths.of(formula) };
        if let Some(whole) = self.name_of(formula).or_else(|| self.attempt(formula, required, limit)) {
            return out.append(whole);
        }
        if *openings > 0 || is_atom(formula) {
            *openings = openings.saturating_sub(1);
            return self.open(formula, self.layer(formula, 10), required, openings, out);
        }
        if self.is_out_of_names
            || self.elides && !matches!(formula, Formula::Value(value) if value.as_table().is_some())
        {
            return out.word("…", Style::Faint);
        }
        let name = self.abbreviate(formula);
        out.name(name.as_str(), Style::Abbreviation);
    }

    fn open(
        &mut self,
        formula: &Formula,
        mut layer: Layer,
        required: Level,
        openings: &mut usize,
        out: &mut Words,
    ) {
        for part in &mut layer.1 {
            if let Part::Text(digits) = part {
                shorten_number(digits, self.screen.width.max(80) * 4);
            }
        }
        let _ = self.write_layer(formula, layer, required, out, |printer, child, level, out| {
            let mut own = self::openings(child).min(2) * usize::from(!matches!(child, Formula::Term(_)));
            printer.write_brief(
                child,
                level,
                if continues(formula, child) { openings } else { &mut own },
                out,
            );
            Ok(())
        });
    }

    fn write_layer(
        &mut self,
        formula: &Formula,
        (level, parts): Layer,
        required: Level,
        out: &mut Words,
        mut child: impl FnMut(&mut Self, &Formula, Level, &mut Words) -> Result<(), TooWide>,
    ) -> Result<(), TooWide> {
        let style = notation::style_of(formula);
        let outer_scope = self.scope.len();
        // `D^suc` nests its joins to the right, but reads as one list.
        let is_group =
            level != required && parts.len() > 1 && (level, required) != (Level::Join, Level::Joined);
        if is_group {
            out.tokens.push(Token::Open);
        }
        if level < required {
            out.word("(", style);
        }
        for part in parts {
            match part {
                Part::Symbol(symbol) => out.word(symbol, style),
                Part::Text(text) => out.word(&text, style),
                Part::Name(name) => out.name(name.as_str(), style),
                Part::Variable(x) => match self.index_of(x) {
                    Some(index) => out.word(&format!("# {index}"), style),
                    None => out.name(x.as_str(), style),
                },
                Part::Space => out.space(),
                Part::Open => out.tokens.push(Token::Open),
                Part::Close => out.tokens.push(Token::Close),
                Part::Bind(x) => self.scope.push((x, Binding::Named)),
                Part::BindNameless(x) => self.scope.push((x, Binding::Nameless)),
                Part::Unbind => self.scope.truncate(outer_scope),
                Part::Child(formula, level) => {
                    let start = out.tokens.len();
                    child(self, &formula, level, out).inspect_err(|_| self.scope.truncate(outer_scope))?;
                    let is_nameless = matches!(self.scope[outer_scope..], [(_, Binding::Nameless)]);
                    if is_nameless && self.would_be_misread(&formula, &out.tokens[start..]) {
                        out.bracket_from(start, style);
                    }
                }
            }
        }
        if level < required {
            out.word(")", style);
        }
        if is_group {
            out.tokens.push(Token::Close);
        }
        Ok(())
    }

    /// Whether the body of a nameless λ starts with a word that would be taken for its parameter.
    fn would_be_misread(&self, body: &Formula, written: &[Token]) -> bool {
        let first = written.iter().find_map(|token| match token {
            Token::Word(text, _) | Token::Name(text, _) => text.chars().next(),
            _ => None,
        });
        // `ƛ Ω ↓ v` is safe, since nothing in it ends a list of parameters as `⇒` and `.` do.
        let is_safe =
            self.env_stem == "γ" && matches!(body, Formula::Term(term) if term.features().is_empty());
        if self.screen.ascii {
            !matches!(first, Some('\\' | '#' | '('))
        } else {
            !is_safe && first.is_some_and(words::is_name_char)
        }
    }

    fn index_of(&self, x: Name) -> Option<usize> {
        let mut inner_first =
            self.scope.iter().rev().enumerate().take_while(|_| self.screen.notation == Notation::Plfa);
        inner_first
            .find(|(_, (y, _))| *y == x)
            .filter(|(_, (_, binding))| *binding != Binding::Named)
            .map(|(index, _)| index)
    }
}

/// How many layers of a long formula are shown in place. A table or an environment is named whole.
fn openings(formula: &Formula) -> usize {
    match formula {
        Formula::Term(_) => 1,
        Formula::Value(value) => match value.kind() {
            ValueKind::Map(..) => 2,
            ValueKind::Pair(..) | ValueKind::Thunk(_) => 1,
            _ => 0,
        },
        Formula::Type(ty) => 2 * usize::from(ty.as_arrow().is_some()),
        Formula::Env(_) => 0,
    }
}

/// Whether a child reads as more of its parent: the rest of a join, a chain of arrows, or a list.
fn continues(parent: &Formula, child: &Formula) -> bool {
    use std::mem::discriminant;
    match (parent, child) {
        (Formula::Value(a), Formula::Value(b)) => {
            a.as_table().is_none() && discriminant(a.kind()) == discriminant(b.kind())
        }
        (Formula::Type(a), Formula::Type(b)) => {
            discriminant(a.kind()) == discriminant(b.kind()) || !a.features().contains(Features::INTERSECTION)
        }
        _ => discriminant(parent) == discriminant(child),
    }
}

fn is_atom(formula: &Formula) -> bool {
    match formula {
        Formula::Term(term) => term.size() == 1,
        Formula::Value(value) if value.is_symbolic() => !matches!(
            value.kind(),
            ValueKind::Map(..) | ValueKind::Join(..) | ValueKind::Table(_) | ValueKind::Union(_)
        ),
        Formula::Value(value) => {
            value.rank() == 0 && !value.features().contains(Features::CLOSURES) && value.children().is_empty()
        }
        Formula::Type(ty) => ty.size() == 1,
        Formula::Env(env) => env.is_empty(),
    }
}

/// A bound that saves sorting a huge table, or writing a huge number, only to find it too wide.
fn least_width(formula: &Formula) -> usize {
    let digits = |n: &crate::syntax::Integer| 19 * n.extra_words() as usize;
    match formula {
        Formula::Value(value) => {
            value.as_table().map_or(value.as_int().map_or(0, digits), |rows| 6 * rows.len())
        }
        Formula::Term(term) => match term.kind() {
            TermKind::Int(n) => digits(n),
            _ => 0,
        },
        _ => 0,
    }
}

fn shorten_number(digits: &mut String, most: usize) {
    if digits.len() > most {
        let count = digits.trim_start_matches('−').len();
        *digits = format!("{}…{} ({count} digits)", &digits[..15], &digits[digits.len() - 12..]);
    }
}
