//! `∀ n. J`: works out what each variable ranges over, and reads the judgement with them in scope.
//!
//! A variable is a number if its letter says so, or if it is used as one. Otherwise it is a value of the
//! judgement's model. Neither is known until the judgement has been read, so it may be read more than once.

use super::{Node, Parsed, Parts, Reader, Rule, SyntaxError};
use crate::reader::formula::{Formula, Step};
use crate::syntax::limits::Limit;
use crate::syntax::{
    Features, ForAll, Form, Model, Name, Operator, Question, Sort, Span, Term, TermKind, Value, Variable,
    deep, script_letter,
};

const MOST_VARIABLES: usize = 8;
const LARGEST_OFFSET: usize = 1000;

impl Reader<'_> {
    pub(super) fn quantified(&mut self, node: Node) -> Parsed<Question> {
        let mut names: Vec<Name> = Vec::new();
        for name in node.clone().into_inner().filter(|part| part.as_rule() == Rule::name) {
            if names.contains(&self.name(&name)) {
                return Err(SyntaxError::new("this variable is already bound by the `∀`", self.span(&name)));
            } else if names.len() == MOST_VARIABLES {
                return Err(SyntaxError::new("the limit for a `∀` is 8 variables", self.span(&name)));
            }
            names.push(self.name(&name));
        }
        let has =
            |rules: &[Rule]| node.clone().into_inner().flatten().any(|part| rules.contains(&part.as_rule()));
        let is_by_name = has(&[Rule::down, Rule::maps_to, Rule::bottom]);
        let by_name = self.with_sorts(&node, &names, Sort::Filter);
        let suits =
            |question: &Question| Model::Filter.covers(question.features()) && !self.scope.is_by_value();
        let (question, reader) = match by_name {
            (Ok(ref question), _) if suits(question) => by_name,
            _ if is_by_name => by_name,
            _ => self.with_sorts(&node, &names, Sort::ByValue),
        };
        self.notes = reader.notes;
        question
    }

    /// Reads it until no more variables turn out to be numbers. The others are of the sort `rest`.
    fn with_sorts(&self, node: &Node, names: &[Name], rest: Sort) -> (Parsed<Question>, Self) {
        let has_letter = |name: &&Name| {
            let letter = name.stem().trim_end_matches(['′', '_']);
            ["i", "j", "k", "m", "n"].contains(&letter)
        };
        let mut numbers: Vec<Name> = names.iter().filter(has_letter).copied().collect();
        let mut declared = Vec::new();
        for part in node.clone().into_inner() {
            match part.as_rule() {
                Rule::forall => declared.clear(),
                Rule::name => declared.push(self.name(&part)),
                Rule::naturals => numbers.append(&mut declared),
                _ => {}
            }
        }
        loop {
            let sort = |name| if numbers.contains(name) { Sort::Natural } else { rest };
            let variables = names.iter().map(|name| Variable { name: *name, sort: sort(name) }).collect();
            let mut reader = Self { base: self.base, variables, ..Self::new(self.code, self.scope) };
            let question = reader.under_quantifier(node.clone());
            match reader.used_as_number.filter(|name| !numbers.contains(name)) {
                Some(name) => numbers.push(name),
                None => return (question, reader),
            }
        }
    }

    fn under_quantifier(&mut self, node: Node) -> Parsed<Question> {
        let (span, mut parts, mut bounds) = (self.span(&node), Parts::of(node), Vec::new());
        while [Rule::name, Rule::naturals, Rule::arrow].into_iter().any(|rule| parts.take(rule).is_some()) {}
        while let Some(bound) = parts.take(Rule::bound) {
            self.bounds(Parts::of(bound), &mut bounds)?;
            parts.next()?;
        }
        let mut body = self.question(parts)?;
        if let Form::Find(term) = &body.form
            && let TermKind::Op(Operator::Equal | Operator::Less, a, b) = term.kind()
        {
            let is_function = |side: &Term| {
                !side.features().contains(Features::BY_VALUE) || side.kind().binding().is_some()
            };
            if body.env.is_empty() && (is_function(a) || is_function(b)) {
                return Err(SyntaxError::new("`=` and `<` compare integers", span)
                    .with_help("to compare two functions, use `≃`, or `~=`"));
            }
            body.form =
                Form::Evaluates { term: term.clone(), value: Some(Value::int(1)), before: None, after: None };
        }
        if let Form::Chain(_) = body.form {
            return Err(SyntaxError::new("`∀` takes one `≃`, and no chain", span));
        }
        let is_plain = [Model::Filter, Model::Cbv].iter().any(|model| body.claim(*model).is_some());
        let has_closure = body.values().any(|value| value.features().contains(Features::CLOSURES));
        if matches!(body.form, Form::Find(_)) || !is_plain || has_closure {
            return Err(SyntaxError::new("`∀` needs a whole claim about terms or values, with no `?`", span)
                .with_help(
                    "as in `∀ n. fact n ⇒ n!`, or `∀ n. sucᶜ nᶜ ≃ (n + 1)ᶜ`; types and closures take no `∀`",
                ));
        }
        let all = ForAll { variables: self.variables.clone(), bounds, body };
        Ok(Question { env: Default::default(), form: Form::ForAll(all.into()) })
    }

    /// `a ≤ b < c`
    fn bounds(&mut self, mut parts: Parts, bounds: &mut Vec<(Value, Value)>) -> Parsed<()> {
        let mut left = self.bounded(parts.next()?)?;
        while let Ok(sign) = parts.next() {
            let right = self.bounded(parts.next()?)?;
            let is_rising = matches!(sign.as_rule(), Rule::at_most | Rule::less);
            let (small, large) = if is_rising { (&left, &right) } else { (&right, &left) };
            let gap = i64::from(matches!(sign.as_rule(), Rule::less | Rule::greater));
            let small = small.shifted(gap).map_err(|limit| SyntaxError::limit(limit, self.span(&sign)))?;
            bounds.push((small, large.clone()));
            left = right;
        }
        Ok(())
    }

    fn bounded(&mut self, node: Node) -> Parsed<Value> {
        let (span, value) = (self.span(&node), self.value(node)?);
        if !value.is_number() {
            self.use_as_number(value.as_variable());
            return Err(SyntaxError::new("a bound compares two numbers", span));
        }
        Ok(value)
    }

    pub(super) fn quantified_variable(&self, name: Name) -> Option<Variable> {
        self.variables.iter().rfind(|variable| variable.name == name).copied()
    }

    fn use_as_number(&mut self, variable: Option<Variable>) {
        let is_open =
            |variable: &Variable| variable.sort != Sort::Natural && self.variables.contains(variable);
        self.used_as_number = self.used_as_number.or(variable.filter(is_open).map(|variable| variable.name));
    }

    /// Notes the variables that a formula takes as an index, or in arithmetic.
    pub(super) fn note_numbers(&mut self, formula: &Formula) {
        let mut stack = Vec::new();
        for (step, _) in formula.0.iter().filter(|_| !self.variables.is_empty()).collect::<Vec<_>>() {
            let (operands, numbers) = match step {
                Step::Constant(_) | Step::Name(_) => (0, 0),
                Step::Family(_) | Step::Factorial => (1, 1),
                Step::Arithmetic(_) => (2, 2),
                Step::Thunk | Step::Domain | Step::Codomain => (1, 0),
                Step::Map | Step::Join | Step::Pair => (2, 0),
                Step::Table { rows } => (2 * rows, 0),
                Step::Path { vertices, .. } => (1 + vertices, 1),
            };
            for operand in stack.split_off(stack.len().saturating_sub(operands)).into_iter().take(numbers) {
                self.use_as_number(operand);
            }
            stack.push(if let Step::Constant(value) = step { value.as_variable() } else { None });
        }
    }

    /// `n` or `nᶜ` in a term, where n is a variable of the `∀`.
    pub(super) fn quantified_term(&mut self, word: Name, span: &Span) -> Option<Parsed<Term>> {
        let stem = word.as_str().strip_suffix('ᶜ').filter(|_| !self.variables.is_empty()).map(Name::new);
        let variable = self.quantified_variable(stem.unwrap_or(word))?;
        if variable.sort != Sort::Natural {
            self.use_as_number(Some(variable));
            return Some(Err(SyntaxError::new("only a number can stand in a term", span.clone())));
        }
        if stem.is_none()
            && (word.as_str().starts_with(char::is_uppercase) || ["e", "f", "g", "h"].contains(&word.stem()))
        {
            let message = format!(
                "`{word}` is read as a number: `∀` does not range over terms. In `≃` a free variable stands for any value."
            );
            self.notes.doubts.add(span.clone(), message);
        }
        let number = Term::number(&variable.value());
        Some(match stem {
            Some(stem) if self.is_bound(stem) => Err(SyntaxError::new(
                format!("a nearer `{stem}` hides the `∀`'s, and a numeral cannot be made of it"),
                span.clone(),
            )),
            Some(_) => self.church(&number, span.clone()),
            None => Ok(number),
        })
    }

    /// The f and the n of `fⁿ` or `f^n`.
    pub(super) fn power(&self, word: Name) -> Option<(Name, Variable)> {
        let (f, n) = match word.as_str().split_once('^') {
            _ if self.variables.is_empty() || self.is_known(word) => return None,
            Some((f, n)) => (f, Name::new(n)),
            None => {
                let (at, last) = word.as_str().char_indices().next_back().filter(|(at, _)| *at > 0)?;
                let raised =
                    |variable: &&Variable| script_letter(variable.name).is_some_and(|(high, _)| high == last);
                (&word.as_str()[..at], self.variables.iter().find(raised)?.name)
            }
        };
        Some((Name::new(f), self.quantified_variable(n).filter(|n| n.sort == Sort::Natural)?))
    }

    /// The steps for `aₖ` or `aₖ₊₁`, which are `a(k)` and `a(k + 1)`.
    pub(super) fn subscripted(&self, word: Name) -> Option<[Step; 2]> {
        let (start, offset) = word.as_str().split_once('₊').unwrap_or((word.as_str(), "₀"));
        let lowered = |variable: &Variable| {
            let stem = start.strip_suffix(script_letter(variable.name)?.1).filter(|stem| !stem.is_empty())?;
            let digits: Option<String> = offset.chars().map(crate::syntax::subscript_digit).collect();
            let index = variable.value().shifted(digits?.parse().ok()?).ok()?;
            Some([Step::Constant(index), Step::Family(Name::new(stem))])
        };
        self.variables.iter().find_map(lowered)
    }

    /// The numeral for a term that is arithmetic on numbers: `church 3`, `(m + n)ᶜ`.
    pub(super) fn church(&mut self, count: &Term, span: Span) -> Parsed<Term> {
        let number = self.natural(count, span)?;
        Ok(match number.as_int().and_then(|n| n.as_index()) {
            Some(n) => self.numeral(n),
            None => Term::church_at(&number),
        })
    }

    /// How often a function is applied.
    pub(super) fn natural(&self, count: &Term, span: Span) -> Parsed<Value> {
        let too_large = |limit| SyntaxError::limit(limit, span.clone());
        let number = worked_out(count).map_err(too_large)?.filter(|number| Sort::Natural.admits(number));
        let number = number.ok_or_else(|| {
            let error = SyntaxError::new("a Church numeral or a power needs a natural number", span.clone());
            match count.free().iter().find(|x| !self.is_bound(**x)) {
                Some(n) => error.with_help(format!("for every number, start the claim with `∀ {n}.`")),
                None if count.features().contains(Features::SYMBOLIC) => {
                    error.with_help(super::advice::NEGATIVE)
                }
                None => error,
            }
        })?;
        let constant = number.least().and_then(|least| usize::try_from(least).ok());
        let constant =
            constant.filter(|n| *n <= crate::syntax::limits::INDEX).ok_or_else(|| too_large(Limit::Index))?;
        if number.is_symbolic() && constant > LARGEST_OFFSET {
            return Err(SyntaxError::new("the limit for the c of `(n + c)ᶜ` is 1,000", span));
        }
        Ok(number)
    }
}

fn worked_out(term: &Term) -> Result<Option<Value>, Limit> {
    match term.kind() {
        TermKind::Op(operator @ (Operator::Add | Operator::Subtract | Operator::Multiply), a, b)
            if term.size() < 1000 =>
        {
            match (deep(|| worked_out(a))?, deep(|| worked_out(b))?) {
                (Some(a), Some(b)) => a.combine(*operator, &b),
                _ => Ok(None),
            }
        }
        _ => Ok(term.as_number()),
    }
}
