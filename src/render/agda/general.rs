//! A proof about every number. Each family is a recursive function, each `∀` a lemma, and each induction a
//! recursive lemma that takes its free variables and its hypotheses as arguments. A path is a function from ℕ,
//! and a parameter of them all.
//!
//! Agda must see for itself that an instance is what the kernel says it is. It does where every number is a
//! constant, or a variable plus a constant, since it unfolds `suc` just as the kernel does. The rest is refused.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::{KEYWORDS, Level, OTHER_MODEL, Writer, Written, definitions, spelled};
use crate::kernel::induction::Scheme;
use crate::kernel::{Choice, Derivation, Rule};
use crate::syntax::{Claim, Family, Instance, Name, Sort, Value, ValueKind, Variable, deep, subscript_digit};

const ARITHMETIC: &str =
    "the Agda export has no arithmetic but adding a constant to a variable, and this proof needs more";
const BOUNDS: &str = "the Agda export has no bounds such as `n ≤ k`, and this proof has one";
const PARAMETER: &str =
    "the Agda export keeps the unknowns of a family's clauses fixed, and this proof replaces one";
const VERTEX: &str =
    "the Agda export takes a path as a whole, and this proof has a `∀` over one of its vertices";

#[derive(Default)]
pub struct Scope {
    /// What each variable is called. Any other that the proof passes through can be ⊥, or 0.
    bound: Vec<(Variable, String)>,
    hypotheses: Vec<(Claim, String)>,
}

/// What has been declared so far.
#[derive(Default)]
pub struct Declared {
    /// The first vertex of each path.
    paths: IndexSet<Name>,
    families: IndexMap<Family, String>,
    lemmas: FxHashMap<Derivation, String>,
    texts: Vec<String>,
}

/// The families and lemmas that a derivation needs, and then its own declaration.
pub fn declarations(root: &Derivation, name: &str) -> Written {
    let mut writer = Writer { scope: Some(Scope::default()), ..Writer::default() };
    writer.declared.paths = paths(root);
    let text = writer.theorem(root, name)?;
    let Declared { paths, mut texts, .. } = writer.declared;
    texts.push(text);
    let body = texts.join("\n");
    if paths.is_empty() {
        return Ok(body);
    }
    let names: Vec<String> = paths.iter().map(|first| path_name(*first)).collect();
    let indented = |line: &str| if line.is_empty() { "\n".into() } else { format!("  {line}\n") };
    let body: String = body.lines().map(indented).collect();
    Ok(format!("module _ ({} : ℕ → Value) where\n\n{body}", names.join(" ")))
}

fn paths(root: &Derivation) -> IndexSet<Name> {
    let nodes = root.nodes(true);
    let mut pending: Vec<&Value> = nodes.iter().flat_map(|node| node.claim().values_and_numbers()).collect();
    let (mut paths, mut families) = (IndexSet::new(), IndexSet::new());
    while !pending.is_empty() {
        for part in Value::parts(std::mem::take(&mut pending)) {
            match part.kind() {
                ValueKind::Vertex(first, _) => paths.extend([*first]),
                ValueKind::Member(family, _) if families.insert(family) => {
                    pending.extend(family.bases().iter().chain([family.step()]))
                }
                _ => {}
            }
        }
    }
    paths
}

fn path_name(first: Name) -> String {
    let mark = if first.as_str().ends_with(|c: char| c.is_ascii_digit()) { "**" } else { "*" };
    format!("{}{mark}", spelled(Name::new(first.stem())))
}

/// A number and a value never get the same name.
fn variable_name(variable: Variable) -> String {
    let name = spelled(variable.name);
    let is_usual = (variable.sort == Sort::Natural) == name.starts_with(['i', 'j', 'k', 'm', 'n']);
    if is_usual { name } else { format!("{name}°") }
}

/// `suc (suc n)`, as an atom.
fn successor(mut number: String, count: usize) -> String {
    for _ in 0..count {
        number = format!("(suc {number})");
    }
    number
}

fn applied(function: &str, arguments: impl IntoIterator<Item = String>) -> String {
    arguments.into_iter().fold(function.into(), |text, argument| format!("{text} {argument}"))
}

