//! Builds judgements from the parse tree.

use super::{Node, Parsed, Parts, Reader, Rule, SyntaxError};
use crate::syntax::{Entry, Env, Features, Table, Term, Type, Value, ValueKind};

/// A judgement as it was asked. `None` stands for `?`.
#[derive(Clone, Debug)]
pub struct Question {
    pub env: Env,
    pub form: Form,
}

#[derive(Clone, Debug)]
pub enum Form {
    /// A bare term, which asks for a value in whichever model suits it.
    Find(Term),
    Denotes(Term, Option<Value>),
    Evaluates {
        term: Term,
        value: Option<Value>,
        before: Option<Table>,
        after: Option<Table>,
    },
    /// `v ∈ ℰ⟦e⟧`
    InDenotation(Term, Value),
    Typed(Term, Option<Type>),
    Below(Value, Value),
    Member(Value, Value),
    Subset(Value, Value),
    Subtype(Type, Type),
    InType(Value, Type),
    Equal(Term, Term),
}

impl Question {
    /// The term that must have all its variables in the environment.
    pub fn subject(&self) -> Option<&Term> {
        match &self.form {
            Form::Find(term)
            | Form::Denotes(term, _)
            | Form::Evaluates { term, .. }
            | Form::InDenotation(term, _)
            | Form::Typed(term, _) => Some(term),
            _ => None,
        }
    }

    /// All the syntax that it uses, which decides the model.
    pub fn features(&self) -> Features {
        let of_value = |value: &Option<Value>| value.as_ref().map(Value::features).unwrap_or_default();
        let own = match &self.form {
            Form::Find(_) => Features::empty(),
            Form::Denotes(_, value) => Features::FILTER | of_value(value),
            Form::Evaluates { value, before: None, after: None, .. } => Features::BY_VALUE | of_value(value),
            Form::Evaluates { value, before, after, .. } => {
                let stores = before.iter().chain(after).map(|store| Value::table(store.clone()).features());
                stores.fold(Features::STATE | of_value(value), Features::union)
            }
            Form::InDenotation(_, value) => value.features(),
            Form::Typed(_, ty) => Features::BY_VALUE | ty.as_ref().map(Type::features).unwrap_or_default(),
            // `(1, 2) ∈ t` is about a row, not about a pair.
            Form::Member(row, table) if let Some((v, w)) = row.as_pair() => {
                v.features() | w.features() | table.features()
            }
            Form::Below(v, w) | Form::Member(v, w) | Form::Subset(v, w) => v.features() | w.features(),
            Form::Subtype(a, b) => Features::INTERSECTION | a.features() | b.features(),
            Form::InType(value, ty) => Features::TYPED | value.features() | ty.features(),
            Form::Equal(m, n) => m.features() | n.features(),
        };
        let given = self.env.innermost_first().map(|entry| match entry {
            Entry::Value(_, value) => value.features(),
            Entry::Type(_, ty) => Features::BY_VALUE | ty.features(),
        });
        given.fold(own | self.subject().map(Term::features).unwrap_or_default(), Features::union)
    }
}

impl Reader<'_> {
    pub(super) fn question(&mut self, mut parts: Parts) -> Parsed<Question> {
        let given = parts.take(Rule::environment);
        let given_at = given.as_ref().map(|node| self.span(node)).unwrap_or_default();
        let mut env = Env::EMPTY;
        for node in given.into_iter().flat_map(|node| Parts::of(node).rest()) {
            let entry = self.entry(node)?;
            self.bind(entry.name(), given_at.start)?;
            env = env.with(entry);
        }
        let node = parts.next()?;
        let form = match (node.as_rule(), Parts::of(node)) {
            (Rule::about_value, parts) => self.about_value(parts)?,
            (Rule::subtyping, mut parts) => Form::Subtype(self.ty(parts.next()?)?, self.ty(parts.next()?)?),
            (_, parts) => self.about_term(parts)?,
        };
        let declares = |entry: &Entry| matches!(entry, Entry::Type(..));
        let question = Question { env, form };
        let misfit = match question.form {
            _ if question.env.is_empty() => return Ok(question),
            _ if question.subject().is_none() => "this kind of judgement takes no environment",
            Form::Typed(..) | Form::Find(_) if question.env.innermost_first().all(declares) => {
                return Ok(question);
            }
            Form::Typed(..) => "in a typing judgement each variable gets a type, as in `x : A`",
            _ if question.env.innermost_first().any(declares) => {
                "here each variable gets a value, as in `x := v`"
            }
            _ => return Ok(question),
        };
        Err(SyntaxError::new(misfit, given_at))
    }

    fn entry(&mut self, node: Node) -> Parsed<Entry> {
        if node.as_rule() == Rule::value {
            return Ok(Entry::Value(self.namesake(), self.value(node)?));
        }
        let mut parts = Parts::of(node);
        let x = self.name(&parts.next()?);
        Ok(match parts.next()?.as_rule() {
            Rule::assign => Entry::Value(x, self.value(parts.next()?)?),
            _ => Entry::Type(x, self.ty(parts.next()?)?),
        })
    }

    fn about_value(&mut self, mut parts: Parts) -> Parsed<Form> {
        let left = self.value(parts.next()?)?;
        let (sign, right) = (parts.next()?.as_rule(), parts.next()?);
        Ok(match (sign, right.as_rule()) {
            (_, Rule::denotation) => Form::InDenotation(self.term(Parts::of(right).next()?)?, left),
            (_, Rule::type_set) => Form::InType(left, self.ty(Parts::of(right).next()?)?),
            (Rule::below, _) => Form::Below(left, self.value(right)?),
            (Rule::subset, _) => Form::Subset(left, self.value(right)?),
            _ => Form::Member(left, self.value(right)?),
        })
    }

    fn about_term(&mut self, mut parts: Parts) -> Parsed<Form> {
        let term = self.term(parts.next()?)?;
        let before = self.store(&mut parts)?;
        let Ok(sign) = parts.next() else { return Ok(Form::Find(term)) };
        let right = Some(parts.next()?).filter(|node| node.as_rule() != Rule::hole);
        Ok(match (sign.as_rule(), right) {
            (Rule::equivalent, Some(other)) => Form::Equal(term, self.term(other)?),
            (Rule::colon, ty) => Form::Typed(term, ty.map(|node| self.ty(node)).transpose()?),
            (Rule::down, value) => Form::Denotes(term, value.map(|node| self.value(node)).transpose()?),
            (_, value) => {
                let value = value.map(|node| self.value(node)).transpose()?;
                Form::Evaluates { term, value, before, after: self.store(&mut parts)? }
            }
        })
    }

    fn store(&mut self, parts: &mut Parts) -> Parsed<Option<Table>> {
        let Some(node) = parts.take(Rule::store) else { return Ok(None) };
        let span = self.span(&node);
        match self.value(Parts::of(node).next()?)?.kind() {
            ValueKind::Table(cells) if cells.is_store() => Ok(Some(cells.clone())),
            _ => Err(SyntaxError::new(
                "a store is a table with one row for each address, such as `{(@0, 1)}`",
                span,
            )),
        }
    }
}
