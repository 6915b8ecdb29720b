//! A derivation as it is laid out. This one shape feeds every renderer.

use super::Style;
use super::printer::Gloss;
use super::selection::NodeId;
use super::words::Words;
use crate::syntax::Name;

#[derive(Clone, Default)]
pub struct Figure {
    /// Each part comes before any that refers to it, so the conclusion is last.
    pub parts: Vec<Part>,
    pub legend: Vec<Gloss>,
    /// The names of which the legend gives only a summary.
    pub summarised: Vec<Name>,
    /// Each 𝒟ₙ on it, by its n.
    pub branches: Vec<(usize, NodeId)>,
    /// The numbers of those that are not drawn.
    pub stubs: Vec<usize>,
    pub is_outline: bool,
}

#[derive(Clone)]
pub struct Part {
    /// 𝒟ₙ, unless it is the main tree.
    pub label: Option<Words>,
    /// It starts a case of an induction.
    pub heading: Option<Words>,
    pub tree: Tree,
}

#[derive(Clone)]
pub struct Tree {
    pub conclusion: Words,
    pub above: Above,
    pub node: Option<NodeId>,
}

#[derive(Clone)]
pub enum Above {
    Bar(Bar),
    /// The label of a part, a stub or a goal.
    Label(Words),
    /// The conclusion is itself just a label.
    Nothing,
}

#[derive(Clone)]
pub struct Bar {
    pub rule: Words,
    /// It stands for several steps.
    pub is_double: bool,
    /// They go between the premises and the bar.
    pub conditions: Option<Words>,
    pub premises: Vec<Tree>,
}

impl Part {
    /// Its tree, with any label at the start of the conclusion.
    pub fn titled(&self) -> Tree {
        let mut tree = self.tree.clone();
        if let Some(mut title) = self.label.clone() {
            title.word(" = ", Style::Faint);
            title.append(std::mem::take(&mut tree.conclusion));
            tree.conclusion = title;
        }
        tree
    }
}

impl Tree {
    pub fn bare(conclusion: Words) -> Self {
        Self { conclusion, above: Above::Nothing, node: None }
    }

    pub fn premises(&self) -> &[Self] {
        if let Above::Bar(bar) = &self.above { &bar.premises } else { &[] }
    }

    /// Itself and all above it, from the conclusion up and from left to right.
    pub fn subtrees(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|tree| pending.extend(tree.premises().iter().rev())))
    }

    /// Gives the leaves that have no bar other labels.
    pub fn relabel(&mut self, label: &mut impl FnMut(NodeId) -> Option<Words>) {
        let old = match &mut self.above {
            Above::Bar(bar) => return bar.premises.iter_mut().for_each(|premise| premise.relabel(label)),
            Above::Label(old) => old,
            Above::Nothing => &mut self.conclusion,
        };
        if let Some(new) = self.node.and_then(label) {
            *old = new;
        }
    }
}
