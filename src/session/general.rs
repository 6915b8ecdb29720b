//! What a session lends to claims about every number: its lemmas, its families, and names for their members.

use std::rc::Rc;

use indexmap::IndexSet;

use super::definitions::{Definition, with_uses};
use super::families::MOST_FAMILIES;
use super::formulas::Evaluator;
use super::{Session, Written};
use crate::answer::{Answer, Citation, Formula, Labels, Prose, say};
use crate::engine::induction::Library;
use crate::kernel::{Derivation, Rule};
use crate::render::spelled_within;
use crate::syntax::{Claim, Family, Model, Name, Sort, Term, TermKind, Value, ValueKind, Variable};

const MOST_LEMMAS: usize = 40;
const MOST_PARTS: usize = 5000;
const MOST_INDICES: usize = 12;
/// `Mt(k + 1)` and its like are recognised up to so many steps past a family's first members.
const FURTHEST: usize = 4;
const LONGEST_LABEL: usize = 40;

impl Session {
    pub fn library(&self, model: Model) -> Library {
        let is_of_model = |theorem: &&Derivation| {
            let question = crate::syntax::Question::from(theorem.claim());
            model.covers(question.features()) && question.claim(model).as_ref() == Some(theorem.claim())
        };
        let facts = self
            .theorems()
            .map(|(_, theorem)| theorem)
            .filter(is_of_model)
            .take(MOST_LEMMAS)
            .cloned()
            .collect();
        let families =
            self.families(self.definitions.values()).into_iter().chain(Family::factorial()).collect();
        Library { facts, families }
    }

    /// The lemmas that have a derivation.
    fn theorems(&self) -> impl Iterator<Item = (&str, &Derivation)> {
        let lemmas = self.definitions.values().filter_map(|definition| definition.lemma());
        lemmas.filter_map(|lemma| Some((lemma.name.as_str(), lemma.printed()?)))
    }

