//! Builds judgements from the parse tree.

use super::parts::missing;
use super::{Node, Parsed, Parts, Reader, Rule, SyntaxError};
use crate::syntax::{
    Chain, Entry, Env, Features, Form, Law, Name, Operator, Question, Reach, Span, Table, Term, TermKind,
    ValueKind,
};

impl Reader<'_> {
    pub(super) fn question(&mut self, mut parts: Parts) -> Parsed<Question> {
        if let Some(node) = parts.take(Rule::quantified) {
            return self.quantified(node);
        }
        let given = parts.take(Rule::environment);
        let given_at = given.as_ref().map(|node| self.span(node)).unwrap_or_default();
        let mut env = Env::EMPTY;
        self.extend(&mut env, given.into_iter().flat_map(|node| Parts::of(node).rest()))?;
        let node = parts.next()?;
        let span = self.span(&node);
        let form = match (node.as_rule(), Parts::of(node)) {
            (Rule::about_value, parts) => self.about_value(parts, &mut env)?,
            (Rule::subtyping, mut parts) => Form::Subtype(self.ty(parts.next()?)?, self.ty(parts.next()?)?),
            (Rule::denotations, mut parts) => {
                let left = self.in_every_environment(parts.next()?)?;
                Form::Equal(left, self.in_every_environment(parts.rest().last().ok_or_else(missing)?)?)
            }
            (_, parts) => {
                self.about_term(parts).and_then(|form| self.without_denotation_signs(form, span))?
            }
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

    fn extend<'n>(&mut self, env: &mut Env, entries: impl Iterator<Item = Node<'n>>) -> Parsed<()> {
        for node in entries {
            let start = self.span(&node).start;
            let entry = self.entry(node)?;
            self.bind(entry.name(), start)?;
            *env = env.with(entry);
        }
        Ok(())
    }

    /// The term of `ℰ⟦e⟧ρ(x := v)`, read in the environment that follows it.
    fn denotation(&mut self, node: Node, env: &mut Env) -> Parsed<Term> {
        let mut parts = Parts::of(node);
        let term = parts.next()?;
        self.extend(env, parts.rest())?;
        self.term(term)
    }

    /// One side of `ℰ⟦e⟧ = ℰ⟦e′⟧`.
    fn in_every_environment(&mut self, node: Node) -> Parsed<Term> {
        let (span, mut env) = (self.span(&node), Env::EMPTY);
        let says_empty = self.text(&node).trim_end_matches(')').ends_with(['∅', '}']);
        match self.denotation(node, &mut env)? {
            term if env.is_empty() && (!says_empty || term.free().is_empty()) => Ok(term),
            _ => Err(SyntaxError::new(
                "two denotations are compared in every environment, so none may be given",
                span,
            )
            .with_help("write `ℰ⟦e⟧ = ℰ⟦e′⟧`, and bind a variable with `let`")),
        }
    }

    /// `ℰ M ≃ ℰ N` and `ℰ M = ℰ N` are `M ≃ N`, unless the user has bound or defined ℰ.
    fn without_denotation_signs(&mut self, form: Form, span: Span) -> Parsed<Form> {
        let arguments_of = |sign: &str, term: &Term| {
            let (head, arguments) = term.spine();
            let sign = Name::new(sign);
            if *head == Term::var(sign) && !self.is_bound(sign) { arguments } else { 0 }
        };
        let (m, n) = match &form {
            Form::Equal(m, n) => (m, n),
            Form::Chain(chain) => {
                let mut chain = Chain::clone(chain);
                for term in [&mut chain.first].into_iter().chain(chain.rest.iter_mut().map(|(_, term)| term))
                {
                    let alone = Form::Equal(term.clone(), term.clone());
                    if let Form::Equal(bare, _) = self.without_denotation_signs(alone, span.clone())? {
                        *term = bare;
                    }
                }
                return Ok(Form::Chain(chain.into()));
            }
            Form::Find(term)
                if let TermKind::Op(Operator::Equal, m, n) = term.kind()
                    && arguments_of("ℰ", m) > 0 =>
            {
                (m, n)
            }
            _ => return Ok(form),
        };
        let side = |term: &Term| match (arguments_of("ℰ", term), term.kind()) {
            (1, TermKind::App(_, inner)) => Ok(inner.clone()),
            (0, _) => Ok(term.clone()),
            _ => Err(SyntaxError::new("`ℰ` takes one term here", span.clone())
                .with_help("put it in brackets, as in `ℰ (S K K) ≃ ℰ id`; or leave `ℰ` out")),
        };
        let sides = [side(m)?, side(n)?];
        let is_free = |sign: &&str| sides.iter().any(|side| side.free().contains(&Name::new(sign)));
        if let Some(sign) = ["ℱ", "ℰ"].into_iter().find(is_free) {
            // It is not read as a variable after all.
            self.notes.doubts = Default::default();
            let message =
                format!("`{sign}` works on denotations here, and only those of whole terms can be compared");
            return Err(SyntaxError::new(message, span)
                .with_help("write the term itself: `ƛ N` for `ℱ (ℰ N)`, and `L · M` for `ℰ L ● ℰ M`"));
        }
        if arguments_of("E", m) > 0 && arguments_of("E", n) > 0 {
            self.notes.doubts.add(
                span,
                "`E` is read as a free variable. For denotations write `E[[M]] = E[[N]]`, or just `M ~= N`.",
            );
        }
        let [m, n] = sides;
        Ok(Form::Equal(m, n))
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

    fn about_value(&mut self, mut parts: Parts, env: &mut Env) -> Parsed<Form> {
        let (first, sign, right) = (parts.next()?, parts.next()?, parts.next()?);
        if let Some(index) = self.index_of_relation(&right).filter(|_| sign.as_rule() == Rule::member) {
            return Ok(Form::Related(self.value(first)?, self.value(index)?));
        }
        let left = if first.as_rule() == Rule::closure {
            // It was taken for one because of the `G` after it, and may be a pair.
            let base = self.base;
            let value = self.read_value(self.span(&first))?;
            self.base = base;
            value
        } else {
            self.value(first)?
        };
        if sign.as_str() == "<=" && left.as_int().is_some() {
            self.notes.doubts.add(
                self.span(&sign),
                "`<=` is read as `⊑`, and an integer is ⊑ only itself. For arithmetic, `a <= b` is written `a < b + 1`.",
            );
        }
        Ok(match (sign.as_rule(), right.as_rule()) {
            (_, Rule::denotation) => Form::InDenotation(self.denotation(right, env)?, left),
            (_, Rule::type_set) => Form::InType(left, self.ty(Parts::of(right).next()?)?),
            (Rule::below, _) => Form::Below(left, self.value(right)?),
            (Rule::subset, _) => Form::Subset(left, self.value(right)?),
            _ => Form::Member(left, self.value(right)?),
        })
    }

    /// The v of `𝒢(v)` or `G(v)`.
    fn index_of_relation<'n>(&self, value: &Node<'n>) -> Option<Node<'n>> {
        let is_whole = |node: &Node| node.as_rule() == Rule::reference && self.span(node) == self.span(value);
        let mut parts = Parts::of(value.clone().into_inner().flatten().take(2).find(is_whole)?);
        let name = self.name(&parts.next().ok()?);
        parts.next().ok().filter(|_| ["𝒢", "G"].contains(&name.as_str()) && !self.scope.has_value(name))
    }

    fn about_term(&mut self, mut parts: Parts) -> Parsed<Form> {
        let term = match parts.take(Rule::hole) {
            Some(hole) => self.admit_hole(&self.span(&hole)).map(|()| Term::hole())?,
            None => self.term(parts.next()?)?,
        };
        if parts.take(Rule::equivalent).is_some() {
            return self.chain(term, parts);
        }
        let before = self.store(&mut parts)?;
        let Ok(sign) = parts.next() else { return Ok(Form::Find(term)) };
        let right = Some(parts.next()?).filter(|node| self.text(node) != "?");
        Ok(match (sign.as_rule(), right) {
            (Rule::interchangeable, Some(other)) => Form::Interchangeable(term, self.term(other)?),
            (Rule::one_step, Some(other)) => Form::Reduces(term, Reach::OneStep, self.term(other)?),
            (Rule::any_steps, Some(other)) => Form::Reduces(term, Reach::AnySteps, self.term(other)?),
            (Rule::big_step, result) => {
                Form::Converges(term, result.map(|node| self.value(node)).transpose()?)
            }
            (Rule::colon, ty) => Form::Typed(term, ty.map(|node| self.ty(node)).transpose()?),
            (Rule::down, value) => Form::Denotes(term, value.map(|node| self.value(node)).transpose()?),
            (_, value) => {
                let span = value.as_ref().map(|node| self.span(node)).unwrap_or_default();
                let value = value.map(|node| self.value(node)).transpose()?;
                if !term.features().contains(Features::STATE) && before.is_none() {
                    self.doubt_row_without_braces(value.as_ref(), span);
                }
                Form::Evaluates { term, value, before, after: self.store(&mut parts)? }
            }
        })
    }

    /// What follows the first `≃`.
    fn chain(&mut self, first: Term, parts: Parts) -> Parsed<Form> {
        let (mut rest, mut law) = (Vec::new(), None);
        for node in parts.rest() {
            match node.as_rule() {
                Rule::equivalent => {}
                Rule::law => law = Some(self.law(&node)?),
                _ => rest.push((law.take(), self.term(node)?)),
            }
        }
        Ok(match rest.as_slice() {
            [(None, other)] => Form::Equal(first, other.clone()),
            _ => Form::Chain(Chain { first, rest }.into()),
        })
    }

    fn law(&self, node: &Node) -> Parsed<Law> {
        Law::read(self.text(node).trim_matches(['⟨', '⟩', '<', '>'])).ok_or_else(|| {
            SyntaxError::new("no law of that name can stand in a link", self.span(node)).with_help(
                "the laws are β, δ, if and α, or beta, delta and alpha; a bare `≃` takes any reason",
            )
        })
    }

    fn store(&mut self, parts: &mut Parts) -> Parsed<Option<Table>> {
        let Some(node) = parts.take(Rule::store) else { return Ok(None) };
        let span = self.span(&node);
        match self.value(Parts::of(node).next()?)?.kind() {
            ValueKind::Table(cells) if cells.is_store() => Ok(Some(cells.clone())),
            ValueKind::Int(_) => {
                Err(SyntaxError::new("`/` is followed by a store", span).with_help(super::advice::DIVISION))
            }
            _ => Err(SyntaxError::new(
                "a store is a table with one row for each address, such as `{(@0, 1)}`",
                span,
            )),
        }
    }
}
