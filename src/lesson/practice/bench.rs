//! What exercises are made up with: chance, and the engine.

use std::ops::RangeInclusive;

use fastrand::Rng;

use crate::answer::{Answer, Formula, Piece, Prose, Verdict};
use crate::commands::{self, Handler};
use crate::lesson::exercise::{ask, run};
use crate::proof::prove;
use crate::render::spelled;
use crate::session::Session;
use crate::settings::Settings;
use crate::syntax::Value;

pub struct Bench {
    random: Rng,
    pub level: u32,
    session: Session,
}

/// An exercise's Markdown, and the lines of its `exercise` block.
pub struct Posed {
    pub question: String,
    pub fields: String,
}

const FUEL: u64 = 50_000;
const MOST_STEPS: usize = 40;

impl Bench {
    pub fn new(random: Rng, level: u32) -> Self {
        let mut session = Session::default();
        (session.settings.fuel, session.settings.depth) = (FUEL, 12);
        Self { random, level, session }
    }

    pub fn number(&mut self, range: RangeInclusive<u32>) -> u32 {
        self.random.u32(range)
    }

    /// From 0 up to, but not, `count`.
    pub fn index(&mut self, count: usize) -> usize {
        self.random.u32(..count.max(1) as u32) as usize
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.index(choices.len())].clone()
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|last| items.swap(last, self.index(last + 1)));
    }

    pub fn ask(&self, command: Handler, phrase: &str) -> Answer {
        ask(&mut self.session.clone(), command, phrase)
    }

    /// Makes a definition for the exercise that is being posed.
    pub fn define(&mut self, statement: &str) {
        run(&mut self.session, statement);
    }

    pub fn holds(&self, claim: &str) -> bool {
        self.ask(commands::check, claim).verdict() == Some(Verdict::Holds)
    }

    /// The most general value of a term, or its result by value.
    pub fn value_of(&self, term: &str) -> Option<Value> {
        self.ask(commands::check, term).content.value().cloned()
    }

    /// The steps by which the engine would prove a claim in `:prove`, unless they are too many.
    pub fn steps(&self, claim: &str) -> Option<Vec<String>> {
        let (mut session, mut steps) = (self.session.clone(), Vec::new());
        ask(&mut session, prove::prove, claim);
        // `op 2 3` needs no comma, and `op k + 1, 3` does.
        let proof = session.proof.as_ref()?;
        let between = if proof.is_general() || proof.conclusion().denied().is_some() { ", " } else { " " };
        while let Some(next) = prove::next_step(&session).filter(|_| steps.len() < MOST_STEPS) {
            let values: Vec<_> = next.values.iter().map(written).collect();
            let step = format!("{} {}", next.word, values.join(between)).trim_end().to_owned();
            run(&mut session, &step);
            steps.push(step);
        }
        Some(steps).filter(|steps| session.proof.is_none() && !steps.is_empty())
    }

    /// An exercise in proving a claim. Once the proof is open, the engine gives a hint for each goal.
    pub fn proof(&self, claim: &str, advice: &str) -> Option<Posed> {
        let steps = self.steps(claim)?;
        Some(Posed {
            question: format!("Prove this. {advice}\n\n{}", display(claim)),
            fields: format!(
                "kind: proof\nclaim: {claim}\nhint: One proof has {} steps, and starts with `{}`. In the proof, `:hint` helps with each goal.\nsolution: {}",
                steps.len(),
                steps.first()?,
                steps.join("; ")
            ),
        })
    }
}

pub fn text(value: &Value) -> String {
    spelled(&Formula::Value(value.clone()), &Settings::default())
}

/// On a line of its own.
pub fn display(code: &str) -> String {
    format!("```text\n{code}\n```")
}

/// In brackets, unless it is one word.
pub fn atom(code: &str) -> String {
    if code.contains(' ') { format!("({code})") } else { code.into() }
}

fn written(prose: &Prose) -> String {
    let piece = |piece: &Piece| match piece {
        Piece::Formula(formula) => spelled(formula, &Settings::default()),
        Piece::Text(text) => text.clone(),
        _ => String::new(),
    };
    prose.0.iter().map(piece).collect()
}
