//! How terms and values with the variables of a `∀` are written.

use std::cmp::Reverse;

use num_traits::{One, Signed};

use super::Part::{Space, Symbol, Text};
use super::{Layer, Level, Part, atom, braces, term, value};
use crate::syntax::{
    Atom, Family, Name, Polynomial, Term, TermKind, Union, Value, ValueKind, script_letter, subscript,
};

/// `fⁿ x`, or `f^(m + n) x`.
pub fn iterate(f: &Term, count: &Value, x: &Term, is_nameless: bool) -> Layer {
    let power = match count.as_variable().and_then(|n| script_letter(n.name)) {
        Some((high, _)) => vec![Text(high.into())],
        None => vec![Symbol("^"), value(count, Level::Atom)],
    };
    // `# 1ⁿ` would read as a power of the index.
    let base = match f.kind() {
        TermKind::Var(_) if is_nameless => vec![Symbol("("), term(f, Level::Atom), Symbol(")")],
        _ => vec![term(f, Level::Atom)],
    };
    (Level::Apply, base.into_iter().chain(power).chain([Space, term(x, Level::Atom)]).collect())
}

pub fn member(family: &Family, index: &Value) -> Layer {
    if family.is_factorial() {
        atom([value(index, Level::Atom), Symbol("!")])
    } else if family.is_path() {
        (Level::Apply, vec![Symbol("D^suc "), value(index, Level::Atom)])
    } else {
        indexed(family.name(), index)
    }
}

/// `aₖ₊₁`, or `a(m + n)`.
pub fn vertex(first: Name, index: &Value, is_ascii: bool) -> Layer {
    let short = || {
        let (varying, constant) = index.polynomial()?.split();
        let (_, low) = script_letter(Value::of_polynomial(varying).ok()?.as_variable()?.name)?;
        let offset = if constant.is_positive() {
            format!("₊{}", subscript(&constant.to_string()))
        } else {
            String::new()
        };
        Some(atom([Part::Name(Name::new(&format!("{}{low}{offset}", first.stem())))]))
    };
    short().filter(|_| !is_ascii).unwrap_or_else(|| indexed(Name::new(first.stem()), index))
}

fn indexed(name: Name, index: &Value) -> Layer {
    atom([Part::Name(name), Symbol("("), value(index, Level::Binder), Symbol(")")])
}

pub fn union(union: &Union, most_rows: usize) -> Layer {
    let mut folded: Vec<&Value> = union.folded.iter().collect();
    folded.sort_by_key(|part| place(part));
    let mut sides: Vec<Vec<Part>> = folded.into_iter().map(|part| vec![value(part, Level::Atom)]).collect();
    sides.extend((!union.rows.is_empty()).then(|| braces(&union.rows.sorted(), most_rows)));
    let mut parts = Vec::new();
    for side in sides {
        if !parts.is_empty() {
            parts.extend([Symbol(" "), Symbol("∪"), Space]);
        }
        parts.extend(side);
    }
    (Level::Join, parts)
}

/// What is added comes before what is taken away, members before variables, and higher degrees first.
pub fn sum(polynomial: &Polynomial<Atom>) -> Layer {
    let mut summands: Vec<_> =
        polynomial.0.iter().map(|(product, coefficient)| (product.clone(), coefficient)).collect();
    summands.iter_mut().for_each(|(product, _)| product.sort_by_key(|atom| place(&atom.0)));
    summands.sort_by_key(|(product, coefficient)| {
        let places: Vec<_> = product.iter().map(|atom| place(&atom.0)).collect();
        let has_member = places.iter().any(|(is_member, _)| *is_member);
        (coefficient.is_negative(), !has_member, Reverse(product.len()), places)
    });
    let mut parts = Vec::new();
    for (product, coefficient) in &summands {
        let size = coefficient.abs();
        let mut factors: Vec<Part> = product.iter().map(|atom| value(&atom.0, Level::Atom)).collect();
        if !parts.is_empty() {
            parts.extend([Symbol(" "), Symbol(if coefficient.is_negative() { "−" } else { "+" }), Space]);
        } else if coefficient.is_negative() {
            parts.extend([Symbol("0 −"), Space]);
        }
        if factors.is_empty() || !size.is_one() {
            factors.insert(0, Text(size.to_string()));
        }
        for (position, factor) in factors.into_iter().enumerate() {
            parts.extend((position > 0).then_some(Symbol(" × ")));
            parts.push(factor);
        }
    }
    let is_product = matches!(summands[..], [(_, coefficient)] if coefficient.is_positive());
    (if is_product { Level::Product } else { Level::Sum }, parts)
}

/// An order that does not depend on which was made first: variables by name, and then members.
fn place(part: &Value) -> (bool, &'static str) {
    match part.kind() {
        ValueKind::Member(family, _) => (true, family.name().as_str()),
        _ => (false, part.as_variable().map_or("", |variable| variable.name.as_str())),
    }
}
