//! Checks a proof term against its signature, from the root upwards.
//!
//! A rule is just a lemma that is built in. At each use the lemma's variables become metavariables, its
//! conclusion is unified with the goal, and its hypotheses are then the goals of its arguments.

use std::rc::Rc;

use super::checker::{Checker, Fault, Local, Proves, Rejection, Scope, wrong};
use super::signature::Signature;
use crate::answer::{Prose, say};
use crate::kernel::Rule;
use crate::proof::agda::strict::Contexts;
use crate::proof::agda::{DENOTATIONAL, Shape, Tree, declarations, span_of};
use crate::proof::state::lemma::{Body, Lemma, Parameter, ProofTerm, Use};
use crate::proof::state::patterns::{Pattern, PatternKind, Sign, Variable};
use crate::syntax::{Name, Span, deep};

type Checked<T> = Result<T, Rejection>;

/// Agda's other ways to make a proof, and the chapter's lemmas about what is not a judgement.
const BEYOND: [&str; 20] = [
    "λ",
    "let",
    "case",
    "with",
    "rewrite",
    "∘",
    "$",
    "⟨",
    "proj₁",
    "proj₂",
    "⊑-env",
    "rename-pres",
    "ext-⊑",
    "∈→⊑",
    "⊆→⊑",
    "sub-inv",
    "sub-inv-fun",
    "↦⊑↦-inv",
    "`⊑-refl",
    "init-last",
];

pub const BY_CASES: &str = "it is defined by cases";

enum Argument<'t> {
    Written(&'t Tree<'t>),
    /// A hypothesis that the equation does not name.
    Passed(Variable, Pattern),
}

