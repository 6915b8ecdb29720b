//! Judges an `:answer`.

use std::rc::Rc;

use super::outcome::{Judged, Likeness, Standing, ask};
use super::statement::{Exercise, Kind, Unknowns, Wanted};
use super::{advice, chain};
use crate::answer::{Answer, Block, Error, Piece, Precedence, Prose, Verdict, say};
use crate::commands;
use crate::engine::filter::order::Order;
use crate::engine::filter::unknowns::{Choice, unknowns_in};
use crate::lesson::phrase::{Phrase, Sort, read_answer};
use crate::reader::{scan, words};
use crate::session::definitions::Definition;
use crate::session::{Call, Session};
use crate::syntax::{Features, Name, Value};

/// An answer with more unknowns than this is taken under its own names only.
const MOST_RENAMED: usize = 6;
/// For each check of an answer that the student did not give.
const GUESS_FUEL: u64 = 20_000;

#[derive(Clone)]
pub struct Attempt<'a> {
    pub given: Call<'a>,
    /// The lesson's session, as the exercise's page leaves it.
    pub lesson: &'a Session,
    /// Only its definitions count, and how it reads names.
    pub student: &'a Session,
    pub precedence: Precedence,
    /// The right verdict has been given before, so a witness may stand alone.
    pub has_verdict: bool,
    /// Someone is there to read advice.
    pub wants_advice: bool,
}

impl Exercise {
    /// Claims and checks are read with the lesson's names, and the answer with the student's before those.
    pub fn judge(&self, attempt: Attempt) -> Judged {
        let (mut lesson, student) = (attempt.lesson.clone(), attempt.student);
        lesson.interrupt = student.interrupt.clone();
        let mut scope = lesson.clone();
        scope.settings.names = student.settings.names;
        scope.definitions = student.definitions.clone();
        scope.definitions.use_lesson(Some(&lesson.definitions));
        let judged = self.judge_in_scope(Attempt { lesson: &lesson, student: &scope, ..attempt.clone() });
        let named = scope.definitions.named_in(attempt.given.text(), scope.settings.names);
        let hides = |own: &&Rc<Definition>| {
            scope.definitions.is_own(own) && lesson.definitions.get(own.key()).is_some()
        };
        if judged.standing.is_right() || attempt.precedence == Precedence::Own || !named.iter().any(hides) {
            return judged;
        }
        scope.definitions = lesson.definitions.clone();
        scope.definitions.fall_back_on(&student.definitions);
        let other =
            self.judge_in_scope(Attempt { lesson: &lesson, student: &scope, wants_advice: false, ..attempt });
        if other.standing.is_right() { other } else { judged }
    }

    /// Here the student's session has all the names that the answer may use.
    fn judge_in_scope(&self, mut attempt: Attempt) -> Judged {
        let given = attempt.given.text();
        if self.is_written() && !attempt.given.as_typed().is_empty() {
            return Judged::new(Standing::Written, Answer::default());
        } else if let Some(refusal) = self.bar(attempt.student.with_sources(given).iter(), attempt.lesson) {
            return Judged::not_yet(refusal, Answer::default());
        }
        match &self.kind {
            Kind::Proof { value: None, .. } => self.prove(None, given, attempt.lesson, attempt.student),
            Kind::Phrase(wanted) | Kind::Proof { value: Some(wanted), .. } if !given.is_empty() => {
                if self.is_proof() {
                    self.find_and_prove(wanted, attempt)
                } else {
                    self.judge_phrase(wanted, &attempt)
                }
            }
            Kind::Verdict { claim, witness } if !given.is_empty() => {
                self.judge_verdict(claim, witness.as_ref(), &mut attempt)
            }
            Kind::Chain { claim } if !given.is_empty() => {
                chain::judge(claim, &attempt.given, attempt.lesson, attempt.student)
            }
            _ => Error::new(say!("the answer is missing: type {}", self.how_to_answer())).into(),
        }
    }

