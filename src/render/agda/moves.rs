//! `⊑-env` and `reduce`, by the lemmas of `moves.agda`. Each is shown by walking two terms side by side.
//!
//! PLFA's own `⊑-env`, `preserve` and `reflect` speak of renaming and substitution, which do not compute on
//! `fⁿ x`; and they need a value for every variable, where the kernel asks only about the free ones.

use super::{Level, OTHER_MODEL, Writer, Written};
use crate::kernel::reduction::contract;
use crate::kernel::{Derivation, Rule};
use crate::syntax::{Claim, Env, Name, Term, TermKind, deep};

const EQUATION: &str =
    "the Agda export follows a `≃` only by β steps, and this proof has another reason for one";
const POWERS: &str =
    "the Agda export cannot merge powers such as `fᵐ (fⁿ x)` or `fⁿ (f x)`, and this proof does";

const NESTED: &str =
    "the Agda export takes no power inside another, as in `fᵐ (gⁿ x)`, and this proof has one";

/// Two terms of one shape: the head of its lemma, and the pairs of their parts.
struct Alike<'a> {
    shape: String,
    parts: Vec<(&'a Term, &'a Term)>,
}

/// What is done at a free variable, unless it stays as it is.
type AtVariable<'a> = &'a dyn Fn(Name) -> Option<String>;

impl Writer {
    /// What turns the premise's proof into the conclusion's, outermost first.
    pub(super) fn moves(&mut self, node: &Derivation) -> Result<Vec<String>, &'static str> {
        let (premise, conditions) = node.premises().split_first().ok_or(OTHER_MODEL)?;
        let ((env, term), (larger, _)) =
            premise.claim().subject().zip(node.claim().subject()).ok_or(OTHER_MODEL)?;
        if node.rule() == Rule::LargerEnv {
            let mut proofs = Vec::new();
            for x in term.free().iter() {
                let (small, large) = env.value_of(*x).zip(larger.value_of(*x)).ok_or(OTHER_MODEL)?;
                let claim = Claim::Below(small.clone(), large.clone());
                proofs.push(match conditions.iter().find(|order| *order.claim() == claim) {
                    _ if small == large => (*x, "(in-var var)".into()),
                    Some(order) => (*x, format!("(in-var (sub var ({})))", self.proof(order, 3)?)),
                    None => return Err(OTHER_MODEL),
                });
            }
            let at = |x| proofs.iter().find(|(own, _)| *own == x).map(|(_, proof)| proof.clone());
            let reason = self.forwards(term, term, &mut Vec::new(), &at)?;
            return Ok(vec![self.starting_at(env, term, &reason)?]);
        }
        let [equal] = conditions else { return Err(OTHER_MODEL) };
        let mut moves = Vec::new();
        for (before, after, is_reflected) in steps(equal)? {
            let reason = self.step(before, after, is_reflected)?;
            moves.push(self.starting_at(env, if is_reflected { after } else { before }, &reason)?);
        }
        Ok(moves)
    }

    fn starting_at(&mut self, env: &Env, term: &Term, reason: &str) -> Written {
        let scope = &mut env.values().map(|(x, _)| x).collect();
        Ok(format!("from ({}) ({}) {reason}", self.env(env)?, self.term(term, scope, Level::Join)?))
    }

    /// One β step, wherever it is.
    fn step(&mut self, before: &Term, after: &Term, is_reflected: bool) -> Written {
        if before.alpha_eq(after) {
            return Ok("same".into());
        }
        if let TermKind::App(function, argument) = before.kind()
            && let TermKind::Lam(x, _, body) = function.kind()
            && contract(before).is_some_and(|result| result.alpha_eq(after))
        {
            if !substitutes_plainly(body, *x, argument, after) {
                return Err(POWERS);
            }
            let copied = self.unchanged(argument, argument)?;
            if is_reflected {
                return Ok(format!("(reflect {})", self.backwards(body, after, *x, &copied)?));
            }
            let at = |y| (y == *x).then(|| format!("(in-var (carry argument {copied}))"));
            let reason = self.forwards(body, after, &mut Vec::new(), &at)?;
            return Ok(format!("(preserve λ argument → {reason})"));
        }
        let Alike { shape, parts } = self.alike(before, after)?;
        let mut text = format!("(in-{shape}");
        for (before, after) in parts {
            text += &format!(" {}", deep(|| self.step(before, after, is_reflected))?);
        }
        self.spend(text + ")")
    }

    /// `term ⇛ other`, where they differ only at some free variables.
    fn forwards(&mut self, term: &Term, other: &Term, inner: &mut Vec<Name>, at: AtVariable) -> Written {
        if let TermKind::Var(x) = term.kind() {
            return match at(*x).filter(|_| !inner.contains(x)) {
                Some(reason) => self.spend(reason),
                None if matches!(other.kind(), TermKind::Var(_)) => Ok("(in-var var)".into()),
                None => Err(POWERS),
            };
        }
        let Alike { shape, parts } = self.alike(term, other)?;
        let (count, mut text) = (inner.len(), format!("(in-{shape}"));
        inner.extend(term.kind().binding().map(|(x, _)| x));
        for (part, other) in parts {
            text += &format!(" {}", deep(|| self.forwards(part, other, inner, at))?);
        }
        inner.truncate(count);
        self.spend(text + ")")
    }

    /// The same term, in an environment with more or fewer other variables.
    fn unchanged(&mut self, term: &Term, other: &Term) -> Written {
        self.forwards(term, other, &mut Vec::new(), &|_| None)
    }

    /// From `result`, which is `body` with the argument in the place of x, back to `body`.
    fn backwards(&mut self, body: &Term, result: &Term, x: Name, copied: &str) -> Written {
        if !body.free().contains(&x) {
            return Ok(format!("(back-other {})", self.unchanged(body, result)?));
        } else if let TermKind::Var(_) = body.kind() {
            return self.spend(format!("(back-use {copied} var)"));
        }
        let Alike { shape, parts } = self.alike(body, result)?;
        let mut text = format!("(back-{shape}");
        for (part, result) in parts {
            text += &format!(" {}", deep(|| self.backwards(part, result, x, copied))?);
        }
        self.spend(text + ")")
    }

    fn alike<'a>(&self, term: &'a Term, other: &'a Term) -> Result<Alike<'a>, &'static str> {
        let shape = match (term.kind(), other.kind()) {
            (TermKind::App(..), TermKind::App(..)) => "app".into(),
            (TermKind::Lam(..), TermKind::Lam(..)) => "lam".into(),
            (TermKind::Iterate(_, n, _), TermKind::Iterate(_, m, _)) if n == m => {
                format!("iterate {}", self.number(n)?)
            }
            _ => return Err(POWERS),
        };
        Ok(Alike { shape, parts: term.kind().children().zip(other.kind().children()).collect() })
    }
}

