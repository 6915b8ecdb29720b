//! The pieces of an answer that are drawn, one below another.

use std::rc::Rc;

use super::{Answer, Formula, Headline, Prose, Verdict, say};
use crate::kernel::{Derivation, Rule};
use crate::reader::scan::Statement;
use crate::settings::Settings;
use crate::syntax::{Claim, Name, Path, Span, Term, Value, deep};

#[derive(Clone)]
pub enum Block {
    Verdict(Headline),
    Paragraph(Prose),
    /// One step of an explanation.
    Point(Prose),
    /// An item of a list, a quotation or a line of code, after its indentation and its mark.
    Indented(String, Prose),
    /// An aside.
    Note(Prose),
    Heading(Prose),
    Repair(Repair),
    Blank,
    /// A formula on its own, with room for a few lines of it.
    Display(Formula),
    /// Rows of cells that line up. The last cell of each may wrap.
    Columns(Vec<Vec<Prose>>),
    Goals(Goals),
    Tree(Branch),
    /// A value, as a table of rows.
    Table(Value),
    Rules(Vec<Schema>),
    Warning(Prose),
    /// A part of the statement, with carets under it.
    Excerpt(Span),
    Draft(Draft),
    Example(Box<Example>),
    /// A result, and the defined names that it is equal to.
    Result {
        result: Reduct,
        names: Vec<Name>,
    },
    /// A result with nothing left out, however long it is.
    WholeResult(Reduct),
    Steps(Vec<Step>),
    Reasoning(Box<Reasoning>),
    /// An answer with a legend of its own, which takes one screen at most.
    Screen(Box<Answer>),
    /// What only an export has room for.
    Appendix(Vec<Block>),
}

#[derive(Clone)]
pub enum Reduct {
    Term(Term),
    /// `λf. λx. f (… (f x))`, which is often too large to be worth building.
    Numeral {
        n: usize,
        f: Name,
        x: Name,
    },
}

#[derive(Clone)]
pub struct Step {
    pub term: Term,
    /// Where the next step happens, and by which rules.
    pub redex: Option<(Path, String)>,
    pub aside: Option<Prose>,
    /// In a chain, what stands before the term in place of an arrow: `≃⟨ β ⟩`.
    pub law: Option<String>,
}

/// Why two terms are equal: a chain from top to bottom.
#[derive(Clone)]
pub struct Reasoning {
    /// The same reason as a tree, for JSON and `:explore`.
    pub tree: Branch,
    pub steps: Vec<Step>,
    /// The pairs of the simulations in it, each with its reason.
    pub pairs: Vec<(Prose, Prose)>,
}

/// The least that a variable's table must gain, for a derivation to get further.
#[derive(Clone)]
pub struct Repair {
    pub variable: Name,
    pub has: Value,
    pub more: Value,
}

/// A proof that is being built by hand.
#[derive(Clone)]
pub enum Draft {
    /// A goal, and its number.
    Open(Claim, usize),
    Step(Claim, Rule, Rc<[Draft]>),
    Done(Derivation),
}

/// Some of a proof's open goals, each with its number.
#[derive(Clone)]
pub struct Goals {
    pub listed: Vec<ListedGoal>,
    /// The number of the one that the next rule is for.
    pub current: usize,
}

#[derive(Clone)]
pub struct ListedGoal {
    pub number: usize,
    pub claim: Claim,
    /// What `ih` may cite.
    pub hypotheses: Vec<Claim>,
}

/// A statement on a page of a lesson, with its answer and the lesson's settings at that point.
#[derive(Clone)]
pub struct Example {
    pub statement: Statement,
    pub answer: Answer,
    pub settings: Settings,
    /// In a lesson that opens parts of its drawings: the names that it starts with, on a screen of the usual size.
    pub naming: Option<Naming>,
}