    /// The value comes first, and then any steps of its proof.
    fn find_and_prove(&self, wanted: &Wanted, mut attempt: Attempt) -> Judged {
        let (given, start) = (attempt.given.text(), attempt.given.argument.start);
        let (value, steps) = given.split_once(';').unwrap_or((given, ""));
        attempt.given = attempt.given.narrowed(start..start + value.len());
        let found = self.judge_phrase(wanted, &attempt);
        // The student proves the value as they wrote it, even if it passed under other letters.
        let written =
            read_answer(attempt.student, wanted.sort, &attempt.given, &self.letters(attempt.lesson)).0;
        let (true, Ok(Phrase::Value(value))) = (found.standing.is_right(), written) else { return found };
        let proved = self.prove(Some(&value), steps, attempt.lesson, attempt.student);
        let part_marks = wanted.checks.iter().map(|check| check.worth).chain([proved.part_marks]).sum();
        Judged { part_marks, ..proved }
    }

    /// The unknowns that the exercise itself speaks of.
    pub fn letters(&self, lesson: &Session) -> Vec<Name> {
        match (self.solution(lesson), self.wanted()) {
            (Some(solution), _) => unknowns_in([&solution]),
            (None, wanted) => wanted.map(|wanted| wanted.letters.clone()).unwrap_or_default(),
        }
    }

    /// What is asked for once the verdict is right, if anything is.
    pub fn follow_up(&self) -> Option<Prose> {
        let Kind::Verdict { witness: Some((ask, wanted)), .. } = &self.kind else { return None };
        Some(say!("Now show why, with {}. {}", wanted.sort.how_to_answer(), ask.as_str()))
    }

    fn judge_verdict(
        &self,
        claim: &str,
        witness: Option<&(String, Wanted)>,
        attempt: &mut Attempt,
    ) -> Judged {
        let given = attempt.given.text();
        let (verdict, rest) = match (verdict_in(given), witness) {
            (Some((verdict, rest)), _) if rest.is_empty() || witness.is_some() => (verdict, rest),
            (None, Some((_, wanted))) if attempt.has_verdict => return self.judge_phrase(wanted, attempt),
            _ => return Error::new("the answer here is `holds` or `fails`").into(),
        };
        let mut truth = ask(&mut attempt.lesson.clone(), commands::check, claim);
        match (truth.error.take(), truth.verdict() == Some(verdict), witness) {
            (Some(error), ..) => Error::new(say!("this exercise is broken: {}", error.message)).into(),
            (_, true, None) => Judged::right(truth),
            (_, false, _) if truth.verdict() == Some(Verdict::Unknown) => Judged {
                standing: Standing::Undecided,
                ..Judged::not_yet("the claim could be neither proved nor refuted.", truth)
            },
            (_, false, None) => Judged::not_yet("it is the other way.", truth),
            // The engine's reason would give the witness away.
            (_, false, Some(_)) => {
                Judged::not_yet("it is the other way. `:hint` helps you to see why.", Answer::default())
            }
            (_, true, Some(_)) if rest.is_empty() => {
                let yes = Piece::Strong(format!("Yes, it {}.", verdict.word()));
                let blocks = vec![Block::Paragraph(say!("{} {}", yes, self.follow_up().unwrap_or_default()))];
                Judged {
                    part_marks: self.partial,
                    ..Judged::new(Standing::Begun, Answer { blocks, ..truth })
                }
            }
            (_, true, Some((_, wanted))) => {
                let end = attempt.given.argument.end;
                attempt.given = attempt.given.narrowed(end - rest.len()..end);
                let judged = self.judge_phrase(wanted, attempt);
                Judged { part_marks: [self.partial, judged.part_marks].into_iter().sum(), ..judged }
            }
        }
    }

