//! `M ≃ N` as a chain of steps, each of which may go either way.

use std::rc::Rc;

use crate::engine::carry::{Direction, carry, renamed};
use crate::engine::equality::links::right_side;
use crate::engine::{Fuel, Search, Stop};
use crate::kernel::{Derivation, Refusal, admissible, equality};
use crate::syntax::{Claim, Model, Path, Term};

#[derive(Clone)]
pub struct Conversion {
    model: Model,
    start: Term,
    end: Term,
    /// Each starts where the last one ended, up to renaming.
    links: Rc<Vec<Link>>,
}

#[derive(Clone)]
struct Link {
    from: Term,
    to: Term,
    place: Path,
    direction: Direction,
    /// Why the parts at that place are equal, if it is not by one step of reduction.
    reason: Option<Derivation>,
}

impl Conversion {
    pub fn starting(model: Model, start: &Term) -> Self {
        Self { model, start: start.clone(), end: start.clone(), links: Rc::default() }
    }

    /// With other names for the bound variables of its last term.
    pub fn ending(self, end: &Term) -> Self {
        Self { end: end.clone(), ..self }
    }

    pub fn reversed(&self) -> Self {
        let links = Rc::new(self.links.iter().rev().map(Link::reversed).collect());
        Self { model: self.model, start: self.end.clone(), end: self.start.clone(), links }
    }

    pub fn contract(&mut self, place: Path, fuel: &mut Fuel) -> Search<()> {
        fuel.burn(10 + place.len())?;
        let to = right_side(&equality::step(self.model, &self.end, &place)?)?;
        self.push(Link { from: self.end.clone(), to, place, direction: Direction::Forwards, reason: None });
        Ok(())
    }

    pub fn cite(&mut self, reason: Derivation) -> Search<()> {
        let (from, to) = (self.end.clone(), right_side(&reason)?);
        self.push(Link {
            from,
            to,
            place: Path::new(),
            direction: Direction::Forwards,
            reason: Some(reason),
        });
        Ok(())
    }

    pub fn go_on(&mut self, more: &Self, fuel: &mut Fuel) -> Search<()> {
        self.go_on_inside(&[], more, fuel)
    }

    /// Takes the steps of another, in the part at `place`.
    pub fn go_on_inside(&mut self, place: &[u8], more: &Self, fuel: &mut Fuel) -> Search<()> {
        let whole = self.end.clone();
        for link in more.links.iter() {
            fuel.burn(4 + 2 * place.len() + link.place.len() / 8)?;
            let [from, to] = [&link.from, &link.to].map(|part| whole.replace(place, part.clone()));
            self.push(Link { from, to, place: [place, &link.place].concat(), ..link.clone() });
        }
        Ok(())
    }

    /// A step that undoes the last one cancels it.
    fn push(&mut self, link: Link) {
        self.end = link.to.clone();
        let links = Rc::make_mut(&mut self.links);
        if links.last().is_some_and(|last| last.from == link.to) {
            links.pop();
        } else {
            links.push(link);
        }
    }

    /// From a derivation about its last term to one about its first: PLFA's `preserve` and `reflect`.
    pub fn carried_back(&self, mut derivation: Derivation, fuel: &mut Fuel) -> Search<Derivation> {
        for link in self.links.iter().rev().map(Link::reversed) {
            if link.reason.is_some() {
                return Err(Stop::Refused(Refusal("it uses a ≃ that is not made of steps of reduction")));
            } else if derivation.claim().terms().any(|term| *term != link.from) {
                derivation = renamed(&derivation, &link.from, fuel)?;
            }
            derivation = carry(&derivation, link.direction, &link.place, &link.to, fuel)?.0;
        }
        Ok(derivation)
    }

    /// By `common-reduct`. The steps that go backwards at the end are the right side's own.
    pub fn derivation(&self, fuel: &mut Fuel) -> Search<Derivation> {
        if let [Link { reason: Some(reason), .. }] = &self.links[..]
            && *reason.claim() == Claim::Equal(self.model, self.start.clone(), self.end.clone())
        {
            return Ok(reason.clone());
        }
        let turn = self.links.iter().rposition(|link| link.direction == Direction::Forwards);
        let (left, right) = self.links.split_at(turn.map_or(0, |last| last + 1));
        let from_start = self.steps(&self.start, left.iter().cloned(), fuel)?;
        let from_end = self.steps(&self.end, right.iter().rev().map(Link::reversed), fuel)?;
        Ok(equality::common_reduct(self.model, (&self.start, from_start), (&self.end, from_end))?)
    }

    fn steps(
        &self,
        start: &Term,
        links: impl Iterator<Item = Link>,
        fuel: &mut Fuel,
    ) -> Search<Vec<Derivation>> {
        let (model, mut here, mut steps) = (self.model, start.clone(), Vec::new());
        for link in links {
            fuel.burn(16 + link.place.len() + here.size() as usize / 4)?;
            let forwards = |from: &Term| match &link.reason {
                None => equality::step(model, from, &link.place),
                Some(reason) if reason.claim().terms().next() == Some(from) => Ok(reason.clone()),
                Some(reason) => admissible::congruence(from, &link.place, reason.clone()),
            };
            let step = match (link.direction, &link.reason) {
                (Direction::Forwards, Some(_)) if here != link.from => equality::common_reduct(
                    model,
                    (
                        &here,
                        vec![
                            equality::common_reduct(model, (&here, vec![]), (&link.from, vec![]))?,
                            forwards(&link.from)?,
                        ],
                    ),
                    (&link.to, Vec::new()),
                )?,
                (Direction::Forwards, _) => forwards(&here)?,
                (Direction::Backwards, _) => equality::common_reduct(
                    model,
                    (&here, Vec::new()),
                    (&link.to, vec![forwards(&link.to)?]),
                )?,
            };
            here = right_side(&step)?;
            steps.push(step);
        }
        Ok(steps)
    }
}

impl Link {
    fn reversed(&self) -> Self {
        let direction = match self.direction {
            Direction::Forwards => Direction::Backwards,
            Direction::Backwards => Direction::Forwards,
        };
        Self { from: self.to.clone(), to: self.from.clone(), direction, ..self.clone() }
    }
}
