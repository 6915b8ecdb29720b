//! Cuts an Agda file, plain or literate, into its declarations, by Agda's layout rule.

use rustc_hash::FxHashMap;

use super::lexer::lex;
use super::literate::Format;
use super::tree::{Tree, layout, span_of, trees};
use crate::reader::parse::SyntaxError;
use crate::reader::scan::Statement;
use crate::syntax::Span;
use crate::syntax::limits::Limit;

const DEEPEST_BLOCK: usize = 64;
const UNSAFE_PRAGMAS: [&str; 5] =
    ["TERMINATING", "NON_TERMINATING", "NON_COVERING", "NO_POSITIVITY_CHECK", "NO_UNIVERSE_CHECK"];

#[derive(Default)]
pub struct Module {
    pub declarations: Vec<Declaration>,
    /// Such as `infixl 5`, for each operator. It is empty for one that has two.
    pub fixities: FxHashMap<String, String>,
    /// A pragma says that numerals are of the type `ℕ`.
    pub has_numerals: bool,
}

/// A signature with its equations; either may be missing. One that starts with a keyword is all `signature`.
pub struct Declaration {
    pub kind: Kind,
    pub names: Vec<String>,
    pub signature: Option<Statement>,
    pub equations: Vec<Statement>,
    pub setting: Setting,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Function,
    Postulate,
    Variable,
    /// Its constructors follow it.
    Data,
    Constructor,
    /// `open`, `import`, or both.
    Import,
    /// A module's declarations follow, as far as the matching `End`.
    Module,
    End,
    /// A record, a pattern synonym, a macro, and so on.
    Other,
}

/// What the blocks around a declaration make of it.
#[derive(Clone, Copy, Default)]
pub struct Setting {
    pub is_private: bool,
    /// Its definition does not unfold.
    pub is_abstract: bool,
    /// It may use names that come later.
    pub is_mutual: bool,
    /// Why it cannot be read, whatever it says.
    pub obstacle: Option<&'static str>,
    depth: usize,
}

pub fn is_module(file_name: &str) -> bool {
    Format::of(file_name).is_some()
}

impl Module {
    /// If Agda could not parse it, the error, and the line that its span is in.
    pub fn read(file_name: &str, source: &str) -> Result<Self, Box<(SyntaxError, Statement)>> {
        let source =
            Format::of(file_name).unwrap_or(Format::Plain).code(source.trim_start_matches('\u{feff}'));
        let lines = std::iter::once(0).chain(source.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let mut cutter = Cutter { source: &source, lines, ..Cutter::default() };
        match cutter.file() {
            Ok(()) => Ok(cutter.module),
            Err(mut error) => {
                let (line, start) = cutter.line_of(error.span.start);
                let text: String = source[start..].lines().next().unwrap_or_default().into();
                error.span = error.span.start - start..(error.span.end - start).min(text.len());
                Err(Box::new((error, Statement { code: text.clone(), text, line, ..Statement::default() })))
            }
        }
    }
}

#[derive(Default)]
struct Cutter<'a> {
    source: &'a str,
    code: String,
    /// Where each line starts.
    lines: Vec<usize>,
    /// The offsets of those that no function has followed yet, last first.
    unsafe_pragmas: Vec<usize>,
    module: Module,
}

