//! Hash-consing: equal structures are one allocation, so equality is one comparison.
//!
//! Written out, `Mt(n)` has 2ⁿ parts; interned, it has about n. A node leaves its pool when the
//! last handle to it goes, so a statement gives back all the memory that it does not keep.
//!
//! Most nodes are the only parent of their youngest child. Such a node is found through that child,
//! which is already in the processor's cache, and only the others go in the pool's hash table.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::mem::ManuallyDrop;
use std::rc::{Rc, Weak};
use std::thread::LocalKey;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// One layer of a recursive structure, whose children are already interned.
pub trait Shape: Hash + Eq + Sized + 'static {
    /// What is worked out once for each node, from its children's facts.
    type Facts;
    /// Any shape without children. It stands in while a dying node's children are dropped.
    const LEAF: Self;
    fn facts(&self) -> Self::Facts;
    fn pool() -> &'static LocalKey<Pool<Self>>;
    /// The child of the same shape that was made last, for shapes that come in large numbers.
    fn youngest_child(&self) -> Option<&Interned<Self>> {
        None
    }
}

/// The body of [`Shape::pool`].
macro_rules! pool {
    ($shape:ty) => {{
        thread_local!(static POOL: $crate::syntax::intern::Pool<$shape> = const { $crate::syntax::intern::Pool::empty() });
        &POOL
    }};
}
pub(crate) use pool;

/// A handle to the one copy of a shape.
pub struct Interned<S: Shape>(Rc<Node<S>>);

/// The live nodes of one shape.
pub struct Pool<S: Shape> {
    /// It outlasts every node, even one that is dropped as the thread ends.
    table: ManuallyDrop<RefCell<Table<S>>>,
    made: Cell<u64>,
}

/// The nodes that no child knows, each with its hash.
type Table<S> = HashTable<(u64, Weak<Node<S>>)>;

struct Node<S: Shape> {
    id: u64,
    shape: S,
    facts: S::Facts,
    parents: Cell<Parents<S>>,
}

/// The nodes whose youngest child a node is.
enum Parents<S: Shape> {
    None,
    Only(Weak<Node<S>>),
    /// They are in the pool's table.
    Several,
}

impl<S: Shape> Interned<S> {
    pub fn new(shape: S) -> Self {
        S::pool().with(|pool| {
            let Some(child) = shape.youngest_child() else { return Self(pool.intern(shape)) };
            let node = match child.0.parents.replace(Parents::Several) {
                Parents::None => pool.make(shape),
                Parents::Several => return Self(pool.intern(shape)),
                Parents::Only(parent) => match parent.upgrade() {
                    Some(parent) if parent.shape == shape => parent,
                    other => {
                        other.inspect(|other| pool.insert(FxBuildHasher.hash_one(&other.shape), other));
                        return Self(pool.intern(shape));
                    }
                },
            };
            if let Some(child) = node.shape.youngest_child() {
                child.0.parents.set(Parents::Only(Rc::downgrade(&node)));
            }
            Self(node)
        })
    }

    /// Whichever of the two was made later.
    pub fn younger<'a>(&'a self, other: &'a Self) -> &'a Self {
        if self.id() >= other.id() { self } else { other }
    }

    pub fn kind(&self) -> &S {
        &self.0.shape
    }

    pub fn facts(&self) -> &S::Facts {
        &self.0.facts
    }

    /// Unique among nodes of this shape, and larger than the ids of the node's children.
    pub fn id(&self) -> u64 {
        self.0.id
    }
}

impl<S: Shape> Pool<S> {
    pub const fn empty() -> Self {
        Self { table: ManuallyDrop::new(RefCell::new(HashTable::new())), made: Cell::new(0) }
    }

    fn intern(&self, shape: S) -> Rc<Node<S>> {
        let hash = FxBuildHasher.hash_one(&shape);
        self.find(hash, &shape).unwrap_or_else(|| {
            let node = self.make(shape);
            self.insert(hash, &node);
            node
        })
    }

    fn find(&self, hash: u64, shape: &S) -> Option<Rc<Node<S>>> {
        let table = self.table.borrow();
        let candidates = table.iter_hash(hash).filter(|entry| entry.0 == hash);
        candidates.filter_map(|entry| entry.1.upgrade()).find(|node| node.shape == *shape)
    }

    fn make(&self, shape: S) -> Rc<Node<S>> {
        self.made.update(|made| made + 1);
        Rc::new(Node { id: self.made.get(), facts: shape.facts(), shape, parents: Cell::new(Parents::None) })
    }

    fn insert(&self, hash: u64, node: &Rc<Node<S>>) {
        self.table.borrow_mut().insert_unique(hash, (hash, Rc::downgrade(node)), |entry| entry.0);
    }

    fn remove(&self, node: &Node<S>) {
        let (mut table, hash) = (self.table.borrow_mut(), FxBuildHasher.hash_one(&node.shape));
        if let Ok(entry) = table.find_entry(hash, |entry| std::ptr::eq(entry.1.as_ptr(), node)) {
            entry.remove();
        }
    }
}

impl<S: Shape> Drop for Node<S> {
    fn drop(&mut self) {
        match self.shape.youngest_child().map(|child| &child.0.parents) {
            Some(parents) if let Parents::Only(_) = parents.replace(Parents::Several) => {
                parents.set(Parents::None)
            }
            _ => S::pool().with(|pool| pool.remove(self)),
        }
        let children = std::mem::replace(&mut self.shape, S::LEAF);
        super::deep(|| drop(children));
    }
}

impl<S: Shape> From<S> for Interned<S> {
    fn from(shape: S) -> Self {
        Self::new(shape)
    }
}

impl<S: Shape> Clone for Interned<S> {
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

impl<S: Shape> PartialEq for Interned<S> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<S: Shape> Eq for Interned<S> {}

impl<S: Shape> Hash for Interned<S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(Rc::as_ptr(&self.0).addr());
    }
}

impl<S: Shape + fmt::Debug> fmt::Debug for Interned<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind().fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use crate::syntax::{Name, Value};

    /// Values are made and dropped at random, so that nodes move between their children and the table.
    #[test]
    fn equal_structures_are_one_node_and_different_ones_are_not() {
        let mut random = fastrand::Rng::with_seed(2);
        let atom = |name: &str| (Value::unknown(Name::new(name)), name.to_owned());
        let mut kept = vec![atom("u"); 8];
        for _ in 0..20_000 {
            let ((v, left), (w, right)) = (kept[random.usize(..8)].clone(), kept[random.usize(..8)].clone());
            let (value, text) = match random.bool() {
                is_u if left.len() + right.len() > 14 => atom(if is_u { "u" } else { "w" }),
                true => (Value::map(v, w), format!("({left}>{right})")),
                false => (Value::join(v, w), format!("({left}+{right})")),
            };
            assert!(kept.iter().all(|(other, spelled)| (*other == value) == (*spelled == text)), "{text}");
            kept[random.usize(..8)] = (value, text);
        }
    }
}