    fn judge_phrase(
        &self,
        wanted: &Wanted,
        Attempt { given, lesson, student, wants_advice, .. }: &Attempt,
    ) -> Judged {
        let letters = self.letters(lesson);
        let (phrase, warnings) = read_answer(student, wanted.sort, given, &letters);
        let mut judged = match &phrase {
            Ok(phrase) => {
                // A letter of the exercise may also be the student's name for the answer.
                let named =
                    read_answer(student, wanted.sort, given, &[]).0.ok().filter(|named| named != phrase);
                self.best_of(phrase, named, wanted, &letters, lesson)
            }
            Err(error) => error.clone().into(),
        };
        if judged.standing.is_right() {
            return judged;
        }
        match &phrase {
            Ok(phrase) if *wants_advice => wanted.offer_repair(&mut judged.answer, phrase, lesson),
            _ => judged.answer.blocks.retain(|block| !matches!(block, Block::Repair(_))),
        }
        if *wants_advice && judged.standing == Standing::Wrong {
            let mut brief = (*lesson).clone();
            brief.settings.fuel = brief.settings.fuel.min(GUESS_FUEL);
            let is_right = |text: &String| {
                let read = |statement| {
                    read_answer(student, wanted.sort, &Call::from(&statement, 0), &letters).0.ok()
                };
                let other = scan::statements(text)
                    .next()
                    .and_then(read)
                    .filter(|other| phrase.as_ref().ok() != Some(other));
                // The likeness is quick to tell, and the checks under every renaming are not.
                other.is_some_and(|other| {
                    self.likeness(&other, wanted, &brief) == Likeness::Same
                        && self.best_of(&other, None, wanted, &letters, &brief).standing
                            == Standing::Right(Likeness::Same)
                })
            };
            if let Some(mended) = advice::bracketings(given.text(), wanted.sort).into_iter().find(is_right) {
                let rule = Block::Note(wanted.sort.how_it_groups().into());
                let reason = say!("brackets are missing. Did you mean `{}`?", Prose::code(mended));
                judged.answer = Judged::not_yet(reason, Answer::of([rule])).answer;
            }
        }
        let is_filter = self
            .solution(lesson)
            .map_or(!letters.is_empty(), |own| own.features().contains(Features::FILTER));
        if let Some(error) = judged.answer.error.as_mut()
            && let Some(advice) = advice::on_its_form(given.text(), wanted.sort, is_filter)
        {
            error.help = Some(advice.into());
        }
        judged.answer.warnings = warnings;
        judged
    }

    /// Whether a value is one that the exercise wants.
    pub(super) fn accepts(&self, value: &Value, wanted: &Wanted, lesson: &Session) -> bool {
        self.best_of(&Phrase::Value(value.clone()), None, wanted, &self.letters(lesson), lesson)
            .standing
            .is_right()
    }

    /// The best that any reading of an answer does. If none is right, what is said is about the first.
    fn best_of(
        &self,
        phrase: &Phrase,
        named: Option<Phrase>,
        wanted: &Wanted,
        letters: &[Name],
        lesson: &Session,
    ) -> Judged {
        let mut judged = wanted.attempt(phrase, lesson);
        let mut right = judged.standing.is_right().then(|| phrase.clone());
        let mut readings = Vec::from_iter(named);
        if right.is_none() {
            if let (Phrase::Value(value), Unknowns::Any) = (phrase, wanted.unknowns) {
                readings.extend(renamings(value, letters, lesson).into_iter().map(Phrase::Value));
            }
            right = readings
                .iter()
                .find(|other| {
                    let own = wanted.attempt(other, lesson).standing;
                    judged.standing = judged.standing.max(own);
                    own.is_right()
                })
                .cloned();
        }
        match right {
            Some(right) => Judged {
                meaning: Some(right.clone()),
                ..Judged::new(Standing::Right(self.likeness(&right, wanted, lesson)), Answer::default())
            },
            None => {
                for (marks, is_undecided) in
                    readings.iter().chain([phrase]).map(|reading| wanted.earned(reading, lesson))
                {
                    judged.part_marks = judged.part_marks.max(marks);
                    if is_undecided {
                        judged.standing = Standing::Undecided;
                    }
                }
                Judged { meaning: Some(phrase.clone()), ..judged }
            }
        }
    }

