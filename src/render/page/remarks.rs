//! What there is to say of each judgement in a figure, where it can be pointed at.

use rustc_hash::FxHashMap;

use crate::answer::say;
use crate::answer::why::why;
use crate::render::Style;
use crate::render::document::Remark;
use crate::render::figure::Figure;
use crate::render::printer::{Printer, Widths};
use crate::render::selection::{CONCLUSION, Kind, NodeId, Selection};
use crate::syntax::{Path, Term};

/// One bar stands for no more than so many layers of a term.
const FURTHEST_PART: usize = 6;

pub fn remarks(figure: &Figure, selection: &Selection, printer: &Printer) -> FxHashMap<NodeId, Remark> {
    let mut printer = printer.clone();
    (printer.is_out_of_names, printer.widths) = (true, Widths::all(printer.screen.width / 2));
    let term_of = |id: NodeId| selection[id].source.claim().subject().map(|(_, term)| term);
    let mut remarks = FxHashMap::default();
    let mut pending = vec![(CONCLUSION, term_of(CONCLUSION).map(|term| (term, Path::new())))];
    while let Some((id, place)) = pending.pop() {
        if remarks.contains_key(&id) {
            continue;
        }
        for (position, premise) in selection.premises(id).iter().enumerate() {
            let inner = term_of(*premise).map(|part| {
                let way = term_of(id).and_then(|outer| way_to(outer, part, position));
                place
                    .clone()
                    .zip(way)
                    .map_or((part, Path::new()), |((whole, path), way)| (whole, [path, way].concat()))
            });
            pending.push((*premise, inner));
        }
        let number = figure.branches.iter().find(|(_, branch)| *branch == id).map(|(number, _)| *number);
        let opener = match selection[id].kind {
            Kind::Goal(number) => Some(format!(":goal {number}")),
            _ => number
                .filter(|number| figure.stubs.contains(number))
                .map(|number| printer.naming.opener(Some(number))),
        };
        let reason = selection[id].source.derivation().map(|done| say!("{}: {}", done.rule(), why(done)));
        let remark = Remark {
            place: place.map(|(whole, path)| printer.around_redex(whole, &path, printer.screen.width)),
            reason: reason.map(|reason| printer.prose(&reason, Style::Plain)),
            opener,
        };
        remarks.insert(id, remark);
    }
    remarks
}

/// The nearest place of a part. Of two children that are the same, the premise's position tells which is meant.
fn way_to(outer: &Term, part: &Term, position: usize) -> Option<Path> {
    let mut level = vec![(outer, Path::new())];
    for _ in 0..=FURTHEST_PART {
        let found = level.iter().filter(|(term, _)| *term == part);
        if let Some((_, path)) =
            found.min_by_key(|(_, path)| path.last().map(|turn| usize::from(*turn) != position))
        {
            return Some(path.clone());
        }
        let children = level.iter().flat_map(|(term, path)| {
            term.kind().children().zip(0..).map(|(child, turn)| (child, [path.as_slice(), &[turn]].concat()))
        });
        level = children.collect();
    }
    None
}
