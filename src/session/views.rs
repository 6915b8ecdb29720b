//! The paper's other views of cbv: as a type system, and as a set.

use super::judge::{self, Finding, Hearing, fails, holds};
use super::{Answered, Call, Session, cbv};
use crate::answer::{Answer, Block, Evidence, Prose, Ruling, say};
use crate::engine::cbv::Query;
use crate::engine::cbv::typing::Typing;
use crate::engine::{Search, Stop};
use crate::kernel::Rule;
use crate::kernel::tables::is_below;
use crate::settings::View;
use crate::syntax::{Entry, Env, Form, Model, Question, Term, Type};

/// `Γ ⊢ e : A` is decided as `valof(Γ) ⊢ e ⇒ valof(A)`, which Theorem 2.6 shows to be the same.
pub fn typed(env: &Env, term: &Term, ty: Option<&Type>, hearing: &mut Hearing) -> Search<Finding> {
    let mut typing = Typing::default();
    let values = env.outermost_first().into_iter().fold(Env::EMPTY, |values, entry| match entry {
        Entry::Type(x, ty) => values.bind(*x, typing.conversion.valof(ty)),
        Entry::Value(..) => values.with(entry.clone()),
    });
    let wanted = ty.map(|ty| typing.conversion.valof(ty));
    let Finding { evidence, mut reasons } =
        cbv::decide(&Query::new(Model::Cbv, &values, term, wanted.as_ref()), hearing)?;
    let Evidence::Derived(run) = evidence else {
        reasons.splice(0..0, wanted.map(|wanted| Block::Point(say!("As a value, the type is {}.", &wanted))));
        return Ok(Finding { evidence, reasons });
    };
    let typing = match ty {
        Some(ty) => typing.at(&run, env, ty, &mut hearing.fuel)?,
        None => typing.as_is(&run, env, &mut hearing.fuel)?,
    };
    Ok(Finding { evidence: Evidence::Translated { typing, run }, reasons })
}

pub fn subtype(a: &Type, b: &Type, hearing: &mut Hearing) -> Search<Finding> {
    let mut typing = Typing::default();
    let (large, small) = (typing.conversion.valof(a), typing.conversion.valof(b));
    if is_below(&small, &large) {
        return typing.subtype(a, b, &mut hearing.fuel).map(holds);
    }
    let reason = match cbv::missing_row(&small, &large) {
        Some(row) => {
            let arrow =
                Type::arrow(typing.conversion.typof(&row.input)?, typing.conversion.typof(&row.output)?);
            say!(
                "The left side has no arrow equivalent to {}. Arrows are invariant here, and do not distribute over ∧.",
                &arrow
            )
        }
        None => "An integer's type is related only to itself.".into(),
    };
    let mirror = say!("<: is ⊑ reversed, and {} ⊑ {} fails.", &small, &large);
    Ok(fails([reason, mirror].map(Block::Point)))
}

/// `:type e`
pub fn type_of(session: &mut Session, call: &Call) -> Answered {
    let (question, written) = session.read_question(call)?;
    let (Form::Find(term) | Form::Typed(term, None)) = question.form else {
        return Err(call.error("`:type` takes a term; `:check e : A` checks a type"));
    };
    let question = Question { env: question.env, form: Form::Typed(term.clone(), None) };
    if question.env.values().next().is_some() {
        return Err(call.error("in a typing judgement each variable gets a type, as in `x : A`"));
    }
    let mut answer = judge::ask(session, &question, &written, call)?;
    if let (Some(ty), Some(first)) = (&answer.ty, answer.blocks.first_mut()) {
        *first = Block::Paragraph(say!("{} : {}", &term, ty));
    }
    if let (true, [_, Block::Point(reason)]) =
        (answer.model.is_some_and(Model::has_wrong), answer.blocks.as_slice())
    {
        answer =
            Answer { error: Some(crate::answer::Error::new(reason.clone())), blocks: Vec::new(), ..answer };
    }
    Ok(session.labelled(answer, &written, call))
}

/// An answer with its derivation drawn in the view that the settings ask for.
pub fn shown(session: &Session, mut answer: Answer, call: &Call) -> Answered {
    let Some((run, asked)) =
        answer.run().cloned().zip(answer.ruling.as_ref().and_then(Ruling::derivation).cloned())
    else {
        return Ok(answer);
    };
    answer.blocks.retain(|block| !matches!(block, Block::Columns(_)));
    let view = session.settings.view;
    let tree = match view {
        View::Auto => Some(asked),
        View::Types if asked.claim().ty().is_some() => Some(asked),
        View::Types => match Typing::default().of(&run, &mut session.fuel()) {
            Err(Stop::Limit(limit)) => return Err(call.error(limit.to_string())),
            Err(Stop::Interrupted) => return Err(call.error("interrupted")),
            typing => typing.ok(),
        },
        View::Tables | View::Denotation => Some(run.clone()),
    };
    answer.labels.as_denotation =
        view == View::Denotation || view == View::Auto && answer.labels.as_denotation;
    match (tree, answer.blocks.first_mut()) {
        (Some(tree), Some(Block::Tree(branch))) => *branch = tree.into(),
        _ => {
            answer.blocks.push(Block::Note("The fuel ran out before this could be turned into types.".into()))
        }
    }
    if answer.labels.as_denotation {
        let used: rustc_hash::FxHashSet<Rule> =
            run.nodes(false).into_iter().map(|node| node.rule()).collect();
        answer.blocks.push(clauses(|rule| used.contains(&rule)));
    }
    Ok(answer)
}

/// The clauses of Figure 3, each beside the rule that it mirrors.
pub fn clauses(is_wanted: impl Fn(Rule) -> bool) -> Block {
    let clauses = [
        (Rule::Int, "ℰ⟦n⟧ρ = {n}"),
        (Rule::Op, "ℰ⟦e₁ ⊕ e₂⟧ρ = {n₁ ⊕ n₂ | n₁ ∈ ℰ⟦e₁⟧ρ, n₂ ∈ ℰ⟦e₂⟧ρ}"),
        (Rule::Lookup, "ℰ⟦x⟧ρ = {v | v ⊑ ρ(x)}"),
        (Rule::Lam, "ℰ⟦λx. e⟧ρ = {t | v′ ∈ ℰ⟦e⟧(ρ, x := v) for each (v, v′) ∈ t}"),
        (Rule::App, "ℰ⟦e₁ e₂⟧ρ = {v | t ∈ ℰ⟦e₁⟧ρ, v₂ ∈ ℰ⟦e₂⟧ρ, (v₃, v₃′) ∈ t, v₃ ⊑ v₂, v ⊑ v₃′}"),
        (Rule::IfTrue, "ℰ⟦if e₁ then e₂ else e₃⟧ρ contains ℰ⟦e₂⟧ρ if some n ≠ 0 is in ℰ⟦e₁⟧ρ"),
        (Rule::IfFalse, "ℰ⟦if e₁ then e₂ else e₃⟧ρ contains ℰ⟦e₃⟧ρ if 0 is in ℰ⟦e₁⟧ρ"),
    ];
    let wanted = clauses.into_iter().filter(|(rule, _)| is_wanted(*rule));
    Block::Columns(wanted.map(|(rule, clause)| vec![Prose::from(rule), clause.into()]).collect())
}