    /// A moral speaks of the solution, so it suits only an answer that is the same but for its letters.
    fn likeness(&self, phrase: &Phrase, wanted: &Wanted, lesson: &Session) -> Likeness {
        let (Phrase::Value(value), Some(solution)) = (phrase, self.solution(lesson)) else {
            return Likeness::Same;
        };
        let (letters, own) = (unknowns_in([&solution]), unknowns_in([value]));
        let (mut order, mut fuel) = (Order::default(), lesson.fuel());
        let mut is_same = |other: &Value| {
            [(other, &solution), (&solution, other)]
                .iter()
                .all(|(v, w)| order.below(v, w, &mut fuel).unwrap_or(false))
        };
        // The letters that the checks speak of are the exercise's, and no matter of choice.
        let is_given = |letter: &Name| {
            wanted
                .checks
                .iter()
                .flat_map(|check| words::words(&check.statement))
                .any(|(_, word)| Name::read(word) == *letter)
        };
        let has_choice = wanted.unknowns == Unknowns::Any || !letters.iter().all(is_given);
        if letters.is_empty() || is_same(value) {
            Likeness::Same
        } else if has_choice && own.len() < letters.len() {
            Likeness::Special
        } else if renamings(value, &letters, lesson).iter().any(is_same) {
            Likeness::Same
        } else {
            Likeness::Other
        }
    }

    /// The solution, if it is a value.
    fn solution(&self, lesson: &Session) -> Option<Value> {
        let text = self
            .solution
            .as_deref()
            .filter(|_| self.wanted().is_some_and(|wanted| wanted.sort == Sort::Value))?;
        let text =
            verdict_in(text).filter(|_| self.follow_up().is_some()).map_or(text, |(_, witness)| witness);
        let text = text.split(';').next()?;
        let statement = scan::statements(text).next()?;
        let phrase = read_answer(lesson, Sort::Value, &Call::from(&statement, 0), &[]).0.ok()?;
        if let Phrase::Value(value) = phrase { Some(value) } else { None }
    }
}

/// The verdict that an answer starts with, and what follows it.
pub fn verdict_in(answer: &str) -> Option<(Verdict, &str)> {
    let (word, rest) = answer.split_at(answer.find([' ', '\n', ':', ';', ',']).unwrap_or(answer.len()));
    let verdict = match word.to_lowercase().as_str() {
        "holds" | "yes" | "true" => Verdict::Holds,
        "fails" | "no" | "false" => Verdict::Fails,
        "unknown" => Verdict::Unknown,
        _ => return None,
    };
    Some((verdict, rest.trim_start_matches([' ', '\n', ':', ';', ','])))
}

/// The value with its unknowns renamed to some letters, in every way.
fn renamings(value: &Value, letters: &[Name], lesson: &Session) -> Vec<Value> {
    let (own, mut names) = (unknowns_in([value]), letters.to_vec());
    names.extend((names.len()..own.len()).map(|spare| Name::numbered("z", spare)));
    let mut choices: Vec<Vec<Name>> = if names.len() <= MOST_RENAMED { vec![Vec::new()] } else { Vec::new() };
    for _ in &own {
        let longer = |chosen: &Vec<Name>| {
            let free = names.iter().filter(|name| !chosen.contains(name));
            free.map(|name| [chosen.as_slice(), &[*name]].concat()).collect::<Vec<_>>()
        };
        choices = choices.iter().flat_map(longer).collect();
    }
    let mut fuel = lesson.fuel().aside(crate::settings::DEFAULT_FUEL);
    let rename = |chosen: Vec<Name>| {
        Choice(own.iter().copied().zip(chosen.into_iter().map(Value::unknown)).collect())
            .apply(value, &mut fuel)
            .ok()
    };
    choices.into_iter().filter_map(rename).collect()
}
