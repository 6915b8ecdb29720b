//! `:load`, `:save` and `:export`.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::{Classroom, Existing, Folder, Host, reason};
use crate::answer::{Answer, Block, Content, Error, Export, Extent, Prose, say};
use crate::commands::SAVED_HEADER;
use crate::proof::agda::Module;
use crate::proof::lemma::FileCheck;
use crate::reader::text;
use crate::render::Place;
use crate::render::export;
use crate::session::Answered;
use crate::syntax::limits::SCRIPT_BYTES;

const DEEPEST_LOAD: usize = 32;

impl<H: Host> Classroom<H> {
    /// The text of a script or a lesson, or why it cannot be read.
    pub fn read(&mut self, path: &Path) -> Result<String, String> {
        let bytes = self.host.read(path, SCRIPT_BYTES + 1).map_err(|error| reason(&error));
        let name = if path == "-" { "standard input".into() } else { path.to_string_lossy() };
        bytes.and_then(|bytes| text::decode(&bytes)).map_err(|reason| format!("cannot read {name}: {reason}"))
    }

    pub(super) fn load(&mut self, typed: &Path) -> Answered {
        let path = self.beside_script(typed);
        let name = Prose::code(typed.display().to_string());
        if self.host.find(&path).is_some_and(|path| self.loading.contains(&path)) {
            return Err(Error::new(say!("{} is already being loaded: a file cannot load itself", name)));
        }
        if self.loading.len() >= DEEPEST_LOAD {
            return Err(Error::new(say!("files load one another too deep: the limit is {}", DEEPEST_LOAD)));
        }
        let script = self.read(&path).map_err(Error::new)?;
        if let Some(answer) = self.take_in(&script) {
            return answer;
        }
        let before = self.errors;
        self.run_file(&path, &script);
        match self.errors - before {
            0 => Ok(Answer::receipt(say!("Loaded {}.", name))),
            1 => Err(Error::new(say!("{} was loaded, with one error", name))),
            count => Err(Error::new(say!("{} was loaded, with {} errors", name, count))),
        }
    }

    pub(super) fn check_module(&mut self, name: &str, source: &str) {
        let module = match Module::read(name, source) {
            Ok(module) => module,
            Err(unparsed) => {
                let (error, statement) = *unparsed;
                let error = Error::from(error)
                    .with_help("so Agda cannot read this file, and nothing in it is checked".to_string());
                return self.show(error.into(), Place { file: Some(name), statement: &statement });
            }
        };
        let mut check = FileCheck::of(&module);
        for declaration in &module.declarations {
            if self.is_over() || self.is_typed && self.session.interrupt.is_raised() {
                return;
            }
            self.session.interrupt.clear();
            self.host.start_statement();
            if let Some((answer, statement)) = check.check(&mut self.session, declaration) {
                self.note_changes();
                self.show(answer, Place { file: Some(name), statement });
            }
        }
        self.note_changes();
        self.show(check.summary.answer(), Place { file: Some(name), ..Place::NOWHERE });
        self.keep_session();
    }

    pub(super) fn save(&mut self, typed: &Path, script: &str, overwrite: bool) -> Answered {
        let path = self.expanded(typed);
        let overwrite = overwrite || self.may_replace(&path, script);
        let name = self.write(&path, script, overwrite, "save")?;
        self.known_files.extend(self.host.find(&path));
        Ok(Answer::of([Block::Note(say!("Wrote {}.", name))]))
    }

    pub(super) fn export(&mut self, request: &Export) -> Answered {
        let contents = export::export(request, self.screen()).map_err(Error::new)?;
        let name = self.write(&self.expanded(&request.path), &contents, request.overwrite, "export")?;
        let what = match (request.extent, &request.answer.content) {
            (Extent::Whole, Content::OpenProof { .. }) => "the open proof, as it stood after",
            (Extent::Whole, _) => "the answer to",
            (Extent::Drawing, _) if request.answer.tree().is_some() => "the derivation from",
            (Extent::Drawing, _) => "the table from",
        };
        Ok(Answer::of([Block::Note(say!("Wrote {}: {} `{}`.", name, what, Prose::code(&request.source)))]))
    }

    /// A file named in a script is looked for beside that script first.
    pub(super) fn beside_script(&self, typed: &Path) -> PathBuf {
        let path = self.expanded(typed);
        let beside = self.loading.last().and_then(|script| script.parent()).map(|folder| folder.join(&path));
        beside.filter(|beside| self.host.find(beside).is_some()).unwrap_or(path)
    }

    pub(super) fn expanded(&self, typed: &Path) -> PathBuf {
        let from_home = typed.strip_prefix("~").ok().filter(|rest| *rest != "");
        from_home
            .zip(self.host.folder(Folder::Home))
            .map_or_else(|| typed.into(), |(rest, home)| home.join(rest))
    }

    /// `:save` replaces a saved script unasked if this session has had its definitions, or loses none of them.
    fn may_replace(&mut self, path: &Path, script: &str) -> bool {
        let Some(old) = self.host.is_file(path).then(|| self.read(path).ok()).flatten() else { return false };
        let is_known = self.host.find(path).is_some_and(|path| self.known_files.contains(&path));
        script.starts_with(&old) || is_known && old.starts_with(SAVED_HEADER)
    }

    /// Gives the name that it wrote to.
    pub(super) fn write(
        &mut self,
        path: &Path,
        contents: &str,
        overwrite: bool,
        command: &str,
    ) -> Result<Prose, Error> {
        let name = Prose::code(path.display().to_string());
        match self.host.write(path, contents, if overwrite { Existing::Replace } else { Existing::Keep }) {
            Ok(()) => Ok(name),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                Err(Error::new(say!("{} already exists", name))
                    .with_help(format!("`:{command}! {}` overwrites it", path.display())))
            }
            Err(error) => Err(Error::new(say!("cannot write {}: {}", name, reason(&error)))),
        }
    }
}