/// Whether each x of a body has become just the argument, with nothing moved into or out of a power.
fn substitutes_plainly(body: &Term, x: Name, argument: &Term, result: &Term) -> bool {
    match body.kind() {
        _ if !body.free().contains(&x) => body.size() == result.size(),
        TermKind::Var(_) => argument.alpha_eq(result),
        kind => {
            let mut parts = kind.children().zip(result.kind().children());
            parts.all(|(part, result)| deep(|| substitutes_plainly(part, x, argument, result)))
        }
    }
}

/// The β steps that lead from M to N, for `M ≃ N`. Those that go that way are marked: they need `reflect`.
fn steps(equal: &Derivation) -> Result<Vec<(&Term, &Term, bool)>, &'static str> {
    fn sides(node: &Derivation) -> Result<(&Term, &Term), &'static str> {
        match (node.rule(), node.claim()) {
            (Rule::Beta | Rule::CommonReduct, Claim::Equal(_, m, n)) => Ok((m, n)),
            _ => Err(EQUATION),
        }
    }
    let (m, n) = sides(equal)?;
    if equal.rule() == Rule::Beta {
        return Ok(vec![(m, n, true)]);
    }
    let links: Vec<_> = equal.premises().iter().map(sides).collect::<Result<_, _>>()?;
    let end = |start: &Term, links: &[(&Term, &Term)]| {
        let next =
            |here: Term, (before, after): &(&Term, &Term)| (here == **before).then(|| Term::clone(after));
        links.iter().try_fold(start.clone(), next)
    };
    let meets = |split: &usize| {
        end(n, &links[*split..]).zip(end(m, &links[..*split])).is_some_and(|(a, b)| a.alpha_eq(&b))
    };
    let (from_m, from_n) = equal.premises().split_at((0..=links.len()).find(meets).ok_or(EQUATION)?);
    let mut all = Vec::new();
    for link in from_m {
        all.extend(deep(|| steps(link))?);
    }
    for link in from_n.iter().rev() {
        all.extend(deep(|| steps(link))?.into_iter().rev().map(|(before, after, way)| (before, after, !way)));
    }
    Ok(all)
}

/// One power may merge with another once a number is put in, which Agda would not see.
pub fn require_plain_power(f: &Term, x: &Term) -> Result<(), &'static str> {
    let has_power = |term: &Term| term.symbolic_numbers().next().is_some();
    if has_power(f) || has_power(x) { Err(NESTED) } else { Ok(()) }
}
