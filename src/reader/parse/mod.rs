//! Reads the text of a statement, by the rules of `grammar.pest`.
//!
//! Defined names are replaced as they are read, so what comes out is a plain term or value. What
//! the writer called things, and where they stood, is kept in [`Notes`].

mod advice;
mod definitions;
mod doubts;
mod error;
mod judgement;
mod letters;
mod negation;
mod parts;
mod quantifiers;
mod screening;
mod signs;
mod terms;
mod types;
mod values;

use pest::Parser as _;
use rustc_hash::FxHashMap;

use super::formula::{Formula, Pattern};
use crate::reader::Doubts;
use crate::syntax::limits::{self, Limit};
use crate::syntax::{Conversion, Form, Integer, Name, Question, Span, Term, Type, Value, Variable, deep};
pub use advice::NEGATIVE;
pub use error::SyntaxError;
use grammar::{Grammar, Rule};
use parts::{Parts, arithmetic, postfix};
use screening::{check_size, screened};
use signs::unmarked;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammar.pest"]
    pub struct Grammar;
}

type Node<'a> = pest::iterators::Pair<'a, Rule>;
type Parsed<T> = Result<T, SyntaxError>;

/// The definitions in force.
pub trait Scope {
    fn term(&self, name: Name) -> Option<Term>;
    fn ty(&self, name: Name) -> Option<Type>;
    /// `is_general` if it is within a `∀`.
    fn evaluate(&self, formula: &Formula, is_general: bool) -> Parsed<Value>;
    fn has_value(&self, name: Name) -> bool;
    /// Whether one of the paper's models is pinned.
    fn is_by_value(&self) -> bool;
    /// Whether a name stands for a cell, so that `NAME := e` writes to it.
    fn is_reference(&self, name: Name) -> bool;
    /// Whether `xy` is two names, as in a textbook.
    fn reads_letters(&self) -> bool;
}

/// How a statement was written.
#[derive(Default)]
pub struct Notes {
    /// The defined terms that it used.
    pub terms: Vec<Name>,
    /// Every name in its values, and the defined names in its types.
    pub values: Vec<(Name, Span)>,
    pub numerals: Vec<(Term, usize)>,
    /// Where each sum or product of variables stands, if it is a whole value.
    pub sums: Vec<(Value, Span)>,
    /// The applications that were written with `let`.
    pub lets: Vec<Term>,
    /// Where each free variable stands, or the definition that brought it in.
    pub free: Vec<(Name, Span)>,
    /// Where each subterm stands, inner ones first.
    pub places: Vec<(Term, Span)>,
    /// The comparisons that were written out, and not reached through a name.
    pub comparisons: Vec<Term>,
    /// Where one word was read as two names.
    pub splits: Vec<usize>,
    /// It was written with the filter model's types, and has been turned into values.
    pub has_filter_types: bool,
    pub doubts: Doubts,
}

/// A statement without a command.
pub enum Bare {
    /// `is_plain` if it is `NAME = e` or starts with `let`, and so is a definition whatever else is defined.
    Definition {
        name: Name,
        term: Term,
        is_plain: bool,
    },
    Term(Term),
}

/// `t = …`, or `Mt(n+1) = …`.
pub struct Clause {
    pub name: Name,
    pub pattern: Option<Pattern>,
    pub formula: Formula,
}

/// What follows `on` in `:table e on …`.
pub enum Inputs {
    Range(Value, Value),
    Listed(Vec<Value>),
}

pub struct Reader<'a> {
    code: &'a str,
    scope: &'a dyn Scope,
    /// Where the text being parsed starts in `code`.
    base: usize,
    /// The term variables in scope, innermost last, and how often each is bound.
    bound: Vec<Name>,
    times_bound: FxHashMap<Name, usize>,
    /// The variables of the `∀` around it.
    pub variables: Vec<Variable>,
    /// One of them that was taken for a value, and is used as a number.
    used_as_number: Option<Name>,
    /// Whether a `?` may stand inside a value, or for the term.
    pub takes_holes: bool,
    /// The type variables in scope.
    bound_types: Vec<Name>,
    nameless: terms::Namesakes,
    numerals: terms::Numerals,
    /// The names whose definitions are being read, innermost last.
    defining: Vec<Name>,
    has_indices: std::cell::OnceCell<bool>,
    depth: usize,
    filter_types: Conversion,
    pub notes: Notes,
}

