//! Writes claims, and prose with formulas in it.

use super::Printer;
use crate::answer::{Formula, Piece, Prose};
use crate::render::Style;
use crate::render::words::{Token, Words};
use crate::syntax::{Claim, Env, Evaluation, Model, Table, Value};

/// The columns of a term that are enough to know it by.
const GLIMPSE: usize = 26;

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
                Piece::Claim(claim) => out.append_group(self.claim(claim)),
            }
        }
        out
    }

    pub fn claim(&mut self, claim: &Claim) -> Words {
        use Formula::{Term, Type, Value};
        let mut out = self.words();
        self.env_stem = match claim {
            Claim::Typed(..) | Claim::WellTyped(..) => "Γ",
            Claim::Evaluates(_) | Claim::NoValue(..) => "ρ",
            _ => "γ",
        };
        if let Claim::Evaluates(run) = claim
            && self.labels.as_denotation
            && run.model != Model::Refs
        {
            return self.denotation(run);
        }
        if let Some((env, _)) = claim.subject() {
            out.append_group(self.brief(&Formula::Env(env.clone())));
            sign("⊢", &mut out);
            self.enter(env);
        }
        let (left, symbol, right) = match claim.clone() {
            Claim::Denotes(_, m, v) => (Term(m), "↓", Value(v)),
            Claim::Evaluates(Evaluation { term, value, .. }) => (Term(term), "⇒", Value(value)),
            Claim::NoValue(_, e) => (Term(e.clone()), "has no value", Term(e)),
            Claim::Below(v, w) => (Value(v), "⊑", Value(w)),
            Claim::Member(v, w) => (Value(v), "∈", Value(w)),
            Claim::Subset(v, w) => (Value(v), "⊆", Value(w)),
            Claim::Typed(_, e, a) | Claim::WellTyped(_, e, a) => (Term(e), ":", Type(a)),
            Claim::Subtype(a, b) => (Type(a), "<:", Type(b)),
            Claim::InType(v, a) => (Value(v), "∈", Type(a)),
            Claim::Equal(_, m, n) => (Term(m), "≃", Term(n)),
        };
        let stores = match claim {
            Claim::Evaluates(Evaluation { model: Model::Refs, stores, .. }) => Some(stores),
            _ => None,
        };
        out.append_group(self.brief(&left));
        self.store(stores.map(|stores| &stores.before), &mut out);
        match claim {
            Claim::NoValue(..) => out.word(" has no value", Style::Plain),
            Claim::InType(..) => {
                sign(symbol, &mut out);
                out.word("𝒯⟦", Style::Plain);
                out.append_group(self.brief(&right));
                out.word("⟧", Style::Plain);
            }
            _ => {
                sign(symbol, &mut out);
                out.append_group(self.brief(&right));
            }
        }
        self.store(stores.map(|stores| &stores.after), &mut out);
        self.scope.clear();
        out
    }

    fn denotation(&mut self, run: &Evaluation) -> Words {
        let mut out = self.words();
        out.append_group(self.brief(&Formula::Value(run.value.clone())));
        sign("∈", &mut out);
        out.word("ℰ⟦", Style::Plain);
        self.enter(&run.env);
        out.append_group(self.brief(&Formula::Term(run.term.clone())));
        self.scope.clear();
        out.word("⟧", Style::Plain);
        let env = self.brief(&Formula::Env(run.env.clone()));
        let (open, close) = if env.tokens.len() > 1 { ("(", ")") } else { ("", "") };
        out.word(open, Style::Plain);
        out.append_group(env);
        out.word(close, Style::Plain);
        out
    }

    fn enter(&mut self, env: &Env) {
        self.scope = env.outermost_first().into_iter().map(|entry| (entry.name(), true)).collect();
    }

    fn store(&mut self, store: Option<&Table>, out: &mut Words) {
        if let Some(store) = store {
            out.word(" / ", Style::Plain);
            out.append_group(self.brief(&Formula::Value(Value::table(store.clone()))));
        }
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
