//! Shows the open proof after each step, and ends it when no goal is left.

use crate::answer::{Answer, Block, Content, Error, Evidence, Goals, ListedGoal, Prose, Ruling, say};
use crate::kernel::Refusal;
use crate::proof::names;
use crate::proof::state::goals::{GoalId, Proof};
use crate::session::{Answered, Session};

pub const MOST_GOALS: usize = 500;
pub const GOALS_LISTED: usize = 4;

/// Shows the proof as it now stands, and ends it if no goal is open.
pub fn advance(session: &mut Session, mut proof: Proof, notes: Vec<Block>) -> Answered {
    if proof.is_general() {
        names::label(session, &mut proof);
    }
    let open = proof.open_goals();
    let shell = Answer {
        labels: proof.labels.clone(),
        model: Some(proof.model),
        content: Content::OpenProof { goals: open.len() },
        ..Answer::default()
    };
    if open.is_empty() {
        let refused = |refusal: Refusal| Error::new(say!("the kernel refused the tree: {}", refusal.0));
        let derivation = proof.assemble().map_err(refused)?;
        let (evidence, tree) = match proof.conclusion().denied() {
            Some(denied) => {
                let fails = Ruling::on(&denied.into(), proof.model, Evidence::Disproved(derivation.clone()));
                (Evidence::Negated(Box::new(fails.map_err(refused)?)), "refutation")
            }
            None => (Evidence::Derived(derivation.clone()), "derivation"),
        };
        let ruling = Ruling::on(&proof.conclusion().into(), proof.model, evidence).map_err(refused)?;
        let used_auto = proof.used_auto();
        let verdict = say!(
            "the kernel accepted your {}, {}{}.",
            tree,
            ruling.model_in_words(),
            if used_auto { ", made with `:auto`" } else { "" }
        );
        let mut blocks =
            vec![Block::Tree(derivation.clone().into()), Block::Verdict(ruling.headline_in_words(verdict))];
        let for_the_file = |name| {
            Block::Note(say!(
                "`:set view agda` shows it as a term, to write in the equation of {}.",
                Prose::code(name)
            ))
        };
        blocks.extend(proof.lemma.as_ref().map(for_the_file));
        (session.proof, session.finished_proof) = (None, Some(proof));
        return Ok(Answer { blocks, content: Content::FinishedProof { ruling, used_auto }, ..shell });
    }
    let mut blocks = Vec::new();
    if proof.is_begun() {
        blocks.push(Block::Draft(proof.draft()));
    }
    let current = 1 + open.iter().position(|goal| Some(*goal) == proof.current()).unwrap_or(0);
    let listed = (1..).zip(&open).skip(current.saturating_sub(GOALS_LISTED)).take(GOALS_LISTED);
    let listed = listed.map(|(number, goal)| ListedGoal {
        number,
        claim: proof.claim(*goal).clone(),
        hypotheses: proof.hypotheses(*goal).iter().map(|own| own.claim().clone()).collect(),
    });
    blocks.push(Block::Goals(Goals { listed: listed.collect(), current }));
    blocks.extend(notes);
    session.proof = Some(proof);
    Ok(Answer { blocks, ..shell })
}

pub fn too_large() -> Error {
    Error::new(say!("this proof is too large to build by hand: the limit is {} goals", MOST_GOALS))
}

pub fn open(session: &Session) -> Result<(Proof, GoalId), Error> {
    let open = session.proof.as_ref().and_then(|proof| Some((proof.clone(), proof.current()?)));
    open.ok_or_else(|| Error::new("no proof is open").with_help("`:prove J` starts one".to_string()))
}
