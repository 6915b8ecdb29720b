//! In every model and spelling, the claim in an answer is the question, and bound names do not matter.

use fastrand::Rng;

use super::generate::{cbv_term, filter_value, pure_term, table_value};
use super::programs::programs;
use super::syntax::spellings;
use crate::answer::{Answer, Labels, Verdict};
use crate::reader::scan;
use crate::render::{Page, Place, Screen, json, spelled_question};
use crate::session::{Call, Session};
use crate::settings::Settings;
use crate::syntax::{
    Conversion, Env, Form, Model, Name, Question, Table, Term, TermKind, Type, TypeKind, Value,
};

const POOL: [&str; 6] = ["a", "a′", "a′′", "a3", "b", "x"];

fn questions(model: Model, random: &mut Rng) -> Vec<Question> {
    let (x, closed) = (Name::new("x"), |form| Question { env: Env::EMPTY, form });
    let evaluates = |term, value| Form::Evaluates { term, value, before: None, after: None };
    let mut all = Vec::new();
    for (program, ty) in programs(model, random.u64(..), 6).take(25) {
        let size = random.usize(2..12);
        match model {
            Model::Filter => {
                let [m, n] = [(); 2].map(|()| pure_term(random, size, &[x]));
                let [u, v] = [(); 2].map(|()| filter_value(random, size / 2, &["u"]));
                let env = Env::EMPTY.bind(x, u.clone());
                let forms = [Form::Find(m.clone()), Form::Denotes(m.clone(), Some(v.clone()))];
                all.extend(forms.map(|form| Question { env: env.clone(), form }));
                all.extend(
                    [Form::Equal(m, n), Form::Below(u.clone(), v.clone()), Form::Subset(u, v)].map(closed),
                );
            }
            Model::Cbv => {
                let (e, [u, v]) = (cbv_term(random, size, &[x]), [(); 2].map(|()| table_value(random, 2)));
                let [a, b] = [&u, &v].map(|value| Conversion::default().typof(value).unwrap());
                let forms = [evaluates(e.clone(), None), Form::InDenotation(e.clone(), v.clone())];
                all.extend(forms.map(|form| Question { env: Env::EMPTY.bind(x, u.clone()), form }));
                all.push(Question {
                    env: Env::EMPTY.declare(x, a.clone()),
                    form: Form::Typed(e.clone(), Some(b.clone())),
                });
                let forms = [
                    Form::Typed(program.clone(), None),
                    Form::Equal(program, e),
                    Form::Subtype(a, b),
                    Form::Below(u, v),
                ];
                all.extend(forms.map(closed));
            }
            _ => {
                let other = programs(model, random.u64(..), 0).next().unwrap().1;
                let forms = [
                    evaluates(program.clone(), None),
                    evaluates(program.clone(), Some(Value::int(1))),
                    Form::Typed(program.clone(), None),
                    Form::Typed(program.clone(), Some(other)),
                    Form::Typed(unannotated(&program), Some(ty.clone())),
                ];
                all.extend(forms.map(closed));
                all.extend(
                    (model == Model::SystemF).then(|| closed(Form::InType(table_value(random, 2), ty))),
                );
            }
        }
    }
    all
}

/// The term without the annotations that its type can supply.
fn unannotated(term: &Term) -> Term {
    match term.kind() {
        TermKind::Lam(x, _, body) => Term::lam(*x, unannotated(body)),
        TermKind::TypeLam(..) => term.map_children(unannotated),
        _ => term.clone(),
    }
}

/// Gives each bound variable the name that `choose` picks, apart from those that it must not capture.
struct Renamer<F> {
    choose: F,
    terms: Vec<(Name, Name)>,
    types: Vec<(Name, Name)>,
}

fn renamed(question: &Question, choose: impl FnMut(&[Name], usize) -> Name) -> Question {
    let mut renamer = Renamer { choose, terms: Vec::new(), types: Vec::new() };
    let mut question = question.clone();
    match &mut question.form {
        Form::Find(m) | Form::Denotes(m, _) | Form::Evaluates { term: m, .. } | Form::InDenotation(m, _) => {
            *m = renamer.term(m)
        }
        Form::Typed(m, ty) => (*m, *ty) = (renamer.term(m), ty.as_ref().map(|ty| renamer.ty(ty))),
        Form::Equal(m, n) => (*m, *n) = (renamer.term(m), renamer.term(n)),
        Form::InType(_, ty) => *ty = renamer.ty(ty),
        _ => {}
    }
    question
}