/// The names that are made up for a derivation. They belong to it, and stay the same when a part is opened.
#[derive(Clone, Default)]
pub struct Naming {
    /// Which of the session's drawings it is, from 1.
    pub drawing: Option<usize>,
    /// What 𝒟₁, 𝒟₂, … stand for.
    pub parts: Vec<Block>,
    /// What t₁, γ₁ and their like stand for.
    pub abbreviations: Vec<(Name, Formula)>,
}

/// A derivation to draw, leaving out the first `skipped` of its premises.
#[derive(Clone)]
pub struct Branch {
    pub derivation: Derivation,
    pub skipped: usize,
}

/// A rule as a book states it.
#[derive(Clone, Copy)]
pub struct Schema {
    pub rule: Rule,
    pub premises: &'static [&'static str],
    pub conclusion: &'static str,
}

impl Naming {
    /// The n of 𝒟ₙ, if this part has one.
    pub fn number_of(&self, part: &Block) -> Option<usize> {
        let Block::Tree(wanted) = part else { return None };
        let is_it = |own: &Block| matches!(own, Block::Tree(own) if own.derivation == wanted.derivation && own.skipped == wanted.skipped);
        self.parts.iter().position(is_it).map(|index| index + 1)
    }

    /// The statement that opens a part, or the whole, whatever has been drawn since.
    pub fn opener(&self, part: Option<usize>) -> String {
        let words =
            [part.map(|number| format!(" {number}")), self.drawing.map(|drawing| format!(" of {drawing}"))];
        words.into_iter().flatten().fold(":zoom".into(), |statement, word| statement + &word)
    }

    /// Takes the names of one more page.
    pub fn add(&mut self, parts: Option<Vec<Block>>, abbreviations: Vec<(Name, Formula)>) {
        self.parts.extend(parts.into_iter().flatten());
        self.abbreviations.retain(|(name, _)| abbreviations.iter().all(|(new, _)| new != name));
        self.abbreviations.splice(0..0, abbreviations);
    }
}

impl Example {
    /// Under a tree, a page has no room to say that it holds.
    pub fn in_brief(&self) -> Vec<Block> {
        let has_tree = matches!(self.answer.blocks.first(), Some(Block::Tree(_) | Block::Reasoning(_)));
        let is_evident = |block: &&Block| match block {
            Block::Verdict(headline) => headline.verdict() == Verdict::Holds,
            other => matches!(other, Block::Blank),
        };
        self.answer.blocks.iter().filter(|block| !(has_tree && is_evident(block))).cloned().collect()
    }

    /// The statement, as if it had been typed.
    pub fn prompt(&self, is_ascii: bool) -> Block {
        let typed = self.statement.code.split_whitespace().collect::<Vec<_>>().join(" ");
        Block::Indented(if is_ascii { "> " } else { "λ> " }.into(), Prose::code(typed))
    }
}

impl Repair {
    pub fn mended(&self) -> Value {
        if self.has.is_bottom() {
            self.more.clone()
        } else {
            Value::join(self.has.clone(), self.more.clone())
        }
    }

    pub fn prose(&self) -> Prose {
        say!(
            "To get past this, add {} to the table of {}, which makes it {}.",
            &self.more,
            self.variable,
            &self.mended()
        )
    }
}

