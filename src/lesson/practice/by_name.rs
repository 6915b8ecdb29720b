//! Exercises in PLFA's model.

use super::bench::{Bench, Posed, atom, display, text};
use crate::commands;

const INPUTS: [&str; 5] = ["p", "q", "r", "s", "t"];
const OUTPUTS: [&str; 9] = ["a", "b", "c", "d", "e", "g", "h", "j", "k"];

/// A term in normal form: `λ parameters. body`.
struct Function {
    parameters: &'static [&'static str],
    body: Spine,
}

/// A variable, and its arguments.
struct Spine(&'static str, Vec<Spine>);

impl Function {
    /// With `uses` variables in its body.
    fn random(bench: &mut Bench, parameters: &'static [&'static str], uses: u32) -> Self {
        Self { parameters, body: Spine::random(bench, parameters, uses) }
    }

    fn text(&self) -> String {
        self.with(usize::MAX, str::to_owned)
    }

    /// With one of the variables in its body changed. They are counted from the left.
    fn with(&self, place: usize, change: impl Fn(&str) -> String) -> String {
        let mut places = 0..;
        let body = self.body.text(&mut |x| if places.next() == Some(place) { change(x) } else { x.into() });
        format!("λ{}. {body}", self.parameters.join(" "))
    }
}

impl Spine {
    fn random(bench: &mut Bench, variables: &[&'static str], uses: u32) -> Self {
        let (mut arguments, mut left) = (Vec::new(), uses - 1);
        while left > 0 {
            let own = bench.number(1..=left);
            arguments.push(Self::random(bench, variables, own));
            left -= own;
        }
        Self(bench.pick(variables), arguments)
    }

    fn text(&self, variable: &mut impl FnMut(&str) -> String) -> String {
        let head = variable(self.0);
        self.1.iter().fold(head, |call, argument| {
            let own = argument.text(variable);
            if argument.1.is_empty() { format!("{call} {own}") } else { format!("{call} ({own})") }
        })
    }
}

fn parameters(bench: &mut Bench) -> &'static [&'static str] {
    const CHOICES: [&[&str]; 4] = [&["f", "x"], &["x", "y"], &["f", "g", "x"], &["f", "x", "y"]];
    let count = if bench.level < 2 { 2 } else { CHOICES.len() };
    bench.pick(&CHOICES[..count])
}

/// Two improvements lead from one table to another, and either alone gives a table between them.
pub fn in_between(bench: &mut Bench) -> Option<Posed> {
    let count = 2 + bench.level as usize / 2;
    let first = bench.index(count);
    let improved = [first, (first + 1 + bench.index(count - 1)) % count];
    let (mut tables, mut hint) = ([Vec::new(), Vec::new(), Vec::new()], String::new());
    for (row, (input, output)) in INPUTS.into_iter().zip(OUTPUTS).take(count).enumerate() {
        let extra = OUTPUTS[OUTPUTS.len() - 1 - usize::from(row == first)];
        let plain = format!("{input} ↦ {output}");
        let (before, after, why) = match bench.number(0..=if bench.level < 4 { 2 } else { 3 }) {
            _ if !improved.contains(&row) => (Some(plain.clone()), plain, ""),
            0 => (None, plain, "is a new row"),
            1 => (Some(plain), format!("⊥ ↦ {output}"), "asks less"),
            2 => (Some(plain), format!("{input} ↦ ({output} ⊔ {extra})"), "gives more"),
            _ => (
                Some(format!("(⊥ ↦ {input}) ↦ {output}")),
                format!("({extra} ↦ {input}) ↦ {output}"),
                "asks less, since its input is smaller",
            ),
        };
        if row == first {
            hint = format!("One improvement is `{after}`, which {why}.");
        }
        tables[1].extend(if row == first { Some(after.clone()) } else { before.clone() });
        tables[0].extend(before);
        tables[2].push(after);
    }
    bench.shuffle(&mut tables[2]);
    let [low, middle, high] = tables.map(|rows| rows.join(" ⊔ "));
    (!low.is_empty()).then(|| Posed {
        question: format!("Find a value strictly between these two: above the first, below the second, and equivalent to neither.\n\n{}", display(&format!("{low}\n{high}"))),
        fields: format!(
            "kind: value\ncheck: :assert {low} ⊑ answer\ncheck: :assert answer ⊑ {high}\n\
            check: :refute answer ⊑ {low}\notherwise: that says no more than the first.\n\
            check: :refute {high} ⊑ answer\notherwise: that says all that the second says.\n\
            hint: The second improves on the first in two ways. Take just one.\nhint: {hint}\nsolution: {middle}"
        ),
    })
}