impl Checker<'_> {
    /// `name patterns = proof where …`. The scope has the signature's variables.
    pub fn equation<'t>(
        &mut self,
        signature: &Signature,
        trees: &'t [Tree<'t>],
        code: &str,
        mut scope: Scope<'t>,
    ) -> Checked<ProofTerm> {
        let mut sides = trees.splitn(2, |tree| tree.text == "=");
        let (left, right) = sides
            .next()
            .zip(sides.next())
            .ok_or_else(|| Rejection::Unsupported(BY_CASES.into(), span_of(trees)))?;
        let was_conditional = self.is_conditional;
        self.is_conditional |= signature.has_hypotheses();
        let passed = self.bind(signature, left.get(1..).unwrap_or_default(), &mut scope)?;
        let mut parts = right.splitn(2, |tree| tree.text == "where");
        let body = parts
            .next()
            .filter(|body| !body.is_empty())
            .ok_or_else(|| wrong("a proof must follow the `=`".into(), span_of(left)))?;
        self.locals(parts.next().unwrap_or_default(), code, &mut scope)?;
        let mut proof = self.check(body, passed, &signature.conclusion, code, &scope)?;
        self.fill(&mut proof)?;
        match self.fault.take() {
            Some(fault) => Err(Rejection::Wrong(Box::new((signature.claim.clone(), proof, fault)))),
            None => {
                self.is_conditional = was_conditional;
                Ok(proof)
            }
        }
    }

    /// Gives the parameters their names, and returns the hypotheses that got none.
    fn bind<'t>(
        &self,
        signature: &Signature,
        patterns: &[Tree],
        scope: &mut Scope,
    ) -> Checked<Vec<Argument<'t>>> {
        let mut parameters = signature.parameters.iter();
        for pattern in patterns {
            let is_implicit =
                |parameter: &&Parameter| matches!(parameter, Parameter::Variable { is_implicit: true, .. });
            let (parameter, name) = match (&pattern.shape, pattern.inside()) {
                (Shape::Word, _) => (parameters.find(|parameter| !is_implicit(parameter)), pattern),
                (Shape::Curly(_), [name]) => (parameters.next().filter(is_implicit), name),
                (Shape::Curly(_), [own, sign, name]) if sign.text == "=" => {
                    (parameters.find(|parameter| is_called(parameter, own)), name)
                }
                _ => return Err(Rejection::Unsupported(BY_CASES.into(), pattern.span.clone())),
            };
            let is_constructor = |word: &str| {
                matches!(word, "⊥" | "refl" | "zero" | "with" | "rewrite")
                    || word.starts_with('.')
                    || self.is_rule(word)
            };
            let word = name
                .word()
                .filter(|word| !is_constructor(word))
                .ok_or_else(|| Rejection::Unsupported(BY_CASES.into(), pattern.span.clone()))?;
            match parameter
                .ok_or_else(|| wrong("the signature has no argument for this".into(), pattern.span.clone()))?
            {
                _ if word == "_" => {}
                Parameter::Variable { variable, .. } => scope.variables.push((Name::read(word), *variable)),
                Parameter::Hypothesis(variable, claim) => {
                    scope.proofs.push((Name::read(word), Local::Hypothesis(*variable, claim.clone())))
                }
            }
        }
        Ok(parameters
            .filter_map(|rest| {
                if let Parameter::Hypothesis(name, claim) = rest {
                    Some(Argument::Passed(*name, claim.clone()))
                } else {
                    None
                }
            })
            .collect())
    }

    fn locals<'t>(&mut self, block: &'t [Tree<'t>], code: &str, scope: &mut Scope<'t>) -> Checked<()> {
        let mut rest = declarations(block, code).into_iter().peekable();
        while let Some(declaration) = rest.next() {
            let [name, sign, after @ ..] = declaration else {
                return Err(wrong("expected a signature or an equation".into(), span_of(declaration)));
            };
            let local = match sign.text {
                "=" => Local::Shorthand(after, scope.proofs.len()),
                ":" => {
                    let mut inner = scope.clone();
                    let signature = self.signature(after, code, &mut inner)?;
                    let equations: Vec<_> =
                        std::iter::from_fn(|| rest.next_if(|next| next[0].text == name.text)).collect();
                    let proof = match equations[..] {
                        [equation] => deep(|| self.equation(&signature, equation, code, inner))?,
                        [] => {
                            return Err(wrong(
                                say!("`{}` has no equation", Prose::code(name.text)),
                                name.span.clone(),
                            ));
                        }
                        _ => {
                            return Err(Rejection::Unsupported(
                                say!("`{}` is defined by cases", Prose::code(name.text)),
                                name.span.clone(),
                            ));
                        }
                    };
                    Local::Lemma(Rc::new(signature.lemma(name.text, Body::Proof(proof), true)))
                }
                _ => {
                    return Err(Rejection::Unsupported(
                        say!("`{}` has arguments, and no signature", Prose::code(name.text)),
                        name.span.clone(),
                    ));
                }
            };
            scope.proofs.push((Name::read(name.text), local));
        }
        Ok(())
    }

    /// A term that is typed as a step of `:prove`.
    pub fn step<'t>(
        &mut self,
        trees: &'t [Tree<'t>],
        goal: &Pattern,
        code: &str,
        scope: &Scope<'t>,
    ) -> Checked<ProofTerm> {
        let mut proof = self.check(trees, Vec::new(), goal, code, scope)?;
        self.fill(&mut proof).map(|()| proof)
    }

    fn check<'t>(
        &mut self,
        trees: &'t [Tree<'t>],
        mut arguments: Vec<Argument<'t>>,
        goal: &Pattern,
        code: &str,
        scope: &Scope<'t>,
    ) -> Checked<ProofTerm> {
        self.fuel.burn(20)?;
        let (span, mut rest) = (span_of(Tree::bare(trees)), trees);
        let head = loop {
            let (first, others) =
                rest.split_first().ok_or_else(|| wrong("expected a proof".into(), span_of(trees)))?;
            arguments.splice(0..0, others.iter().map(Argument::Written));
            if let Shape::Round(inner) = &first.shape { rest = inner } else { break first }
        };
        if let Some(other) = rest.iter().find(|tree| {
            BEYOND.contains(&tree.text) || tree.text.starts_with('\\') && !tree.text.starts_with("\\/-")
        }) {
            return Err(Rejection::Unsupported(
                say!("it uses `{}`, and only rules and lemmas are checked", Prose::code(other.text)),
                other.span.clone(),
            ));
        } else if head.is_hole() || head.text == "_" {
            self.hole.get_or_insert(span);
            return Ok(ProofTerm::Hole);
        }
        let lemma = match scope
            .proofs
            .iter()
            .rfind(|(name, _)| *name == Name::read(head.text))
            .map(|(_, local)| local)
        {
            Some(Local::Hypothesis(variable, claim)) if arguments.is_empty() => {
                return self.assume(*variable, claim, goal, span);
            }
            Some(Local::Hypothesis(..)) => return Err(wrong("a hypothesis takes no arguments".into(), span)),
            Some(Local::Shorthand(meaning, known)) => {
                let scope = Scope { proofs: scope.proofs[..*known].to_vec(), ..scope.clone() };
                return deep(|| self.check(meaning, arguments, goal, code, &scope));
            }
            Some(Local::Lemma(lemma)) => lemma.clone(),
            None => self.lemma(head)?,
        };
        let (instance, arguments) = self.instantiate(&lemma, arguments, &span, code, scope)?;
        let mark = self.unifier.mark();
        if !self.concludes(&lemma, &instance, goal)? {
            self.unifier.undo_to(mark);
            if self.fault.is_some() {
                return Ok(ProofTerm::Fault);
            }
            self.fault = Some(Fault { span: span.clone(), proves: Proves::Stated(lemma.statement.clone()) });
            let proves = self
                .what_it_proves(trees, goal, code, scope)?
                .unwrap_or_else(|| Proves::Stated(lemma.statement.clone()));
            self.fault = Some(Fault { span, proves });
            return Ok(ProofTerm::Fault);
        }
        let (mut premises, mut arguments) = (Vec::new(), arguments.into_iter());
        for (_, hypothesis) in lemma.hypotheses() {
            let goal = hypothesis.instance(&instance, &mut self.fuel)?;
            premises.push(match arguments.next() {
                Some(Argument::Written(tree)) => {
                    deep(|| self.check(std::slice::from_ref(tree), Vec::new(), &goal, code, scope))?
                }
                Some(Argument::Passed(variable, claim)) => {
                    self.assume(variable, &claim, &goal, span.clone())?
                }
                None => {
                    self.hole.get_or_insert(span.clone());
                    ProofTerm::Hole
                }
            });
        }
        Ok(ProofTerm::Use(Use { lemma, instance, premises, span }))
    }

    fn assume(
        &mut self,
        variable: Variable,
        claim: &Pattern,
        goal: &Pattern,
        span: Span,
    ) -> Checked<ProofTerm> {
        if self.unifier.unify(claim, goal, &mut self.fuel)? {
            return Ok(ProofTerm::Hypothesis(variable));
        }
        let is_same_term = claim
            .sides(Sign::Denotes)
            .zip(goal.sides(Sign::Denotes))
            .is_some_and(|(own, other)| own.0 == other.0);
        let proves = proves(claim).filter(|proves| is_same_term || matches!(proves, Proves::Below(..)));
        self.fault.get_or_insert(Fault {
            span,
            proves: proves.unwrap_or_else(|| Proves::Stated("a judgement about another term".into())),
        });
        Ok(ProofTerm::Fault)
    }

    /// Gives each variable of a lemma its argument or a metavariable, and returns the arguments that are proofs.
    fn instantiate<'t>(
        &mut self,
        lemma: &Lemma,
        arguments: Vec<Argument<'t>>,
        span: &Span,
        code: &str,
        scope: &Scope,
    ) -> Checked<(Instance, Vec<Argument<'t>>)> {
        let (mut instance, mut proofs, mut arguments) =
            (Vec::new(), Vec::new(), arguments.into_iter().peekable());
        let name = || Prose::code(&lemma.name);
        for parameter in &lemma.parameters {
            let next = if let Some(Argument::Written(tree)) = arguments.peek() { Some(*tree) } else { None };
            let braced = next.filter(|tree| matches!(tree.shape, Shape::Curly(_))).map(Tree::inside);
            let given = match (parameter, braced) {
                (Parameter::Variable { is_implicit: true, .. }, Some([own, sign, value @ ..]))
                    if sign.text == "=" =>
                {
                    is_called(parameter, own).then_some(value)
                }
                (Parameter::Variable { is_implicit: true, .. }, braced) => braced,
                (_, Some(_)) => break,
                (Parameter::Variable { .. }, None) => next.map(std::slice::from_ref),
                (Parameter::Hypothesis(..), None) => {
                    proofs.extend(arguments.next());
                    continue;
                }
            };
            given.into_iter().for_each(|_| drop(arguments.next()));
            if let Parameter::Variable { variable, is_used: true, .. } = parameter {
                // The goal says what a term or an environment is.
                let value = given
                    .filter(|_| lemma.has_value_variable(*variable))
                    .map(|trees| self.value(trees, code, scope));
                instance
                    .push((*variable, value.transpose()?.unwrap_or_else(|| Variable::meta(variable.name))));
            }
        }
        let count = lemma.hypotheses().count();
        let takes = || say!("`{}` takes {} proof{}", name(), count, if count == 1 { "" } else { "s" });
        match arguments.next() {
            Some(Argument::Written(tree)) if matches!(tree.shape, Shape::Curly(_)) => {
                Err(wrong(say!("`{}` has no such implicit argument here", name()), tree.span.clone()))
            }
            Some(Argument::Written(tree)) => Err(wrong(
                say!("{}, so this is one too many; an argument with spaces needs brackets", takes()),
                tree.span.clone(),
            )),
            Some(Argument::Passed(..)) => {
                Err(wrong(say!("{}, but the signature has more hypotheses to pass", takes()), span.clone()))
            }
            None if proofs.len() < count && !self.is_step => Err(wrong(
                say!("{}, and has {}; `?` leaves one for later", takes(), proofs.len()),
                span.clone(),
            )),
            None => Ok((instance, proofs)),
        }
    }

    fn concludes(
        &mut self,
        lemma: &Lemma,
        instance: &[(Variable, Pattern)],
        goal: &Pattern,
    ) -> Checked<bool> {
        let Some(conclusion) = &lemma.conclusion else { return Ok(false) };
        let conclusion = conclusion.instance(instance, &mut self.fuel)?;
        let fits = self.unifier.unify(&conclusion, goal, &mut self.fuel)?;
        if !fits || !matches!(lemma.body, Body::Rule(Rule::Var)) {
            return Ok(fits);
        }
        let goal = self.unifier.resolved(goal, &mut self.fuel)?;
        let looked_up = goal.sides(Sign::Denotes).and_then(|(subject, value)| {
            let (env, PatternKind::Index(index)) =
                subject.sides(Sign::Under).map(|(env, term)| (env, term.kind()))?
            else {
                return None;
            };
            let entries =
                std::iter::successors(env.sides(Sign::Extend), |(rest, _)| rest.sides(Sign::Extend));
            Some(({ entries }.nth(*index)?.1, value))
        });
        Ok(looked_up
            .map(|(own, value)| self.unifier.unify(own, value, &mut self.fuel))
            .transpose()?
            .unwrap_or(false))
    }

    /// Checks a subterm again, against goals that leave more open.
    fn what_it_proves<'t>(
        &mut self,
        trees: &'t [Tree<'t>],
        goal: &Pattern,
        code: &str,
        scope: &Scope<'t>,
    ) -> Checked<Option<Proves>> {
        let PatternKind::Pair(sign, left, right) = goal.kind() else { return Ok(None) };
        let any = || Variable::meta(Name::new(""));
        let looser = [(left.clone(), any()), (any(), right.clone()), (any(), any())];
        for (left, right) in looser.into_iter().take(if *sign == Sign::Below { 3 } else { 1 }) {
            let (goal, mark) = (Pattern::pair(*sign, left, right), self.unifier.mark());
            let proof = deep(|| self.check(trees, Vec::new(), &goal, code, scope));
            let found = self.unifier.resolved(&goal, &mut self.fuel)?;
            self.unifier.undo_to(mark);
            if proof.is_ok_and(|proof| !proof.has_fault()) {
                return Ok(proves(&found));
            }
        }
        Ok(None)
    }

    /// Puts in what the metavariables have turned out to be. As in Agda, each must have been solved.
    fn fill(&mut self, proof: &mut ProofTerm) -> Checked<()> {
        let ProofTerm::Use(Use { lemma, instance, premises, span }) = proof else { return Ok(()) };
        for (variable, meaning) in instance {
            *meaning = self.unifier.resolved(meaning, &mut self.fuel)?;
            if self
                .file
                .is_some_and(|file| file.closed_lemmas.contains(&lemma.name) && is_open(meaning, file))
            {
                let message = say!("`{}` is stated for the empty context only", Prose::code(&lemma.name));
                return Err(wrong(message, span.clone()));
            }
            if meaning.has_metas() && self.hole.is_none() && self.fault.is_none() {
                let (x, name) = (variable.name.as_str(), Prose::code(&lemma.name));
                return Err(wrong(
                    say!(
                        "nothing says what `{}` is in this use of `{}`; give it, as in `{} {}`",
                        x,
                        name.clone(),
                        name,
                        format!("{{{x} = ⊥}}")
                    ),
                    span.clone(),
                ));
            }
        }
        premises.iter_mut().try_for_each(|premise| deep(|| self.fill(premise)))
    }

    fn lemma(&mut self, head: &Tree) -> Checked<Rc<Lemma>> {
        let qualified = head.text.strip_prefix(DENOTATIONAL).and_then(|rest| rest.strip_prefix('.'));
        if let Some(lemma) = qualified.and_then(|name| self.chapter.get(&Name::read(name))) {
            return Ok(lemma.clone());
        }
        let name = Name::read(head.text);
        let own = self.session.definitions.value(name).filter(|definition| definition.lemma().is_some());
        self.written.uses.extend(own.cloned());
        let is_spelled =
            |lemma: &&Rc<Lemma>| matches!(lemma.body, Body::Rule(rule) if rule.is_called(head.text));
        let by_spelling = || self.chapter.values().filter(|_| self.file.is_none()).find(is_spelled);
        let found = own.and_then(|own| own.lemma()).or(self.chapter.get(&name)).or_else(by_spelling);
        let found = found.cloned().ok_or_else(|| self.undefined(head.text, head.span.clone()))?;
        if found.conclusion.is_none() {
            let message = say!(
                "`{}` states `{}`, and a proof term can cite only a lemma about `↓` or `⊑` with no `∀ n.`",
                Prose::code(&found.name),
                Prose::code(&found.statement)
            );
            return Err(wrong(message, head.span.clone()));
        }
        Ok(found)
    }

    fn is_rule(&self, word: &str) -> bool {
        self.chapter.get(&Name::read(word)).is_some_and(|lemma| matches!(lemma.body, Body::Rule(_)))
    }
}

/// What each of a lemma's variables stands for.
type Instance = Vec<(Variable, Pattern)>;

/// Whether a pattern is an environment that may have something in it.
fn is_open(pattern: &Pattern, contexts: &Contexts) -> bool {
    match pattern.kind() {
        PatternKind::Variable(variable) => {
            !variable.is_meta && contexts.open_environments.contains(variable.name.as_str())
        }
        _ => pattern.sides(Sign::Extend).is_some(),
    }
}

fn is_called(parameter: &Parameter, name: &Tree) -> bool {
    matches!(parameter, Parameter::Variable { variable, .. } if variable.name == Name::read(name.text))
}

fn proves(claim: &Pattern) -> Option<Proves> {
    let below = claim.sides(Sign::Below).map(|(v, w)| Proves::Below(v.clone(), w.clone()));
    below.or_else(|| claim.sides(Sign::Denotes).map(|(_, value)| Proves::Value(value.clone())))
}
