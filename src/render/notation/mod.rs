//! How each construct is written, one layer at a time. This is `grammar.pest` in reverse.

mod symbolic;

use super::{Screen, Style};
use crate::answer::Formula;
use crate::reader::words;
use crate::settings::{Names, Notation};
use crate::syntax::{
    Entry, Env, Integer, Name, Operator, Row, Term, TermKind, Type, TypeKind, Value, ValueKind,
};

/// How tightly a construct binds. It gets brackets wherever something tighter is required.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Binder,
    Assign,
    Join,
    /// The right side of a join.
    Joined,
    Arrow,
    Sum,
    Product,
    Apply,
    Atom,
    /// Nothing binds so tightly.
    Bracketed,
}

pub enum Part {
    Symbol(&'static str),
    Text(String),
    Name(Name),
    /// A use of a term variable, which PLFA's notation writes as an index.
    Variable(Name),
    Space,
    Open,
    Close,
    Child(Formula, Level),
    /// Up to `Unbind`, the name is a bound variable.
    Bind(Name),
    /// The same, for a nameless λ.
    BindNameless(Name),
    Unbind,
}

use Part::{Bind, Close, Open, Space, Symbol, Text, Unbind};

pub type Layer = (Level, Vec<Part>);

pub fn style_of(formula: &Formula) -> Style {
    match formula {
        Formula::Term(_) => Style::Term,
        Formula::Value(_) | Formula::Type(_) => Style::Value,
        Formula::Env(_) => Style::Env,
    }
}

fn term(term: &Term, level: Level) -> Part {
    Part::Child(Formula::Term(term.clone()), level)
}

fn value(value: &Value, level: Level) -> Part {
    Part::Child(Formula::Value(value.clone()), level)
}

fn ty(ty: &Type, level: Level) -> Part {
    Part::Child(Formula::Type(ty.clone()), level)
}

fn infix(level: Level, left: Part, symbol: &'static str, right: Part) -> Layer {
    (level, vec![left, Symbol(" "), Symbol(symbol), Space, right])
}

fn atom(parts: impl Into<Vec<Part>>) -> Layer {
    (Level::Atom, parts.into())
}

fn integer(n: &Integer) -> Part {
    Text(n.to_string().replace('-', "−"))
}

/// `as_let` writes an applied λ as a `let`.
pub fn of_term(whole: &Term, screen: Screen, as_let: bool) -> Layer {
    use Level::*;
    let (name, nameless) = (Part::Name, screen.notation == Notation::Plfa);
    // Where every letter is a name, a longer parameter needs quotes.
    let parameter = |x: &Name| {
        if screen.names == Names::Letters && words::letters(x.as_str()).len() > 1 {
            Part::Name(Name::new(&format!("\"{x}\"")))
        } else {
            Part::Name(*x)
        }
    };
    let typed = |start, written, x: &Name, a: &Type, body: &Term| {
        let header = [Symbol(start), written, Symbol(":"), ty(a, Binder), Symbol("."), Space];
        (Binder, header.into_iter().chain([Bind(*x), term(body, Binder), Unbind]).collect())
    };
    match whole.kind() {
        TermKind::Var(x) => atom([Part::Variable(*x)]),
        TermKind::Int(n) => (if n.saturated() < 0 { Assign } else { Atom }, vec![integer(n)]),
        TermKind::Number(n) => {
            let (level, _) = of_value(n, screen, 1);
            (level, vec![value(n, Binder)])
        }
        TermKind::Iterate(f, count, x) => symbolic::iterate(f, count, x, nameless),
        TermKind::Lam(x, None, body) if nameless => {
            let is_open = matches!(body.kind(), TermKind::Lam(..) | TermKind::Var(_));
            let level = if screen.ascii && !is_open { Atom } else { Binder };
            (Binder, vec![Symbol("ƛ"), Space, Part::BindNameless(*x), term(body, level), Unbind])
        }
        TermKind::Lam(x, None, body) => (
            Binder,
            vec![Symbol("λ"), parameter(x), Symbol("."), Space, Bind(*x), term(body, Binder), Unbind],
        ),
        TermKind::Lam(x, Some(a), body) => typed("λ", parameter(x), x, a, body),
        TermKind::Fix(f, a, body) => typed("fix ", name(*f), f, a, body),
        TermKind::App(function, argument) => match function.kind() {
            TermKind::Lam(x, None, body) if as_let => {
                let local = [
                    Symbol("let "),
                    name(*x),
                    Symbol(" = "),
                    Open,
                    term(argument, Binder),
                    Close,
                    Symbol(" in"),
                ];
                (Binder, local.into_iter().chain([Space, Bind(*x), term(body, Binder), Unbind]).collect())
            }
            // `!r 1` would be taken for `!(r 1)`.
            TermKind::Deref(_) => (Apply, vec![term(function, Bracketed), Space, term(argument, Atom)]),
            _ if nameless && !screen.ascii => infix(Apply, term(function, Apply), "·", term(argument, Atom)),
            _ => (Apply, vec![term(function, Apply), Space, term(argument, Atom)]),
        },
        TermKind::Op(operator, a, b) => {
            let (level, left, right) = match operator {
                Operator::Equal | Operator::Less => (Join, Sum, Sum),
                Operator::Add | Operator::Subtract => (Sum, Sum, Product),
                Operator::Multiply => (Product, Product, Apply),
            };
            infix(level, term(a, left), operator.symbol(), term(b, right))
        }
        TermKind::If(test, yes, no) => {
            let clause = |word, part| [Symbol(word), Open, term(part, Binder), Close];
            let parts = clause("if ", test).into_iter().chain([Space]).chain(clause("then ", yes));
            (Binder, parts.chain([Space]).chain(clause("else ", no)).collect())
        }
        TermKind::TypeLam(a, body) => {
            (Binder, vec![Symbol("Λ"), name(*a), Symbol("."), Space, term(body, Binder)])
        }
        TermKind::Instance(e, a) => {
            (Apply, vec![term(e, Apply), Space, Symbol("["), ty(a, Binder), Symbol("]")])
        }
        TermKind::Pair(a, b) => {
            atom([Symbol("("), term(a, Binder), Symbol(","), Space, term(b, Binder), Symbol(")")])
        }
        TermKind::Project(side, e) => (Apply, vec![Symbol(side.pick("π₁ ", "π₂ ")), term(e, Atom)]),
        TermKind::Ref(e) => (Apply, vec![Symbol("ref "), term(e, Atom)]),
        TermKind::Deref(e) => atom([Symbol("!"), term(e, Atom)]),
        TermKind::Assign(a, b) => infix(Assign, term(a, Join), ":=", term(b, Assign)),
    }
}

/// A table of more than `most_rows` rows keeps only its ends.
pub fn of_value(whole: &Value, screen: Screen, most_rows: usize) -> Layer {
    use Level::*;
    match whole.kind() {
        ValueKind::Bottom => atom([Symbol("⊥")]),
        ValueKind::Unknown(u) => atom([Part::Name(*u)]),
        ValueKind::Map(v, w) => infix(Arrow, value(v, Sum), "↦", value(w, Arrow)),
        ValueKind::Join(v, w) => infix(Join, value(v, Join), "⊔", value(w, Joined)),
        ValueKind::Int(n) => atom([integer(n)]),
        ValueKind::Table(rows) if rows.is_empty() => atom([Symbol("∅")]),
        ValueKind::Table(rows) => atom(braces(&rows.sorted(), most_rows)),
        ValueKind::Closure(closure) => {
            let (function, env) = (&closure.function, Env::of_closure(closure));
            let bound = env.values().map(|(x, _)| Bind(x));
            let rest = [
                term(function, Binder),
                Unbind,
                Symbol(","),
                Space,
                Part::Child(Formula::Env(env.clone()), Binder),
                Symbol("⟩"),
            ];
            atom([Symbol("⟨")].into_iter().chain(bound).chain(rest).collect::<Vec<_>>())
        }
        ValueKind::Variable(variable) => atom([Part::Name(variable.name)]),
        ValueKind::Sum(sum) => symbolic::sum(sum),
        ValueKind::Hole(_) => atom([Symbol("?")]),
        ValueKind::Union(union) => symbolic::union(union, most_rows),
        ValueKind::Member(family, index) => symbolic::member(family, index),
        ValueKind::Vertex(first, index) => symbolic::vertex(*first, index, screen.ascii),
        ValueKind::Wrong => atom([Symbol("wrong")]),
        ValueKind::Thunk(None) => atom([Symbol("thunk(none)")]),
        ValueKind::Thunk(Some(v)) => atom([Symbol("thunk(some("), value(v, Binder), Symbol("))")]),
        ValueKind::Pair(v, w) => {
            atom([Symbol("⟨"), value(v, Binder), Symbol(","), Space, value(w, Binder), Symbol("⟩")])
        }
        ValueKind::Address(address) => atom([Text(format!("@{}", address.0))]),
    }
}

/// `t ∪ {(t, v)}`, for a table whose last row holds all the others.
pub fn of_nested_table(whole: &Value) -> Option<Layer> {
    let rows = whole.as_table().filter(|rows| rows.len() > 1)?;
    let holds_the_rest =
        |row: &&Row| row.input.as_table().is_some_and(|t| t.len() + 1 == rows.len() && t.is_subset(rows));
    let last = rows.iter().find(holds_the_rest)?;
    let start = [value(&last.input, Level::Join), Symbol(" "), Symbol("∪"), Space];
    Some((Level::Join, start.into_iter().chain(braces(&[last], 1)).collect()))
}

fn braces(rows: &[&Row], most: usize) -> Vec<Part> {
    let left_out = if rows.len() > most { most - 2..rows.len() - 1 } else { 0..0 };
    let mut parts = vec![Symbol("{")];
    for (index, row) in rows.iter().enumerate() {
        if index > 0 && !(left_out.start + 1..left_out.end).contains(&index) {
            parts.extend([Symbol(","), Space]);
        }
        if !left_out.contains(&index) {
            let (input, output) = (value(&row.input, Level::Binder), value(&row.output, Level::Binder));
            parts.extend([Open, Symbol("("), input, Symbol(","), Space, output, Symbol(")"), Close]);
        } else if index == left_out.start {
            parts.push(Text(format!("… {} more …", left_out.len())));
        }
    }
    parts.push(Symbol("}"));
    parts
}

pub fn of_type(whole: &Type) -> Layer {
    use Level::*;
    match whole.kind() {
        TypeKind::Singleton(n) => atom([integer(n)]),
        TypeKind::Top => atom([Symbol("⊤")]),
        TypeKind::Int => atom([Symbol("int")]),
        TypeKind::Var(a) => atom([Part::Name(*a)]),
        TypeKind::Arrow(a, b) => {
            infix(Arrow, ty(a, Product), "→", ty(b, if is_meet(b) { Product } else { Binder }))
        }
        TypeKind::Meet(a, b) => infix(Sum, ty(a, Sum), "∧", ty(b, Product)),
        TypeKind::Product(a, b) => infix(Product, ty(a, Apply), "×", ty(b, Apply)),
        TypeKind::Ref(a) => (Apply, vec![Symbol("ref "), ty(a, Apply)]),
        TypeKind::Forall(a, body) => {
            (Binder, vec![Symbol("∀"), Part::Name(*a), Symbol("."), Space, ty(body, Binder)])
        }
    }
}

fn is_meet(ty: &Type) -> bool {
    matches!(ty.kind(), TypeKind::Meet(..))
}

pub fn of_env(env: &Env) -> Layer {
    let Some((rest, last)) = env.split() else { return (Level::Binder, vec![Symbol("∅")]) };
    let mut parts = Vec::new();
    if !rest.is_empty() {
        parts.extend([Part::Child(Formula::Env(rest.clone()), Level::Binder), Symbol(","), Space]);
    }
    parts.extend(match last {
        Entry::Value(x, v) => [Open, Part::Name(*x), Symbol(" := "), value(v, Level::Binder), Close],
        Entry::Type(x, a) => [Open, Part::Name(*x), Symbol(" : "), ty(a, Level::Binder), Close],
    });
    (Level::Binder, parts)
}