pub fn proof(bench: &mut Bench, as_term: bool) -> Option<Posed> {
    let (parameters, uses) = (parameters(bench), bench.level.div_ceil(2) + bench.number(0..=1));
    let term = Function::random(bench, parameters, uses).text();
    let claim = format!("{term} ↓ {}", text(&bench.value_of(&term)?));
    let advice = if as_term {
        "A step may be a proof term, such as `↦-intro (↦-intro ?)`."
    } else {
        "Type a rule's name for each goal."
    };
    bench.proof(&claim, advice)
}

/// An answer must need every variable of the body, so that `⊥ ↦ w` for the head will not do.
pub fn value_of_term(bench: &mut Bench, applies_itself: bool) -> Option<Posed> {
    let parameters = if applies_itself { &["x"] } else { parameters(bench) };
    let uses = 1 + bench.level.min(5) + u32::from(applies_itself) * bench.number(0..=1);
    let function = Function::random(bench, parameters, uses);
    let (term, general) = (function.text(), bench.value_of(&function.text())?);
    let mut fields = format!("kind: value\ncheck: :assert {term} ↓ answer\n");
    for place in 0..uses as usize {
        let poorer = function.with(place, |_| "Ω".into());
        fields += &format!(
            "check: :refute {poorer} ↓ answer\notherwise: it has that, but so does `{poorer}`. Let each use give an unknown that something needs.\n"
        );
    }
    fields += "hint: Give the result of each call, and each plain argument, an unknown. Each call then needs one row.\n";
    let mut rest = &general;
    for x in parameters {
        let (input, output) = rest.as_map()?;
        fields += &format!("hint: In the most general value, `{x}` has `{}`.\n", text(input));
        rest = output;
    }
    Some(Posed {
        question: format!(
            "Find a value of this term in which every use of a variable matters.\n\n{}",
            display(&term)
        ),
        fields: fields + &format!("solution: {}", text(&general)),
    })
}

pub fn path(bench: &mut Bench) -> Option<Posed> {
    let mut term = format!("{}ᶜ", bench.number(1..=3));
    for _ in 0..bench.level.div_ceil(2) {
        let (other, inner) = (bench.number(1..=2), atom(&term));
        let choices = [
            format!("sucᶜ {inner}"),
            format!("plusᶜ {inner} {other}ᶜ"),
            format!("mulᶜ 2ᶜ {inner}"),
            format!("predᶜ {inner}"),
        ];
        term = bench.pick(&choices[..if bench.level < 3 { 2 } else { 4 }]);
    }
    let n = (2..=7).find(|n| bench.holds(&format!("{term} ≃ {n}ᶜ")))?;
    let stops: Vec<_> = OUTPUTS[..n].iter().copied().chain(["z"]).collect();
    let edges: Vec<_> = stops.windows(2).map(|edge| edge.join(" ↦ ")).collect();
    let others = (1..=n + 1).filter(|other| *other != n).map(|other| {
        format!("check: :refute {other}ᶜ ↓ answer ↦ a ↦ z\notherwise: with that table {other}ᶜ takes a to z too.\n")
    });
    Some(Posed {
        question: format!(
            "Find a table for `f` with which this term takes `a` to `z`, and the other numerals do not. Give just the table. (`sucᶜ` adds one, `predᶜ` takes one away, and `mulᶜ` multiplies.)\n\n{}",
            display(&term)
        ),
        fields: format!(
            "kind: value\ncheck: :assert {term} ↓ answer ↦ a ↦ z\n{}hint: Which numeral is it? A numeral follows a path of that many rows.\n\
            hint: It is equal to {n}ᶜ.\nsolution: {}",
            others.collect::<String>(),
            edges.join(" ⊔ ")
        ),
    })
}

pub fn longest_chain(bench: &mut Bench) -> Option<Posed> {
    let mut term = String::from("Ω");
    for x in ["x", "y", "z", "x", "y", "z", "x"].into_iter().take(1 + bench.level as usize) {
        let inner = atom(&term);
        let choices = [
            format!("λ{x}. {term}"),
            format!("K {inner}"),
            format!("id {inner}"),
            format!("K {inner} Ω"),
            format!("{inner} id"),
            format!("Δ {inner}"),
        ];
        term = bench.pick(&choices[..(2 + bench.level as usize).min(choices.len())]);
    }
    let chain = |arrows: usize| "⊥ ↦ ".repeat(arrows) + "⊥";
    let arrows = (1..9).take_while(|arrows| bench.holds(&format!("{term} ↓ {}", chain(*arrows)))).last()?;
    Some(Posed {
        question: format!("Give the longest chain `⊥ ↦ … ↦ ⊥` that this term has.\n\n{}", display(&term)),
        fields: format!(
            "kind: value\ncheck: :assert {term} ↓ answer\ncheck: :assert {0} ⊑ answer\notherwise: it has a longer one.\n\
            hint: Reduce it, and count the λs that it shows before it loops. `:steps` helps.\n\
            hint: The number of λs that it shows is {arrows}.\nsolution: {0}",
            chain(arrows)
        ),
    })
}