/// The same for all questions that differ only in their bound names.
fn canonical(question: &Question) -> Question {
    renamed(question, |_, depth| Name::numbered("bound", depth))
}

fn now(scope: &[(Name, Name)], x: Name) -> Name {
    scope.iter().rfind(|(old, _)| *old == x).map_or(x, |(_, new)| *new)
}

impl<F: FnMut(&[Name], usize) -> Name> Renamer<F> {
    fn pick<'a>(
        choose: &mut F,
        scope: &mut Vec<(Name, Name)>,
        x: Name,
        free: impl Iterator<Item = &'a Name>,
    ) -> Name {
        let taken: Vec<Name> = free.map(|y| now(scope, *y)).collect();
        scope.push((x, choose(&taken, scope.len())));
        now(scope, x)
    }

    fn term(&mut self, term: &Term) -> Term {
        let (terms, types) = (self.terms.len(), self.types.len());
        let ty = term.kind().annotation().map(|ty| self.ty(ty));
        let renamed = match term.kind() {
            TermKind::Var(x) => Term::var(now(&self.terms, *x)),
            TermKind::Lam(x, _, body) | TermKind::Fix(x, _, body) => {
                let x = Self::pick(&mut self.choose, &mut self.terms, *x, term.free().iter());
                match (term.kind(), ty) {
                    (TermKind::Fix(..), Some(ty)) => TermKind::Fix(x, ty, self.term(body)).into(),
                    (_, ty) => TermKind::Lam(x, ty, self.term(body)).into(),
                }
            }
            TermKind::TypeLam(a, body) => {
                let a = Self::pick(&mut self.choose, &mut self.types, *a, term.free_types().iter());
                TermKind::TypeLam(a, self.term(body)).into()
            }
            TermKind::Instance(e, _) => TermKind::Instance(self.term(e), ty.unwrap()).into(),
            _ => term.map_children(|child| self.term(child)),
        };
        self.terms.truncate(terms);
        self.types.truncate(types);
        renamed
    }

    fn ty(&mut self, ty: &Type) -> Type {
        match ty.kind() {
            TypeKind::Var(a) => TypeKind::Var(now(&self.types, *a)).into(),
            TypeKind::Arrow(a, b) => Type::arrow(self.ty(a), self.ty(b)),
            TypeKind::Product(a, b) => TypeKind::Product(self.ty(a), self.ty(b)).into(),
            TypeKind::Ref(a) => TypeKind::Ref(self.ty(a)).into(),
            TypeKind::Forall(a, body) => {
                let a = Self::pick(&mut self.choose, &mut self.types, *a, ty.free().iter());
                let body = self.ty(body);
                self.types.pop();
                TypeKind::Forall(a, body).into()
            }
            _ => ty.clone(),
        }
    }
}

fn derive(question: &Question, model: Model, settings: &Settings) -> Answer {
    let text =
        format!(":derive {}", spelled_question(question, &Labels::default(), settings, usize::MAX).unwrap());
    let mut session = Session::default();
    session.settings = Settings { model: Some(model), fuel: 100_000, ..settings.clone() };
    let answer = crate::commands::run(&mut session, &scan::statements(&text).next().unwrap());
    assert!(answer.content.ruling().is_some(), "{}", super::screen(&text));
    answer
}

#[track_caller]
fn read(text: &str, model: Model) -> Question {
    let question = Session::default()
        .read_question(&Call::from(&scan::statements(text).next().unwrap(), 0))
        .ok()
        .map(|(question, _)| question);
    canonical(
        &question.unwrap_or_else(|| panic!("{}", super::screen(&format!(":check {text}")))).in_model(model),
    )
}

