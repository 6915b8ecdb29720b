//! Builds formulas for values from the parse tree.

use super::{Node, Parsed, Parts, Reader, Rule, SyntaxError, arithmetic, postfix};
use crate::reader::formula::{Formula, PathTable, Pattern, Step};
use crate::syntax::{Address, Env, Features, Hole, Span, TermKind, Value, ValueKind, valof};

impl Reader<'_> {
    pub(super) fn value(&mut self, node: Node) -> Parsed<Value> {
        let span = self.span(&node);
        let formula = self.formula(node)?;
        self.note_numbers(&formula);
        let value = self.scope.evaluate(&formula, !self.variables.is_empty())?;
        if matches!(value.kind(), ValueKind::Sum(_)) {
            self.notes.sums.push((value.clone(), span));
        }
        Ok(value)
    }

    pub(super) fn formula(&mut self, node: Node) -> Parsed<Formula> {
        let mut formula = Formula::default();
        self.emit(node, &mut formula)?;
        Ok(formula)
    }

    pub(super) fn pattern(&mut self, node: Node) -> Parsed<Pattern> {
        let mut parts = Parts::of(node);
        let Some(parameter) = parts.take(Rule::name) else {
            return Ok(Pattern::Exactly(self.index(&parts.next()?)?));
        };
        let offset = if parts.take(Rule::plus).is_some() { self.index(&parts.next()?)? } else { 0 };
        Ok(Pattern::AtLeast { parameter: self.name(&parameter), offset })
    }

    /// Appends the steps for a node's operands, and then its own.
    fn emit(&mut self, node: Node, formula: &mut Formula) -> Parsed<()> {
        let span = self.span(&node);
        let rule = node.as_rule();
        let mut parts = Parts::of(node.clone());
        let step = match rule {
            Rule::value => {
                let nodes = postfix(node.into_inner());
                return self.nested(&span, |reader| reader.emit_all(nodes, formula).map(drop));
            }
            Rule::value_operand | Rule::row | Rule::length => {
                return self.emit_all(parts.rest(), formula).map(drop);
            }
            Rule::value_group | Rule::pair => match self.emit_all(parts.rest(), formula)? {
                1 => return Ok(()),
                _ => Step::Pair,
            },
            Rule::closure => Step::Constant(self.nested(&span, |reader| reader.closure(parts, &span))?),
            Rule::hole => {
                self.admit_hole(&span)?;
                Step::Constant(Value::hole(Hole(span.start)))
            }
            Rule::bottom => Step::Constant(Value::bottom()),
            Rule::empty => Step::Constant(Value::empty()),
            Rule::wrong => Step::Constant(Value::wrong()),
            Rule::natural | Rule::negative => Step::Constant(Value::int(self.integer(&node)?)),
            Rule::address => Step::Constant(ValueKind::Address(Address(self.index(&node)?)).into()),
            Rule::maps_to => Step::Map,
            Rule::join => Step::Join,
            Rule::bang => Step::Factorial,
            Rule::table => Step::Table { rows: self.emit_all(parts.rest(), formula)? },
            Rule::thunk => match self.emit_all(parts.rest(), formula)? {
                0 => Step::Constant(ValueKind::Thunk(None).into()),
                _ => Step::Thunk,
            },
            Rule::domain | Rule::codomain => {
                self.nested(&span, |reader| reader.emit_all(parts.rest(), formula))?;
                if rule == Rule::domain { Step::Domain } else { Step::Codomain }
            }
            Rule::church_value | Rule::successor_value => {
                self.emit(parts.next()?, formula)?;
                let path = parts.take(Rule::path).into_iter().flat_map(|path| Parts::of(path).rest());
                let table = if rule == Rule::church_value { PathTable::Church } else { PathTable::Successor };
                Step::Path { table, vertices: self.emit_all(path, formula)? }
            }
            Rule::valof => {
                let ty = self.ty(parts.next()?)?;
                if ty.features().contains(Features::TYPED) {
                    return Err(SyntaxError::new(
                        "`valof` takes an intersection type, not a static one",
                        span,
                    ));
                }
                Step::Constant(valof(&ty))
            }
            Rule::name | Rule::reference | Rule::type_name => {
                let name = self.name(&parts.take(Rule::name).unwrap_or(node));
                let has_index = self.emit_all(parts.rest(), formula)? > 0;
                match (self.quantified_variable(name), self.subscripted(name)) {
                    (Some(_), _) if has_index => {
                        return Err(SyntaxError::new(
                            format!("`{name}` is a variable, and takes no index"),
                            span,
                        )
                        .with_help("a product is written with `×`"));
                    }
                    (Some(variable), _) => Step::Constant(variable.value()),
                    (_, Some([index, vertex])) if !has_index => {
                        formula.0.push((index, span.clone()));
                        vertex
                    }
                    _ => {
                        self.notes.values.push((name, span.clone()));
                        if has_index { Step::Family(name) } else { Step::Name(name) }
                    }
                }
            }
            _ => Step::Arithmetic(
                arithmetic(rule).ok_or_else(|| SyntaxError::new("expected a value", span.clone()))?,
            ),
        };
        formula.0.push((step, span));
        Ok(())
    }

    pub(super) fn admit_hole(&self, span: &Span) -> Parsed<()> {
        let message = match self.variables.as_slice() {
            [] if self.takes_holes => return Ok(()),
            [] => "a `?` cannot stand here",
            _ => "a `?` cannot stand under `∀`",
        };
        Err(SyntaxError::new(message, span.clone()).with_help(super::advice::HOLES))
    }

    /// `⟨λy. x, x := 1⟩`. The λ is read where its environment's names are bound.
    fn closure(&mut self, mut parts: Parts, span: &Span) -> Parsed<Value> {
        let (function, mut env) = (parts.next()?, Env::EMPTY);
        for mut captive in parts.rest().map(Parts::of) {
            let x = self.name(&captive.next()?);
            captive.take(Rule::assign);
            env = env.bind(x, self.value(captive.next()?)?);
        }
        let function = self.under(&env.values().map(|(x, _)| x).collect::<Vec<_>>(), function)?;
        match function.kind() {
            TermKind::Lam(..) => Ok(env.close(&function)),
            _ => Err(SyntaxError::new(
                "a closure is a λ with an environment, as in `⟨λy. x, x := 1⟩`",
                span.clone(),
            )),
        }
    }

    fn emit_all<'n>(
        &mut self,
        nodes: impl IntoIterator<Item = Node<'n>>,
        formula: &mut Formula,
    ) -> Parsed<usize> {
        nodes.into_iter().try_fold(0, |count, node| self.emit(node, formula).map(|()| count + 1))
    }
}
