//! Why a rule applies, in a sentence.

use super::conditions::row_used;
use super::{Piece, Prose, say};
use crate::kernel::{Derivation, Rule};
use crate::syntax::{Claim, Entry, Value};

/// Why the last rule of a derivation applies.
pub fn why(node: &Derivation) -> Prose {
    let part = |index: usize| node.premises().get(index).map(Derivation::claim);
    let glimpse = |claim: Option<&Claim>| {
        claim
            .and_then(Claim::subject)
            .map(|(_, term)| Prose::from(Piece::Glimpse(term.clone())))
            .unwrap_or_default()
    };
    let result = |claim: Option<&Claim>| {
        let value = claim.and_then(|claim| claim.values().next()).map(Prose::from);
        claim.and_then(Claim::ty).map(Prose::from).or(value).unwrap_or_default()
    };
    let (term, value) = (glimpse(Some(node.claim())), result(Some(node.claim())));
    let (first, second) = (result(part(0)), result(part(1)));
    let parameter = match part(0).and_then(Claim::subject).and_then(|(env, _)| env.split()) {
        Some((_, Entry::Value(x, v))) => say!("{} := {}", *x, v),
        Some((_, Entry::Type(x, a))) => say!("{} : {}", *x, a),
        None => Prose::default(),
    };
    match node.rule() {
        Rule::Var | Rule::TypeVar => say!("the environment gives {} exactly {}.", term, value),
        Rule::MapIntro | Rule::ArrowIntro => {
            say!("the term is a λ, so take {} and show that the body has {}.", parameter, first)
        }
        Rule::MapElim | Rule::ArrowElim => {
            say!("the term is an application: the argument has {}, and the function has {}.", second, first)
        }
        Rule::BottomIntro => say!("nothing is asked of {}, and every term has ⊥.", term),
        Rule::JoinIntro | Rule::MeetIntro => {
            say!("two things are asked, so show {} and {} one at a time.", first, second)
        }
        Rule::Sub => say!("{} has {}, and only {} is needed, which is ⊑ that.", term, first, value),
        Rule::TypeSub => say!("{} has the type {}, which is <: {}.", term, first, value),
        Rule::Lookup => say!("a variable has whatever is ⊑ its value, and {} is.", value),
        Rule::Int | Rule::TypeInt => "an integer means itself.".into(),
        Rule::Op | Rule::TypeOp => say!("the operands give {} and {}, which make {}.", first, second, value),
        Rule::Lam => match node.premises().len() {
            0 => "the table is empty, so there is nothing to show about the body.".into(),
            1 => say!("the table has one row, so take {} and show that the body gives {}.", parameter, first),
            rows => say!("the table has {} rows, and the body must bear out each.", rows),
        },
        Rule::App if let Some(row) = row_used(node) => {
            say!(
                "the argument gives {}, and the function's row ({}, {}) fits it.",
                second,
                &row.input,
                &row.output
            )
        }
        Rule::IfTrue | Rule::TypeIfTrue => {
            say!("the test gives {}, which is not 0, so the `then` branch counts.", first)
        }
        Rule::IfFalse | Rule::TypeIfFalse => "the test gives 0, so the `else` branch counts.".into(),
        Rule::BelowTable => say!(
            "a table is ⊑ any that has all its rows, and {} is one such part.",
            node.claim().values().next().unwrap_or(&Value::empty())
        ),
        rule => nudge(rule).into(),
    }
}