pub fn factor(bench: &mut Bench) -> Option<Posed> {
    let count = 3 + bench.level as usize / 2;
    let mut rows = Vec::new();
    for _ in 0..count {
        let input =
            bench.pick(&["p", "q", "r", "⊥", "(p ⊔ q)", "(q ⊔ r)"][..(2 + bench.level as usize).min(6)]);
        rows.push((input, bench.pick(&OUTPUTS[..count - 1])));
    }
    let usable: Vec<_> = rows
        .iter()
        .filter(|(input, _)| bench.holds(&format!("{input} ⊑ p ⊔ q")))
        .take(1 + count / 2)
        .collect();
    let mut outputs: Vec<_> = usable.iter().map(|(_, output)| *output).collect();
    outputs.sort_unstable();
    outputs.dedup();
    let joined = |rows: Vec<&(&str, &str)>| {
        rows.iter().map(|(input, output)| format!("{input} ↦ {output}")).collect::<Vec<_>>().join(" ⊔ ")
    };
    let is_telling = outputs.len() > 1 && rows.iter().any(|(input, _)| input.contains('r'));
    let (table, wanted, first) =
        (joined(rows.iter().collect()), outputs.join(" ⊔ "), joined(vec![usable.first()?]));
    is_telling.then(|| Posed {
        question: format!("Which rows of this table make a factor for `(p ⊔ q) ↦ ({wanted})`? Give their join.\n\n{}", display(&table)),
        fields: format!(
            "kind: value\ncheck: :assert answer ⊆ {table}\notherwise: use rows exactly as they stand in the table.\n\
            check: :assert ⨆dom answer ⊑ p ⊔ q\notherwise: one of your rows asks for something that p ⊔ q does not have.\n\
            check: :assert {wanted} ⊑ ⨆cod answer\notherwise: the outputs of your rows must give all of {wanted}.\n\
            hint: Which rows can an argument with p ⊔ q use?\nhint: One of them is `{first}`.\nsolution: {}",
            joined(usable)
        ),
    })
}

/// What `reflect` works out: the join of what each use asks of an argument.
pub fn middle_value(bench: &mut Bench) -> Option<Posed> {
    let uses = 1 + bench.level / 2 + bench.number(0..=1);
    let function = Function::random(bench, &["x"], uses).text();
    let argument = bench.pick(&["id", "K", "(λa b. b)"]);
    let redex = format!("({function}) {argument}");
    let result = text(&bench.value_of(&redex).filter(|value| !value.is_bottom())?);
    let answer = bench.ask(commands::check, &format!("{redex} ↓ {result}"));
    let middle = answer
        .proof()
        .filter(|proof| proof.rule() == crate::kernel::Rule::MapElim)?
        .premises()
        .get(1)?
        .claim()
        .value()?;
    (text(middle).chars().count() <= 30 + 12 * bench.level as usize).then(|| Posed {
        question: format!("A derivation of this ends in ↦-elim. Find a value for its argument, `{argument}`.\n\n{}", display(&format!("{redex} ↓ {result}"))),
        fields: format!(
            "kind: value\ncheck: :assert {argument} ↓ answer\ncheck: :assert {function} ↓ answer ↦ ({result})\n\
            hint: Reduce one step, and see which row each copy of `{argument}` needs. Then join them.\n\
            hint: One part of it is `{}`.\nsolution: {}",
            middle.leaves().first().map(|leaf| text(leaf)).unwrap_or_default(),
            text(middle)
        ),
    })
}

pub fn witness(bench: &mut Bench) -> Option<Posed> {
    let (parameters, uses) = (parameters(bench), 1 + bench.level.div_ceil(2));
    let function = Function::random(bench, parameters, uses);
    let (place, other) = (bench.index(uses as usize), bench.pick(parameters));
    let changed = match bench.number(0..=bench.level.min(2)) {
        0 => function.with(place, |_| other.into()),
        1 => function.with(place, |_| "Ω".into()),
        _ => function.with(place, |x| format!("(λz. {x} z)")),
    };
    let mut sides = [function.text(), changed];
    let answer = bench.ask(commands::check, &format!("{} ≃ {}", sides[0], sides[1]));
    let value = answer.content.ruling()?.witness()?.claim().value()?;
    if !bench.holds(&format!("{} ↓ {}", sides[0], text(value))) {
        sides.reverse();
    }
    let [has, lacks] = sides;
    Some(Posed {
        question: format!(
            "These two terms are not equal. Find a value that the first has and the second lacks.\n\n{}",
            display(&format!("{has}\n{lacks}"))
        ),
        fields: format!(
            "kind: value\ncheck: :assert {has} ↓ answer\ncheck: :refute {lacks} ↓ answer\n\
            hint: Find where they differ, and give the parameters tables that need just that part.\n\
            hint: In one witness, `{}` has `{}`.\nsolution: {}",
            parameters[0],
            text(value.as_map()?.0),
            text(value)
        ),
    })
}
