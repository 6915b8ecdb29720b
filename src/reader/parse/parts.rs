//! Walks pest's tree: a node's children without the punctuation, and operators by precedence.

use super::{Node, Parsed, Rule, SyntaxError};
use crate::syntax::Operator;

/// A node's children, without the punctuation.
pub struct Parts<'a>(std::iter::Peekable<Content<'a>>);

type Content<'a> = std::iter::Filter<pest::iterators::Pairs<'a, Rule>, fn(&Node) -> bool>;

impl<'a> Parts<'a> {
    pub fn new(nodes: pest::iterators::Pairs<'a, Rule>) -> Self {
        let is_content: fn(&Node) -> bool = |node| !is_punctuation(node.as_rule());
        Self(nodes.filter(is_content).peekable())
    }

    pub fn of(node: Node<'a>) -> Self {
        Self::new(node.into_inner())
    }

    /// The next child, which the grammar guarantees.
    pub fn next(&mut self) -> Parsed<Node<'a>> {
        self.0.next().ok_or_else(missing)
    }

    pub fn take(&mut self, rule: Rule) -> Option<Node<'a>> {
        self.0.next_if(|node| node.as_rule() == rule)
    }

    pub fn rest(self) -> impl Iterator<Item = Node<'a>> {
        self.0
    }
}

pub fn missing() -> SyntaxError {
    SyntaxError::new("something is missing from this statement", 0..0)
}

#[rustfmt::skip]
fn is_punctuation(rule: Rule) -> bool {
    use Rule::*;
    matches!(
        rule,
        EOI | open | close | open_square | close_square | open_brace | close_brace | open_angle | close_angle
            | open_semantic | close_semantic | denotation_sign | type_set_sign | comma | semicolon | dot | cdot
            | slash | up_to | defined_as | cons | nil | lambda | nameless_lambda | big_lambda | forall
            | no_bindings | turnstile | subtype | kw_let | kw_in | kw_if | kw_then | kw_else | kw_fix | kw_thunk
            | kw_none | kw_some | kw_typof | kw_valof | kw_church_value | kw_successor_value | kw_dom | kw_cod
    )
}

/// Reorders `operand operator operand …` into postfix order, by the operators' precedence.
pub fn postfix<'a>(nodes: impl Iterator<Item = Node<'a>>) -> Vec<Node<'a>> {
    let mut ordered = Vec::new();
    let mut waiting: Vec<(u8, Node)> = Vec::new();
    for node in nodes {
        let (precedence, groups_left) = match node.as_rule() {
            Rule::assign => (0, false),
            Rule::join | Rule::equals | Rule::less => (1, true),
            Rule::maps_to | Rule::arrow => (2, false),
            Rule::plus | Rule::minus | Rule::meet => (3, true),
            Rule::times => (4, true),
            _ => {
                ordered.push(node);
                continue;
            }
        };
        let binds_first = |top: &mut (u8, Node)| top.0 > precedence || top.0 == precedence && groups_left;
        ordered.extend(std::iter::from_fn(|| waiting.pop_if(binds_first)).map(|(_, operator)| operator));
        waiting.push((precedence, node));
    }
    ordered.extend(waiting.into_iter().rev().map(|(_, operator)| operator));
    ordered
}

pub fn arithmetic(rule: Rule) -> Option<Operator> {
    use Operator::*;
    let operators = [
        (Rule::plus, Add),
        (Rule::minus, Subtract),
        (Rule::times, Multiply),
        (Rule::equals, Equal),
        (Rule::less, Less),
    ];
    operators.into_iter().find_map(|(symbol, operator)| (symbol == rule).then_some(operator))
}
