//! The machine's memory: cells and environments in two arrays, and a copying collector.
//!
//! Nearly all of it is garbage a moment after it is made. Collecting often keeps the rest within
//! the processor's cache, and lets a long run take little memory.

use std::ops::{Index, IndexMut};

use super::form::Level;
use super::ids::{self, CodeId, NameId};

#[derive(Clone, Copy)]
pub enum Cell {
    /// An argument that has not been run.
    Delayed(CodeId, EnvId),
    /// One that is being run, and will be overwritten with its result.
    Running,
    Function(CodeId, EnvId),
    Bound(Level),
    Free(NameId),
    /// A variable applied to arguments.
    Stuck(CellId, CellId),
    /// Only during a collection: where the cell has gone.
    Moved(CellId),
}

#[derive(Clone, Copy, PartialEq)]
pub struct CellId(pub u32);

#[derive(Clone, Copy)]
pub struct EnvId(u32);

pub struct Heap {
    space: Space,
    /// Where the next collection copies to.
    spare: Space,
    constants: usize,
}

/// A collection under way. Each root is passed to [`Collector::cell`] or [`Collector::env`].
pub struct Collector<'a> {
    from: &'a mut Space,
    to: &'a mut Space,
}

#[derive(Default)]
struct Space {
    cells: Vec<Cell>,
    links: Vec<Link>,
}

/// An environment: its innermost variable, and the others.
#[derive(Clone, Copy)]
struct Link {
    cell: CellId,
    rest: EnvId,
}

/// In place of a link's cell, during a collection: the link has gone to `rest`.
const MOVED: CellId = CellId(u32::MAX);

impl EnvId {
    pub const EMPTY: Self = Self(0);
}

impl Heap {
    pub fn new(constants: Vec<Cell>) -> Self {
        let links = vec![Link { cell: MOVED, rest: EnvId::EMPTY }];
        Self { constants: constants.len(), space: Space { cells: constants, links }, spare: Space::default() }
    }

    pub fn len(&self) -> usize {
        self.space.cells.len() + self.space.links.len()
    }

    pub fn add(&mut self, cell: Cell) -> CellId {
        self.space.cells.push(cell);
        CellId(self.space.cells.len() as u32 - 1)
    }

    pub fn extend(&mut self, rest: EnvId, cell: CellId) -> EnvId {
        self.space.links.push(Link { cell, rest });
        EnvId(self.space.links.len() as u32 - 1)
    }

    pub fn look_up(&self, index: ids::Index, env: EnvId) -> CellId {
        let link = |env: EnvId| self.space.links[env.0 as usize];
        (0..index.0).fold(link(env), |inner, _| link(inner.rest)).cell
    }

    /// Cheney's algorithm: copy the roots, and then whatever the copies point to.
    pub fn collect(&mut self, roots: impl FnOnce(&mut Collector)) {
        std::mem::swap(&mut self.space, &mut self.spare);
        let mut collector = Collector { from: &mut self.spare, to: &mut self.space };
        // The empty environment and the constants go first, and so keep their ids.
        collector.to.links.push(collector.from.links[0]);
        (0..self.constants).for_each(|id| collector.cell(&mut CellId(id as u32)));
        roots(&mut collector);
        collector.scan();
        self.spare.cells.clear();
        self.spare.links.clear();
    }
}

impl Collector<'_> {
    pub fn cell(&mut self, id: &mut CellId) {
        let old = &mut self.from.cells[id.0 as usize];
        *id = if let Cell::Moved(new) = *old {
            new
        } else {
            self.to.cells.push(*old);
            CellId(self.to.cells.len() as u32 - 1)
        };
        *old = Cell::Moved(*id);
    }

    pub fn env(&mut self, id: &mut EnvId) {
        let old = &mut self.from.links[id.0 as usize];
        if old.cell != MOVED {
            self.to.links.push(*old);
            *old = Link { cell: MOVED, rest: EnvId(self.to.links.len() as u32 - 1) };
        }
        *id = old.rest;
    }

    fn scan(&mut self) {
        let (mut cells_done, mut links_done) = (0, 1);
        while cells_done < self.to.cells.len() || links_done < self.to.links.len() {
            while let Some(mut cell) = self.to.cells.get(cells_done).copied() {
                match &mut cell {
                    Cell::Delayed(_, env) | Cell::Function(_, env) => self.env(env),
                    Cell::Stuck(function, argument) => {
                        [function, argument].into_iter().for_each(|id| self.cell(id))
                    }
                    Cell::Running | Cell::Bound(_) | Cell::Free(_) | Cell::Moved(_) => {}
                }
                self.to.cells[cells_done] = cell;
                cells_done += 1;
            }
            while let Some(mut link) = self.to.links.get(links_done).copied() {
                self.cell(&mut link.cell);
                self.env(&mut link.rest);
                self.to.links[links_done] = link;
                links_done += 1;
            }
        }
    }
}

impl Index<CellId> for Heap {
    type Output = Cell;

    fn index(&self, id: CellId) -> &Cell {
        &self.space.cells[id.0 as usize]
    }
}

impl IndexMut<CellId> for Heap {
    fn index_mut(&mut self, id: CellId) -> &mut Cell {
        &mut self.space.cells[id.0 as usize]
    }
}
