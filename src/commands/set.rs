//! `:set`, and `:model`, which is one setting.

use crate::answer::{Answer, Block, Content, Found, Prose, Role, say};
use crate::session::{Answered, Call, Session, suggest};
use crate::settings::{SETTINGS, Setting};
use crate::syntax::Model;

pub fn set(session: &mut Session, call: &Call) -> Answered {
    let row = |setting: &Setting, session: &Session| {
        vec![
            Prose::code(setting.name),
            (setting.show)(&session.settings).into(),
            say!("{} ({})", setting.purpose, setting.takes),
        ]
    };
    let (name, value) = call.split();
    if name.text().is_empty() {
        return Ok(Answer::of([Block::Columns(
            SETTINGS.iter().map(|setting| row(setting, session)).collect(),
        )]));
    }
    let Some(setting) = Setting::named(name.text()) else {
        let guess = suggest::nearest(name.text(), SETTINGS.iter().map(|setting| setting.name));
        let help =
            guess.map_or("`:set` lists the settings".into(), |guess| format!("did you mean `{guess}`?"));
        return Err(name.error("there is no such setting").with_help(help));
    };
    if value.text().is_empty() {
        return Ok(Answer::of([Block::Columns(vec![row(setting, session)])]));
    }
    change(session, setting, &value)
}

fn change(session: &mut Session, setting: &Setting, value: &Call) -> Answered {
    setting
        .set(&mut session.settings, value.text().trim_end_matches(';'))
        .map_err(|message| value.error(message))?;
    if let Some(last) =
        session.drawings.last.as_ref().filter(|last| {
            setting.name == "view" && (last.run().is_some() || last.model == Some(Model::Filter))
        })
        && let Some((ruling, found)) = match last.content.clone() {
            Content::Derivation(ruling, found) => Some((ruling, found)),
            Content::FinishedProof { ruling, .. } => Some((ruling, Found::Nothing)),
            _ => None,
        }
    {
        let again = Answer { content: Content::Verdict(ruling, found), role: Role::Detail, ..last.clone() };
        return super::view::shown(session, again, value);
    }
    Ok(Answer::receipt(say!("{} is now {}.", setting.name, (setting.show)(&session.settings))))
}

pub fn model(session: &mut Session, call: &Call) -> Answered {
    if let Some(setting) = Setting::named("model").filter(|_| !call.text().is_empty()) {
        return change(session, setting, call);
    }
    let models = [
        ("filter", "PLFA's, by name: γ ⊢ M ↓ v, with ⊥, ↦ and ⊔"),
        ("cbv", "the paper's, by value: ρ ⊢ e ⇒ v, with integers and tables"),
        ("systemf", "cbv with types, Λ and fix"),
        ("refs", "cbv with types, pairs and mutable references"),
    ];
    let state = match session.settings.model {
        Some(model) => say!("The model is pinned to {}; `:model auto` unpins it.", model.name()),
        None => "The model is auto: the first of these whose syntax covers the statement.".into(),
    };
    let rows = models.map(|(name, what)| vec![Prose::code(name), what.into()]);
    Ok(Answer::of([Block::Paragraph(state), Block::Columns(rows.into())]))
}
