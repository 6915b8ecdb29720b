//! Reads a lemma's type: its variables, its hypotheses and its conclusion.

use super::checker::{Checker, Rejection, Scope, wrong};
use crate::answer::{Error, Prose, say};
use crate::proof::agda::{Formula, Shape, Tree, span_of};
use crate::proof::state::lemma::{Body, Lemma, Parameter};
use crate::proof::state::patterns::{Pattern, PatternKind, Translation, Variable};
use crate::reader::parse::{Reader, SyntaxError};
use crate::reader::scan::Statement;
use crate::reader::words::{letters, shortened};
use crate::session::Call;
use crate::syntax::{Claim, Form, Model, Name, Span};

pub struct Signature {
    pub statement: String,
    pub parameters: Vec<Parameter>,
    pub conclusion: Pattern,
    /// The conclusion with names, and with no bindings for an environment's variable.
    pub claim: Claim,
    /// The same for each hypothesis.
    pub hypotheses: Vec<Claim>,
}

impl Signature {
    pub fn lemma(&self, name: &str, body: Body, is_local: bool) -> Lemma {
        let mut lemma = Lemma::stating(name, self.statement.clone());
        (lemma.parameters, lemma.conclusion) = (self.parameters.clone(), Some(self.conclusion.clone()));
        (lemma.body, lemma.is_local) = (body, is_local);
        lemma
    }

    pub fn has_hypotheses(&self) -> bool {
        !self.hypotheses.is_empty()
    }

    fn has_term_variable(&self) -> bool {
        let mut subjects = self.hypotheses.iter().chain([&self.claim]).filter_map(Claim::subject);
        subjects.any(|(env, term)| term.free().iter().any(|x| env.entry(*x).is_none()))
    }

    /// Whether it has no one derivation.
    pub fn is_derived_rule(&self) -> bool {
        self.has_hypotheses() || self.has_term_variable()
    }
}

/// Agda's own, which the grammar would take for names.
const OTHER_TYPES: [&str; 12] = ["¬", "Σ", "Σ[", "∃", "∃[", "×", "⊎", "≡", "≃", "`⊑", "Set", "iff"];

