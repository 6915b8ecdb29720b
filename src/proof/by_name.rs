//! PLFA's rules, read from the conclusion up.

use crate::answer::say;
use crate::kernel::{Derivation, Rule, filter, order};
use crate::proof::state::goals::{Applied, step};
use crate::syntax::{Claim, Env, Term, TermKind, Value, ValueKind};

const ARGUMENT: &str = "the argument's value, as in `↦-elim v`";
const LARGER: &str = "the larger value, as in `sub v`";
const MIDDLE: &str = "the value in the middle, as in `⊑-trans v`";

/// What a rule must be given, if it fits the goal and the goal does not say.
pub fn wanted(rule: Rule, goal: &Claim) -> Option<&'static str> {
    match (rule, goal) {
        (Rule::Trans, Claim::Below(..)) => Some(MIDDLE),
        (_, Claim::Denotes(env, term, _)) => match (rule, term.kind()) {
            (Rule::MapElim, TermKind::App(..)) => Some(ARGUMENT),
            (Rule::Sub, TermKind::Var(x)) if env.value_of(*x).is_some() => None,
            (Rule::Sub, _) => Some(LARGER),
            _ => None,
        },
        _ => None,
    }
}

pub fn apply(rule: Rule, values: &[Value], goal: &Claim) -> Applied {
    let takes_value = matches!(rule, Rule::MapElim | Rule::Sub | Rule::Trans);
    match goal.clone() {
        _ if values.len() > usize::from(takes_value) => {
            Err(if takes_value { "it takes one value." } else { "it takes no value." }.into())
        }
        Claim::Denotes(env, term, value) => denotes(rule, values.first(), env, term, value),
        Claim::Below(v, w) => below(rule, values.first(), v, w),
        _ => Err("the goal is of another model.".into()),
    }
}

/// The value that the last step of a derivation was given.
pub fn needed(derivation: &Derivation) -> Vec<&Value> {
    match (derivation.rule(), derivation.premises()) {
        (Rule::MapElim, [_, premise]) | (Rule::Sub, [premise, _]) | (Rule::Trans, [_, premise]) => {
            premise.claim().values().take(1).collect()
        }
        _ => Vec::new(),
    }
}

fn denotes(rule: Rule, given: Option<&Value>, env: Env, term: Term, value: Value) -> Applied {
    let has = |term: &Term, value: &Value| Claim::Denotes(env.clone(), term.clone(), value.clone());
    let bound = if let TermKind::Var(x) = term.kind() { env.value_of(*x) } else { None };
    match (rule, term.kind(), value.kind()) {
        (Rule::Var, &TermKind::Var(x), _) if bound == Some(&value) => {
            step([], move |[]| filter::var(&env, x))
        }
        (Rule::Var, ..) => Err(match bound {
            Some(whole) => say!("it gives exactly {}, and the goal is {}. Use `sub` first.", whole, &value),
            None => say!("{} is not a variable.", &term),
        }),
        (Rule::MapIntro, TermKind::Lam(x, _, body), ValueKind::Map(v, w)) => {
            step([Claim::Denotes(env.bind(*x, v.clone()), body.clone(), w.clone())], |[body]| {
                filter::map_intro(body)
            })
        }
        (Rule::MapIntro, TermKind::Lam(..), _) => Err(say!("it proves one row, and {} is not one.", &value)),
        (Rule::MapIntro, ..) => Err(say!("{} is not a λ.", &term)),
        (Rule::MapElim, TermKind::App(l, m), _) => {
            let v = given.ok_or_else(|| say!("it needs {}.", ARGUMENT))?;
            step([has(l, &Value::map(v.clone(), value.clone())), has(m, v)], |[function, argument]| {
                filter::map_elim(function, argument)
            })
        }
        (Rule::MapElim, ..) => Err(say!("{} is not an application.", &term)),
        (Rule::BottomIntro, _, ValueKind::Bottom) => step([], move |[]| filter::bottom_intro(&env, &term)),
        (Rule::BottomIntro, ..) => Err(say!("it proves only ⊥, and the goal is {}.", &value)),
        (Rule::JoinIntro, _, ValueKind::Join(v, w)) => {
            step([has(&term, v), has(&term, w)], |[left, right]| filter::join_intro(left, right))
        }
        (Rule::JoinIntro, ..) => Err(say!("{} is not a join.", &value)),
        _ => {
            let larger = given.or(bound).ok_or_else(|| say!("it needs {}.", LARGER))?;
            step([has(&term, larger), Claim::Below(value.clone(), larger.clone())], |[premise, less]| {
                filter::sub(premise, less)
            })
        }
    }
}

fn below(rule: Rule, given: Option<&Value>, v: Value, w: Value) -> Applied {
    let less = |v: &Value, w: &Value| Claim::Below(v.clone(), w.clone());
    match (rule, v.kind(), w.kind()) {
        (Rule::Bot, ValueKind::Bottom, _) => step([], move |[]| order::bot(&w)),
        (Rule::Bot, ..) => Err(say!("the left side is {}, not ⊥.", &v)),
        (Rule::Refl, ..) if v == w => step([], move |[]| order::refl(&v)),
        (Rule::Refl, ..) => Err("the two sides are not the very same tree.".into()),
        (Rule::ConjL, ValueKind::Join(a, b), _) => {
            step([less(a, &w), less(b, &w)], |[left, right]| order::conj_l(left, right))
        }
        (Rule::ConjL, ..) => Err(say!("the left side, {}, is not a join.", &v)),
        (Rule::ConjR1 | Rule::ConjR2, _, ValueKind::Join(a, b)) => {
            let (a, b) = (a.clone(), b.clone());
            match rule {
                Rule::ConjR1 => step([less(&v, &a)], move |[premise]| order::conj_r1(premise, &b)),
                _ => step([less(&v, &b)], move |[premise]| order::conj_r2(&a, premise)),
            }
        }
        (Rule::ConjR1 | Rule::ConjR2, ..) => Err(say!("the right side, {}, is not a join.", &w)),
        (Rule::Fun, ValueKind::Map(a, b), ValueKind::Map(c, d)) => {
            step([less(c, a), less(b, d)], |[inputs, outputs]| order::fun(inputs, outputs))
        }
        (Rule::Fun, ..) => Err("it needs one row on each side.".into()),
        (Rule::Dist, ..) => {
            let instance = match v.as_map().map(|(input, output)| (input, output.kind())) {
                Some((input, ValueKind::Join(a, b))) => order::dist(input, a, b).ok(),
                _ => None,
            };
            let instance = instance.filter(|instance| *instance.claim() == less(&v, &w));
            let instance = instance
                .ok_or("the goal must be exactly v ↦ (w ⊔ w′) ⊑ v ↦ w ⊔ v ↦ w′. `⊑-trans` can lead there.")?;
            step([], move |[]| Ok(instance.clone()))
        }
        _ => {
            let middle = given.ok_or_else(|| say!("it needs {}.", MIDDLE))?;
            step([less(&v, middle), less(middle, &w)], |[first, second]| order::trans(first, second))
        }
    }
}
