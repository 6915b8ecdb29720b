//! The sizes past which a statement is refused.

use std::fmt;

pub const SCRIPT_BYTES: usize = 16 << 20;
pub const NESTING: usize = 10_000;
pub const INTEGER_BITS: u64 = 1_000_000;
pub const INDEX: usize = 1_000_000;
/// For the few jobs that must visit every part of a term or type, shared or not.
pub const WRITTEN_SIZE: u32 = 4_000_000;
/// Words and symbols in one statement. The parser keeps a few hundred bytes for each.
pub const TOKENS: usize = 1_500_000;
/// Steps on one branch of a proof term, with its lemmas written out.
pub const PROOF_DEPTH: usize = 100_000;
/// Bytes in a name.
pub const NAME: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Script,
    Nesting,
    Integer,
    Index,
    WrittenSize,
    Tokens,
    Name,
    Memory,
    ProofDepth,
    Polynomial,
    Unfolding,
    Instance,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Script => "the limit for a script is 16 MiB",
            Self::Nesting => "this nests too deep: the limit for input is 10,000 levels",
            Self::Integer => "an integer is too large: the limit is 1,000,000 bits",
            Self::Index => "this number is too large: the limit for a numeral or an index is 1,000,000",
            Self::WrittenSize => "this is too large to write out: the limit is 4,000,000 parts",
            Self::Tokens => "this statement is too long: the limit is 1,500,000 words and symbols",
            Self::Memory => "this nests too deep for the memory that the program may use",
            Self::ProofDepth => {
                "with its lemmas written out this proof is too deep: the limit is 100,000 steps"
            }
            Self::Polynomial => "multiplied out, this arithmetic on variables is too large",
            Self::Unfolding => "unfolded, this is too large: the limit under `∀` is 400,000 parts",
            Self::Instance => "no value can be put in the place of a variable here",
            Self::Name => "this name is too long: the limit is 1,000 bytes",
        })
    }
}