impl<'a> Reader<'a> {
    pub fn new(code: &'a str, scope: &'a dyn Scope) -> Self {
        Self {
            code,
            scope,
            base: 0,
            bound: Vec::new(),
            times_bound: FxHashMap::default(),
            variables: Vec::new(),
            used_as_number: None,
            takes_holes: false,
            bound_types: Vec::new(),
            nameless: terms::Namesakes::default(),
            numerals: terms::Numerals::default(),
            defining: Vec::new(),
            has_indices: std::cell::OnceCell::new(),
            depth: 0,
            filter_types: Conversion::default(),
            notes: Notes::default(),
        }
    }

    pub fn read_term(&mut self, span: Span) -> Parsed<Term> {
        self.read(Rule::whole_term, span, |reader, mut parts| reader.term(parts.next()?))
    }

    pub fn read_value(&mut self, span: Span) -> Parsed<Value> {
        self.read(Rule::whole_value, span, |reader, mut parts| reader.value(parts.next()?))
    }

    pub fn read_type(&mut self, span: Span) -> Parsed<Type> {
        self.read(Rule::whole_type, span, |reader, mut parts| reader.ty(parts.next()?))
    }

    /// `Nat = ∀a. …`
    pub fn read_type_name(&mut self, span: Span) -> Parsed<(Name, Type)> {
        self.read(Rule::whole_type_name, span, |reader, mut parts| {
            Ok((reader.name(&parts.next()?), reader.ty(parts.next()?)?))
        })
    }

    pub fn read_question(&mut self, span: Span) -> Parsed<Question> {
        let Some(inner) = negation::denied(self.code, &span) else {
            return self.read(Rule::whole_judgement, span, Self::question);
        };
        if negation::denied(self.code, &inner).is_some() {
            return Err(SyntaxError::new("`¬ ¬ J` is just J", span));
        }
        match self.read_question(inner)? {
            Question { form: Form::Find(_), .. } => Err(SyntaxError::new("`¬` goes before a whole claim", span)
                .with_help("as in `¬ M ↓ v`; `¬ e ⇒ ?` says that e has no value, and `¬ a = b ⇒ 1` that two integers differ")),
            question => Ok(question.negated()),
        }
    }

    pub fn read_bare(&mut self, span: Span) -> Parsed<Bare> {
        let bare = self.read(Rule::whole_statement, span.clone(), |reader, mut parts| {
            match parts.take(Rule::definition) {
                Some(definition) => reader.definition(definition),
                None => reader.term(parts.next()?).map(Bare::Term).map(Some),
            }
        })?;
        let bare = bare.map_or_else(|| self.read_term(span.clone()).map(Bare::Term), Ok)?;
        if let Bare::Term(term) = &bare {
            self.doubt_equation(term, span);
        }
        Ok(bare)
    }

    pub fn read_clause(&mut self, span: Span) -> Parsed<Clause> {
        self.read(Rule::whole_clause, span, |reader, mut parts| {
            let name = reader.name(&parts.next()?);
            let pattern = parts.take(Rule::pattern).map(|node| reader.pattern(node)).transpose()?;
            parts.take(Rule::assign);
            Ok(Clause { name, pattern, formula: reader.formula(parts.next()?)? })
        })
    }

    pub fn read_inputs(&mut self, span: Span) -> Parsed<Inputs> {
        self.read(Rule::whole_inputs, span, |reader, mut parts| {
            match parts.take(Rule::range).map(Parts::of) {
                Some(mut ends) => Ok(Inputs::Range(reader.value(ends.next()?)?, reader.value(ends.next()?)?)),
                None => {
                    parts.rest().map(|node| reader.value(node)).collect::<Parsed<_>>().map(Inputs::Listed)
                }
            }
        })
    }