impl Checker<'_> {
    /// Adds its variables to the scope. One that is used and not bound is bound for it.
    pub fn signature(&mut self, ty: &[Tree], code: &str, scope: &mut Scope) -> Result<Signature, Rejection> {
        if let Some(other) = Tree::words(ty).find(|word| OTHER_TYPES.contains(&word.text)) {
            return Err(Rejection::Unsupported(
                say!("it has {} in its type, and only `↓` and `⊑` are checked", Prose::code(other.text)),
                other.span.clone(),
            ));
        }
        let (outer, mut used) = (scope.variables.len(), Vec::new());
        let (mut parameters, mut hypotheses, mut last) = (Vec::new(), Vec::new(), None);
        for part in ty.split(|tree| matches!(tree.text, "→" | "->")) {
            if let Some((pattern, claim)) = last.take() {
                parameters.push(Parameter::Hypothesis(Variable::rigid(Name::new("_")), pattern));
                hypotheses.push(claim);
            }
            let is_quantified = part.first().is_some_and(|first| matches!(first.text, "∀" | "forall"));
            let is_binder = |tree: &Tree| {
                matches!(tree.shape, Shape::Curly(_)) || tree.inside().iter().any(|inner| inner.text == ":")
            };
            if !is_quantified && !part.first().is_some_and(is_binder) {
                last = Some(self.judgement(part, code, scope, &mut used)?);
                continue;
            }
            for binder in &part[usize::from(is_quantified)..] {
                let inner =
                    if binder.word().is_some() { std::slice::from_ref(binder) } else { binder.inside() };
                let mut halves = inner.splitn(2, |tree| tree.text == ":");
                let (names, sort) = (halves.next().unwrap_or_default(), halves.next().unwrap_or_default());
                let is_claim = Tree::words(sort).any(|word| matches!(word.text, "↓" | "⊑"));
                let claim = is_claim.then(|| self.judgement(sort, code, scope, &mut used)).transpose()?;
                for name in names.iter().map(|name| Name::read(name.text)) {
                    let (variable, is_implicit) =
                        (Variable::rigid(name), matches!(binder.shape, Shape::Curly(_)));
                    match &claim {
                        Some((_, claim)) => hypotheses.push(claim.clone()),
                        None => scope.variables.push((name, variable)),
                    }
                    parameters.push(match &claim {
                        Some((pattern, _)) => Parameter::Hypothesis(variable, pattern.clone()),
                        None => Parameter::Variable { variable, is_implicit, is_used: false },
                    });
                }
            }
        }
        let (conclusion, claim) =
            last.ok_or_else(|| wrong("a judgement must follow, after a `→`".into(), span_of(ty)))?;
        for (_, variable) in &scope.variables[outer..] {
            let is_it = |parameter: &&mut Parameter| matches!(parameter, Parameter::Variable { variable: own, .. } if own == variable);
            match parameters.iter_mut().find(is_it) {
                Some(Parameter::Variable { is_used, .. }) => *is_used = used.contains(variable),
                _ => parameters.push(Parameter::Variable {
                    variable: *variable,
                    is_implicit: true,
                    is_used: true,
                }),
            }
        }
        Ok(Signature {
            statement: shortened(&code[span_of(ty)], 300),
            parameters,
            conclusion,
            claim,
            hypotheses,
        })
    }

    fn judgement(
        &mut self,
        trees: &[Tree],
        code: &str,
        scope: &mut Scope,
        used: &mut Vec<Variable>,
    ) -> Result<(Pattern, Claim), Rejection> {
        let (formula, span) = (Formula::of(trees, code), span_of(trees));
        let question = self.read(&formula, span.clone(), scope, |reader, span| reader.read_question(span))?;
        let claim = match question.form.clone() {
            Form::Denotes(term, Some(value)) => Some(Claim::Denotes(question.env.clone(), term, value)),
            Form::Below(v, w) => Some(Claim::Below(v, w)),
            _ => None,
        };
        let Some(claim) = claim.filter(|_| Model::Filter.covers(question.features())) else {
            return Err(Rejection::Unsupported(
                "it states something other than `γ ⊢ M ↓ v` or `v ⊑ w` in PLFA's model".into(),
                span,
            ));
        };
        let is_schematic = |x: &Name| {
            scope.variable(*x).is_some()
                || letters(x.as_str()).len() == 1 && x.as_str().starts_with(char::is_uppercase)
        };
        let mut free = question.subject().into_iter().flat_map(|term| term.free().iter());
        if let Some(x) = free.find(|x| question.env.entry(**x).is_none() && !is_schematic(x)) {
            return Err(self.undefined(x.as_str(), span));
        }
        let meaning = &mut |name| {
            let variable = scope.variable(name).unwrap_or_else(|| Variable::rigid(name));
            if scope.variable(name).is_none() {
                scope.variables.push((name, variable));
            }
            if !used.contains(&variable) {
                used.push(variable);
            }
            variable.pattern()
        };
        let base = formula.base.map_or(PatternKind::NoBindings.into(), |base| meaning(Name::read(base)));
        Ok((Translation { meaning, fuel: &mut self.fuel }.claim(&claim, base)?, claim))
    }

    /// An argument that is a value. Each `_` in it is left to be worked out.
    pub fn value(&mut self, trees: &[Tree], code: &str, scope: &Scope) -> Result<Pattern, Rejection> {
        let value = self
            .read(&Formula::of(trees, code), span_of(trees), scope, |reader, span| reader.read_value(span))?;
        if !Model::Filter.covers(value.features()) {
            return Err(wrong("expected one of PLFA's values".into(), span_of(trees)));
        }
        let mut unbound = None;
        let meaning = &mut |name: Name| {
            unbound =
                unbound.or(Some(name).filter(|name| name.as_str() != "_" && scope.variable(*name).is_none()));
            scope.variable(name).map_or_else(|| Variable::meta(name), Variable::pattern)
        };
        let pattern = Translation { meaning, fuel: &mut self.fuel }.value(&value)?;
        unbound.map_or(Ok(pattern), |name| Err(self.undefined(name.as_str(), span_of(trees))))
    }

    pub fn undefined(&self, name: &str, span: Span) -> Rejection {
        wrong(say!("`{}` is not defined", Prose::code(name)), span)
    }

    fn read<T>(
        &mut self,
        formula: &Formula,
        span: Span,
        scope: &Scope,
        read: impl FnOnce(&mut Reader, Span) -> Result<T, SyntaxError>,
    ) -> Result<T, Rejection> {
        let words = || crate::reader::words::words(&formula.text).map(|(_, word)| Name::read(word));
        // The prelude's M and F are the paper's.
        let is_foreign = |name: &Name| {
            let provided = self
                .session
                .definitions
                .term(*name)
                .filter(|definition| definition.is_prelude)
                .and_then(|definition| definition.term());
            provided.is_some_and(|term| !term.free().is_empty())
        };
        let variables: Vec<Name> =
            words().filter(|name| scope.variable(*name).is_some() || is_foreign(name)).collect();
        let statement =
            Statement { text: formula.text.clone(), code: formula.text.clone(), ..Statement::default() };
        match self.session.with_variables(&variables).read(&Call::from(&statement, 0), read) {
            Ok((result, written)) => {
                self.written.uses.extend(written.uses.into_iter().filter(|used| !used.source.is_empty()));
                self.written.notes.numerals.extend(written.notes.numerals);
                Ok(result)
            }
            Err(error) if self.file.is_some() => Err(Rejection::Unsupported(
                say!("a formula in it cannot be read here: {}", error.message),
                span,
            )),
            Err(error) => Err(Error { span: Some(span), ..error }.into()),
        }
    }
}
