//! Builds types from the parse tree.

use super::{Node, Parsed, Parts, Reader, Rule, SyntaxError, postfix};
use crate::syntax::{Conversion, Features, Model, Name, Type, TypeKind};

impl Reader<'_> {
    pub(super) fn ty(&mut self, node: Node) -> Parsed<Type> {
        let span = self.span(&node);
        let mut operands: Vec<Type> = Vec::new();
        for node in postfix(node.into_inner()) {
            let rule = node.as_rule();
            let ty = if rule == Rule::type_operand {
                self.nested(&span, |reader| reader.type_operand(node))?
            } else if let (Some(b), Some(a)) = (operands.pop(), operands.pop()) {
                let is_integer = |ty: &Type| matches!(ty.kind(), TypeKind::Singleton(_));
                match rule {
                    Rule::arrow => Type::arrow(a, b),
                    Rule::meet if is_integer(&a) || is_integer(&b) => {
                        return Err(SyntaxError::new(
                            "`∧` joins types of functions, not integers",
                            self.span(&node),
                        )
                        .with_help("`∧` binds tighter than `→`, so write `(1 → 2) ∧ (3 → 4)`"));
                    }
                    Rule::meet => Type::meet(a, b),
                    _ => TypeKind::Product(a, b).into(),
                }
            } else {
                continue;
            };
            operands.push(ty);
        }
        match operands.pop() {
            Some(ty) if !ty.features().contains(Features::INTERSECTION | Features::TYPED) => Ok(ty),
            Some(ty) if self.filter_types.filter_value(&ty).is_some() => Ok(ty),
            _ => Err(SyntaxError::new(
                "this mixes an intersection type (`3`, `∧`, `⊤`) with a static one",
                span,
            )),
        }
    }

    fn type_operand(&mut self, node: Node) -> Parsed<Type> {
        let mut parts = Parts::of(node);
        let references = std::iter::from_fn(|| parts.take(Rule::kw_ref)).count();
        let ty = self.type_atom(parts.next()?)?;
        Ok((0..references).fold(ty, |ty, _| TypeKind::Ref(ty).into()))
    }

    fn type_atom(&mut self, node: Node) -> Parsed<Type> {
        let mut parts = Parts::of(node.clone());
        Ok(match node.as_rule() {
            Rule::natural | Rule::negative => TypeKind::Singleton(self.integer(&node)?).into(),
            Rule::top => TypeKind::Top.into(),
            Rule::kw_int => Type::int(),
            Rule::type_of => self.type_of_value(parts.next()?)?,
            Rule::universal => {
                let (names, body) = self.under_type_variables(parts, Self::ty)?;
                names.into_iter().rfold(body, |body, a| TypeKind::Forall(a, body).into())
            }
            // `Mt(2)` is short for `typof(Mt(2))`. The name of a value is a type variable.
            Rule::type_name => match (self.name(&parts.next()?), parts.take(Rule::value)) {
                (a, None) if self.quantified_variable(a).is_some() => {
                    return Err(SyntaxError::new(
                        "a variable of this `∀` cannot stand in a type",
                        self.span(&node),
                    ));
                }
                (a, None) => match self.scope.ty(a).filter(|_| !self.bound_types.contains(&a)) {
                    Some(named) => {
                        self.notes.values.push((a, self.span(&node)));
                        named
                    }
                    None => TypeKind::Var(a).into(),
                },
                (_, Some(_)) => self.type_of_value(node)?,
            },
            _ => self.ty(parts.next()?)?,
        })
    }

    /// The variables of a `∀` or a `Λ`, and its body.
    pub(super) fn under_type_variables<T>(
        &mut self,
        mut parts: Parts,
        read: impl FnOnce(&mut Self, Node) -> Parsed<T>,
    ) -> Parsed<(Vec<Name>, T)> {
        let outer = self.bound_types.len();
        while let Some(a) = parts.take(Rule::name) {
            self.bound_types.push(self.name(&a));
        }
        let body = read(self, parts.next()?)?;
        Ok((self.bound_types.split_off(outer), body))
    }

    fn type_of_value(&mut self, node: Node) -> Parsed<Type> {
        let span = self.span(&node);
        let value = self.value(node)?;
        if !Model::Cbv.covers(value.features()) || value.is_symbolic() {
            return Err(SyntaxError::new("`typof` takes an integer or a table of them", span));
        }
        Conversion::default().typof(&value).map_err(|limit| SyntaxError::limit(limit, span))
    }
}