    fn read<T>(
        &mut self,
        rule: Rule,
        span: Span,
        build: impl FnOnce(&mut Self, Parts) -> Parsed<T>,
    ) -> Parsed<T> {
        self.base = span.start;
        let source = &self.code[span.clone()];
        check_size(source).map_err(|(limit, at)| SyntaxError::limit(limit, span.start + at..span.end))?;
        let is_defined = |word: &str| self.scope.term(Name::new(word)).is_some();
        let placed = |error: SyntaxError| SyntaxError {
            span: span.start + error.span.start..span.start + error.span.end,
            ..error
        };
        let screened = screened(&unmarked(source, is_defined).map_err(placed)?, is_defined);
        let nodes = parse(rule, &screened).map_err(|limit| SyntaxError::limit(limit, span.clone()))?;
        let nodes = nodes.map_err(|error| error::explain(&error, self.code, span.clone()))?;
        self.doubt_subscripts(&nodes, span);
        build(self, Parts::new(nodes))
    }

    /// Reads something one level further in.
    fn nested<T>(&mut self, span: &Span, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth > limits::NESTING + SLACK {
            return Err(SyntaxError::limit(Limit::Nesting, span.clone()));
        }
        self.depth += 1;
        let result = deep(|| read(self));
        self.depth -= 1;
        result
    }

    fn span(&self, node: &Node) -> Span {
        let start = self.base + node.as_span().start();
        start..start + node.as_str().trim_end().len()
    }

    /// What was typed, which differs from the node's own text where a keyword was masked.
    fn text(&self, node: &Node) -> &'a str {
        &self.code[self.span(node)]
    }

    fn name(&self, node: &Node) -> Name {
        Name::read(self.text(node).trim_matches(|c: char| c == '"' || c == '`' || c.is_whitespace()))
    }

    fn integer(&self, node: &Node) -> Parsed<Integer> {
        Integer::read(node.as_str()).map_err(|limit| SyntaxError::limit(limit, self.span(node)))
    }

    /// The number in a numeral, an index, an address or a pattern.
    fn index(&self, node: &Node) -> Parsed<usize> {
        let digits = node.as_str().trim_matches(|c: char| !c.is_ascii_digit());
        let index = digits.parse().ok().filter(|index| *index <= limits::INDEX);
        index.ok_or_else(|| SyntaxError::limit(Limit::Index, self.span(node)))
    }
}

/// Whether the grammar takes some text as a statement, a judgement, a type, or one or more values.
pub fn is_phrase(source: &str) -> bool {
    // What is too large is left whole, so that it is refused once.
    if check_size(source).is_err() {
        return true;
    }
    let source = negation::denied(source, &(0..source.len())).map_or(source, |inner| &source[inner]);
    let Ok(source) = unmarked(source, |_| false) else { return false };
    let screened = screened(&source, |_| false);
    [
        Rule::whole_type_name,
        Rule::whole_statement,
        Rule::whole_judgement,
        Rule::whole_inputs,
        Rule::whole_clause,
        Rule::whole_type,
    ]
    .into_iter()
    .any(|rule| !matches!(parse(rule, &screened), Ok(Err(_))))
}

fn is_type(source: &str) -> bool {
    matches!(parse(Rule::whole_type, source), Ok(Ok(_)))
}

type Nodes<'a> = Result<pest::iterators::Pairs<'a, Rule>, pest::error::Error<Rule>>;

/// pest recurses on the stack that it is given, and stops when that runs out. It then gets a larger one.
fn parse(rule: Rule, text: &str) -> Result<Nodes<'_>, Limit> {
    let is_out_of_stack = |error: &pest::error::Error<Rule>| {
        matches!(error.variant, pest::error::ErrorVariant::CustomError { .. })
    };
    let mut nodes = deep(|| Grammar::parse(rule, text));
    for stack in [8 << 20, 32 << 20, 96 << 20, 320 << 20] {
        if !nodes.as_ref().is_err_and(is_out_of_stack) {
            return Ok(nodes);
        }
        // stacker panics if it cannot have the memory, so the allocator is asked first, for the tokens too.
        let mut room = Vec::<u8>::new();
        room.try_reserve_exact(3 * stack).map_err(|_| Limit::Memory)?;
        drop(std::hint::black_box(room));
        nodes = stacker::grow(stack, || Grammar::parse(rule, text));
    }
    if nodes.as_ref().is_err_and(is_out_of_stack) { Err(Limit::Nesting) } else { Ok(nodes) }
}

/// Lets `λf. λx.` stand around a body that is itself at the limit.
const SLACK: usize = 8;
