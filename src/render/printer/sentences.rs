//! Writes claims, and prose with formulas in it.

use super::{Binding, Printer};
use crate::answer::{Formula, Piece, Prose, Reading};
use crate::render::Style;
use crate::render::words::{Token, Words};
use crate::syntax::{Chain, Claim, Entry, Env, ForAll, Form, Question, Reach, Table, Term, Value};

/// The columns of a term that are enough to know it by.
const GLIMPSE: usize = 26;
/// An environment of which more variables are used is named instead.
const MOST_IN_TRIMMED: usize = 4;

/// How each part of a judgement is written, if it can be.
type Write<'w> = &'w dyn Fn(&mut Printer, &Formula) -> Option<Words>;

impl Printer<'_> {
    pub fn prose(&mut self, prose: &Prose, style: Style) -> Words {
        let mut out = self.words();
        let mut is_code = false;
        for piece in &prose.0 {
            match piece {
                Piece::Text(text) => {
                    for (index, part) in text.split('`').enumerate() {
                        is_code ^= index > 0;
                        if is_code {
                            quoted(part, &mut out)
                        } else {
                            out.sentence(part, style)
                        }
                        // Short quotations keep their marks, so that they stand out without colour.
                        if index < text.matches('`').count() {
                            out.word("`", Style::Faint);
                        }
                    }
                }
                Piece::Code(text) => quoted(text, &mut out),
                Piece::Strong(text) => out.sentence(text, Style::Strong),
                Piece::Rule(rule) => out.word(rule.name(), Style::Rule),
                Piece::Formula(formula) => out.append_group(self.brief(formula)),
                Piece::Glimpse(term) => {
                    out.append_group(self.start_of(&Formula::Term(term.clone()), GLIMPSE).0)
                }
                Piece::Picture(picture) => out.append(self.prose(&picture.in_words, style)),
                Piece::Judgement(question) => out.append_group(self.question(question)),
            }
        }
        out
    }

    pub fn claim(&mut self, claim: &Claim) -> Words {
        self.question(&claim.into())
    }

    pub fn question(&mut self, question: &Question) -> Words {
        self.judgement(question, &|printer, formula| Some(printer.brief(formula))).unwrap_or_default()
    }

    /// The question with no name made up for any part, if it is no wider than `limit`.
    pub fn whole_question(&mut self, question: &Question, limit: usize) -> Option<Words> {
        let words = self.judgement(question, &|printer, formula| printer.whole(formula, limit));
        self.scope.clear();
        words.filter(|words| words.width <= limit)
    }

    fn judgement(&mut self, question: &Question, write: Write) -> Option<Words> {
        use Formula::{Term, Type, Value};
        let typed = (self.labels.reading == Reading::FilterTypes)
            .then(|| question.in_filter_types(&mut self.conversion.borrow_mut()));
        let typed = typed.flatten();
        let question = typed.as_ref().unwrap_or(question);
        let (mut out, env) = (self.words(), &question.env);
        let (mut before, mut after) = (None, None);
        let (left, symbol, right) = match question.form.clone() {
            Form::Find(e) => (Term(e), "", None),
            Form::ForAll(all) => return self.for_all(&all, write),
            Form::Not(denied) => {
                out.word("¬ ", Style::Plain);
                out.append(self.judgement(&denied, write)?);
                return Some(out);
            }
            Form::AtMost(m, u) => (Term(m), "≤", Some(Value(u))),
            Form::Chain(chain) => return self.chain(&chain, write),
            Form::NoValue(e) => (Term(e), " has no value", None),
            Form::Denotes(m, v) => (Term(m), "↓", v.map(Value)),
            Form::InDenotation(e, v) => return self.denotation(env, &e, &v, write),
            Form::Evaluates { term, value: Some(v), before: None, .. }
                if self.labels.reading == Reading::Denotation =>
            {
                return self.denotation(env, &term, &v, write);
            }
            Form::Evaluates { term, value, before: first, after: last } => {
                (before, after) = (first, last);
                (Term(term), "⇒", value.map(Value))
            }
            Form::Below(v, w) => (Value(v), "⊑", Some(Value(w))),
            Form::Member(v, w) => (Value(v), "∈", Some(Value(w))),
            Form::Subset(v, w) => (Value(v), "⊆", Some(Value(w))),
            Form::Typed(e, a) => (Term(e), ":", a.map(Type)),
            Form::Subtype(a, b) => (Type(a), "<:", Some(Type(b))),
            Form::InType(v, a) => (Value(v), "∈", Some(Type(a))),
            Form::Related(w, v) => (Value(w), "∈", Some(Value(v))),
            Form::Equal(m, n) => (Term(m), "≃", Some(Term(n))),
            Form::Interchangeable(m, n) => (Term(m), "≅", Some(Term(n))),
            Form::Reduces(m, Reach::OneStep, n) => {
                (Term(m), if self.screen.ascii { "->" } else { "—→" }, Some(Term(n)))
            }
            Form::Reduces(m, Reach::AnySteps, n) => {
                (Term(m), if self.screen.ascii { "->>" } else { "—↠" }, Some(Term(n)))
            }
            Form::Converges(e, w) => (Term(e), "⇓", w.map(Value)),
        };
        self.env_stem = match question.form {
            Form::Typed(..) => "Γ",
            Form::Evaluates { .. } | Form::NoValue(_) | Form::Converges(..) => "ρ",
            _ => "γ",
        };
        if let Some(term) = question.subject() {
            out.append_group(self.environment(env, term, write)?);
            sign("⊢", &mut out);
            self.enter(env);
        }
        out.append_group(write(self, &left)?);
        self.store(before, write, &mut out)?;
        match (&question.form, right) {
            (Form::Find(_) | Form::NoValue(_), _) => out.word(symbol, Style::Plain),
            (_, None) => {
                sign(symbol, &mut out);
                out.word("?", Style::Value);
            }
            (form, Some(right)) => {
                let around = match form {
                    Form::InType(..) => Some(("𝒯⟦", "⟧")),
                    Form::Related(..) => Some(("𝒢(", ")")),
                    _ => None,
                };
                sign(symbol, &mut out);
                if let Some((open, _)) = around {
                    out.word(open, Style::Plain);
                }
                out.append_group(write(self, &right)?);
                if let Some((_, close)) = around {
                    out.word(close, Style::Plain);
                }
            }
        }
        self.store(after, write, &mut out)?;
        self.scope.clear();
        Some(out)
    }

    fn chain(&mut self, chain: &Chain, write: Write) -> Option<Words> {
        let mut out = self.words();
        out.append_group(write(self, &Formula::Term(chain.first.clone()))?);
        for (law, term) in &chain.rest {
            sign(&law.map_or("≃".into(), |law| format!("≃⟨ {} ⟩", law.name())), &mut out);
            out.append_group(write(self, &Formula::Term(term.clone()))?);
        }
        Some(out)
    }

    fn for_all(&mut self, all: &ForAll<Question>, write: Write) -> Option<Words> {
        let mut out = self.words();
        out.word(if self.screen.ascii { "forall" } else { "∀" }, Style::Plain);
        for variable in &all.variables {
            out.word(" ", Style::Plain);
            out.name(variable.name.as_str(), Style::Value);
        }
        out.sentence(". ", Style::Plain);
        for (small, large) in &all.bounds {
            out.append_group(write(self, &Formula::Value(small.clone()))?);
            sign("≤", &mut out);
            out.append_group(write(self, &Formula::Value(large.clone()))?);
            sign("→", &mut out);
        }
        out.append(self.judgement(&all.body, write)?);
        Some(out)
    }

    fn denotation(&mut self, env: &Env, term: &Term, value: &Value, write: Write) -> Option<Words> {
        let mut out = self.words();
        self.env_stem = "ρ";
        out.append_group(write(self, &Formula::Value(value.clone()))?);
        sign("∈", &mut out);
        out.word("ℰ⟦", Style::Plain);
        self.enter(env);
        out.append_group(write(self, &Formula::Term(term.clone()))?);
        self.scope.clear();
        out.word("⟧", Style::Plain);
        let env = self.environment(env, term, write)?;
        let (open, close) = if env.tokens.len() > 1 { ("(", ")") } else { ("", "") };
        out.word(open, Style::Plain);
        out.append_group(env);
        out.word(close, Style::Plain);
        Some(out)
    }

    /// If environments are trimmed, `…` stands for the variables that the term does not use.
    fn environment(&mut self, env: &Env, term: &Term, write: Write) -> Option<Words> {
        if !self.trims || env.is_empty() || term.free().len() > MOST_IN_TRIMMED {
            return write(self, &Formula::Env(env.clone()));
        }
        let is_used =
            |entry: &&Entry| term.free().contains(&entry.name()) && env.entry(entry.name()) == Some(entry);
        let mut used: Vec<&Entry> = env.innermost_first().filter(is_used).collect();
        used.dedup();
        let mut out = self.words();
        out.word(if used.len() < env.len() { "…" } else { "" }, Style::Env);
        for entry in used.into_iter().rev() {
            out.sentence(if out.width > 0 { ", " } else { "" }, Style::Env);
            out.name(entry.name().as_str(), Style::Env);
            let (sign, formula) = match entry {
                Entry::Value(_, value) => (" := ", Formula::Value(value.clone())),
                Entry::Type(_, ty) => (" : ", Formula::Type(ty.clone())),
            };
            out.word(sign, Style::Env);
            out.append_group(write(self, &formula)?);
        }
        Some(out)
    }

    fn enter(&mut self, env: &Env) {
        self.scope = env.outermost_first().into_iter().map(|entry| (entry.name(), Binding::Given)).collect();
    }

    fn store(&mut self, store: Option<Table>, write: Write, out: &mut Words) -> Option<()> {
        if let Some(store) = store {
            out.word(" / ", Style::Plain);
            out.append_group(write(self, &Formula::Value(Value::table(store)))?);
        }
        Some(())
    }
}

fn sign(symbol: &str, out: &mut Words) {
    out.word(" ", Style::Plain);
    out.word(symbol, Style::Plain);
    out.space();
}

fn quoted(code: &str, out: &mut Words) {
    out.tokens.push(Token::Open);
    out.sentence(code, Style::Code);
    out.tokens.push(Token::Close);
}
