//! The shell's side of `:load`, `:save` and `:export`.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::{Shell, files};
use crate::answer::{Answer, Block, Error, Export, Prose, say};
use crate::render::export;
use crate::session::{Answered, SAVED_HEADER};

const DEEPEST_LOAD: usize = 32;

impl Shell {
    pub(super) fn load(&mut self, typed: &Path) -> Answered {
        let path = self.beside_script(typed);
        let name = Prose::code(typed.display().to_string());
        if path.canonicalize().is_ok_and(|path| self.loading.contains(&path)) {
            return Err(Error::new(say!("{} is already being loaded: a file cannot load itself", name)));
        }
        if self.loading.len() >= DEEPEST_LOAD {
            return Err(Error::new(say!("files load one another too deep: the limit is {}", DEEPEST_LOAD)));
        }
        let script = files::read(&path).map_err(Error::new)?;
        let before = self.errors;
        self.run_file(&path, &script);
        match self.errors - before {
            0 => Ok(Answer::receipt(say!("Loaded {}.", name))),
            1 => Err(Error::new(say!("{} was loaded, with one error", name))),
            count => Err(Error::new(say!("{} was loaded, with {} errors", name, count))),
        }
    }

    pub(super) fn save(&mut self, path: &Path, script: &str, overwrite: bool) -> Answered {
        let answer = write(path, script, overwrite || self.may_replace(path, script), "save")?;
        self.known_files.extend(path.canonicalize());
        Ok(answer)
    }

    pub(super) fn export(&self, request: &Export) -> Answered {
        let contents =
            export::export(request, self.output.screen(&self.session.settings)).map_err(Error::new)?;
        write(&request.path, &contents, request.overwrite, "export")
    }

    /// A file named in a script is looked for beside that script first.
    pub(super) fn beside_script(&self, path: &Path) -> PathBuf {
        let beside = self.loading.last().and_then(|script| script.parent()).map(|folder| folder.join(path));
        beside.filter(|beside| beside.exists()).unwrap_or_else(|| path.into())
    }

    /// `:save` replaces a saved script unasked if this session has had its definitions, or loses none of them.
    fn may_replace(&self, path: &Path, script: &str) -> bool {
        let Some(old) = path.is_file().then(|| files::read(path).ok()).flatten() else { return false };
        let is_known = path.canonicalize().is_ok_and(|path| self.known_files.contains(&path));
        script.starts_with(&old) || is_known && old.starts_with(SAVED_HEADER)
    }
}

fn write(path: &Path, contents: &str, overwrite: bool, command: &str) -> Answered {
    let name = Prose::code(path.display().to_string());
    match files::write(path, contents, overwrite) {
        Ok(()) => Ok(Answer::of([Block::Note(say!("Wrote {}.", name))])),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            Err(Error::new(say!("{} already exists", name))
                .with_help(format!("`:{command}! {}` overwrites it", path.display())))
        }
        Err(error) => Err(Error::new(say!("cannot write {}: {}", name, files::reason(&error)))),
    }
}
