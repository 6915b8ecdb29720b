//! Normal forms by evaluation, with sharing.
//!
//! A lazy Krivine machine runs the term to a head, and reading back goes on under each λ with a
//! fresh variable. An argument is run at most once, and not at all if it is not used.

mod code;
mod form;
mod heap;
mod ids;

use code::Instruction;
pub use form::NormalForm;
use form::{Item, Level};
use heap::{Cell, CellId, EnvId, Heap};
use ids::CodeId;

use super::{Fuel, LOST, Search};
use crate::syntax::Term;

/// Work on a normal form. It can be taken up again after the fuel has run out.
pub struct Normaliser {
    code: Vec<Instruction>,
    heap: Heap,
    /// The next instruction and its environment, while the machine is not running.
    focus: (CodeId, EnvId),
    stack: Vec<Frame>,
    /// What is still to be read back, and under how many λs.
    pending: Vec<(CellId, Level)>,
    so_far: NormalForm,
    unpaid_steps: usize,
    /// The size at which memory is next collected.
    room: usize,
}

#[derive(Clone, Copy)]
enum Frame {
    Argument(CellId),
    /// The result is to be written in this cell. The bottom of the stack is always such a frame.
    Update(CellId),
}

/// These steps are much cheaper than those of the other machines, and are paid for in batches.
const STEPS_PER_UNIT: usize = 16;
const BATCH: usize = 64 * STEPS_PER_UNIT;
/// What it costs, in steps, to keep an item of the result, and to keep an object through a collection.
const ITEM_PRICE: usize = 16;
const SURVIVOR_PRICE: usize = 6;
const LEAST_ROOM: usize = 1 << 13;

impl Normaliser {
    pub fn new(term: &Term, fuel: &mut Fuel) -> Search<Self> {
        let program = code::compile(term, fuel)?;
        let mut heap = Heap::new(program.constants);
        let whole = heap.add(Cell::Delayed(program.start, EnvId::EMPTY));
        Ok(Self {
            code: program.code,
            heap,
            focus: (program.start, EnvId::EMPTY),
            stack: Vec::new(),
            pending: vec![(whole, Level(0))],
            so_far: NormalForm { items: Vec::new(), names: program.names },
            unpaid_steps: 0,
            room: LEAST_ROOM,
        })
    }

    pub fn finish(&mut self, fuel: &mut Fuel) -> Search<NormalForm> {
        while let Some(&(cell, level)) = self.pending.last() {
            match self.heap[cell] {
                _ if self.unpaid_steps >= BATCH => self.pay(fuel)?,
                Cell::Delayed(code, env) => self.focus = self.force(cell, code, env),
                Cell::Running => self.run(),
                head => {
                    self.pending.pop();
                    let item = self.read_back(head, level)?;
                    self.so_far.items.push(item);
                    self.unpaid_steps += ITEM_PRICE;
                }
            }
        }
        Ok(std::mem::take(&mut self.so_far))
    }

    /// The item for a head. Its parts are left pending.
    fn read_back(&mut self, head: Cell, level: Level) -> Search<Item> {
        Ok(match head {
            Cell::Function(code, env) => {
                let (name, env) = match self.code[code.0 as usize] {
                    Instruction::Skip(name) => (name, env),
                    Instruction::Grab(name) => {
                        let parameter = self.heap.add(Cell::Bound(level));
                        (name, self.heap.extend(env, parameter))
                    }
                    _ => return Err(LOST),
                };
                let body = self.heap.add(Cell::Delayed(CodeId(code.0 + 1), env));
                self.pending.push((body, Level(level.0 + 1)));
                Item::Lam(name)
            }
            Cell::Stuck(function, argument) => {
                self.pending.extend([(argument, level), (function, level)]);
                Item::App
            }
            Cell::Bound(level) => Item::Bound(level),
            Cell::Free(name) => Item::Free(name),
            Cell::Delayed(..) | Cell::Running | Cell::Moved(_) => return Err(LOST),
        })
    }

