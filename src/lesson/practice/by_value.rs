//! Exercises in the paper's models.

use super::bench::{Bench, Posed, atom, display, text};
use crate::answer::Formula;
use crate::commands;
use crate::render::spelled;
use crate::settings::Settings;

/// A sum or a product of `size` leaves.
fn arithmetic(bench: &mut Bench, size: u32, leaf: &mut dyn FnMut(&mut Bench) -> String) -> String {
    let mut sum = leaf(bench);
    for _ in 1..size {
        sum = format!("{sum} {} {}", bench.pick(&["+", "+", "×", "−"]), leaf(bench));
    }
    sum
}

/// Arithmetic on `x` and small numbers, which does use `x`.
fn formula_in(bench: &mut Bench, x: &str, size: u32) -> Option<String> {
    let formula = arithmetic(bench, size, &mut |bench| {
        if bench.number(0..=1) == 0 { x.into() } else { bench.number(1..=4).to_string() }
    });
    formula.contains(x).then_some(formula)
}

fn result(bench: &Bench, program: &str) -> Option<String> {
    bench.value_of(program).filter(|value| value.as_int().is_some()).map(|value| text(&value))
}

fn rows(bench: &Bench, function: &str, inputs: &[String]) -> Option<Vec<(String, String)>> {
    inputs
        .iter()
        .map(|input| Some((input.clone(), result(bench, &format!("({function}) ({input})"))?)))
        .collect()
}

fn table(rows: &[(String, String)]) -> String {
    format!(
        "{{{}}}",
        rows.iter().map(|(input, output)| format!("({input}, {output})")).collect::<Vec<_>>().join(", ")
    )
}

pub fn table_or_proof(bench: &mut Bench) -> Option<Posed> {
    let function = format!("λx. {}", formula_in(bench, "x", 2)?);
    if bench.number(0..=2) == 0 {
        let mut program = bench.number(1..=5).to_string();
        for _ in 0..bench.level.div_ceil(3) {
            program = format!("({function}) {}", atom(&program));
        }
        return bench.proof(
            &format!("{program} ⇒ {}", result(bench, &program)?),
            "With app, give the argument's value.",
        );
    }
    let (mut inputs, nests) = (Vec::new(), bench.level > 2);
    let body = arithmetic(bench, 1 + bench.level.div_ceil(2), &mut |bench| {
        let n = bench.number(0..=4);
        inputs.push(n.to_string());
        if nests && bench.number(0..=1) == 0 {
            inputs.extend(result(bench, &format!("({function}) {n}")));
            return format!("f (f {n})");
        }
        format!("f {n}")
    });
    let mut seen = Vec::new();
    inputs.retain(|input| {
        !seen.contains(input) && {
            seen.push(input.clone());
            true
        }
    });
    let (rows, wanted) =
        (rows(bench, &function, &inputs)?, result(bench, &format!("(λf. {body}) ({function})"))?);
    Some(Posed {
        question: format!(
            "Find a table for `f` with which this holds.\n\n{}",
            display(&format!("{body} ⇒ {wanted}"))
        ),
        fields: format!(
            "kind: value\ncheck: :assert f := answer ⊢ {body} ⇒ {wanted}\nhint: Each call looks up one row, as in `{{(1, 2), (3, 4)}}`.\n\
            hint: One table that works has the row `{}`.\nsolution: {}",
            table(&rows[..1]).trim_matches(['{', '}']),
            table(&rows)
        ),
    })
}

pub fn rows_of_recursion(bench: &mut Bench) -> Option<Posed> {
    let (calls, base) = (bench.level.div_ceil(3), bench.number(1..=5));
    let step = (1..=calls).fold(formula_in(bench, "n", bench.level.div_ceil(3))?, |step, back| {
        format!("{step} {} r (n − {back})", bench.pick(&["+", "×"]))
    });
    let body = format!("λn. if n < {calls} then {base} else {step}");
    let (whole, n) = (format!("Z (λr. {body})"), calls + bench.number(1..=2 + bench.level / 2));
    let needed = rows(bench, &whole, &(n - calls..n).map(|input| input.to_string()).collect::<Vec<_>>())?;
    let (row, solution) = (table(&rows(bench, &whole, &[n.to_string()])?), table(&needed));
    (row.len() < 14).then(|| Posed {
        question: format!("In `Z (λr. F)`, with this function as `F`, `r` stands for the function itself. Which rows of `r` does it need, to give `{row}`? Give their table.\n\n{}", display(&body)),
        fields: format!(
            "kind: value\ncheck: :assert r := answer ⊢ {body} ⇒ {row}\n\
            check: :assert {whole} ⇒ answer\notherwise: that works, but the function does not have all those rows.\n\
            check: :assert answer ⊑ {solution}\notherwise: that works, but it has a row that is never used.\n\
            hint: Work the body out with n = {n}, and note each call of r.\nhint: r is called on {}.\nsolution: {solution}",
            needed.iter().map(|(input, _)| input.as_str()).collect::<Vec<_>>().join(" and on ")
        ),
    })
}