/// `(n : ℕ) → (v : Value) → `
fn telescope<'a>(variables: impl IntoIterator<Item = &'a Variable>) -> String {
    let binder = |variable: &Variable| {
        let sort = if variable.sort == Sort::Natural { "ℕ" } else { "Value" };
        format!("({} : {sort}) → ", variable_name(*variable))
    };
    variables.into_iter().map(binder).collect()
}

fn names<'a>(variables: impl IntoIterator<Item = &'a Variable>) -> Vec<String> {
    variables.into_iter().map(|variable| variable_name(*variable)).collect()
}

/// A family with a value for its parameter is another family, which Agda would not know for the same.
fn require_fixed_families(claim: &Claim, replaced: &[Variable]) -> Result<(), &'static str> {
    let is_changed = |part: &Value| match part.kind() {
        ValueKind::Member(family, _) => family.parameters().iter().any(|own| replaced.contains(own)),
        _ => false,
    };
    if Value::parts(claim.values_and_numbers()).any(is_changed) { Err(PARAMETER) } else { Ok(()) }
}

impl Writer {
    /// The use of a hypothesis, of a `∀` or of an induction.
    pub(super) fn cited(&mut self, node: &Derivation) -> Written {
        match (node.rule(), node.choice(), node.premises()) {
            (Rule::Hypothesis, ..) => self.hypothesis(node.claim()),
            (Rule::ForAllElim, Choice::Values(values), [general])
                if let Claim::ForAll(all) = general.claim() =>
            {
                let pairs = all.variables.iter().zip(values);
                let replaced: Vec<_> =
                    pairs.filter(|(own, value)| own.value() != **value).map(|(own, _)| *own).collect();
                require_fixed_families(&all.body, &replaced)?;
                let lemma = deep(|| self.cited(general))?;
                Ok(applied(&lemma, self.arguments(values.iter().cloned())?))
            }
            (Rule::ForAllIntro, ..) => {
                let lemma = self.lemma(node, |writer, name| writer.theorem(node, name))?;
                let free = self.off_the_paths(node.claim().free_variables());
                Ok(applied(&lemma, self.arguments(free.iter().map(|own| own.value()))?))
            }
            (Rule::Induction, Choice::Induction(scheme), _) => {
                let lemma = self.lemma(node, |writer, name| writer.induction(node, scheme, name))?;
                let variables = self.parameters(node, scheme).into_iter().chain([scheme.variable]);
                let mut arguments = self.arguments(variables.map(Variable::value))?;
                for hypothesis in node.hypotheses() {
                    arguments.push(self.hypothesis(hypothesis)?);
                }
                Ok(applied(&lemma, arguments))
            }
            _ => Err(OTHER_MODEL),
        }
    }

    fn hypothesis(&self, claim: &Claim) -> Written {
        let mut known = self.scope.iter().flat_map(|scope| scope.hypotheses.iter().rev());
        known.find(|(own, _)| own == claim).map(|(_, name)| name.clone()).ok_or("this proof is not finished")
    }

    /// The name of a node's lemma, which is declared the first time.
    fn lemma(&mut self, node: &Derivation, declare: impl FnOnce(&mut Self, &str) -> Written) -> Written {
        if let Some(name) = self.declared.lemmas.get(node) {
            return Ok(name.clone());
        }
        let name = format!("lemma-{}", self.declared.lemmas.len() + 1);
        self.declared.lemmas.insert(node.clone(), name.clone());
        let outer = self.scope.replace(Scope::default());
        let text = deep(|| declare(self, &name))?;
        self.declared.texts.push(text);
        self.scope = outer;
        Ok(name)
    }

    fn theorem(&mut self, node: &Derivation, name: &str) -> Written {
        let mut variables = self.off_the_paths(node.claim().free_variables());
        self.bind(&variables)?;
        let signature = telescope(&variables) + &self.statement(node.claim())?;
        let body = match (node.rule(), node.claim(), node.premises()) {
            (Rule::ForAllIntro, Claim::ForAll(all), [body]) => {
                self.bind(&all.variables)?;
                variables.extend(&all.variables);
                body
            }
            _ => node,
        };
        Ok(format!(
            "{name} : {signature}\n{} =\n  {}\n",
            applied(name, names(&variables)),
            self.proof(body, 1)?
        ))
    }

    /// The variables that an induction's lemma takes before its number.
    fn parameters(&self, node: &Derivation, scheme: &Scheme) -> Vec<Variable> {
        let mut variables = node.claim().free_variables();
        variables.shift_remove(&scheme.variable);
        variables.extend(node.hypotheses().iter().flat_map(Claim::free_variables));
        variables.extend(&scheme.varying);
        self.off_the_paths(variables)
    }

