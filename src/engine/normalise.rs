//! Normal forms by evaluation, with sharing.
//!
//! A lazy machine runs the term to a head, and reading back goes on under each λ with a fresh
//! variable. An argument is run at most once, and not at all if it is not used. Everything lives in
//! arrays that are freed together, and both stacks are on the heap.

use rustc_hash::FxHashMap;

use super::{Fuel, LOST, Search};
use crate::syntax::{Name, Term, TermKind, deep};

/// A normal form in prefix order: each item is followed by its parts.
pub struct NormalForm(Vec<Item>, Vec<Name>);

#[derive(Clone, Copy, PartialEq)]
enum Item {
    Lam(NameId),
    App,
    Bound(Level),
    Free(NameId),
}

/// How many λs stand outside a variable's own.
#[derive(Clone, Copy, PartialEq)]
struct Level(u32);

#[derive(Clone, Copy, PartialEq)]
struct NameId(u32);

#[derive(Clone, Copy)]
struct CodeId(u32);

#[derive(Clone, Copy)]
struct CellId(u32);

#[derive(Clone, Copy)]
struct EnvId(u32);

#[derive(Clone, Copy)]
enum Code {
    /// A de Bruijn index: how many λs stand between the variable and its own.
    Index(u32),
    Free(CellId),
    Lam(NameId, CodeId),
    App(CodeId, CodeId),
}

#[derive(Clone, Copy)]
enum Cell {
    Delayed(CodeId, EnvId),
    /// The code is a λ.
    Function(CodeId, EnvId),
    Bound(Level),
    Free(NameId),
    /// A variable applied to arguments.
    Stuck(CellId, CellId),
}

#[derive(Clone, Copy)]
enum Frame {
    Argument(CellId),
    Update(CellId),
}

/// Work on a normal form. It can be taken up again after the fuel has run out.
#[derive(Default)]
pub struct Normaliser {
    code: Vec<Code>,
    names: Vec<Name>,
    cells: Vec<Cell>,
    envs: Vec<(CellId, EnvId)>,
    stack: Vec<Frame>,
    /// Where the machine was when it was stopped.
    paused: Option<(CodeId, EnvId)>,
    /// What is still to be read back, and under how many λs.
    pending: Vec<(CellId, Level)>,
    items: Vec<Item>,
    steps: usize,
}

/// These steps are much cheaper than those of the other machines, and are paid for in batches.
const BATCH: usize = 96;
const BATCH_PRICE: usize = 32;

impl Normaliser {
    pub fn new(term: &Term, fuel: &mut Fuel) -> Search<Self> {
        let mut normaliser = Self { envs: vec![(CellId(0), EnvId(0))], ..Self::default() };
        let root = normaliser.compile(term, &mut Compiler::default(), fuel)?;
        let whole = normaliser.cell(Cell::Delayed(root, EnvId(0)));
        normaliser.pending.push((whole, Level(0)));
        Ok(normaliser)
    }

    pub fn finish(&mut self, fuel: &mut Fuel) -> Search<NormalForm> {
        while let Some(&(cell, level)) = self.pending.last() {
            self.pay(2, fuel)?;
            if let Cell::Delayed(code, env) = self.cells[cell.0 as usize] {
                let (code, env) = self.paused.take().unwrap_or((code, env));
                self.cells[cell.0 as usize] = self.run(code, env, fuel)?;
            }
            self.pending.pop();
            let item = match self.cells[cell.0 as usize] {
                Cell::Function(code, env) => {
                    let Code::Lam(name, body) = self.code[code.0 as usize] else { return Err(LOST) };
                    let parameter = self.cell(Cell::Bound(level));
                    let env = self.extend(env, parameter);
                    let body = self.cell(Cell::Delayed(body, env));
                    self.pending.push((body, Level(level.0 + 1)));
                    self.steps += 2;
                    Item::Lam(name)
                }
                Cell::Stuck(function, argument) => {
                    self.pending.extend([(argument, level), (function, level)]);
                    Item::App
                }
                Cell::Bound(level) => Item::Bound(level),
                Cell::Free(name) => Item::Free(name),
                Cell::Delayed(..) => return Err(LOST),
            };
            self.items.push(item);
        }
        Ok(NormalForm(std::mem::take(&mut self.items), std::mem::take(&mut self.names)))
    }