/// What in a goal calls for a rule, without naming the rule.
pub fn nudge(rule: Rule) -> &'static str {
    match rule {
        Rule::Var | Rule::Lookup | Rule::TypeVar => {
            "The term is a variable. What does the environment give it?"
        }
        Rule::MapIntro | Rule::ArrowIntro => "The term is a λ, and one row is asked of it.",
        Rule::MapElim | Rule::App | Rule::ArrowElim => {
            "The term is an application. What does the function need of its argument?"
        }
        Rule::BottomIntro => "Look at the value: how much does it ask?",
        Rule::JoinIntro | Rule::MeetIntro => "Two things are asked at once.",
        Rule::Sub | Rule::TypeSub => "The term has more than the goal asks for.",
        Rule::Int | Rule::TypeInt => "The term is a number.",
        Rule::Op | Rule::TypeOp => "The term is arithmetic. What do its two sides give?",
        Rule::Lam => "The term is a λ. Each row of the table is a claim about its body.",
        Rule::IfTrue | Rule::IfFalse | Rule::TypeIfTrue | Rule::TypeIfFalse => {
            "The term is an `if`. What does its test give?"
        }
        Rule::Bot => "Nothing is less than the left side.",
        Rule::ConjL => "The left side is a join, and each of its parts must fit.",
        Rule::ConjR1 => "The right side is a join, and its left part is enough.",
        Rule::ConjR2 => "The right side is a join, and its right part is enough.",
        Rule::Trans | Rule::SubTrans => "No one rule does it, but two do, with something in between.",
        Rule::Fun => "There is a row on each side: compare the inputs backwards, and the outputs forwards.",
        Rule::Dist => "One row with a join for its output is split into two rows.",
        Rule::Refl | Rule::SubRefl => "The two sides are the same.",
        Rule::Member | Rule::Subset | Rule::BelowTable => "Everything on the left is also on the right.",
        Rule::BelowParts => "Pairs and thunks are compared part by part.",
        Rule::SubArrow => "Two arrows are related only when their inputs and their outputs are equivalent.",
        Rule::SubMeet => "The right side asks for two things, so show each.",
        Rule::SubMeetLeft | Rule::SubMeetRight => "An intersection is below each of its parts.",
        Rule::Wrong => "An operand is of the wrong kind for what is done with it.",
        Rule::Propagate => "An operand went wrong, and so the whole does.",
        Rule::ThunkSome => "A Λ holds a value of its body.",
        Rule::ThunkNone => "The body has no value, so the thunk is empty.",
        Rule::NoValue => "Every run of the term goes on for ever, or finds no row.",
        Rule::Instance => "Instantiating a thunk gives its content.",
        Rule::FixEmpty => "Every `fix` has the empty table, and its chain starts there.",
        Rule::FixStep => "The body has this once the variable has the table before it in the chain.",
        Rule::Pair => "A pair has a value for each side.",
        Rule::Project => "One side of the pair is taken.",
        Rule::Ref => "The value goes into the lowest free address.",
        Rule::Deref => "The cell is read, which gives any value ⊑ what it holds.",
        Rule::Assign => "The cell is written, and the result is its address.",
        Rule::TInt => "An integer has the type int.",
        Rule::TVar => "A variable has the type that Γ gives it.",
        Rule::TOp => "Arithmetic takes two ints, and gives one.",
        Rule::TIf => "The test is an int, and the branches have one type.",
        Rule::TLam => "The body is typed with the parameter added to Γ.",
        Rule::TApp => "The argument has the type that the function takes.",
        Rule::TFix => "The body has the function type that its variable is assumed to have.",
        Rule::TTypeLam => "The body is typed with a type variable that Γ does not mention.",
        Rule::TInstance => "The type argument takes the place of the ∀'s variable.",
        Rule::TPair => "A pair has the types of its two sides.",
        Rule::TProject => "A projection has the type of one side of a pair.",
        Rule::TRef => "A new cell has the type of what it holds, under `ref`.",
        Rule::TDeref => "Reading a cell gives the type of what it holds.",
        Rule::TAssign => "What is written has the cell's type.",
        Rule::InType => "Every row whose input is in its type's set has its output in the other's.",
        Rule::Beta | Rule::Delta | Rule::Branch => "One reduction step keeps a term's values.",
        Rule::Simulation => "Whatever one side does, the other can do too.",
        Rule::Contextual => "No context can tell apart two terms that have the same values.",
        Rule::InFirst => "The step is in the term's first part.",
        Rule::InSecond => "The step is in the term's second part.",
        Rule::InBody => "The step is in the body of the λ.",
        Rule::Steps => "Each step starts where the one before it ended.",
        Rule::ClosureVar => "A variable gives what the environment has for it.",
        Rule::ClosureLam => "A λ gives itself, with the environment, and its body does not run.",
        Rule::ClosureApp => "The closure's body runs in the closure's environment, with the argument added.",
        Rule::RelatedInt => "An integer is related to itself.",
        Rule::RelatedTable => {
            "The closure is run on each row's input, and the result is related to its output."
        }
        Rule::RelatedByLemma => {
            "The closure's λ has the table in a related environment, which is enough by Lemma 3.3."
        }
        Rule::UnrelatedRow => {
            "This argument is related to a row's input, and the call does not bear the row out."
        }
        Rule::RelatedToNothing => "One argument fits two rows, and no one result does for both outputs.",
        Rule::CommonReduct => "Both sides reduce to one term.",
        Rule::Transitive => "Each link starts where the one before it ended.",
        Rule::SameInteger => "Both sides run to one integer.",
        Rule::Hypothesis => "This is what the step may assume.",
        Rule::Theorem => "A derived rule has this conclusion, and these are its hypotheses.",
        Rule::ForAllIntro => "The claim is about every number, so take any one.",
        Rule::ForAllElim => "What holds for every number holds for this one.",
        Rule::Induction => {
            "Nothing more can be said until it is known whether the number is 0 or follows another."
        }
        Rule::LargerEnv => "This is known in a smaller environment, and a larger one loses no value.",
        Rule::Smaller => "The term has more than the goal asks for.",
        Rule::Union => "A λ that has two tables has their union.",
        Rule::Reduce => "Reduction keeps a term's values, forwards and backwards.",
        Rule::Replace => "A part that gives an integer can be replaced by that integer.",
        Rule::Arithmetic => "The equation follows from those that are known, by adding multiples of them.",
        Rule::UnionBelow => {
            "Each row on the left is on the right, or in a table that is known to be ⊑ the right."
        }
        Rule::Congruence => "Equal parts make equal terms.",
        Rule::Part => "A term that lacks a part of a value lacks the whole.",
        Rule::Row => "A λ has a row only if its body bears it out.",
        Rule::Runs => "Reduction keeps a term's values, so it is enough to refute what the term runs to.",
        Rule::Beyond => "Every value of the term is below a bound, and this one is not.",
        Rule::Again => {
            "This goal is already being refuted, for a larger derivation, and derivations are finite."
        }
        Rule::AtMostVar => "A variable has nothing beyond what the environment gives it.",
        Rule::AtMostApp => "A call gives at most the outputs of the rows that its argument may fit.",
        Rule::AtMostLoop => "The term never reaches a λ, so it has only ⊥.",
        Rule::NotPart => "Each side of a join must fit, and one does not.",
        Rule::NotRow => "The rows whose inputs are small enough do not give the output, or there are none.",
        Rule::Mismatch => "The term is a value already, and not that one.",
        Rule::Stuck => "What runs next applies an integer, or takes a function for one.",
        Rule::Loop => "The call comes again before it returns.",
        Rule::Strict => "What runs next has no value, and by value the whole waits for it.",
        Rule::Rows => "A table is called, and each of its rows is ruled out.",
        Rule::Inspection => "Something on the left is not on the right.",
        Rule::Reducts => "Every way to reduce the left side has been followed, and none leads to the right.",
        Rule::Witness => "One side has a value that the other lacks.",
        Rule::Context => "In one context, one side ends and the other does not.",
        Rule::Corollary => "A theorem of the sources makes this claim stand or fall with the one above.",
        Rule::SubTop | Rule::TopIntro => "Every function has the type ⊤.",
    }
}