    fn induction(&mut self, node: &Derivation, scheme: &Scheme, name: &str) -> Written {
        require_fixed_families(node.claim(), &[scheme.variable])?;
        let cases = scheme.cases(node.claim()).map_err(|refusal| refusal.0)?;
        let (step, bases) = node.premises().split_last().ok_or(OTHER_MODEL)?;
        let parameters = self.parameters(node, scheme);
        self.bind(&parameters)?;
        let mut outer = Vec::new();
        let mut premises = String::new();
        for (number, hypothesis) in node.hypotheses().iter().enumerate() {
            premises += &format!("({}) → ", self.statement(hypothesis)?);
            outer.push(format!("outer-{}", number + 1));
        }
        self.assume(node.hypotheses().iter().cloned().zip(outer.clone()));
        let call = |number: String| applied(name, [names(&parameters), vec![number], outer.clone()].concat());

        let mut clauses = String::new();
        for (number, base) in bases.iter().enumerate() {
            clauses += &format!("{} =\n  {}\n", call(successor("zero".into(), number)), self.proof(base, 1)?);
        }

        self.bind(&[scheme.fresh])?;
        let k = variable_name(scheme.fresh);
        let mut at_k = Instance::new([(scheme.variable, scheme.fresh.value())]).ok_or(ARITHMETIC)?;
        let goal = self.statement(&at_k.claim(node.claim()).map_err(|_| ARITHMETIC)?)?;
        clauses += &format!("{} =\n", call(successor(k.clone(), bases.len())));
        for (number, hypothesis) in cases.hypotheses.into_iter().enumerate() {
            let ih = if number == 0 { "ih".into() } else { format!("ih+{number}") };
            clauses += &format!(
                "  {} {ih} : {}\n      {} = {}\n",
                if number == 0 { "let" } else { "   " },
                self.statement(&hypothesis)?,
                applied(&ih, names(&scheme.varying)),
                call(successor(k.clone(), number))
            );
            self.assume([(hypothesis, ih)]);
        }
        let variables = telescope(parameters.iter().chain([&scheme.fresh]));
        Ok(format!("{name} : {variables}{premises}{goal}\n{clauses}  in {}\n", self.proof(step, 2)?))
    }

    /// A claim as a type.
    fn statement(&mut self, claim: &Claim) -> Written {
        let Claim::ForAll(all) = claim else { return self.judgement(claim) };
        if !all.bounds.is_empty() {
            return Err(BOUNDS);
        }
        let count = self.scope.as_ref().map_or(0, |scope| scope.bound.len());
        self.bind(&all.variables)?;
        let text = telescope(&all.variables) + &self.judgement(&all.body)?;
        self.scope.get_or_insert_default().bound.truncate(count);
        Ok(text)
    }