    /// Runs until the stack is empty and the result is a function or is stuck on a variable.
    fn run(&mut self, mut code: CodeId, mut env: EnvId, fuel: &mut Fuel) -> Search<Cell> {
        loop {
            if let Err(stop) = self.pay(1, fuel) {
                self.paused = Some((code, env));
                return Err(stop);
            }
            let variable = match self.code[code.0 as usize] {
                Code::App(function, argument) => {
                    let argument = self.delay(argument, env);
                    self.stack.push(Frame::Argument(argument));
                    code = function;
                    continue;
                }
                Code::Lam(_, body) => {
                    match self.stack.pop() {
                        None => return Ok(Cell::Function(code, env)),
                        Some(Frame::Argument(argument)) => (code, env) = (body, self.extend(env, argument)),
                        Some(Frame::Update(cell)) => self.cells[cell.0 as usize] = Cell::Function(code, env),
                    }
                    continue;
                }
                Code::Index(index) => self.look_up(index, env),
                Code::Free(cell) => cell,
            };
            (code, env) = match self.cells[variable.0 as usize] {
                Cell::Function(code, env) => (code, env),
                Cell::Delayed(code, env) => {
                    self.stack.push(Frame::Update(variable));
                    (code, env)
                }
                _ => return Ok(self.unwind(variable)),
            };
        }
    }

    /// A variable takes every argument on the stack, and stays stuck.
    fn unwind(&mut self, mut head: CellId) -> Cell {
        while let Some(frame) = self.stack.pop() {
            match frame {
                Frame::Argument(argument) if self.stack.is_empty() => return Cell::Stuck(head, argument),
                Frame::Argument(argument) => head = self.cell(Cell::Stuck(head, argument)),
                Frame::Update(cell) => self.cells[cell.0 as usize] = self.cells[head.0 as usize],
            }
        }
        self.cells[head.0 as usize]
    }

    fn delay(&mut self, code: CodeId, env: EnvId) -> CellId {
        match self.code[code.0 as usize] {
            Code::Index(index) => self.look_up(index, env),
            Code::Free(cell) => cell,
            Code::Lam(..) => self.cell(Cell::Function(code, env)),
            Code::App(..) => self.cell(Cell::Delayed(code, env)),
        }
    }

    fn look_up(&mut self, index: u32, env: EnvId) -> CellId {
        self.steps += index as usize / 16;
        self.envs[(0..index).fold(env, |env, _| self.envs[env.0 as usize].1).0 as usize].0
    }

    #[inline]
    fn pay(&mut self, steps: usize, fuel: &mut Fuel) -> Search<()> {
        if self.steps >= BATCH {
            // Ids are 32 bits wide, so no amount of fuel lets the arrays outgrow that.
            let is_full = self.cells.len().max(self.envs.len()) > u32::MAX as usize / 2;
            fuel.burn(if is_full { usize::MAX } else { self.steps / BATCH * BATCH_PRICE })?;
            self.steps %= BATCH;
        }
        self.steps += steps;
        Ok(())
    }

    fn cell(&mut self, cell: Cell) -> CellId {
        self.cells.push(cell);
        CellId(self.cells.len() as u32 - 1)
    }

    fn extend(&mut self, env: EnvId, cell: CellId) -> EnvId {
        self.envs.push((cell, env));
        EnvId(self.envs.len() as u32 - 1)
    }

    fn compile(&mut self, term: &Term, compiler: &mut Compiler, fuel: &mut Fuel) -> Search<CodeId> {
        let is_closed = term.free().is_empty();
        if let Some(known) = is_closed.then(|| compiler.closed.get(term)).flatten() {
            return Ok(*known);
        }
        fuel.burn(1)?;
        let code = match term.kind() {
            TermKind::Var(x) => match compiler.binders.get(x).and_then(|depths| depths.last()) {
                Some(depth) => Code::Index(compiler.depth - depth - 1),
                None => {
                    let name = self.name(*x, compiler);
                    Code::Free(self.cell(Cell::Free(name)))
                }
            },
            TermKind::Lam(x, _, body) => {
                compiler.binders.entry(*x).or_default().push(compiler.depth);
                compiler.depth += 1;
                let body = deep(|| self.compile(body, compiler, fuel))?;
                compiler.depth -= 1;
                compiler.binders.entry(*x).or_default().pop();
                Code::Lam(self.name(*x, compiler), body)
            }
            TermKind::App(function, argument) => Code::App(
                deep(|| self.compile(function, compiler, fuel))?,
                deep(|| self.compile(argument, compiler, fuel))?,
            ),
            _ => return Err(LOST),
        };
        self.code.push(code);
        let id = CodeId(self.code.len() as u32 - 1);
        compiler.closed.extend(is_closed.then(|| (term.clone(), id)));
        Ok(id)
    }