    fn families<'a>(&self, definitions: impl Iterator<Item = &'a Rc<Definition>>) -> Vec<Family> {
        let mut evaluator = self.family_evaluator();
        let is_family = |own: &&Rc<Definition>| own.clauses().is_some() && self.definitions.is_current(own);
        definitions
            .filter(is_family)
            .take(MOST_FAMILIES)
            .filter_map(|own| evaluator.family(own).ok())
            .collect()
    }

    /// Folds the members in some claims back into `Mt(k + 1)`, `(k + 1)!` and `Dᶜ n`, and names their numerals.
    pub fn label_members(&self, labels: &mut Labels, claims: &[&Claim], mentioned: &[Rc<Definition>]) {
        let roots = claims.iter().flat_map(|claim| claim.values_and_numbers());
        let (mut families, mut indices) = (IndexSet::new(), IndexSet::new());
        for part in Value::parts(roots).take(MOST_PARTS) {
            match part.kind() {
                ValueKind::Member(family, index) => {
                    families.insert(family.clone());
                    indices.extend(
                        index.polynomial().and_then(|index| Value::of_polynomial(index.split().0).ok()),
                    );
                }
                ValueKind::Variable(variable) if variable.sort == Sort::Natural => {
                    indices.extend([part.clone()])
                }
                _ => {}
            }
        }
        label_first_members(labels, &families);
        families.extend(self.families(with_uses(mentioned)));
        for family in &families {
            let first = family.bases().len().min(MOST_INDICES);
            let shifted = |index: &Value| {
                (0..first + FURTHEST).filter_map(|by| index.shifted(by as i64).ok()).collect::<Vec<_>>()
            };
            for index in indices.iter().take(MOST_INDICES).flat_map(shifted) {
                self.label_member(labels, family, &index);
            }
        }
        for term in claims.iter().flat_map(|claim| claim.terms()).flat_map(Term::parts).take(MOST_PARTS) {
            if let Some(count) = count_of(term).as_ref().and_then(bracketed) {
                labels.terms.entry(term.clone()).or_insert_with(|| Name::new(&format!("{count}ᶜ")));
            }
        }
    }

    fn label_member(&self, labels: &mut Labels, family: &Family, index: &Value) -> Option<()> {
        let (member, short) = (family.member(index).ok()?, bracketed(index)?);
        if family.is_path() {
            let first = Evaluator::new(self, "").first_vertex();
            let ends = Value::map(Value::unknown(first), Value::vertex(first, index.clone()));
            labels.values.entry(Value::map(member.clone(), ends)).or_insert(format!("Dᶜ {short}"));
        }
        // Plain arithmetic, or a lone variable, is clearer as it is.
        let has_member = Value::parts([&member]).any(|part| matches!(part.kind(), ValueKind::Member(..)));
        if member.is_symbolic() && (has_member || member.rank() > 0) {
            let label = if family.is_factorial() {
                format!("{short}!")
            } else if family.is_path() {
                format!("D^suc {short}")
            } else {
                format!("{}({})", family.name(), spelled(index)?)
            };
            labels.values.entry(member).or_insert(label);
        }
        Some(())
    }

    /// Marks each use of a hypothesis or a lemma with its name.
    pub fn label_citations(&self, labels: &mut Labels, proof: &Derivation) {
        let citations = Rc::make_mut(&mut labels.citations);
        let name_of = |fact: &Derivation| match fact.rule() {
            Rule::Hypothesis => Some("ih"),
            _ => self.theorems().find(|(_, theorem)| *theorem == fact).map(|(name, _)| name),
        };
        for node in proof.nodes(true).into_iter().filter(|node| *node != proof) {
            let fact = if node.rule() == Rule::ForAllElim { &node.premises()[0] } else { node };
            if let Some(name) = name_of(fact) {
                citations.insert(node.clone(), Citation::Lemma(name.into(), Vec::new()));
            }
        }
    }

    /// The clauses of each family that a proof has and its claim has not, unless the user has defined it.
    pub fn families_defined_in(&self, proof: &Derivation) -> Vec<Prose> {
        let nodes = if proof.is_general() { proof.nodes(true) } else { Vec::new() };
        let parts = Value::parts(nodes.into_iter().flat_map(|node| node.claim().values_and_numbers()));
        let family = |part: &Value| {
            if let ValueKind::Member(family, _) = part.kind() { Some(family.clone()) } else { None }
        };
        let mut found: IndexSet<Family> = parts.take(MOST_PARTS).filter_map(family).collect();
        let known = if found.is_empty() { Vec::new() } else { self.families(self.definitions.values()) };
        found.retain(|family| !family.is_path() && !family.is_factorial() && !known.contains(family));
        let clauses = |family: &Family| {
            let taken = |name| family.parameters().iter().any(|own| own.name == name);
            let next = Variable::natural(Name::new("i").avoiding(taken))
                .value()
                .shifted(family.bases().len() as i64)
                .ok()?;
            let clause = |index: Value| {
                let member =
                    spelled_within(&Formula::Value(family.member(&index).ok()?), 10 * LONGEST_LABEL)?;
                Some(format!("{}({}) = {member}", family.name(), spelled(&index)?))
            };
            let indices = (0..family.bases().len()).map(Value::int).chain([next]);
            Some(say!("Here {}.", Prose::list(indices.map(clause).collect::<Option<Vec<_>>>()?)))
        };
        found.iter().filter_map(clauses).collect()
    }

    /// All of that, for an answer about every number.
    pub(super) fn label_general(&self, answer: &mut Answer, written: &Written, code: &str) {
        let proof = answer.proof().cloned();
        let nodes = proof.iter().flat_map(|proof| proof.nodes(true).into_iter().rev()).take(MOST_PARTS);
        let model = answer.model.unwrap_or(Model::Filter);
        let said: Vec<Claim> = answer.judgements().filter_map(|question| question.claim(model)).collect();
        let claims: Vec<&Claim> = said.iter().chain(nodes.map(Derivation::claim)).collect();
        self.label_members(&mut answer.labels, &claims, &written.uses);
        if let Some(proof) = &proof {
            self.label_citations(&mut answer.labels, proof);
        }
        // `n × (n + 1)` stays as it was typed, where no brackets could be needed around it.
        let parts =
            || Value::parts(claims.iter().flat_map(|claim| claim.values_and_numbers())).take(MOST_PARTS);
        for (sum, span) in &written.notes.sums {
            let typed = code[span.clone()].trim();
            let is_operand = parts().any(|part| part.as_table().is_none() && part.children().contains(&sum));
            let is_in_term = claims
                .iter()
                .flat_map(|claim| claim.terms())
                .flat_map(Term::symbolic_numbers)
                .any(|own| own == sum);
            if typed.contains('(') && typed.len() <= LONGEST_LABEL && !is_operand && !is_in_term {
                answer
                    .labels
                    .values
                    .entry(sum.clone())
                    .or_insert_with(|| typed.replace('*', "×").replace('-', "−"));
            }
        }
    }
}

/// A base case is named after the family that the proof is about. `Ht(0)` is also `Mt(1)`, so where the proof
/// is about both it is written out.
fn label_first_members(labels: &mut Labels, families: &IndexSet<Family>) {
    let mut named = IndexSet::new();
    for (family, index) in families.iter().flat_map(|family| (0..FURTHEST).map(move |index| (family, index)))
    {
        let Ok(member) = family.member(&Value::int(index)) else { continue };
        if family.is_path() || member.rank() == 0 {
            continue;
        } else if named.insert(member.clone()) {
            labels.values.insert(member, format!("{}({index})", family.name()));
        } else {
            labels.values.remove(&member);
        }
    }
}

/// The n of a term that is `nᶜ`.
fn count_of(term: &Term) -> Option<Value> {
    let (mut body, mut outer) = (term.kind().binding()?.1.kind().binding()?.1, 0);
    while let TermKind::App(_, inner) = body.kind() {
        (body, outer) = (inner, outer + 1);
    }
    let count = if let TermKind::Iterate(_, count, _) = body.kind() {
        count.shifted(outer).ok()?
    } else {
        Value::int(outer as usize)
    };
    (Term::church_at(&count) == *term).then_some(count)
}

fn spelled(number: &Value) -> Option<String> {
    spelled_within(&Formula::Value(number.clone()), LONGEST_LABEL)
}

fn bracketed(number: &Value) -> Option<String> {
    spelled(number).map(|text| if text.contains(' ') { format!("({text})") } else { text })
}
