//! `:practice`: exercises without end. Each is a lesson of one page, made up from a seed.

mod bench;
mod by_name;
mod by_value;
mod induction;
mod refuting;

use fastrand::Rng;
use indexmap::IndexSet;

use super::digest::Digest;
use super::file::Lesson;
use super::library::{self, LESSONS};
use super::markdown;
use super::record::Record;
use crate::answer::{Error, Prose, say};
use crate::session::suggest::nearest;
use bench::{Bench, Posed};

#[derive(Clone)]
pub struct Practice {
    /// With none, the topics are those of the lessons that are not optional, and more of them at each level.
    topic: Option<&'static str>,
    seed: u64,
    /// From 1.
    number: u32,
    level: u32,
    solved: u32,
    /// The latest exercises before this one, which it should not repeat.
    earlier: Vec<Digest>,
    /// This one, once it has been posed.
    posed: Option<Digest>,
}

pub const TOP_LEVEL: u32 = 6;
/// A generator gives up on a draw that makes a dull exercise, and then has another.
const MOST_DRAWS: usize = 500;
/// After so many repeats, a level counts as used up, and the next one is tried.
const MOST_REPEATS: usize = 10;
const MOST_REMEMBERED: usize = 50;
const MIXED: &str = "all";
/// The topics that are no lesson's name.
const INDUCTION: &str = "induction";
const REFUTING: &str = "refuting";

pub fn topics() -> impl Iterator<Item = &'static str> {
    library::names().chain([INDUCTION, REFUTING])
}

impl Practice {
    pub fn new(topic: Option<&str>, seed: u64) -> Result<Self, Error> {
        let named = |name| {
            let lesson = library::named(name).map(|lesson| lesson.name);
            lesson.or(topics().find(|topic| *topic == name)).ok_or_else(|| {
                let help = nearest(name, topics()).map_or_else(
                    || format!("the topics are {}", topics().collect::<Vec<_>>().join(", ")),
                    |guess| format!("did you mean `:practice {guess}`?"),
                );
                Error::new(say!("there is no topic {}", Prose::code(name))).with_help(help)
            })
        };
        Ok(Self {
            topic: topic.filter(|topic| *topic != MIXED).map(named).transpose()?,
            seed,
            number: 1,
            level: 1,
            solved: 0,
            earlier: Vec::new(),
            posed: None,
        })
    }

    /// What a saved session keeps of it.
    pub fn key(&self) -> String {
        let Self { seed, number, level, solved, .. } = self;
        let earlier: String = self.earlier.iter().map(|own| format!(" {}", own.0)).collect();
        format!(":practice {} {seed} {number} {level} {solved}{earlier}", self.topic.unwrap_or(MIXED))
    }

    pub fn from_key(key: &str) -> Option<Self> {
        let [":practice", topic, seed, number, level, solved, ref earlier @ ..] =
            key.split(' ').collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let (number, level, solved) =
            (number.parse().ok()?, level.parse::<u32>().ok()?.clamp(1, TOP_LEVEL), solved.parse().ok()?);
        let earlier = earlier.iter().map(|own| own.parse().ok().map(Digest)).collect::<Option<_>>()?;
        Some(Self { number, level, solved, earlier, ..Self::new(Some(topic), seed.parse().ok()?).ok()? })
    }

    /// One level up after an exercise solved unaided, and one down after any other.
    pub fn next(&self, record: &Record) -> Self {
        let is_solved = !record.solved.is_empty() && record.shown.is_empty();
        let level = if is_solved { self.level + 1 } else { self.level - 1 }.clamp(1, TOP_LEVEL);
        Self {
            number: self.number.saturating_add(1),
            level,
            solved: self.solved.saturating_add(is_solved.into()),
            earlier: self
                .earlier
                .iter()
                .copied()
                .chain(self.posed)
                .skip(self.earlier.len() / MOST_REMEMBERED)
                .collect(),
            ..self.clone()
        }
    }

    pub fn summary(&self, record: &Record) -> Prose {
        let topic = self.topic.map(|topic| format!("{topic} ")).unwrap_or_default();
        let (solved, Self { number, seed, .. }) = (self.next(record).solved, self);
        format!("You solved {solved} of {number}. `:practice {topic}{seed}` poses the same ones again.")
            .into()
    }

    pub fn lesson(&mut self) -> Result<Lesson, Error> {
        let Self { seed, number, level, .. } = *self;
        let mut random = Rng::with_seed(
            Rng::with_seed(seed).u64(..) ^ u64::from(number).wrapping_mul(0x9e37_79b9_7f4a_7c15),
        );
        let needed: Vec<_> =
            LESSONS.iter().filter(|lesson| !lesson.is_optional).take(1 + 2 * level as usize).collect();
        // Drawn as a u32, so that a browser poses the same exercises as a terminal.
        let topic = self.topic.unwrap_or(needed[random.u32(..needed.len() as u32) as usize].name);
        let mut bench = Bench::new(random, level);
        let mut drawn = Vec::new();
        let is_new = |own: &Posed| !self.earlier.contains(&digest(own));
        'levels: for harder in (level..=TOP_LEVEL).chain((1..level).rev()) {
            bench.level = harder;
            for own in (0..MOST_DRAWS).filter_map(|_| pose(topic, &mut bench)).take(MOST_REPEATS) {
                drawn.push(own);
                if drawn.last().is_some_and(is_new) {
                    break 'levels;
                }
            }
        }
        // If all are used up, it is the one that was seen longest ago.
        let posed =
            drawn.into_iter().min_by_key(|own| self.earlier.iter().rposition(|old| *old == digest(own)));
        let posed = posed.ok_or_else(|| Error::new("no exercise came of this seed; try another"))?;
        self.posed = Some(digest(&posed));
        let Posed { question, fields } = posed;
        let text = format!(
            "# Practice {number}: {topic}, level {level} of {TOP_LEVEL} (seed {seed})\n\n{question}\n\n```exercise\nid: practice\n{fields}\n```\n"
        );
        markdown::read(&text).map_err(|fault| Error::new(fault.1))
    }
}

/// The same for two questions that differ only in their letters.
fn digest(posed: &Posed) -> Digest {
    let mut letters = IndexSet::new();
    let pieces = posed.question.split_inclusive(|c: char| !c.is_ascii_alphabetic());
    pieces.fold(Digest::default(), |digest, piece| {
        match piece.split_at(piece.trim_end_matches(|c: char| !c.is_ascii_alphabetic()).len()) {
            (letter, sign) if letter.len() == 1 => {
                digest.and(&format!("#{}{sign}", letters.insert_full(letter).0))
            }
            _ => digest.and(piece),
        }
    })
}

fn pose(topic: &str, bench: &mut Bench) -> Option<Posed> {
    match topic {
        "tables" => by_name::in_between(bench),
        "rules" | "agda" => by_name::proof(bench, topic == "agda"),
        "finding" => by_name::value_of_term(bench, false),
        "delta" => by_name::value_of_term(bench, true),
        "church" => by_name::path(bench),
        "omega" => by_name::longest_chain(bench),
        "inversion" => by_name::factor(bench),
        "soundness" => by_name::middle_value(bench),
        "equality" => by_name::witness(bench),
        "byvalue" => by_value::table_or_proof(bench),
        "matryoshka" => by_value::rows_of_recursion(bench),
        "views" => by_value::intersection_type(bench),
        "optimizer" => by_value::optimized(bench),
        "systemf" => by_value::inhabitant(bench),
        "refs" => by_value::cells(bench),
        INDUCTION => induction::theorem(bench),
        REFUTING => refuting::false_claim(bench),
        _ => None,
    }
}
