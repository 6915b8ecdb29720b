//! The commands that look after the session: `:env`, `:set`, `:model`, `:load`, `:save`, `:reset`.

use std::path::PathBuf;

use super::definitions::{Definition, with_uses};
use super::{Answered, Call, Session, shortened, suggest};
use crate::answer::{Answer, Block, Error, LessonRequest, Prose, Request, say};
use crate::settings::{SETTINGS, Setting};
use crate::syntax::Name;

/// The first line of a saved script. `:save` overwrites such a file without being told to.
pub const SAVED_HEADER: &str = "-- Definitions saved by lamden-repl.";

const MOST_LISTED: usize = 200;

pub fn env(session: &mut Session, call: &Call) -> Answered {
    let definitions = &session.definitions;
    if !call.text().is_empty() {
        let name = Name::read(call.text());
        let found: Vec<_> =
            definitions.term(name).into_iter().chain(definitions.value(name)).flat_map(sources).collect();
        if found.is_empty() {
            let names =
                definitions.terms().chain(definitions.values()).map(|definition| definition.name.as_str());
            let guess =
                suggest::nearest(name.as_str(), names).map(|guess| format!("did you mean `{guess}`?"));
            return Err(call.error(say!("{} is not defined", name)).with_help(guess));
        }
        return Ok(Answer::of(found));
    }
    let own = definitions.own().count();
    let mut blocks: Vec<_> =
        definitions.own().skip(own.saturating_sub(MOST_LISTED)).flat_map(sources).collect();
    match own {
        0 => blocks.push(Block::Paragraph("You have defined nothing yet.".into())),
        1..=MOST_LISTED => {}
        _ => blocks.push(Block::Note(say!(
            "Those are the last {} of {}; `:save` writes them all.",
            MOST_LISTED,
            own
        ))),
    }
    let names: Vec<_> = definitions.borrowed().map(|definition| definition.name.as_str()).collect();
    blocks.push(Block::Note(say!("Also defined: {}. `:env NAME` shows one.", names.join(" "))));
    Ok(Answer::of(blocks))
}

/// The statement that made a definition; for a family, one for each clause.
fn sources(definition: &std::rc::Rc<Definition>) -> Vec<Block> {
    let count = definition.clauses().map_or(1, <[_]>::len);
    let versions = with_uses([definition]).filter(|older| older.name == definition.name).take(count);
    let show = |version: &std::rc::Rc<Definition>| {
        Block::Paragraph(Prose::code(shortened(version.source.trim_start_matches(":value "))))
    };
    let mut blocks: Vec<_> = versions.map(show).collect();
    blocks.reverse();
    blocks
}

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
    if let Some(last) = session
        .last
        .clone()
        .filter(|last| setting.name == "view" && last.relation.is_some() && last.derivation.is_some())
    {
        return Ok(Answer {
            derivation: None,
            is_detail: true,
            ..super::views::shown(session, last, value)?
        });
    }
    Ok(Answer::receipt(say!("{} is now {}.", setting.name, (setting.show)(&session.settings))))
}

pub fn model(session: &mut Session, call: &Call) -> Answered {
    if let Some(setting) = Setting::named("model").filter(|_| !call.text().is_empty()) {
        return change(session, setting, call);
    }
    let models = [
        ("filter", "the book's, by name: γ ⊢ M ↓ v, with ⊥, ↦ and ⊔"),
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

pub fn load(_: &mut Session, call: &Call) -> Answered {
    Ok(Answer::requests(Request::Load(path(call.text()))))
}

pub fn save(session: &mut Session, call: &Call) -> Answered {
    let (overwrite, file) = destination(call)?;
    let script = format!("{SAVED_HEADER}\n{}", session.definitions.script());
    Ok(Answer::requests(Request::Save { path: path(file.text()), script, overwrite }))
}

/// Whether the command was told to overwrite, with `!` or `--force`, and what follows that.
pub fn destination<'a>(call: &Call<'a>) -> Result<(bool, Call<'a>), Error> {
    let (first, rest) = call.split();
    let (overwrite, file) =
        if matches!(first.text(), "!" | "--force") { (true, rest) } else { (false, call.clone()) };
    if file.text().is_empty() {
        Err(file.error("the name of a file is missing"))
    } else {
        Ok((overwrite, file))
    }
}

/// A file name as typed: perhaps in quotes, perhaps from `~`.
pub fn path(typed: &str) -> PathBuf {
    let typed = typed.trim_end_matches(';');
    let unquoted = ['"', '\'']
        .iter()
        .find_map(|quote| typed.strip_prefix(*quote)?.strip_suffix(*quote))
        .unwrap_or(typed);
    unquoted
        .strip_prefix("~/")
        .zip(dirs::home_dir())
        .map_or_else(|| unquoted.into(), |(rest, home)| home.join(rest))
}

pub fn reset(session: &mut Session, _: &Call) -> Answered {
    session.definitions.clear();
    (session.last, session.branches, session.abbreviations) = Default::default();
    (session.settings.model, session.proof) = (None, None);
    Ok(Answer::receipt("Your definitions are forgotten. The prelude and the settings stay.".into()))
}

/// `:lesson`, `:lesson NAME`, `:lesson NAME PAGE`, `:lesson again` or `:lesson stop`.
pub fn lesson(_: &mut Session, call: &Call) -> Answered {
    let numbered = call
        .text()
        .rsplit_once(char::is_whitespace)
        .and_then(|(name, page)| Some((name.trim_end(), page.parse().ok()?)));
    to_lesson(match numbered.unwrap_or((call.text(), 1)) {
        ("", _) => LessonRequest::List,
        ("stop", _) => LessonRequest::Stop,
        ("again", _) => LessonRequest::Again,
        (name, page) => LessonRequest::Open { name: path(name), page },
    })
}

pub fn to_lesson(request: LessonRequest) -> Answered {
    Ok(Answer::requests(Request::Lesson(request)))
}

/// A hint for the open proof, or else for the lesson's exercise.
pub fn hint(session: &mut Session, call: &Call) -> Answered {
    if session.proof.is_some() { super::prove::hint(session, call) } else { to_lesson(LessonRequest::Hint) }
}
