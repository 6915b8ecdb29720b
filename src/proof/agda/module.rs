//! Cuts an Agda file, plain or literate, into its declarations.

use super::signature;
use crate::reader::scan::Statement;
use crate::reader::text;

pub struct Module {
    pub declarations: Vec<Declaration>,
    /// It imports something besides the chapter and the standard library, so a name may come from there.
    pub has_other_imports: bool,
}

/// A signature with its equations; either may be missing. One that starts with a keyword is all `signature`.
#[derive(Default)]
pub struct Declaration {
    pub signature: Option<Statement>,
    pub equations: Vec<Statement>,
}

const KEYWORDS: [&str; 8] =
    ["data", "record", "postulate", "variable", "module", "pattern", "syntax", "primitive"];
const WITHOUT_CONTENT: [&str; 5] = ["open", "import", "infix", "infixl", "infixr"];
const TRANSPARENT: [&str; 5] = ["private", "abstract", "mutual", "instance", "opaque"];
const KNOWN_IMPORTS: [&str; 7] = [
    "Agda.",
    "Data.",
    "Relation.",
    "Function",
    "plfa.part2.Untyped",
    "plfa.part2.Substitution",
    "plfa.part3.Denotational",
];

pub fn is_module(file_name: &str) -> bool {
    [".agda", ".lagda", ".lagda.md", ".lagda.tex"].iter().any(|ending| file_name.ends_with(ending))
}

impl Module {
    pub fn read(file_name: &str, source: &str) -> Self {
        let source = text::unify(source);
        let source = if file_name.ends_with(".agda") { source } else { code_of_literate(&source) };
        let code = without_comments(&source);
        let lines: Vec<(&str, &str)> = source.lines().zip(code.lines()).collect();
        let mut module = Self { declarations: Vec::new(), has_other_imports: false };
        let mut next = 0;
        while let Some((_, first)) = lines.get(next) {
            let words: Vec<&str> = first.split_whitespace().collect();
            let opens_block = words.iter().all(|word| TRANSPARENT.contains(word))
                || matches!(words[..], ["module", _, "where"]);
            let margin = first.len() - first.trim_start_matches(' ').len();
            let is_inside = |(_, line): &&(&str, &str)| {
                line.trim().is_empty() || line.bytes().take(margin + 1).all(|byte| byte == b' ')
            };
            let length =
                if opens_block { 1 } else { 1 + lines[next + 1..].iter().take_while(is_inside).count() };
            if !opens_block {
                let joined = |side: for<'l> fn(&(&'l str, &'l str)) -> &'l str| {
                    lines[next..next + length]
                        .iter()
                        .map(|line| side(line).get(margin..).unwrap_or_default())
                        .collect::<Vec<_>>()
                        .join("\n")
                };
                let (text, code) = (joined(|line| line.0), joined(|line| line.1));
                module.add(Statement {
                    text,
                    code: code.trim_end().into(),
                    line: next + 1,
                    ..Statement::default()
                });
            }
            next += length;
        }
        module
    }

    fn add(&mut self, statement: Statement) {
        let words = || statement.code.split_whitespace();
        let first = first_word(&statement.code);
        if WITHOUT_CONTENT.contains(&first) {
            let imported = words().skip_while(|word| *word != "import").nth(1);
            self.has_other_imports |=
                imported.is_some_and(|name| !KNOWN_IMPORTS.iter().any(|known| name.starts_with(known)));
        } else if KEYWORDS.contains(&first)
            || words().take_while(|word| *word != "=" && !word.contains(['(', '{'])).any(|word| word == ":")
        {
            self.declarations.push(Declaration { signature: Some(statement), equations: Vec::new() });
        } else {
            let is_its = |earlier: &Declaration| earlier.name() == first;
            let is_mixfix = |last: &Declaration| last.name().contains('_') || first == "...";
            let owner = self.declarations.iter().rposition(is_its);
            match owner.or_else(|| {
                self.declarations.last().is_some_and(is_mixfix).then(|| self.declarations.len() - 1)
            }) {
                Some(owner) => self.declarations[owner].equations.push(statement),
                None => self.declarations.push(Declaration { signature: None, equations: vec![statement] }),
            }
        }
    }
}

impl Declaration {
    pub fn start(&self) -> &Statement {
        self.signature.iter().chain(&self.equations).next().unwrap_or(const { &Statement::EMPTY })
    }

    pub fn keyword(&self) -> Option<&str> {
        Some(first_word(&self.start().code)).filter(|word| KEYWORDS.contains(word))
    }

    pub fn name(&self) -> &str {
        let code = &self.start().code;
        first_word(&code[self.keyword().map_or(0, str::len)..])
    }

    /// The names that a `postulate` assumes, or else just its own.
    pub fn names(&self) -> Vec<&str> {
        let assumed = self.start().code.lines().filter(|_| self.keyword() == Some("postulate"));
        assumed.filter_map(signature).map(|(name, _)| name).chain([self.name()]).collect()
    }
}

fn first_word(code: &str) -> &str {
    code.trim_start().split(|c: char| c.is_whitespace() || "({".contains(c)).next().unwrap_or_default()
}

/// The lines that are not code become empty, so that the others keep their numbers.
fn code_of_literate(source: &str) -> String {
    let mut block: Option<bool> = None;
    let line = |line: &str| {
        let (fence, was_code) = (line.trim(), block == Some(true));
        block = match (block, fence) {
            (None, "```" | "```agda") => Some(true),
            (None, _) if fence.starts_with("\\begin{code}") => Some(true),
            (None, _) if fence.starts_with("```") => Some(false),
            (Some(_), "```" | "\\end{code}") => None,
            _ => block,
        };
        format!("{}\n", if was_code && block.is_some() { line } else { "" })
    };
    source.lines().map(line).collect()
}

/// Every byte of a comment becomes a space. `--` inside a name starts none.
fn without_comments(source: &str) -> String {
    let (mut code, mut depth, mut rest) = (String::with_capacity(source.len()), 0_usize, source);
    while let Some(first) = rest.chars().next() {
        let starts_word = !code.ends_with(|c: char| !c.is_whitespace() && !"(){};".contains(c));
        let blanks = if rest.starts_with("{-") {
            depth += 1;
            2
        } else if depth > 0 && rest.starts_with("-}") {
            depth -= 1;
            2
        } else if depth > 0 && first != '\n' {
            first.len_utf8()
        } else if starts_word && rest.starts_with("--") {
            rest.find('\n').unwrap_or(rest.len())
        } else {
            0
        };
        if blanks > 0 {
            code.extend(std::iter::repeat_n(' ', blanks))
        } else {
            code.push(first)
        }
        rest = &rest[blanks.max(first.len_utf8())..];
    }
    code
}
