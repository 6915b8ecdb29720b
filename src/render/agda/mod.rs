//! An Agda proof, with the constructors of PLFA's own modules.

mod general;
mod moves;

use rustc_hash::FxHashMap;

use crate::kernel::{Derivation, Rule};
use crate::syntax::{Claim, Env, Name, Term, TermKind, Value, ValueKind, deep};

const MOST_BYTES: usize = 8 << 20;
/// A proof that is longer than this puts each premise on a line of its own.
const LINE: usize = 72;

const IMPORTS: &str = "open import plfa.part2.Untyped using (ƛ_; _·_; #_)
open import plfa.part3.Denotational
  using (Value; ⊥; _↦_; _⊔_; `∅; _`,_; _⊢_↓_; var; ↦-intro; ↦-elim; ⊥-intro; ⊔-intro; sub;
         _⊑_; ⊑-bot; ⊑-conj-L; ⊑-conj-R1; ⊑-conj-R2; ⊑-trans; ⊑-fun; ⊑-dist; ⊑-refl)
";

type Written = Result<String, &'static str>;

pub fn module(derivation: &Derivation, name: &str, is_standalone: bool) -> Written {
    if !is_module_name(name) {
        return Err("Agda names a module after its file, and would refuse this name: try one like Two.agda");
    }
    // Agda takes the name of an anonymous module from its file.
    let is_plain =
        name.starts_with(|c: char| c.is_ascii_uppercase()) && name.chars().all(|c| c.is_ascii_alphanumeric());
    let definitions = definitions(is_standalone, is_general(derivation));
    Ok(format!(
        "module {} where\n\n{definitions}\n{}",
        if is_plain { name } else { "_" },
        declaration(derivation, "proof")?
    ))
}

fn is_general(derivation: &Derivation) -> bool {
    derivation.is_general() || derivation.claim().is_symbolic()
}

/// What stands before the proof.
fn definitions(is_standalone: bool, is_general: bool) -> String {
    let moves = include_str!("moves.agda");
    match (is_standalone, is_general) {
        (true, false) => include_str!("standalone.agda").into(),
        (true, true) => {
            [include_str!("standalone.agda"), include_str!("standalone_general.agda"), moves].join("\n")
        }
        (false, false) => IMPORTS.into(),
        (false, true) => format!("{IMPORTS}{}\n{moves}", include_str!("plfa_general.agda")),
    }
}

/// A signature, and its equation.
pub fn declaration(derivation: &Derivation, name: &str) -> Written {
    if is_general(derivation) {
        return general::declarations(derivation, name);
    }
    let mut writer = Writer::default();
    let claim = writer.judgement(derivation.claim())?;
    // Only the claim's unknowns are quantified. Any other that the proof passes through can be ⊥.
    writer.is_closed = true;
    let proof = writer.proof(derivation, 1)?;
    let mut unknowns: Vec<_> = writer.unknowns.into_values().collect();
    unknowns.sort_by_key(|name| (name.len(), name.clone()));
    let quantifier = if unknowns.is_empty() {
        String::new()
    } else {
        format!("∀ {{{} : Value}} → ", unknowns.join(" "))
    };
    let is_used = |name: &&String| proof.split(|c: char| " (){}\n".contains(c)).any(|word| word == *name);
    let bound: String = unknowns.iter().filter(is_used).map(|name| format!(" {{{name} = {name}}}")).collect();
    Ok(format!("{name} : {quantifier}{claim}\n{name}{bound} =\n  {proof}\n"))
}

const KEYWORDS: &str = "abstract coinductive constructor data do eta-equality field forall hiding import in inductive infix \
    infixl infixr instance interleaved let macro module mutual no-eta-equality opaque open overlap pattern postulate primitive \
    private public quote quoteTerm record renaming rewrite syntax tactic to unfolding unquote unquoteDecl unquoteDef using \
    variable where with Set Prop = | -> → : ? λ ∀";