pub fn intersection_type(bench: &mut Bench) -> Option<Posed> {
    let function = format!("λx. {}", formula_in(bench, "x", 2 + bench.level / 3)?);
    let first = bench.number(0..=3);
    let inputs: Vec<_> = (first..=first + 1 + (bench.level - 1) % 3).map(|input| input.to_string()).collect();
    let arrows: Vec<_> = rows(bench, &function, &inputs)?
        .iter()
        .map(|(input, output)| format!("({input} → {output})"))
        .collect();
    let (own, listed) = (arrows.join(" ∧ "), inputs.join(", "));
    let (term, ty, question) = if bench.level < 4 {
        (function, own, format!("Give a type of this function that covers the inputs {listed}."))
    } else {
        let sum = format!("λf. f {}", inputs.join(" + f "));
        let total = result(bench, &format!("({sum}) ({function})"))?;
        (
            sum,
            format!("{own} → {total}"),
            format!(
                "Give the type that this term has when it is applied to `{function}`, with only the arrows that it uses."
            ),
        )
    };
    Some(Posed {
        question: format!("{question}\n\n{}", display(&term)),
        fields: format!(
            "kind: type\ncheck: :assert {term} : answer\ncheck: :assert answer <: {ty}\notherwise: it has that type, but that does not cover what is asked.\n\
            hint: Each row is an arrow, and ∧ joins them.\nhint: One arrow in it is `{}`.\nsolution: {ty}",
            arrows.first()?
        ),
    })
}

pub fn optimized(bench: &mut Bench) -> Option<Posed> {
    let mut body = arithmetic(bench, 2, &mut |bench| bench.number(1..=4).to_string());
    for _ in 0..bench.level.div_ceil(2) {
        let size = bench.number(2..=3);
        let inner = arithmetic(bench, size, &mut |bench| bench.pick(&["x", "x", "y", "2"]).into());
        body = format!("(λx. {inner}) ({body})");
    }
    let (term, depth) = (format!("λy. {body}"), bench.number(1..=2));
    let left = |term: &str| {
        let answer = bench.ask(commands::optimize, &format!("{depth} {term}"));
        Some(spelled(&Formula::Term(answer.content.result()?.term()), &Settings::default()))
    };
    let (solution, innermost) = (left(&term)?, body.rsplit('(').next()?.trim_end_matches(')'));
    solution.contains(|c: char| c.is_ascii_digit()).then_some(Posed {
        question: format!("What does the optimizer leave of this, at depth {depth}?\n\n{}", display(&term)),
        fields: format!(
            "kind: term\ncheck: :assert answer ≃ {term}\ncheck: :assert {solution} —↠ answer\notherwise: that means the same, but it is not what the optimizer leaves.\n\
            hint: A call is inlined only if its argument has become a value.\nhint: First `{innermost}` folds to {}.\nsolution: {solution}",
            left(innermost)?
        ),
    })
}

/// Functions that lead from the first type to the last, given in any order.
pub fn inhabitant(bench: &mut Bench) -> Option<Posed> {
    let types = &["a", "b", "c", "d", "e"][..2 + bench.level as usize / 2];
    let (mut parameters, mut body) = (vec![("x", "a".to_owned())], String::from("x"));
    for (name, step) in ["f", "g", "h", "k"].into_iter().zip(types.windows(2)) {
        let (input, arguments) = match bench.number(0..=bench.level.min(3)) {
            2 => (format!("a → {}", step[0]), format!("x {}", atom(&body))),
            3 => (format!("(a → {})", step[0]), format!("(λy:a. {body})")),
            _ => (step[0].to_owned(), atom(&body)),
        };
        parameters.push((name, format!("{input} → {}", step[1])));
        body = format!("{name} {arguments}");
    }
    bench.shuffle(&mut parameters);
    let arrows: Vec<_> = parameters.iter().map(|(_, ty)| atom(ty)).collect();
    let ty = format!("∀{}. {} → {}", types.join(" "), arrows.join(" → "), types.last()?);
    let lambdas = types
        .iter()
        .map(|a| format!("Λ{a}. "))
        .chain(parameters.iter().map(|(x, ty)| format!("λ{x}:{ty}. ")))
        .collect::<String>();
    Some(Posed {
        question: format!("Write a term of this type, without `fix`.\n\n{}", display(&ty)),
        fields: format!(
            "kind: term\ncheck: :assert answer : {ty}\nwithout: fix\nwithout: ref\n\
            hint: A ∀ takes a Λ, and an arrow a λ. Then work back from the last type.\nhint: Start with `{}`\nsolution: {lambdas}{body}",
            lambdas.trim_end()
        ),
    })
}

pub fn cells(bench: &mut Bench) -> Option<Posed> {
    let mut lines = vec![format!("let r = ref {} in", bench.number(1..=5))];
    lines.push(format!("let s = {} in", bench.pick(&["r", "ref (!r)", "ref 0"])));
    if bench.level > 3 {
        lines.push(format!("let t = {} in", bench.pick(&["r", "s", "ref (!s)"])));
    }
    let names = &["r", "s", "t"][..lines.len()];
    for _ in 0..bench.level.div_ceil(2) {
        let [to, from] = [bench.pick(names), bench.pick(names)];
        lines.push(format!("let _ = {to} := !{from} {} {} in", bench.pick(&["+", "×"]), bench.number(2..=4)));
    }
    let start = lines.join(" ");
    let (program, first) = (format!("{start} !r + !s"), result(bench, &format!("{start} !r"))?);
    Some(Posed {
        question: format!(
            "What does this program give?\n\n{}",
            display(&format!("{}\n!r + !s", lines.join("\n")))
        ),
        fields: format!(
            "kind: value\ncheck: :assert {program} ⇒ answer\notherwise: the program does not give that. Which names share a cell?\n\
            hint: Only `ref` makes a cell. Draw the cells, and write each name beside one.\nhint: At the end, r holds {first}.\nsolution: {}",
            result(bench, &program)?
        ),
    })
}