    fn bind(&mut self, variables: &[Variable]) -> Result<(), &'static str> {
        if variables.iter().any(|variable| self.on_a_path(*variable).is_some()) {
            return Err(VERTEX);
        } else if variables.iter().any(|variable| !matches!(variable.sort, Sort::Natural | Sort::Filter)) {
            return Err(OTHER_MODEL);
        }
        self.scope.get_or_insert_default().bound.extend(variables.iter().copied().zip(names(variables)));
        Ok(())
    }

    fn assume(&mut self, hypotheses: impl IntoIterator<Item = (Claim, String)>) {
        self.scope.get_or_insert_default().hypotheses.extend(hypotheses);
    }

    fn arguments(&mut self, values: impl IntoIterator<Item = Value>) -> Result<Vec<String>, &'static str> {
        let argument = |value: Value| {
            if value.is_number() { self.number(&value) } else { self.value(&value, Level::Atom) }
        };
        values.into_iter().map(argument).collect()
    }

    /// The path of which an unknown is a vertex, and its place there.
    fn on_a_path(&self, variable: Variable) -> Option<(Name, usize)> {
        let digits = variable.name.as_str().strip_prefix(variable.name.stem())?;
        let place =
            digits.chars().map(|c| subscript_digit(c).unwrap_or(c)).collect::<String>().parse().ok()?;
        let first = self.declared.paths.iter().find(|first| first.renumbered(place) == variable.name)?;
        (variable.sort == Sort::Filter).then_some((*first, place))
    }

    fn off_the_paths(&self, variables: impl IntoIterator<Item = Variable>) -> Vec<Variable> {
        variables.into_iter().filter(|variable| self.on_a_path(*variable).is_none()).collect()
    }

    fn bound(&self, variable: Variable) -> Option<String> {
        let (_, name) = self.scope.as_ref()?.bound.iter().rev().find(|(own, _)| *own == variable)?;
        Some(name.clone())
    }

    /// As an atom.
    pub(super) fn number(&self, number: &Value) -> Written {
        let (varying, constant) = number.polynomial().ok_or(OTHER_MODEL)?.split();
        let constant = usize::try_from(constant).map_err(|_| ARITHMETIC)?;
        if varying.0.is_empty() {
            return Ok(constant.to_string());
        }
        let variable =
            Value::of_polynomial(varying).ok().and_then(|own| own.as_variable()).ok_or(ARITHMETIC)?;
        Ok(successor(self.bound(variable).unwrap_or_else(|| "0".into()), constant))
    }

    /// An unknown, a vertex or a member, as an atom or an application.
    pub(super) fn varying(&mut self, value: &Value) -> Written {
        match (value.kind(), value.as_variable()) {
            (_, Some(unknown)) if let Some((first, place)) = self.on_a_path(unknown) => {
                Ok(format!("{} {place}", path_name(first)))
            }
            (_, Some(unknown)) => Ok(self.bound(unknown).unwrap_or_else(|| "⊥".into())),
            (ValueKind::Vertex(first, index), _) => {
                Ok(format!("{} {}", path_name(*first), self.number(index)?))
            }
            (ValueKind::Member(family, index), _) if family.sort() == Sort::Filter => {
                let name = deep(|| self.family(family))?;
                let parameters = self.off_the_paths(family.parameters().iter().copied());
                let values = parameters.into_iter().map(Variable::value).chain([index.clone()]);
                Ok(applied(&name, self.arguments(values)?))
            }
            _ => Err(OTHER_MODEL),
        }
    }

    /// The name of a family's function, which is declared the first time.
    fn family(&mut self, family: &Family) -> Written {
        if let Some(name) = self.declared.families.get(family) {
            return Ok(name.clone());
        }
        let name = self.family_name(family);
        self.declared.families.insert(family.clone(), name.clone());
        let outer = self.scope.replace(Scope::default());
        let parameters = self.off_the_paths(family.parameters().iter().copied());
        self.bind(&parameters)?;
        let function = applied(&name, names(&parameters));
        let mut text = format!("{name} : {}ℕ → Value\n", telescope(&parameters));
        for (number, base) in family.bases().iter().enumerate() {
            text += &format!(
                "{function} {} = {}\n",
                successor("zero".into(), number),
                self.value(base, Level::Join)?
            );
        }
        let n = Name::new("n").avoiding(|name| parameters.iter().any(|own| own.name == name));
        let (n, count) = (variable_name(Variable::natural(n)), family.bases().len());
        let earlier =
            |j| (Family::earlier(Sort::Filter, j), format!("{function} {}", successor(n.clone(), j)));
        let bound = &mut self.scope.get_or_insert_default().bound;
        bound.extend((0..count).map(earlier).chain([(Family::index(), n.clone())]));
        text +=
            &format!("{function} {} = {}\n", successor(n, count), self.value(family.step(), Level::Join)?);
        self.declared.texts.push(text);
        self.scope = outer;
        Ok(name)
    }

    /// Its own name, unless that might mean something else in the file.
    fn family_name(&self, family: &Family) -> String {
        let own = family.name().as_str();
        let others = [KEYWORDS, "ih proof", &definitions(true, true), &definitions(false, true)].join(" ");
        let is_taken = others.split(|c: char| !c.is_ascii_alphanumeric()).any(|word| word == own);
        let is_word = own.starts_with(|c: char| c.is_ascii_alphabetic())
            && own.chars().all(|c| c.is_ascii_alphanumeric())
            && spelled(family.name()) != own;
        let mut name = if family.is_path() || is_word && !is_taken {
            own.into()
        } else {
            format!("⟨{}⟩", own.replace('_', "‿"))
        };
        while self.declared.families.values().any(|other| *other == name) {
            name += "†";
        }
        name
    }
}