    /// Runs until the stack is empty, or until it is time to pay.
    fn run(&mut self) {
        let ((mut code, mut env), mut steps) = (self.focus, self.unpaid_steps);
        while steps < BATCH {
            let instruction = self.code[code.0 as usize];
            steps += 1;
            let mut look_up = |index: ids::Index| {
                steps += index.0 as usize / 2;
                self.heap.look_up(index, env)
            };
            let entered = match instruction {
                Instruction::PushVariable(index) => {
                    let argument = look_up(index);
                    code = self.push(argument, code);
                    continue;
                }
                Instruction::PushConstant(cell) => {
                    code = self.push(cell, code);
                    continue;
                }
                Instruction::PushFunction(own) => {
                    let argument = self.heap.add(Cell::Function(own, env));
                    code = self.push(argument, code);
                    continue;
                }
                Instruction::PushDelayed(own) => {
                    let argument = self.heap.add(Cell::Delayed(own, env));
                    code = self.push(argument, code);
                    continue;
                }
                Instruction::Grab(_) | Instruction::Skip(_) => {
                    let Some(argument) = self.next_argument(Cell::Function(code, env)) else { break };
                    if let Instruction::Grab(_) = instruction {
                        env = self.heap.extend(env, argument);
                    }
                    code.0 += 1;
                    continue;
                }
                Instruction::EnterVariable(index) => look_up(index),
                Instruction::EnterConstant(cell) => cell,
            };
            (code, env) = match self.heap[entered] {
                Cell::Function(code, env) => (code, env),
                Cell::Delayed(code, env) => self.force(entered, code, env),
                _ => {
                    self.unwind(entered);
                    break;
                }
            };
        }
        (self.focus, self.unpaid_steps) = ((code, env), steps);
    }

    /// Pushes an argument, and gives the instruction after `code`.
    fn push(&mut self, argument: CellId, code: CodeId) -> CodeId {
        self.stack.push(Frame::Argument(argument));
        CodeId(code.0 + 1)
    }

    fn force(&mut self, cell: CellId, code: CodeId, env: EnvId) -> (CodeId, EnvId) {
        self.heap[cell] = Cell::Running;
        self.stack.push(Frame::Update(cell));
        (code, env)
    }

    /// Pops the stack down to an argument, and writes `result` in the cells that wait above it.
    fn next_argument(&mut self, result: Cell) -> Option<CellId> {
        loop {
            match self.stack.pop()? {
                Frame::Argument(argument) => return Some(argument),
                Frame::Update(cell) => self.heap[cell] = result,
            }
        }
    }

    /// A variable takes every argument on the stack, and stays stuck.
    fn unwind(&mut self, mut head: CellId) {
        while let Some(argument) = self.next_argument(self.heap[head]) {
            head = self.heap.add(Cell::Stuck(head, argument));
        }
    }

    /// Pays for the steps so far, and collects the garbage if memory has doubled since the last time.
    #[cold]
    fn pay(&mut self, fuel: &mut Fuel) -> Search<()> {
        // Ids are 32 bits wide, so no amount of fuel lets the arrays outgrow that.
        let is_full = self.room.max(self.so_far.items.len()) > u32::MAX as usize / 2;
        fuel.burn(if is_full { usize::MAX } else { self.unpaid_steps / STEPS_PER_UNIT })?;
        self.unpaid_steps = 0;
        if self.size() > self.room {
            self.heap.collect(|collector| {
                collector.env(&mut self.focus.1);
                self.pending.iter_mut().for_each(|(cell, _)| collector.cell(cell));
                for Frame::Argument(cell) | Frame::Update(cell) in &mut self.stack {
                    collector.cell(cell);
                }
            });
            self.room = LEAST_ROOM + 2 * self.size();
            self.unpaid_steps = SURVIVOR_PRICE * self.size();
        }
        Ok(())
    }

    fn size(&self) -> usize {
        self.heap.len() + self.stack.len() + self.pending.len()
    }
}
