//! Builds terms from the parse tree.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::parts::missing;
use super::{Node, Parsed, Parts, Reader, Rule, SyntaxError, arithmetic, postfix};
use crate::reader::words;
use crate::syntax::limits::Limit;
use crate::syntax::{Features, Name, Side, Span, Term, TermKind, Type, Variable};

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
    Deref,
    Ref,
    Project(Side),
    /// `fⁿ`
    Power(Name, Variable),
}

/// One of the things that stand side by side in an application.
enum Item<'n> {
    Node(Node<'n>),
    /// A name, which may be only a part of a word.
    Name(Name, Span),
    Prefix(Prefix, Span),
}

type Placed = (Term, Span);

impl Reader<'_> {
    pub(super) fn term(&mut self, node: Node) -> Parsed<Term> {
        let span = self.span(&node);
        self.nested(&span, |reader| {
            let mut operands: Vec<Placed> = Vec::new();
            reader.doubt_operators(&node);
            for node in postfix(node.into_inner()) {
                let rule = node.as_rule();
                let placed = if rule == Rule::operand {
                    reader.operand(node)?
                } else if let (Some((b, right)), Some((a, left))) = (operands.pop(), operands.pop()) {
                    let kind = match arithmetic(rule) {
                        Some(operator) => TermKind::Op(operator, a, b),
                        None => TermKind::Assign(a, b),
                    };
                    let placed = reader.place(kind.into(), left.start..right.end);
                    reader
                        .notes
                        .comparisons
                        .extend(matches!(rule, Rule::equals | Rule::less).then(|| placed.0.clone()));
                    placed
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
        let mut items = self.items(node);
        let (mut term, mut span) = self.argument(items.pop_front().ok_or_else(missing)?, &mut items)?;
        while let Some(item) = items.pop_front() {
            let (kind, end) = match item {
                Item::Node(node) if node.as_rule() == Rule::instance => {
                    let end = self.span(&node).end;
                    (TermKind::Instance(term, self.static_type(Parts::of(node).next()?)?), end)
                }
                Item::Node(node) if node.as_rule() == Rule::exponent => {
                    let at = self.span(&node);
                    let count = self.term(Parts::of(node).next()?)?;
                    let count = self.natural(&count, at.clone())?;
                    let next = items
                        .pop_front()
                        .ok_or_else(|| SyntaxError::new("`f^(n)` needs a term after it", at))?;
                    let (argument, place) = self.argument(next, &mut items)?;
                    (Term::iterate(&term, &count, &argument).kind().clone(), place.end)
                }
                item => {
                    let (argument, place) = self.argument(item, &mut items)?;
                    (TermKind::App(term, argument), place.end)
                }
            };
            (term, span) = self.place(kind.into(), span.start..end);
        }
        Ok((term, span))
    }

    fn items<'n>(&mut self, operand: Node<'n>) -> VecDeque<Item<'n>> {
        let mut items = VecDeque::new();
        for mut node in Parts::of(operand).rest() {
            while node.as_rule() == Rule::deref
                && let Some(cell) = node.clone().into_inner().next_back()
            {
                items.push_back(Item::Prefix(Prefix::Deref, self.span(&node)));
                node = cell;
            }
            match self.prefix(&node) {
                Some(prefix) => items.push_back(Item::Prefix(prefix, self.span(&node))),
                None if node.as_rule() == Rule::variable => {
                    items.extend(self.variables_in(&node).into_iter().map(|(x, span)| Item::Name(x, span)));
                }
                None => items.push_back(Item::Node(node)),
            }
        }
        items
    }

    /// One item of an application, which is two if the first is `church`, `ref`, `!` or `π₁`.
    fn argument(&mut self, item: Item, later: &mut VecDeque<Item>) -> Parsed<Placed> {
        let (term, span) = match item {
            Item::Name(x, span) => (self.variable(x, span.clone())?, span),
            Item::Node(node) => {
                let span = self.span(&node);
                (self.atom(node)?, span)
            }
            Item::Prefix(prefix, span) => self.prefixed(prefix, span, later)?,
        };
        Ok(self.place(term, span))
    }

    fn prefixed(&mut self, prefix: Prefix, span: Span, later: &mut VecDeque<Item>) -> Parsed<Placed> {
        let word = &self.code[span.clone()];
        let lacks = |what| SyntaxError::new(format!("`{word}` needs {what} after it"), span.clone());
        let next = later
            .pop_front()
            .filter(|next| !matches!(next, Item::Node(node) if matches!(node.as_rule(), Rule::instance | Rule::exponent)));
        let next =
            next.ok_or_else(|| lacks(if let Prefix::Church = prefix { "a number" } else { "a term" }))?;
        let (operand, place) = self.nested(&span, |reader| reader.argument(next, later))?;
        let term = match prefix {
            Prefix::Church => self.church(&operand, place.clone())?,
            Prefix::Power(f, n) => Term::iterate(&self.variable(f, span.clone())?, &n.value(), &operand),
            Prefix::Deref => TermKind::Deref(operand).into(),
            Prefix::Ref => TermKind::Ref(operand).into(),
            Prefix::Project(side) => TermKind::Project(side, operand).into(),
        };
        Ok((term, span.start..place.end))
    }

    fn prefix(&self, node: &Node) -> Option<Prefix> {
        let prefix = match (node.as_rule() == Rule::variable).then(|| node.as_str())? {
            "church" => Prefix::Church,
            "ref" => Prefix::Ref,
            "π₁" | "pi1" | "π_{1}" => Prefix::Project(Side::Left),
            "π₂" | "pi2" | "π_{2}" => Prefix::Project(Side::Right),
            _ if self.variables.is_empty() => return None,
            _ => self.power(self.name(node)).map(|(f, n)| Prefix::Power(f, n))?,
        };
        (!self.is_known(self.name(node))).then_some(prefix)
    }

    fn atom(&mut self, node: Node) -> Parsed<Term> {
        let span = self.span(&node);
        let mut parts = Parts::of(node.clone());
        Ok(match node.as_rule() {
            Rule::natural | Rule::negative => Term::int(self.integer(&node)?),
            Rule::exponent => return Err(SyntaxError::new("`f^(n)` needs a term after it", span)),
            Rule::numeral => self.numeral(self.index(&node)?),
            Rule::index => self.de_bruijn(self.index(&node)?, span)?,
            Rule::function => self.function(parts)?,
            Rule::let_in => self.let_in(parts, span.end)?,
            Rule::nameless => {
                let x = self.namesake();
                let body = parts.next()?;
                self.doubt_nameless(&body);
                Term::lam(x, self.under(&[x], body)?)
            }
            Rule::type_function => {
                let (names, body) = self.under_type_variables(parts, Self::term)?;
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
            _ => {
                let first = self.term(parts.next()?)?;
                match parts.take(Rule::term) {
                    Some(second) => {
                        let pair = TermKind::Pair(first, self.term(second)?).into();
                        if parts.take(Rule::close_numeral).is_some() {
                            self.church(&pair, span)?
                        } else {
                            pair
                        }
                    }
                    None if parts.take(Rule::close_numeral).is_some() => self.church(&first, span)?,
                    None => first,
                }
            }
        })
    }

    fn variable(&mut self, x: Name, span: Span) -> Parsed<Term> {
        if self.is_bound(x) {
            return Ok(Term::var(x));
        }
        if let Some(term) = self.quantified_term(x, &span) {
            return term;
        }
        let term = match self.scope.term(x) {
            Some(term) => {
                self.notes.terms.push(x);
                term
            }
            None if x.as_str() == "if" => {
                return Err(SyntaxError::new("this `if` has no `then` and `else`", span));
            }
            None => {
                self.doubt_free_word(x, &span);
                Term::var(x)
            }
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

    pub(super) fn numeral(&mut self, n: usize) -> Term {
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
        let parameters = self.parameters(&mut parts);
        let annotation = match parts.take(Rule::colon) {
            Some(_) => Some(self.static_type(parts.next()?)?),
            None => None,
        };
        parts.take(Rule::arrow).or_else(|| parts.take(Rule::yields));
        self.abstraction(&parameters, annotation, parts.next()?)
    }

    pub(super) fn abstraction(
        &mut self,
        parameters: &[(Name, Span)],
        ty: Option<Type>,
        body: Node,
    ) -> Parsed<Term> {
        let names: Vec<Name> = parameters.iter().map(|(x, _)| *x).collect();
        let since = (self.notes.free.len(), self.notes.terms.len());
        let body = self.under(&names, body)?;
        parameters.iter().for_each(|parameter| self.doubt_letters(parameter, &body, since));
        Ok(names.into_iter().rfold(body, |body, x| TermKind::Lam(x, ty.clone(), body).into()))
    }

    /// `let a = e; b = e′ in body` is `(λa. (λb. body) e′) e`.
    fn let_in(&mut self, mut parts: Parts, end: usize) -> Parsed<Term> {
        let mut locals = Vec::new();
        while let Some(local) = parts.take(Rule::local) {
            let start = self.span(&local).start;
            let (x, meaning) = self.local(local)?;
            locals.push((x, meaning, start));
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

    pub(super) fn under(&mut self, names: &[Name], body: Node) -> Parsed<Term> {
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

    pub(super) fn is_bound(&self, x: Name) -> bool {
        self.times_bound.get(&x).is_some_and(|times| *times > 0)
    }

    /// Whether it is bound or defined.
    pub(super) fn is_known(&self, x: Name) -> bool {
        self.is_bound(x) || self.scope.term(x).is_some()
    }

    pub(super) fn namesake(&mut self) -> Name {
        let (code, scope) = (self.code, self.scope);
        let Namesakes { taken, by_depth, tried } = &mut self.nameless;
        let taken = taken.get_or_insert_with(|| {
            let mut taken: FxHashSet<_> = words::words(code).map(|(_, word)| Name::read(word)).collect();
            if scope.reads_letters() {
                taken.extend(words::words(code).flat_map(|(_, word)| words::letters(word)).map(Name::read));
            }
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

    fn static_type(&mut self, node: Node) -> Parsed<Type> {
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