/// Agda reads a file's name as one of its own names, whose parts stand between underscores.
fn is_module_name(name: &str) -> bool {
    let is_part = |part: &str| {
        let is_number = part.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit())
            && part.chars().all(|c| c.is_ascii_hexdigit() || "-x".contains(c));
        !part.is_empty()
            && !is_number
            && !part.starts_with(['\'', '\\'])
            && !KEYWORDS.split(' ').any(|word| word == part)
    };
    !name.contains(|c: char| c.is_whitespace() || ".;{}()@\"".contains(c))
        && !name.starts_with("--")
        && name.split('_').all(is_part)
}

const OTHER_MODEL: &str = "Agda takes a derivation of `M ↓ v` or `v ⊑ w` in the filter model";

/// Where something stands: anywhere, where a row or an application may, or where only an atom may.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Join,
    Row,
    Atom,
}

#[derive(Default)]
struct Writer {
    unknowns: FxHashMap<Name, String>,
    is_closed: bool,
    bytes: usize,
    /// Only a proof about every number has one.
    scope: Option<general::Scope>,
    declared: general::Declared,
}

impl Writer {
    fn judgement(&mut self, claim: &Claim) -> Written {
        match claim {
            Claim::Denotes(env, term, value) => {
                let scope = &mut env.values().map(|(x, _)| x).collect();
                let (env, term) = (self.env(env)?, self.term(term, scope, Level::Join)?);
                Ok(format!("{env} ⊢ {term} ↓ {}", self.value(value, Level::Join)?))
            }
            Claim::Below(v, w) => {
                Ok(format!("{} ⊑ {}", self.value(v, Level::Join)?, self.value(w, Level::Join)?))
            }
            _ => Err(OTHER_MODEL),
        }
    }

    fn env(&mut self, env: &Env) -> Written {
        let given = env.values().map(|(_, value)| Ok(format!(" `, {}", self.value(value, Level::Atom)?)));
        Ok(format!("`∅{}", given.collect::<Written>()?))
    }

    fn proof(&mut self, node: &Derivation, depth: usize) -> Written {
        let indent = format!("\n{}", "  ".repeat(depth.min(20) + 1));
        match node.rule() {
            Rule::Hypothesis | Rule::ForAllIntro | Rule::ForAllElim | Rule::Induction => {
                return self.cited(node);
            }
            Rule::LargerEnv | Rule::Reduce => {
                let moves = self.moves(node)?;
                let premise = deep(|| self.proof(&node.premises()[0], depth + 1))?;
                let opened: String = moves.iter().map(|own| format!("{own}{indent}(")).collect();
                return self.spend(opened + &premise + &")".repeat(moves.len()));
            }
            _ => {}
        }
        let middle = match (node.rule(), node.premises()) {
            (Rule::MapElim, [function, argument])
                if !tells_its_value(function) && !tells_its_value(argument) =>
            {
                argument.claim().value()
            }
            (Rule::Sub, [premise, _]) if premise.rule() != Rule::Var => premise.claim().value(),
            (Rule::Trans, [_, second]) => second.claim().values().next(),
            (
                Rule::Member
                | Rule::Subset
                | Rule::BelowTable
                | Rule::BelowParts
                | Rule::Union
                | Rule::Replace
                | Rule::Arithmetic
                | Rule::UnionBelow,
                _,
            ) => {
                return Err(OTHER_MODEL);
            }
            _ => None,
        };
        let middle = middle.map(|value| self.value(value, Level::Join)).transpose()?;
        let head = node.rule().name().to_owned()
            + &middle.map(|value| format!(" {{v = {value}}}")).unwrap_or_default();
        let mut premises = Vec::new();
        for premise in node.premises() {
            let text = deep(|| self.proof(premise, depth + 1))?;
            premises.push(if !text.contains([' ', '\n']) { text } else { format!("({text})") });
        }
        let is_short =
            head.len() + premises.iter().map(|text| text.chars().count()).sum::<usize>() + 2 * depth.min(20)
                <= LINE;
        let gap = if is_short { " ".into() } else { indent };
        self.spend(premises.iter().fold(head, |text, premise| text + &gap + premise))
    }