    fn name(&mut self, name: Name, compiler: &mut Compiler) -> NameId {
        *compiler.names.entry(name).or_insert_with(|| {
            self.names.push(name);
            NameId(self.names.len() as u32 - 1)
        })
    }
}

#[derive(Default)]
struct Compiler {
    /// The depths of the λs that bind each name.
    binders: FxHashMap<Name, Vec<u32>>,
    depth: u32,
    closed: FxHashMap<Term, CodeId>,
    names: FxHashMap<Name, NameId>,
}

impl NormalForm {
    /// n and the names of the two binders, if it is the Church numeral n.
    pub fn as_numeral(&self) -> Option<(usize, Name, Name)> {
        let [Item::Lam(f), Item::Lam(x), calls @ .., Item::Bound(Level(1))] = self.0.as_slice() else {
            return None;
        };
        let is_numeral = calls.chunks(2).all(|call| call == [Item::App, Item::Bound(Level(0))]);
        let (n, f) = (calls.len() / 2, self.name(*f));
        is_numeral.then(|| (n, f, self.name(*x).avoiding(|x| n > 0 && x == f)))
    }

    /// Equality up to the names of bound variables.
    pub fn is_same(&self, other: &Self) -> bool {
        let agree = |pair: (&Item, &Item)| match pair {
            (Item::Lam(_), Item::Lam(_)) => true,
            (Item::Free(x), Item::Free(y)) => self.name(*x) == other.name(*y),
            (a, b) => a == b,
        };
        self.0.len() == other.0.len() && self.0.iter().zip(&other.0).all(agree)
    }

    /// The term. A binder keeps its name unless its body uses another variable of that name.
    pub fn term(&self, fuel: &mut Fuel) -> Search<Term> {
        fuel.burn(4 * self.0.len())?;
        let (items, mut ends) = (&self.0, vec![0; self.0.len()]);
        for at in (0..items.len()).rev() {
            ends[at] = match items[at] {
                Item::Lam(_) => ends[at + 1],
                Item::App => ends[ends[at + 1]],
                _ => at + 1,
            };
        }
        // Within one λ's body, each smaller level is one variable, so uses can be listed by level.
        let mut uses: FxHashMap<Owner, Vec<usize>> = FxHashMap::default();
        for (at, item) in items.iter().enumerate() {
            match item {
                Item::Bound(level) => uses.entry(Owner::Level(level.0)).or_default().push(at),
                Item::Free(name) => uses.entry(Owner::Free(self.name(*name))).or_default().push(at),
                _ => {}
            }
        }
        let mut open: Vec<(Name, usize)> = Vec::new();
        let mut levels_named: FxHashMap<Name, Vec<u32>> = FxHashMap::default();
        let mut names = Vec::with_capacity(items.len());
        for (at, item) in items.iter().enumerate() {
            while let Some((name, _)) = open.pop_if(|(_, end)| *end <= at) {
                levels_named.entry(name).or_default().pop();
            }
            names.push(match item {
                Item::App => None,
                Item::Free(name) => Some(self.name(*name)),
                Item::Bound(level) => Some(open[level.0 as usize].0),
                Item::Lam(wanted) => {
                    let captures = |name: Name| {
                        let owner = levels_named
                            .get(&name)
                            .and_then(|levels| levels.last())
                            .map_or(Owner::Free(name), |level| Owner::Level(*level));
                        uses.get(&owner).is_some_and(|places| {
                            places
                                .get(places.partition_point(|place| *place < at))
                                .is_some_and(|place| *place < ends[at])
                        })
                    };
                    // After a few tries, the level makes a name that is most likely free, without a long search.
                    let mut attempts =
                        (0..3).chain(open.len().max(3)..).map(|attempt| self.name(*wanted).variant(attempt));
                    let name = attempts.find(|name| !captures(*name)).ok_or(LOST)?;
                    levels_named.entry(name).or_default().push(open.len() as u32);
                    open.push((name, ends[at]));
                    Some(name)
                }
            });
        }
        let mut built: Vec<Term> = Vec::new();
        for (item, name) in items.iter().zip(names).rev() {
            let mut part = || built.pop().ok_or(LOST);
            let term = match (item, name) {
                (Item::Lam(_), Some(x)) => Term::lam(x, part()?),
                (_, Some(x)) => Term::var(x),
                (_, None) => Term::app(part()?, part()?),
            };
            fuel.burn(term.free().len().min(64) / 4)?;
            built.push(term);
        }
        built.pop().ok_or(LOST)
    }

    fn name(&self, id: NameId) -> Name {
        self.1[id.0 as usize]
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Owner {
    Level(u32),
    Free(Name),
}
