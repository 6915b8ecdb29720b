//! The indices that the code, the heap and the normal form share.

/// A de Bruijn index: how many grabs stand between a variable and its own.
#[derive(Clone, Copy)]
pub struct Index(pub u32);

#[derive(Clone, Copy)]
pub struct CodeId(pub u32);

#[derive(Clone, Copy, PartialEq)]
pub struct NameId(pub u32);
