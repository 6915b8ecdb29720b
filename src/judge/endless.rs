//! Words the flow analysis's proof that a run never ends.

use crate::answer::{Prose, say};
use crate::engine::flow::{ConstantTest, Endless};
use crate::kernel::range::{EDGE, Range};

/// A sentence, without its capital.
pub fn reason(endless: &Endless) -> Prose {
    let callee = endless.callee.map_or("it waits for a call that never returns".into(), |x| {
        say!("{} is called, and never returns", x)
    });
    let Some(ConstantTest { term, is_true, variable }) = &endless.test else {
        return say!("{}. The kernel checked which λs can reach each place.", callee);
    };
    let stays =
        variable.and_then(|(x, range)| Some(say!("{} {}, so ", x, stays(range)?))).unwrap_or_default();
    let outcome = if *is_true { "always" } else { "never" };
    say!(
        "{}{}the test {} is {} true, and {}. The kernel checked which λs and integers can reach each place.",
        if endless.is_late { "from some point on, " } else { "" },
        stays,
        term,
        outcome,
        callee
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