/// The question with each `?` that `asked` has.
fn with_holes_of(mut question: Question, asked: &Question) -> Question {
    match (&mut question.form, &asked.form) {
        (Form::Denotes(_, value), Form::Denotes(_, None)) => *value = None,
        (Form::Typed(_, ty), Form::Typed(_, None)) => *ty = None,
        (Form::Evaluates { value, after, .. }, Form::Evaluates { value: wanted, after: last, .. }) => {
            (*value, *after) =
                (value.take().filter(|_| wanted.is_some()), after.take().filter(|_| last.is_some()));
        }
        _ => {}
    }
    question
}

#[test]
fn the_claim_reads_back_as_the_question_and_the_derivation_concludes_it() {
    let mut random = Rng::with_seed(12);
    for model in Model::ALL {
        let mut held = 0;
        for question in questions(model, &mut random) {
            for settings in spellings() {
                let (answer, screen) = (derive(&question, model, &settings), Screen::new(&settings, None));
                let object =
                    json::answer(&answer, None, &Page::default(), Place::NOWHERE, screen).unwrap().to_json();
                let object: serde_json::Value = serde_json::from_str(&object).unwrap();
                let text = object["claim"].as_str().unwrap();
                let (claim, asked) = (read(text, model), canonical(&question.in_model(model)));
                assert_eq!(with_holes_of(claim.clone(), &asked), asked, "{text}");
                let shown = spelled_question(
                    answer.content.ruling().unwrap().question(),
                    &answer.labels,
                    &settings,
                    usize::MAX,
                )
                .unwrap();
                assert_eq!(read(&shown, model), claim, "{shown}");
                if let Some(derivation) = answer.proof() {
                    assert_eq!(canonical(&derivation.claim().into()), claim, "{text}");
                    held += 1;
                }
            }
        }
        assert!(held > 100, "{held} held in {model:?}");
    }
}

#[test]
fn renaming_bound_variables_changes_no_verdict() {
    let mut random = Rng::with_seed(13);
    for model in Model::ALL {
        for (question, settings) in
            questions(model, &mut random).into_iter().zip(spellings().collect::<Vec<_>>().iter().cycle())
        {
            let verdict = derive(&question, model, settings).verdict();
            for _ in 0..4 {
                let variant = renamed(&question, |taken, depth| {
                    let free: Vec<Name> =
                        POOL.map(Name::new).into_iter().filter(|x| !taken.contains(x)).collect();
                    random
                        .choice(free.into_iter().take(2).collect::<Vec<_>>())
                        .unwrap_or(Name::numbered("z", depth))
                });
                let text = spelled_question(&variant, &Labels::default(), settings, usize::MAX).unwrap();
                assert_eq!(derive(&variant, model, settings).verdict(), verdict, "{text}");
            }
        }
    }
}

/// Each node of a derivation is a true claim with both its stores. With a cell emptied it may be false, but never a proof of something else.
#[test]
fn claims_about_final_stores_are_settled_and_true_ones_hold() {
    let (settings, mut refuted) = (Settings::default(), 0);
    for (program, _) in programs(Model::Refs, 14, 10).take(150) {
        let found = derive(&Question { env: Env::EMPTY, form: Form::Find(program) }, Model::Refs, &settings);
        for node in found.proof().into_iter().flat_map(|proof| proof.nodes(false)).take(40) {
            let mut question = Question::from(node.claim());
            let text = spelled_question(&question, &Labels::default(), &settings, usize::MAX).unwrap();
            let Form::Evaluates { after: Some(after), .. } = &question.form else { unreachable!() };
            let Some(cell) =
                after.iter().find(|cell| cell.output.rank() > 0 && cell.output.as_table().is_some())
            else {
                continue;
            };
            let emptied: Table = after.with_cell(&cell.input, Value::empty());
            assert_eq!(derive(&question, Model::Refs, &settings).verdict(), Some(Verdict::Holds), "{text}");
            let Form::Evaluates { after, .. } = &mut question.form else { unreachable!() };
            *after = Some(emptied);
            let verdict = derive(&question, Model::Refs, &settings).verdict();
            assert_ne!(verdict, Some(Verdict::Unknown), "{text}");
            refuted += usize::from(verdict == Some(Verdict::Fails));
        }
    }
    assert!(refuted > 10, "{refuted}");
}
