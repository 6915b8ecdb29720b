//! Compiles a term for Krivine's machine: an application pushes, a λ grabs, and a variable is entered.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::heap::{Cell, CellId, EnvId};
use super::ids::{CodeId, Index, NameId};
use crate::engine::{Fuel, LOST, Search};
use crate::syntax::{Name, Term, TermKind, deep};

pub struct Program {
    pub code: Vec<Instruction>,
    pub start: CodeId,
    /// The first cells of the heap: one for each free variable, and for each closed part of the term.
    pub constants: Vec<Cell>,
    pub names: Vec<Name>,
}

/// A term's instructions follow one another, and the last of them enters something.
#[derive(Clone, Copy)]
pub enum Instruction {
    PushVariable(Index),
    PushConstant(CellId),
    PushFunction(CodeId),
    PushDelayed(CodeId),
    Grab(NameId),
    /// A λ that does not use its variable, which therefore takes no place in the environment.
    Skip(NameId),
    EnterVariable(Index),
    EnterConstant(CellId),
}

/// A closed head of this size is quicker to repeat than to jump to.
const LARGEST_INLINED: u32 = 16;

pub fn compile(term: &Term, fuel: &mut Fuel) -> Search<Program> {
    let mut compiler = Compiler::default();
    let start = compiler.sequence(term, fuel)?;
    let Compiler { code, constants, names, .. } = compiler;
    Ok(Program { code, start, constants, names: names.into_iter().collect() })
}

#[derive(Default)]
struct Compiler {
    code: Vec<Instruction>,
    constants: Vec<Cell>,
    constant_of: FxHashMap<Term, CellId>,
    names: IndexSet<Name, FxBuildHasher>,
    /// The variables that have been grabbed, and the positions of each name among them.
    scope: Vec<Name>,
    positions: FxHashMap<Name, Vec<usize>>,
}

impl Compiler {
    fn sequence(&mut self, mut term: &Term, fuel: &mut Fuel) -> Search<CodeId> {
        let (mut own, outer) = (Vec::new(), self.scope.len());
        let last = loop {
            fuel.burn(1)?;
            let is_shared = !own.is_empty() && term.free().is_empty() && term.size() > LARGEST_INLINED;
            term = match term.kind() {
                TermKind::Var(x) if let Some(index) = self.index(*x) => {
                    break Instruction::EnterVariable(index);
                }
                TermKind::Lam(x, _, body) if !is_shared => {
                    own.push(self.bind(*x, body));
                    body
                }
                TermKind::App(function, argument) if !is_shared => {
                    own.push(deep(|| self.push(argument, fuel))?);
                    function
                }
                _ => break Instruction::EnterConstant(deep(|| self.constant(term, fuel))?),
            };
        };
        for x in self.scope.drain(outer..) {
            self.positions.entry(x).or_default().pop();
        }
        let start = CodeId(self.code.len() as u32);
        self.code.extend(own.into_iter().chain([last]));
        Ok(start)
    }

    fn push(&mut self, argument: &Term, fuel: &mut Fuel) -> Search<Instruction> {
        let is_open = !argument.free().is_empty();
        Ok(match argument.kind() {
            TermKind::Var(x) if let Some(index) = self.index(*x) => Instruction::PushVariable(index),
            TermKind::Lam(..) if is_open => Instruction::PushFunction(self.sequence(argument, fuel)?),
            TermKind::App(..) if is_open => Instruction::PushDelayed(self.sequence(argument, fuel)?),
            _ => Instruction::PushConstant(self.constant(argument, fuel)?),
        })
    }

    fn bind(&mut self, x: Name, body: &Term) -> Instruction {
        if !body.free().contains(&x) {
            return Instruction::Skip(self.name(x));
        }
        self.positions.entry(x).or_default().push(self.scope.len());
        self.scope.push(x);
        Instruction::Grab(self.name(x))
    }

    fn constant(&mut self, term: &Term, fuel: &mut Fuel) -> Search<CellId> {
        if let Some(known) = self.constant_of.get(term) {
            return Ok(*known);
        }
        fuel.burn(2)?;
        let cell = match term.kind() {
            TermKind::Var(x) => Cell::Free(self.name(*x)),
            TermKind::Lam(..) => Cell::Function(self.sequence(term, fuel)?, EnvId::EMPTY),
            TermKind::App(..) => Cell::Delayed(self.sequence(term, fuel)?, EnvId::EMPTY),
            _ => return Err(LOST),
        };
        let id = CellId(self.constants.len() as u32);
        self.constants.push(cell);
        self.constant_of.insert(term.clone(), id);
        Ok(id)
    }

    fn index(&self, x: Name) -> Option<Index> {
        let position = self.positions.get(&x)?.last()?;
        Some(Index((self.scope.len() - 1 - position) as u32))
    }

    fn name(&mut self, name: Name) -> NameId {
        NameId(self.names.insert_full(name).0 as u32)
    }
}
