//! Builds terms from the parse tree.

use rustc_hash::FxHashSet;

use super::{Node, Parsed, Parts, Reader, Rule, SyntaxError, arithmetic, postfix};
use crate::syntax::limits::Limit;
use crate::syntax::{Features, Name, Side, Span, Term, TermKind, scan};

/// Names for nameless λs. The λ at each depth has one, which nothing else in the statement uses.
#[derive(Default)]
pub(super) struct Namesakes {
    taken: Option<FxHashSet<Name>>,
    by_depth: Vec<Name>,
    tried: usize,
}

/// The Church numerals of a statement. Each body is part of every larger one, so it is built once.
#[derive(Default)]
pub(super) struct Numerals {
    bodies: Vec<Term>,
    seen: FxHashSet<usize>,
}

/// A word that takes the next operand, unless the user has bound it.
#[derive(Clone, Copy)]
enum Prefix {
    Church,
    Ref,
    Project(Side),
}

type Placed = (Term, Span);

impl Reader<'_> {
    pub(super) fn term(&mut self, node: Node) -> Parsed<Term> {
        let span = self.span(&node);
        self.nested(&span, |reader| {
            let mut operands: Vec<Placed> = Vec::new();
            for node in postfix(node.into_inner()) {
                let rule = node.as_rule();
                let placed = if rule == Rule::operand {
                    reader.operand(node)?
                } else if let (Some((b, right)), Some((a, left))) = (operands.pop(), operands.pop()) {
                    let kind = match arithmetic(rule) {
                        Some(operator) => TermKind::Op(operator, a, b),
                        None => TermKind::Assign(a, b),
                    };
                    reader.place(kind.into(), left.start..right.end)
                } else {
                    continue;
                };
                operands.push(placed);
            }
            operands
                .pop()
                .map(|(term, _)| term)
                .ok_or_else(|| SyntaxError::new("expected a term", span.clone()))
        })
    }

    /// An application: a head, then arguments and type arguments.
    fn operand(&mut self, node: Node) -> Parsed<Placed> {
        let mut parts = Parts::of(node);
        let (mut term, mut span) = self.argument(parts.next()?, &mut parts)?;
        while let Ok(node) = parts.next() {
            let (kind, end) = if node.as_rule() == Rule::instance {
                let end = self.span(&node).end;
                (TermKind::Instance(term, self.static_type(Parts::of(node).next()?)?), end)
            } else {
                let (argument, place) = self.argument(node, &mut parts)?;
                (TermKind::App(term, argument), place.end)
            };
            (term, span) = self.place(kind.into(), span.start..end);
        }
        Ok((term, span))
    }

    /// One item of an application, which is two if the first is `church`, `ref` or `π₁`.
    fn argument(&mut self, node: Node, later: &mut Parts) -> Parsed<Placed> {
        let span = self.span(&node);
        let Some(prefix) = self.prefix(&node) else {
            let term = self.atom(node)?;
            return Ok(self.place(term, span));
        };
        let word = self.text(&node);
        let lacks = |what| SyntaxError::new(format!("`{word}` needs {what} after it"), span.clone());
        let next = later.next().ok().filter(|next| next.as_rule() != Rule::instance);
        let next =
            next.ok_or_else(|| lacks(if let Prefix::Church = prefix { "a number" } else { "a term" }))?;
        let (operand, place) = self.nested(&span, |reader| reader.argument(next, later))?;
        let term = match (prefix, operand.kind()) {
            (Prefix::Church, TermKind::Int(n)) if n.saturated() >= 0 => {
                self.numeral(n.as_index().ok_or_else(|| SyntaxError::limit(Limit::Index, place.clone()))?)
            }
            (Prefix::Church, _) => return Err(lacks("a natural number")),
            (Prefix::Ref, _) => TermKind::Ref(operand).into(),
            (Prefix::Project(side), _) => TermKind::Project(side, operand).into(),
        };
        Ok(self.place(term, span.start..place.end))
    }

    fn prefix(&self, node: &Node) -> Option<Prefix> {
        let prefix = match (node.as_rule() == Rule::variable).then(|| node.as_str())? {
            "church" => Prefix::Church,
            "ref" => Prefix::Ref,
            "π₁" | "pi1" | "π_{1}" => Prefix::Project(Side::Left),
            "π₂" | "pi2" | "π_{2}" => Prefix::Project(Side::Right),
            _ => return None,
        };
        let name = self.name(node);
        (!self.is_bound(name) && self.scope.term(name).is_none()).then_some(prefix)
    }

    fn atom(&mut self, node: Node) -> Parsed<Term> {
        let span = self.span(&node);
        let mut parts = Parts::of(node.clone());
        Ok(match node.as_rule() {
            Rule::variable => self.variable(self.name(&node), span)?,
            Rule::natural | Rule::negative => Term::int(self.integer(&node)?),
            Rule::numeral => self.numeral(self.index(&node)?),
            Rule::index => self.de_bruijn(self.index(&node)?, span)?,
            Rule::function => self.function(parts)?,
            Rule::let_in => self.let_in(parts, span.end)?,
            Rule::nameless => {
                let x = self.namesake();
                Term::lam(x, self.under(&[x], parts.next()?)?)
            }
            Rule::type_function => {
                let names: Vec<_> =
                    std::iter::from_fn(|| parts.take(Rule::name)).map(|a| self.name(&a)).collect();
                let body = self.term(parts.next()?)?;
                names.into_iter().rfold(body, |body, a| TermKind::TypeLam(a, body).into())
            }
            Rule::fix => {
                let f = self.name(&parts.next()?);
                parts.take(Rule::colon);
                TermKind::Fix(f, self.static_type(parts.next()?)?, self.under(&[f], parts.next()?)?).into()
            }
            Rule::conditional => {
                TermKind::If(self.term(parts.next()?)?, self.term(parts.next()?)?, self.term(parts.next()?)?)
                    .into()
            }
            Rule::deref => {
                parts.take(Rule::bang);
                let cell = parts.next()?;
                TermKind::Deref(self.nested(&span, |reader| reader.argument(cell, &mut parts))?.0).into()
            }
            _ => {
                let first = self.term(parts.next()?)?;
                match parts.take(Rule::term) {
                    Some(second) => TermKind::Pair(first, self.term(second)?).into(),
                    None => first,
                }
            }
        })
    }

    fn variable(&mut self, x: Name, span: Span) -> Parsed<Term> {
        if self.is_bound(x) {
            return Ok(Term::var(x));
        }
        let term = match self.scope.term(x) {
            Some(term) => {
                self.notes.terms.push(x);
                term
            }
            None if x.as_str() == "if" => {
                return Err(SyntaxError::new("this `if` has no `then` and `else`", span));
            }
            None => Term::var(x),
        };
        // The first few are enough to point at, and a definition may have very many.
        for y in term.free().iter().take(16) {
            if !self.is_bound(*y) {
                self.notes.free.push((*y, span.clone()));
            }
        }
        Ok(term)
    }

    fn de_bruijn(&self, index: usize, span: Span) -> Parsed<Term> {
        let mut inner = self.bound.iter().rev().take(index);
        match self.bound.iter().rev().nth(index) {
            Some(x) if self.times_bound.get(x) == Some(&1) || inner.all(|y| y != x) => Ok(Term::var(*x)),
            Some(x) => {
                Err(SyntaxError::new(format!("this index means an `{x}` that a nearer `{x}` hides"), span))
            }
            None => Err(SyntaxError::new(format!("the index {index} points past every ƛ around it"), span)
                .with_help("indices count from 0, for the nearest ƛ")),
        }
    }

    fn numeral(&mut self, n: usize) -> Term {
        let (f, x) = (Name::new("f"), Name::new("x"));
        let Numerals { bodies, seen } = &mut self.numerals;
        while bodies.len() <= n {
            bodies.push(
                bodies.last().map_or_else(|| Term::var(x), |body| Term::app(Term::var(f), body.clone())),
            );
        }
        let term = Term::lam(f, Term::lam(x, bodies[n].clone()));
        self.notes.numerals.extend(seen.insert(n).then(|| (term.clone(), n)));
        term
    }

    fn function(&mut self, mut parts: Parts) -> Parsed<Term> {
        let names: Vec<_> =
            std::iter::from_fn(|| parts.take(Rule::parameter)).map(|x| self.name(&x)).collect();
        let annotation = match parts.take(Rule::colon) {
            Some(_) => Some(self.static_type(parts.next()?)?),
            None => None,
        };
        parts.take(Rule::arrow).or_else(|| parts.take(Rule::yields));
        let body = self.under(&names, parts.next()?)?;
        Ok(names.into_iter().rfold(body, |body, x| TermKind::Lam(x, annotation.clone(), body).into()))
    }

    /// `let a = e; b = e′ in body` is `(λa. (λb. body) e′) e`.
    fn let_in(&mut self, mut parts: Parts, end: usize) -> Parsed<Term> {
        let mut locals = Vec::new();
        while let Some(local) = parts.take(Rule::local) {
            let start = self.span(&local).start;
            let mut local = Parts::of(local);
            let x = self.name(&local.next()?);
            locals.push((x, self.term(local.next()?)?, start));
            self.bind(x, start)?;
        }
        let mut body = self.term(parts.next()?)?;
        for (x, argument, start) in locals.into_iter().rev() {
            self.unbind();
            body = self.place(Term::app(Term::lam(x, body), argument), start..end).0;
            self.notes.lets.push(body.clone());
        }
        Ok(body)
    }

    fn under(&mut self, names: &[Name], body: Node) -> Parsed<Term> {
        let start = self.span(&body).start;
        names.iter().try_for_each(|x| self.bind(*x, start))?;
        let body = self.term(body)?;
        names.iter().for_each(|_| self.unbind());
        Ok(body)
    }

    pub(super) fn bind(&mut self, x: Name, at: usize) -> Parsed<()> {
        if self.bound.len() > crate::syntax::limits::NESTING + super::SLACK {
            return Err(SyntaxError::limit(Limit::Nesting, at..at));
        }
        self.bound.push(x);
        *self.times_bound.entry(x).or_default() += 1;
        Ok(())
    }

    fn unbind(&mut self) {
        if let Some(x) = self.bound.pop() {
            self.times_bound.entry(x).and_modify(|times| *times -= 1);
        }
    }

    fn is_bound(&self, x: Name) -> bool {
        self.times_bound.get(&x).is_some_and(|times| *times > 0)
    }

    pub(super) fn namesake(&mut self) -> Name {
        let (code, scope) = (self.code, self.scope);
        let Namesakes { taken, by_depth, tried } = &mut self.nameless;
        let taken = taken.get_or_insert_with(|| {
            let mut taken: FxHashSet<_> = scan::words(code).map(|(_, word)| Name::read(word)).collect();
            let definitions: Vec<_> = taken.iter().filter_map(|name| scope.term(*name)).collect();
            taken.extend(definitions.iter().flat_map(|term| term.free().iter().copied()));
            taken
        });
        while by_depth.len() <= self.bound.len() {
            let name =
                ["x", "y", "z"].get(*tried).map_or_else(|| Name::numbered("x", *tried), |x| Name::new(x));
            *tried += 1;
            if !taken.contains(&name) {
                by_depth.push(name);
            }
        }
        by_depth[self.bound.len()]
    }

    fn place(&mut self, term: Term, span: Span) -> Placed {
        self.notes.places.push((term.clone(), span.clone()));
        (term, span)
    }

    fn static_type(&mut self, node: Node) -> Parsed<crate::syntax::Type> {
        let span = self.span(&node);
        let ty = self.ty(node)?;
        if ty.features().contains(Features::INTERSECTION) {
            return Err(SyntaxError::new(
                "a type inside a term is made of `int`, `→`, `∀`, `×` and `ref`",
                span,
            ));
        }
        Ok(ty)
    }
}
