//! Words the flow analysis's proof that a run never ends.

use crate::answer::{Prose, say};
use crate::engine::flow::Endless;
use crate::engine::flow_facts::{ConstantTest, Facts};
use crate::kernel::range::{EDGE, Range};

/// What becomes of a run by value.
pub fn fate(endless: &Endless) -> &'static str {
    if endless.facts.may_be_stuck { "gets stuck or never ends" } else { "never ends" }
}

/// A sentence, without its capital.
pub fn reason(endless: &Endless) -> Prose {
    let Facts { call, test, may_be_stuck } = &endless.facts;
    let since = if endless.is_late { "from some point on, " } else { "" };
    let waits = match call {
        Some(call) => say!("the call {} never returns", call),
        None if *may_be_stuck => "no way through it leads to a result".into(),
        None => "it waits for a call that never returns".into(),
    };
    let Some(ConstantTest { term, is_true, bounds }) = test else {
        return say!("{}{}. The kernel checked which λs can reach each place.", since, waits);
    };
    let bounds: Vec<Prose> =
        bounds.iter().filter_map(|(x, range)| Some(say!("{} {}", *x, stays(*range)?))).collect();
    let because = if bounds.is_empty() { Prose::default() } else { say!("{}, so ", Prose::list(bounds)) };
    say!(
        "{}{}the test {} is {} true, and {}. The kernel checked which λs and integers can reach each place.",
        since,
        because,
        term,
        if *is_true { "always" } else { "never" },
        waits
    )
}

fn stays(Range { low, high }: Range) -> Option<String> {
    let text = match (low > -EDGE, high < EDGE) {
        (true, true) if low == high => format!("stays {low}"),
        (true, true) => format!("stays between {low} and {high}"),
        (true, false) => format!("never goes below {low}"),
        (false, true) => format!("never goes above {high}"),
        (false, false) => return None,
    };
    Some(text.replace('-', "−"))
}
