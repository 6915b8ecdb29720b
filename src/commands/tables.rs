//! `:tables`: the table that each λ got while a term ran.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;

use crate::answer::{Block, Piece, Prose, say};
use crate::judge;
use crate::kernel::{Derivation, Rule};
use crate::session::{Answered, Call, Session};
use crate::syntax::{Features, Row, Table, Term, TermKind, Value};

const MOST_FUNCTIONS: usize = 16;
const MOST_BOXES: usize = 64;

pub fn tables(session: &mut Session, call: &Call) -> Answered {
    let (question, written) = session.read_question(call)?;
    if question.features().contains(Features::SYMBOLIC) {
        return Err(call
            .error("`:tables` shows the tables of one run, and a claim with `∀` is about many")
            .with_help("take one instance, as in `:tables fact 3`".to_string()));
    }
    let mut answer = judge::ask(session, &question, &written, call)?;
    let Some(derivation) = answer.run().or(answer.proof()).cloned() else {
        return Ok(session.labelled(answer, &written, call));
    };
    let is_let =
        |function: &Term| written.notes.lets.iter().take(1000).any(|local| local.at(&[0]) == Some(function));
    let mut functions = tables_of_functions(&derivation);
    let has_only_lets = !functions.is_empty() && functions.keys().all(is_let);
    functions.retain(|function, _| has_only_lets || !is_let(function));
    let is_chain = |function: &Term| matches!(function.kind(), TermKind::Fix(..));
    let chains: Vec<_> =
        functions.extract_if(.., |function, _| is_chain(function)).take(MOST_FUNCTIONS).collect();
    functions.retain(|function, _| !chains.iter().any(|(fix, _)| fix.at(&[0]) == Some(function)));
    let row = |(function, tables): (&Term, &IndexSet<Value>)| {
        vec![Piece::Glimpse(function.clone()).into(), Prose::list(tables)]
    };
    let mut blocks = vec![Block::Columns(functions.iter().take(MOST_FUNCTIONS).map(row).collect())];
    if functions.len() > MOST_FUNCTIONS {
        blocks.push(Block::Note(say!("… and {} more functions.", functions.len() - MOST_FUNCTIONS)));
    }
    for (fix, tables) in &chains {
        let shown = |index: &usize| *index < 6 || index + 2 >= tables.len();
        let stage = |index: usize| vec![say!("  stage {}", index), (&tables[index]).into()];
        blocks.push(Block::Paragraph(say!(
            "{} is a chain of tables, each made from the one before:",
            Piece::Glimpse(fix.clone())
        )));
        blocks.push(Block::Columns((0..tables.len()).filter(shown).map(stage).collect()));
    }
    blocks.extend(
        has_only_lets.then(|| Block::Note("`let x = e in b` is `(λx. b) e`, and no other λ ran.".into())),
    );
    let all =
        || functions.iter().flat_map(|(function, tables)| tables.iter().map(move |table| (function, table)));
    let is_doll = |(_, value): &(&Term, &Value)| {
        value.as_table().is_some_and(|rows| rows.iter().any(|row| holds_smaller_copy(rows, row)))
    };
    let rank = |(_, value): &(&Term, &Value)| value.rank();
    let deepest = all().take(5000).filter(is_doll).max_by_key(rank);
    let drawn = deepest.or_else(|| all().filter(|owned| rank(owned) > 1).max_by_key(rank));
    let boxed = |(function, table): (&Term, &Value)| {
        let article = if functions[function].len() == 1 { "The" } else { "A" };
        [
            Block::Paragraph(say!("{} table of {}:", article, Piece::Glimpse(function.clone()))),
            Block::Table(table.clone()),
        ]
    };
    answer.content.report(drawn.map(|(_, table)| table.clone()));
    blocks.extend(drawn.into_iter().flat_map(boxed));
    let others = all().filter(|owned| rank(owned) > 0 && Some(*owned) != drawn).take(MOST_BOXES);
    blocks.push(Block::Appendix(others.flat_map(boxed).collect()));
    if functions.is_empty() && chains.is_empty() {
        blocks = vec![Block::Paragraph("No λ ran, so there are no tables.".into())];
    }
    answer.blocks.extend(blocks);
    Ok(session.labelled(answer, &written, call))
}

fn holds_smaller_copy(rows: &Table, row: &Row) -> bool {
    row.input.as_table().is_some_and(|inner| !inner.is_empty() && inner.is_subset(rows))
}

/// Each λ and `fix` in a derivation, outermost first, with its values from the smallest up.
fn tables_of_functions(root: &Derivation) -> IndexMap<Term, IndexSet<Value>> {
    let mut functions: IndexMap<Term, IndexSet<Value>> = IndexMap::new();
    let mut seen = FxHashSet::default();
    // A premise of ⊔-intro is only part of a λ's table.
    let mut pending = vec![(root, false)];
    while let Some((node, is_part)) = pending.pop() {
        if let Some(((_, term), value)) = node.claim().subject().zip(node.claim().value())
            && matches!(term.kind(), TermKind::Lam(..) | TermKind::Fix(..))
            && !is_part
        {
            functions.entry(term.clone()).or_default().insert(value.clone());
        }
        if seen.insert(node) {
            pending.extend(
                node.shown_premises(false)
                    .iter()
                    .rev()
                    .map(|premise| (premise, node.rule() == Rule::JoinIntro)),
            );
        }
    }
    for (function, tables) in &mut functions {
        match function.kind() {
            TermKind::Fix(..) => tables.reverse(),
            _ => tables.sort_by(Value::reading_order),
        }
    }
    functions
}