    fn value(&mut self, value: &Value, place: Level) -> Written {
        let (level, text) = match value.kind() {
            ValueKind::Unknown(_) | ValueKind::Vertex(..) | ValueKind::Member(..) if self.scope.is_some() => {
                let text = self.varying(value)?;
                (if text.contains(' ') { Level::Row } else { Level::Atom }, text)
            }
            ValueKind::Unknown(name) if !self.is_closed || self.unknowns.contains_key(name) => {
                (Level::Atom, self.unknowns.entry(*name).or_insert_with(|| spelled(*name)).clone())
            }
            ValueKind::Bottom | ValueKind::Unknown(_) => (Level::Atom, "⊥".into()),
            ValueKind::Map(v, w) => (
                Level::Row,
                format!("{} ↦ {}", deep(|| self.value(v, Level::Atom))?, deep(|| self.value(w, Level::Row))?),
            ),
            ValueKind::Join(v, w) => (
                Level::Join,
                format!("{} ⊔ {}", deep(|| self.value(v, Level::Join))?, deep(|| self.value(w, Level::Row))?),
            ),
            _ => return Err(OTHER_MODEL),
        };
        self.spend(if level < place { format!("({text})") } else { text })
    }

    fn term(&mut self, term: &Term, scope: &mut Vec<Name>, place: Level) -> Written {
        let (level, text) = match term.kind() {
            TermKind::Var(x) => {
                (Level::Atom, format!("# {}", scope.iter().rev().position(|y| y == x).ok_or(OTHER_MODEL)?))
            }
            TermKind::App(l, m) => (
                Level::Row,
                format!(
                    "{} · {}",
                    deep(|| self.term(l, scope, Level::Row))?,
                    deep(|| self.term(m, scope, Level::Atom))?
                ),
            ),
            TermKind::Iterate(f, count, x) => {
                moves::require_plain_power(f, x)?;
                let (f, x) = (self.term(f, scope, Level::Join)?, self.term(x, scope, Level::Join)?);
                (Level::Atom, format!("iterate {} ({f}) ({x})", self.number(count)?))
            }
            TermKind::Lam(x, _, body) => {
                scope.push(*x);
                let body = deep(|| self.term(body, scope, Level::Join))?;
                scope.pop();
                (Level::Join, format!("ƛ {body}"))
            }
            _ => return Err(OTHER_MODEL),
        };
        self.spend(if level < place { format!("({text})") } else { text })
    }

    /// Agda has no sharing, so everything is written out. Text is counted each time that it is copied.
    fn spend(&mut self, text: String) -> Written {
        self.bytes += 32 + text.len();
        let is_within = text.len() <= MOST_BYTES && self.bytes <= 16 * MOST_BYTES;
        if is_within {
            Ok(text)
        } else {
            Err("this derivation is too large to write out for Agda: the limit is 8 MiB")
        }
    }
}

/// A letter with digits or primes stays as it is. Any other name might mean something to Agda.
fn spelled(name: Name) -> String {
    let mut letters = name.as_str().chars();
    let is_plain =
        letters.next().is_some_and(|c| c.is_ascii_lowercase()) && letters.all(|c| c.is_numeric() || c == '′');
    if is_plain { name.to_string() } else { format!("‹{}›", name.as_str().replace('_', "‿")) }
}

/// Whether Agda can work out a premise's value from the environment, with no help.
fn tells_its_value(premise: &Derivation) -> bool {
    match (premise.rule(), premise.premises()) {
        (Rule::Sub, [whole, less]) if whole.rule() == Rule::Var => {
            let mut way_down = std::iter::successors(Some(less), |step| step.premises().first());
            way_down
                .find(|step| !matches!(step.rule(), Rule::ConjR1 | Rule::ConjR2))
                .is_some_and(|end| end.rule() == Rule::Refl)
        }
        (rule, _) => rule == Rule::Var,
    }
}
