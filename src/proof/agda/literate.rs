//! Finds the code of a literate file where Agda does, which is not where CommonMark or TeX would.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Plain,
    Tex,
    Markdown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Layer {
    Prose,
    Code,
    /// A block in another language.
    Foreign,
}

impl Format {
    pub fn of(file_name: &str) -> Option<Self> {
        let endings = [
            (".agda", Self::Plain),
            (".lagda", Self::Tex),
            (".lagda.tex", Self::Tex),
            (".lagda.md", Self::Markdown),
        ];
        endings.into_iter().find(|(ending, _)| file_name.ends_with(ending)).map(|(_, format)| format)
    }

    /// The lines that are not code become empty, so that the others keep their numbers.
    pub fn code(self, source: &str) -> String {
        let (mut code, mut layer) =
            (String::new(), if self == Self::Plain { Layer::Code } else { Layer::Prose });
        for line in source.lines() {
            let next = self.after(line, layer);
            if layer == Layer::Code && next == Layer::Code {
                code += line;
            }
            code.push('\n');
            layer = next;
        }
        code
    }

    fn after(self, line: &str, layer: Layer) -> Layer {
        let fence = line.trim_ascii();
        match (self, layer) {
            (Self::Tex, Layer::Prose) if begins_code(line) => Layer::Code,
            (Self::Tex, Layer::Code) if fence.starts_with("\\end{code}") => Layer::Prose,
            (Self::Markdown, Layer::Prose) if fence.ends_with("```") || fence.ends_with("```agda") => {
                Layer::Code
            }
            (Self::Markdown, Layer::Prose) if fence.strip_prefix("```").is_some_and(is_language) => {
                Layer::Foreign
            }
            (Self::Markdown, Layer::Code | Layer::Foreign) if fence == "```" => Layer::Prose,
            _ => layer,
        }
    }
}

fn is_language(word: &str) -> bool {
    word.chars().all(|c| c.is_ascii_alphanumeric() || c == '-')
}

/// Whether `\begin{code}` is anywhere in a line, outside a comment, and with its backslash not escaped.
fn begins_code(line: &str) -> bool {
    let mut rest = line.char_indices();
    while let Some((at, c)) = rest.next() {
        match c {
            '%' => return false,
            '\\' if line[at..].starts_with("\\begin{code}") => return true,
            '\\' => drop(rest.next()),
            _ => {}
        }
    }
    false
}
