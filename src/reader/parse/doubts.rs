//! Notices the notations of other courses and languages, where they happen to be legal here.

use pest::iterators::Pairs;
use rustc_hash::FxHashSet;

use super::advice::RECURSION;
use super::{Node, Reader, Rule};
use crate::reader::words::{self, is_name_char, letters, shortened};
use crate::syntax::{Name, Operator, Span, Term, TermKind, Value, subscript, subscript_digit};

/// How many names of a body are compared with a parameter's letters.
const MOST_COMPARED: usize = 16;
const LONGEST_RUN_TOGETHER: usize = 8;
const USE_LETTERS: &str = "or `:set names letters` reads every letter as a name";

impl Reader<'_> {
    /// `λxy.x`. `since` is how many free and defined names had been noted before the body.
    pub(super) fn doubt_letters(
        &mut self,
        (parameter, span): &(Name, Span),
        body: &Term,
        since: (usize, usize),
    ) {
        if parameter.as_str().len() == 1 || parameter.as_str().len() > 4 * LONGEST_RUN_TOGETHER {
            return;
        }
        let own = letters(parameter.as_str());
        let is_apart = |x: &Name| {
            let used = letters(x.as_str());
            used.iter().any(|letter| own.contains(letter))
                && used.iter().all(|letter| own.contains(letter) || self.is_bound(Name::new(letter)))
        };
        let free = self.notes.free[since.0..].iter().map(|(x, _)| x).take(MOST_COMPARED);
        let defined = self.notes.terms[since.1..].iter().take(MOST_COMPARED);
        let defined = defined.filter(|x| x.as_str().len() == 1 && !body.free().contains(parameter));
        if own.len() > 1 && free.chain(defined).any(is_apart) {
            let message = format!(
                "`{parameter}` is read as one name. For several write `λ{}.`; {USE_LETTERS}.",
                own.join(" ")
            );
            self.notes.doubts.add(span.clone(), message);
        }
    }

    /// A name that is neither bound nor defined: `lambda`, `ℰ`, or `xy` for `x y`.
    pub(super) fn doubt_free_word(&mut self, x: Name, span: &Span) {
        let message = match x.as_str() {
            word if word.len() == 1
                || word.len() > 4 * LONGEST_RUN_TOGETHER
                || self.defining.last() == Some(&x) =>
            {
                return;
            }
            "lambda" | "fun" | "fn" | "function" => {
                format!(
                    "`{x}` is read as a free variable here. A function is written `λx y. e`, with no brackets around `x y`."
                )
            }
            "define" | "defun" | "def" => {
                format!("`{x}` is read as a free variable. A definition is written `name = e`.")
            }
            "letrec" => format!("`letrec` is read as a free variable: {RECURSION}."),
            "β" if self.code[..span.start].trim_end().ends_with(['→', '↠', '>']) => {
                "`β` is read as a free variable. As the mark of a step it touches its arrow: `M →β N`.".into()
            }
            "ℱ" => "`ℱ` is read as a free variable. For `ℱ (ℰ N)` write the λ itself.".into(),
            word => {
                let apart = letters(word);
                let known = apart.iter().filter(|letter| self.is_known(Name::new(letter))).count();
                let starts_bound =
                    apart.len() == 2 && apart.iter().any(|letter| self.is_bound(Name::new(letter)));
                if apart.len() < 2 || known < apart.len() && !starts_bound {
                    return;
                }
                format!(
                    "`{x}` is read as one free variable. For an application write `{}`; {USE_LETTERS}.",
                    apart.join(" ")
                )
            }
        };
        self.notes.doubts.add(span.clone(), message);
    }

    /// `a_1` beside `a_{1}` or `a₁`, which TeX would print alike.
    pub(super) fn doubt_subscripts(&mut self, nodes: &Pairs<Rule>, span: Span) {
        if !self.code[span].contains(|c| c == '_' || subscript_digit(c).is_some()) {
            return;
        }
        let is_name = |node: &Node| matches!(node.as_rule(), Rule::name | Rule::variable | Rule::parameter);
        let names: Vec<_> = nodes
            .clone()
            .flatten()
            .filter(is_name)
            .map(|node| (self.name(&node), self.span(&node)))
            .collect();
        let written: FxHashSet<Name> = names.iter().map(|(x, _)| *x).collect();
        for (x, span) in names {
            let Some(twin) = with_other_subscript(x) else { continue };
            if written.contains(&twin) || self.scope.term(twin).is_some() && self.scope.term(x).is_none() {
                let message = format!(
                    "`{x}` and `{twin}` are two names. Only `_{{1}}`, with its braces, is read as `₁`."
                );
                return self.notes.doubts.add(span, message);
            }
        }
    }

    /// The body of a nameless λ: `(λ (x y) x)` from Lisp, or `λ λ 1 0` with bare indices.
    pub(super) fn doubt_nameless(&mut self, body: &Node) {
        if *self.has_indices.get_or_init(|| self.code.contains('#')) {
            return;
        }
        let (text, span) = (self.text(body), self.span(body));
        let start = &text[..text.floor_char_boundary(200)];
        let list = start.strip_prefix('(').and_then(|rest| rest.split_once(')'));
        let is_list = |(list, rest): &(&str, &str)| {
            let is_parameter = |(_, x): (usize, &str)| {
                !self.is_known(Name::read(x)) || words::words(rest).any(|(_, y)| x == y)
            };
            list.chars().all(|c| is_name_char(c) || c == ' ')
                && !rest.trim().is_empty()
                && words::words(list).any(is_parameter)
        };
        let is_index =
            |(_, word): &(usize, &str)| word.parse().is_ok_and(|n: usize| n <= self.bound.len() + 1);
        let message = match (list.filter(is_list), words::words(start).find(is_index)) {
            (Some((list, _)), _) => format!(
                "`({list})` is read as the start of a nameless λ's body, and binds nothing. For parameters write `λ{list}. e`."
            ),
            (_, Some(_)) => "The numbers here are read as integers. A de Bruijn index has a `#` and counts from 0, as in `ƛ ƛ # 1 · # 0`.".into(),
            _ => return,
        };
        self.notes.doubts.add(span, message);
    }

    /// `3 < 2 < 1`, and a definition that the line above has taken in.
    pub(super) fn doubt_operators(&mut self, term: &Node) {
        let mut comparisons = 0;
        for sign in term
            .clone()
            .into_inner()
            .filter(|node| matches!(node.as_rule(), Rule::equals | Rule::less | Rule::assign))
        {
            let span = self.span(&sign);
            let before = &self.code[self.base..span.start];
            let above = before.trim_end_matches(|c| is_name_char(c) || c == ' ' || c == '\t');
            let header = before[above.len()..].trim();
            let is_new = |(_, word): (usize, &str)| {
                let is_keyword = matches!(word, "if" | "then" | "else" | "in" | "ref");
                !is_keyword && !word.starts_with(char::is_numeric) && !self.is_bound(Name::read(word))
            };
            comparisons += usize::from(sign.as_rule() != Rule::assign);
            if sign.as_rule() != Rule::less
                && above.ends_with('\n')
                && !header.is_empty()
                && words::words(header).all(is_new)
            {
                let message = format!(
                    "`{} {}` is read as more of the line above, and defines nothing. Finish that line, and do not indent this one.",
                    shortened(header, 40),
                    sign.as_str()
                );
                self.notes.doubts.add(span, message);
            } else if comparisons == 2 {
                let message = "Comparisons do not chain: `a < b < c` compares the 1 or 0 of `a < b` with c. For both, write `(a < b) × (b < c)`.";
                self.notes.doubts.add(span, message);
            }
        }
    }

    /// A statement such as `0 = λf x. x` or `fib 0 = 1`, which is a comparison and defines nothing.
    pub(super) fn doubt_equation(&mut self, term: &Term, span: Span) {
        let is_function = |side: &Term| matches!(side.kind(), TermKind::Lam(..));
        let (sign, reading, left) = match term.kind() {
            TermKind::Op(Operator::Equal, a, b)
                if !term.free().is_empty() || is_function(a) || is_function(b) =>
            {
                ('=', "a comparison", a)
            }
            TermKind::Assign(a, _)
                if !a.free().is_empty() || is_function(a) || matches!(a.kind(), TermKind::Int(_)) =>
            {
                (':', "a write to a cell", a)
            }
            _ => return,
        };
        let header = self.code[span.clone()].split(sign).next().unwrap_or_default();
        let taken =
            words::words(header).skip(1).find(|(_, word)| self.scope.term(Name::read(word)).is_some());
        let instead = match (left.kind(), taken) {
            _ if header.starts_with("letrec") => return,
            (TermKind::Int(_), _) => {
                "A name starts with a letter, as in `zero = λf x. x`; `0ᶜ`, `1ᶜ`, … are built in".into()
            }
            _ if left.features().is_empty() && left.free().is_empty() => {
                "To compare two functions, write `:check M ≃ N`".into()
            }
            (_, Some((_, word))) => {
                format!("`{word}` is already defined; to make it a parameter, start with `let`")
            }
            _ => "A definition is `name = e` or `name x y = e`: distinct names, with no patterns or brackets"
                .into(),
        };
        self.notes.doubts.add(span, format!("This is read as {reading}, and defines nothing. {instead}."));
    }

    /// `(4, 24)` where no pair can be meant.
    pub fn doubt_row_without_braces(&mut self, value: Option<&Value>, span: Span) {
        let text = &self.code[span.clone()];
        if value.is_some_and(|value| value.as_pair().is_some()) && text.starts_with('(') {
            let row = shortened(text, 40);
            self.notes
                .doubts
                .add(span, format!("`{row}` is read as a pair. The table with that row is `{{{row}}}`."));
        }
    }
}

/// `a₁` for `a_1`, and the other way round.
fn with_other_subscript(x: Name) -> Option<Name> {
    let text = x.as_str();
    if let Some((stem, digits)) = text.rsplit_once('_')
        && digits.parse::<u64>().is_ok()
    {
        return Some(Name::new(&format!("{stem}{}", subscript(digits))));
    }
    let stem = text.trim_end_matches(|c| subscript_digit(c).is_some());
    let digits: String = text[stem.len()..].chars().filter_map(subscript_digit).collect();
    (!digits.is_empty()).then(|| Name::new(&format!("{stem}_{digits}")))
}
