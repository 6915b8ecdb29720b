//! What may be said of a run, given a flow analysis that finds no result for it.
//!
//! The analysis describes a run from above, so it shows what *never* happens, and not that anything does. And it
//! speaks of places, where a reader knows only names and text, of which a term may hold several copies. So
//! a fact is kept only if it is true of every place that is written the same way.

use rustc_hash::FxHashSet;

use crate::kernel::flow::{AbstractValue, Occurrence, Place, Program, Slot, Solution, WHOLE};
use crate::kernel::range::Range;
use crate::syntax::{Model, Name, Term, TermKind};

#[derive(Clone, Default)]
pub struct Facts {
    /// A call of a variable that never returns.
    pub call: Option<Term>,
    pub test: Option<ConstantTest>,
    /// The run may lack a result because it gets stuck.
    pub may_be_stuck: bool,
}

/// The test of an `if` that has no value, which always goes one way.
#[derive(Clone)]
pub struct ConstantTest {
    pub term: Term,
    pub is_true: bool,
    /// The ranges in which its variables stay, if those are enough to decide it.
    pub bounds: Vec<(Name, Range)>,
}

/// Each fact takes a pass over the program, so only so many are tried.
const MOST_TRIED: usize = 16;

impl Facts {
    pub fn of(model: Model, program: &Program, solution: &Solution) -> Self {
        let analysis = Analysis { model, places: &program.places, solution };
        let waiting = analysis.waiting();
        // The recursion itself is further in than whatever calls it.
        let innermost = |is_wanted: fn(&Term) -> bool| {
            let places = waiting.iter().rev().map(|place| &program.places[place.0]);
            places.filter(move |own| is_wanted(own.term)).take(MOST_TRIED)
        };
        let is_if = |term: &Term| matches!(term.kind(), TermKind::If(..));
        Self {
            call: innermost(is_plain_call)
                .map(|own| own.term)
                .find(|call| analysis.never_returns(call))
                .cloned(),
            test: innermost(is_if).find_map(|own| analysis.constant_test(own.parts[0])),
            may_be_stuck: model == Model::Cbv && analysis.all().any(|place| analysis.may_be_stuck(place)),
        }
    }
}

/// A call of a variable, other than the `x x` with which a combinator ties the user's recursion.
fn is_plain_call(term: &Term) -> bool {
    let is_self_application = |part: &Term| match part.kind() {
        TermKind::App(function, argument) => function == argument && function.size() == 1,
        _ => false,
    };
    let (head, arguments) = term.spine();
    arguments > 0
        && matches!(head.kind(), TermKind::Var(_))
        && !term.parts().take(200).any(is_self_application)
}

struct Analysis<'a> {
    model: Model,
    places: &'a [Occurrence<'a>],
    solution: &'a Solution,
}

impl Analysis<'_> {
    fn all(&self) -> impl Iterator<Item = Place> {
        (0..self.places.len()).map(Place)
    }

    fn result(&self, place: Place) -> &AbstractValue {
        self.solution.at(Slot::Result(place))
    }

    fn runs(&self, place: Place) -> bool {
        !self.solution.at(Slot::Runs(place)).is_empty()
    }

    /// The places without a result that the whole may wait for, from the outside in.
    fn waiting(&self) -> Vec<Place> {
        let is_dead = |place: &Place| self.runs(*place) && self.result(*place).is_empty();
        let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![WHOLE]);
        while let Some(place) = pending.pop() {
            if !is_dead(&place) || !seen.insert(place) {
                continue;
            }
            let Occurrence { term, parts, .. } = &self.places[place.0];
            let is_if = matches!(term.kind(), TermKind::If(..));
            let strict = if is_if || self.model == Model::Filter { 1 } else { 2 };
            if let Some(operand) = parts.iter().take(strict).find(|part| is_dead(part)) {
                pending.push(*operand);
                continue;
            }
            found.push(place);
            if is_if {
                pending.extend(&parts[1..]);
            } else if let Some(function) = parts.first() {
                let sites = self.result(*function).sites.iter();
                pending.extend(sites.filter_map(|site| self.places[site.0].parts.first()));
            }
        }
        found
    }

    fn never_returns(&self, call: &Term) -> bool {
        self.all().all(|place| self.places[place.0].term != call || self.result(place).is_empty())
    }

    /// By value, whether an operand may be of the wrong kind, or a given table, which may lack a row.
    fn may_be_stuck(&self, place: Place) -> bool {
        let Occurrence { term, parts, .. } = &self.places[place.0];
        let may_be_function =
            |part: &Place| self.result(*part).is_unknown || !self.result(*part).sites.is_empty();
        match term.kind() {
            TermKind::App(..) => self.result(parts[0]).integers.is_some(),
            TermKind::Op(..) => parts.iter().any(may_be_function),
            TermKind::If(..) => may_be_function(&parts[0]),
            _ => false,
        }
    }

    fn constant_test(&self, test: Place) -> Option<ConstantTest> {
        let Occurrence { term, parts, .. } = &self.places[test.0];
        let outcome = self.range(term)?;
        let is_decided = |range: Range| range.has_zero() != range.has_other_than_zero();
        if !is_decided(outcome) {
            return None;
        }
        let mut operands: Vec<&Term> = parts.iter().map(|part| self.places[part.0].term).collect();
        let follows = match term.kind() {
            TermKind::Var(_) => {
                operands.push(term);
                true
            }
            TermKind::Op(operator, a, b) => {
                self.range(a).zip(self.range(b)).is_some_and(|(m, n)| is_decided(m.apply(*operator, n)))
            }
            _ => false,
        };
        let mut bounds = Vec::new();
        for operand in operands {
            if let (TermKind::Var(x), Some(range), true) = (operand.kind(), self.range(operand), follows) {
                bounds.push((*x, range));
            }
        }
        Some(ConstantTest { term: (*term).clone(), is_true: !outcome.has_zero(), bounds })
    }

    /// The integers that a term may give, wherever it stands. A variable has all that any of its name is bound to.
    fn range(&self, term: &Term) -> Option<Range> {
        let integers = |place: Place| {
            let own = self.places[place.0].term;
            match own.kind().binding() {
                Some((x, _)) if *term == Term::var(x) => self.solution.at(Slot::Content(place)).integers,
                _ if own == term => self.result(place).integers,
                _ => None,
            }
        };
        self.all().filter_map(integers).reduce(Range::with)
    }
}