impl Reasoning {
    /// With no more than `most` terms, and as many pairs. The two ends are always there.
    pub fn blocks(&self, most: usize) -> Vec<Block> {
        let (mut steps, mut left_out) = (self.steps.clone(), Vec::new());
        let (kept, count) = (most.max(2), steps.len());
        if count > kept {
            let gap = kept.div_ceil(2);
            steps.drain(gap..gap + count - kept);
            steps[gap - 1].redex = None;
            steps[gap].law = Some(format!("≃⟨ {} steps ⟩", count - kept + 1));
            left_out.push(say!("{} of the {} terms", count - kept, count));
        }
        let mut blocks = vec![Block::Steps(steps)];
        if !self.pairs.is_empty() {
            blocks.push(Block::Note("The simulation's pairs, each up to renaming:".into()));
        }
        for (index, (pair, reason)) in self.pairs.iter().take(most).enumerate() {
            let number = format!("{:>3}. ", index + 1);
            let under = " ".repeat(number.len() + 2);
            blocks.extend([Block::Indented(number, pair.clone()), Block::Indented(under, reason.clone())]);
        }
        if self.pairs.len() > most {
            left_out.push(say!("{} of the {} pairs", self.pairs.len() - most, self.pairs.len()));
        }
        if !left_out.is_empty() {
            blocks.push(Block::Note(say!(
                "Not drawn: {}. `:export FILE` has room for more.",
                Prose::list(left_out)
            )));
        }
        blocks
    }
}

impl Goals {
    /// A row for each goal, with its number. Hypotheses follow the last of the neighbours that share them.
    pub fn rows(&self) -> (Vec<usize>, Vec<Vec<Prose>>) {
        let mut rows = Vec::new();
        for (position, ListedGoal { number, claim, hypotheses }) in self.listed.iter().enumerate() {
            let label = say!("{} goal {}", if *number == self.current { "▶" } else { " " }, *number);
            let is_shared =
                |other: usize| self.listed.get(other).is_some_and(|own| own.hypotheses == *hypotheses);
            let is_last = !is_shared(position + 1);
            let mark = if hypotheses.is_empty() || is_last { "" } else { ", given ih" };
            rows.push((*number, vec![label, say!("{}{}", claim, mark)]));
            for hypothesis in hypotheses.iter().filter(|_| is_last) {
                rows.push((*number, vec![say!("{} given ih", " "), hypothesis.into()]));
            }
        }
        rows.into_iter().unzip()
    }
}

impl Reduct {
    pub fn size(&self) -> usize {
        match self {
            Self::Term(term) => term.size() as usize,
            Self::Numeral { n, .. } => 2 * n + 3,
        }
    }

    pub fn term(&self) -> Term {
        match self {
            Self::Term(term) => term.clone(),
            Self::Numeral { n, f, x } => Term::numeral(*n, *f, *x),
        }
    }
}

impl From<Derivation> for Branch {
    fn from(derivation: Derivation) -> Self {
        Self { derivation, skipped: 0 }
    }
}

impl Draft {
    pub fn claim(&self) -> &Claim {
        match self {
            Self::Open(claim, _) | Self::Step(claim, ..) => claim,
            Self::Done(derivation) => derivation.claim(),
        }
    }

    pub fn rule(&self) -> Option<Rule> {
        match self {
            Self::Open(..) => None,
            Self::Step(_, rule, _) => Some(*rule),
            Self::Done(derivation) => Some(derivation.rule()),
        }
    }

    pub fn derivation(&self) -> Option<&Derivation> {
        if let Self::Done(derivation) = self { Some(derivation) } else { None }
    }

    pub fn premise_count(&self, side_conditions: bool) -> usize {
        match self {
            Self::Open(..) => 0,
            Self::Step(_, _, premises) => premises.len(),
            Self::Done(derivation) => derivation.shown_premises(side_conditions).len(),
        }
    }

    pub fn premise(&self, position: usize) -> Option<Self> {
        match self {
            Self::Open(..) => None,
            Self::Step(_, _, premises) => premises.get(position).cloned(),
            Self::Done(derivation) => derivation.premises().get(position).cloned().map(Self::Done),
        }
    }

    /// The positions of the premises that lead to the first open goal, if there is one.
    pub fn way_to_goal(&self) -> Option<Vec<usize>> {
        match self {
            Self::Open(..) => Some(Vec::new()),
            Self::Done(_) => None,
            Self::Step(_, _, premises) => premises.iter().enumerate().find_map(|(position, premise)| {
                Some([vec![position], deep(|| premise.way_to_goal())?].concat())
            }),
        }
    }
}