impl Cutter<'_> {
    fn file(&mut self) -> Result<(), SyntaxError> {
        let lexed = lex(self.source)?;
        self.module.has_numerals =
            lexed.pragmas.iter().any(|(_, words)| words[..] == ["BUILTIN", "NATURAL", "ℕ"]);
        let is_unsafe = |words: &[&str]| words.first().is_some_and(|word| UNSAFE_PRAGMAS.contains(word));
        self.unsafe_pragmas =
            lexed.pragmas.iter().rev().filter(|(_, words)| is_unsafe(words)).map(|(at, _)| *at).collect();
        self.code.clone_from(&lexed.code);
        self.block(&trees(&lexed.code, 0..lexed.code.len())?, Kind::Function, Setting::default())
    }

    /// Each signature in it declares something of this kind.
    fn block(&mut self, block: &[Tree], kind: Kind, outer: Setting) -> Result<(), SyntaxError> {
        if outer.depth > DEEPEST_BLOCK {
            return Err(SyntaxError::limit(Limit::Nesting, span_of(block)));
        }
        let mut setting = Setting { depth: outer.depth + 1, ..outer };
        let mut has_header = outer.depth > 0;
        for trees in layout(block, self.source, &self.code)? {
            let [first, rest @ ..] = trees else { continue };
            let mut halves = rest.splitn(2, |tree| tree.text == "where");
            let (head, body) = (halves.next().unwrap_or_default(), halves.next());
            let name = head.first().map_or("", |name| name.text);
            match (first.text, body) {
                ("private", _) => self.block(rest, kind, Setting { is_private: true, ..setting })?,
                ("abstract" | "opaque", _) => {
                    self.block(rest, kind, Setting { is_abstract: true, ..setting })?
                }
                ("mutual", _) => self.block(rest, kind, Setting { is_mutual: true, ..setting })?,
                ("interleaved" | "instance", _) => self.block(rest, kind, setting)?,
                ("postulate" | "primitive", _) => self.block(rest, Kind::Postulate, setting)?,
                ("variable", _) => self.block(rest, Kind::Variable, setting)?,
                ("open" | "import", _) => self.add(Kind::Import, [], trees, setting),
                ("infix" | "infixl" | "infixr", _) => {
                    for operator in rest.iter().skip(1) {
                        let fixity = format!("{} {name}", first.text);
                        self.module
                            .fixities
                            .entry(operator.text.into())
                            .and_modify(String::clear)
                            .or_insert(fixity);
                    }
                }
                ("module", Some(body)) => {
                    let obstacle =
                        setting.obstacle.or((head.len() > 1).then_some("its module has parameters"));
                    if !has_header && body.is_empty() {
                        setting.obstacle = obstacle;
                    } else {
                        self.add(Kind::Module, [name], &trees[..=head.len()], setting);
                        self.block(body, Kind::Function, Setting { is_private: false, obstacle, ..setting })?;
                        self.add(Kind::End, [name], &trees[..=head.len()], setting);
                    }
                    has_header = true;
                }
                ("data", _) => {
                    self.add(Kind::Data, [name], &trees[..=head.len()], setting);
                    self.block(body.unwrap_or_default(), Kind::Constructor, setting)?;
                }
                (
                    "record" | "module" | "pattern" | "syntax" | "macro" | "codata" | "unquoteDecl"
                    | "unquoteDef",
                    _,
                ) => {
                    let constructors = trees.windows(2).filter(|pair| pair[0].text == "constructor");
                    self.add(
                        Kind::Other,
                        [name].into_iter().chain(constructors.map(|pair| pair[1].text)),
                        trees,
                        setting,
                    );
                }
                _ => self.clause(trees, kind, setting),
            }
        }
        Ok(())
    }

    /// A signature or an equation.
    fn clause(&mut self, trees: &[Tree], kind: Kind, mut setting: Setting) {
        while self.unsafe_pragmas.pop_if(|at| *at < span_of(trees).start).is_some() {
            setting.obstacle = Some("a pragma turns off one of Agda's checks for it");
        }
        let names = trees
            .iter()
            .take_while(|tree| tree.word().is_some_and(|word| !matches!(word, ":" | "=")))
            .count();
        if names > 0 && trees.get(names).is_some_and(|sign| sign.text == ":") {
            return self.add(kind, trees[..names].iter().map(|name| name.text), trees, setting);
        }
        let (statement, first) = (self.statement(span_of(trees)), trees[0].text);
        let declarations = &mut self.module.declarations;
        let is_function = |earlier: &&mut Declaration| earlier.kind == Kind::Function;
        let has_part = |name: &str| {
            let mut left = Tree::words(trees).take_while(|word| word.text != "=");
            name.contains('_')
                && left.any(|word| word.text == name || name.split('_').any(|part| part == word.text))
        };
        let is_owner = |(back, earlier): &(usize, &mut Declaration)| {
            earlier.names.iter().any(|name| name == first)
                || *back == 0 && (first == "..." || has_part(earlier.name()))
        };
        match declarations.iter_mut().rev().take_while(is_function).enumerate().find(is_owner) {
            Some((back, owner)) => {
                owner.setting.is_mutual |= back > 0;
                owner.setting.obstacle = owner.setting.obstacle.or(setting.obstacle);
                owner.equations.push(statement);
            }
            None => declarations.push(Declaration {
                kind: Kind::Function,
                names: vec![first.into()],
                signature: None,
                equations: vec![statement],
                setting,
            }),
        }
    }

    fn add<'n>(
        &mut self,
        kind: Kind,
        names: impl IntoIterator<Item = &'n str>,
        trees: &[Tree],
        setting: Setting,
    ) {
        let (names, signature) =
            (names.into_iter().map(String::from).collect(), Some(self.statement(span_of(trees))));
        self.module.declarations.push(Declaration { kind, names, signature, equations: Vec::new(), setting });
    }

    /// One that has several lines keeps its columns.
    fn statement(&self, span: Span) -> Statement {
        let (line, margin) = self.line_of(span.start);
        let keeps_columns = self.code[span.clone()].contains('\n');
        let start = if keeps_columns { margin } else { span.start };
        let code = " ".repeat(span.start - start) + &self.code[span.clone()];
        let shown = self.source[span.end..].bytes().take(200).position(|byte| byte == b'\n').unwrap_or(0);
        Statement { text: self.source[start..span.end + shown].into(), code, line, ..Statement::default() }
    }

    /// The number of the line that an offset is in, and where it starts.
    fn line_of(&self, at: usize) -> (usize, usize) {
        let line = self.lines.partition_point(|start| *start <= at);
        (line, self.lines[line - 1])
    }
}

impl Declaration {
    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.signature.iter().chain(&self.equations)
    }

    pub fn start(&self) -> &Statement {
        self.statements().next().unwrap_or(const { &Statement::EMPTY })
    }

    pub fn name(&self) -> &str {
        self.names.first().map_or("", String::as_str)
    }

    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.statements().flat_map(|statement| words(&statement.code))
    }
}

pub fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c: char| c.is_whitespace() || "(){};".contains(c)).filter(|word| !word.is_empty())
}
