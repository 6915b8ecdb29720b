//! What a wrong proof gets: the subterm at fault, the tree up to it, its goal, and whether there is any hope.

use std::rc::Rc;

use super::build::Builder;
use super::checker::{Checker, Fault, Proves, Rejection};
use crate::answer::{Answer, Block, Error, Labels, Prose, Verdict, say};
use crate::judge;
use crate::proof::state::goals::Proof;
use crate::proof::state::lemma::ProofTerm;
use crate::reader::words::shortened;
use crate::session::Call;
use crate::syntax::{Claim, Model, Question, Value, ValueKind};

impl Checker<'_> {
    pub fn report(&mut self, rejection: Rejection, call: &Call) -> Answer {
        match rejection {
            Rejection::Error(error) => error.into(),
            Rejection::Unsupported(reason, span) => {
                Error::new(say!("this cannot be checked: {}", reason)).at(span).into()
            }
            Rejection::Wrong(wrong) => {
                let (claim, proof, fault) = *wrong;
                self.diagnosis(&claim, &proof, &fault, call)
                    .unwrap_or_else(|rejection| self.report(rejection, call))
            }
        }
    }

    pub fn labels(&self, call: &Call) -> Labels {
        self.session.labelled(Answer::default(), &self.written, call).labels
    }

    fn diagnosis(
        &mut self,
        claim: &Claim,
        proof: &ProofTerm,
        fault: &Fault,
        call: &Call,
    ) -> Result<Answer, Rejection> {
        let labels = self.labels(call);
        let mut builder = Builder::new(&mut self.fuel);
        builder.is_sketch = true;
        let partial = builder.build(proof, claim)?;
        let Builder { citations, fault: goal, has_assumed, .. } = builder;
        let labels = Labels { citations: Rc::new(citations), ..labels };
        let mut tree = Proof::new(claim.clone(), Model::Filter, labels.clone());
        tree.current().into_iter().zip([partial]).for_each(|(root, partial)| tree.graft(root, partial));
        let mut value = |pattern: &crate::proof::state::patterns::Pattern| {
            pattern.value(&Default::default(), &mut self.fuel)
        };
        let proved: Prose = match (&fault.proves, &goal) {
            (Proves::Value(own), Some(Claim::Denotes(env, term, _))) => {
                (&Claim::Denotes(env.clone(), term.clone(), value(own)?)).into()
            }
            (Proves::Value(own), _) => say!("that its term has {}", &value(own)?),
            (Proves::Below(v, w), _) => (&Claim::Below(value(v)?, value(w)?)).into(),
            (Proves::Stated(statement), _) => statement.replace('`', "").into(),
        };
        let number = tree
            .open_goals()
            .iter()
            .position(|open| Some(tree.claim(*open)) == goal.as_ref())
            .map_or(1, |index| index + 1);
        let is_drawn = !has_assumed && goal.as_ref().is_some_and(|goal| goal != claim);
        let wanted = goal.iter().map(|goal| {
            vec![if is_drawn { say!("goal {} is", number) } else { "the goal is".into() }, goal.into()]
        });
        let mut blocks = Vec::from_iter(is_drawn.then(|| Block::Draft(tree.draft())));
        blocks.push(Block::Columns(wanted.chain([vec!["it proves".into(), proved]]).collect()));
        if !self.is_conditional
            && claim.subject().is_none_or(|(env, term)| term.free().iter().all(|x| env.entry(*x).is_some()))
        {
            blocks.extend(self.prospects(claim, goal.as_ref(), call)?);
        }
        let subterm = Prose::code(shortened(&call.statement.code[fault.span.clone()], 40));
        let error = Error::new(say!("`{}` does not prove its goal", subterm)).at(fault.span.clone());
        Ok(Answer { labels, error: Some(error), model: Some(Model::Filter), ..Answer::of(blocks) })
    }

    fn prospects(&self, claim: &Claim, goal: Option<&Claim>, call: &Call) -> Result<Vec<Block>, Error> {
        let settle = |claim: &Claim| {
            let question = Question::from(claim);
            judge::with_fuel(self.session, &question, Model::Filter, call, |context| {
                judge::decide(&question, context)
            })
        };
        let is_meta =
            |part: &Value| matches!(part.kind(), ValueKind::Unknown(name) if name.as_str().starts_with('?'));
        let goal = goal.filter(|goal| *goal != claim && !Value::parts(goal.values()).any(is_meta));
        let answer = settle(claim)?;
        let prospect =
            match (answer.verdict(), goal.map(settle).transpose()?.and_then(|answer| answer.verdict())) {
                (Some(Verdict::Holds), Some(Verdict::Fails)) => {
                    "The claim is true, but this goal is false, so the mistake is in a step below it."
                }
                (Some(Verdict::Holds), Some(Verdict::Holds)) => {
                    "The claim is true, and so is this goal: only the subterm is wrong."
                }
                (Some(Verdict::Holds), _) => "The claim is true, so it has a proof.",
                (Some(Verdict::Fails), _) => "The claim itself is false, so no proof will do.",
                _ => "Whether the claim itself is true is unknown.",
            };
        let reason = answer.blocks.into_iter().rfind(|block| matches!(block, Block::Point(_)));
        Ok([Block::Paragraph(prospect.into())].into_iter().chain(reason).collect())
    }
}
