//! The map on the manual's page on architecture is true.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Each module may use only those before it.
const FLOORS: &[&str] = &[
    "syntax",
    "kernel",
    "engine",
    "reader",
    "settings",
    "answer",
    "render",
    "proof::state",
    "session",
    "judge",
    "proof",
    "commands",
    "lesson",
    "classroom",
    "library",
    "browser",
    "repl",
];

type Module = Vec<String>;

fn read(folder: &Path, module: &Module, sources: &mut BTreeMap<Module, String>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let inner = if name == "mod" { module.clone() } else { [module.clone(), vec![name]].concat() };
        if path.is_dir() {
            read(&path, &inner, sources);
        } else if path.extension().unwrap() == "rs"
            && !path.ends_with("tests.rs")
            && FLOORS.contains(&inner[0].as_str())
        {
            let text = std::fs::read_to_string(path).unwrap();
            let code = text.lines().take_while(|line| *line != "mod tests {");
            sources.insert(inner, code.filter(|line| !line.trim_start().starts_with("//")).collect());
        }
    }
}

/// The paths in some code that start with `start`, with one level of braces spread out.
fn paths(code: &str, start: &str) -> Vec<Module> {
    let split =
        |path: &str| path.trim().split("::").map(|word| word.split(' ').next().unwrap().to_owned()).collect();
    let spread = |rest: &str| -> Vec<Module> {
        let end = rest.find(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).unwrap_or(rest.len());
        match rest[end..].strip_prefix('{').filter(|_| end == 0 || rest[..end].ends_with(':')) {
            Some(list) => list
                .split('}')
                .next()
                .unwrap()
                .split(',')
                .map(|item| split(&format!("{}{}", &rest[..end], item.trim())))
                .collect(),
            None => vec![split(&rest[..end])],
        }
    };
    code.split(start).skip(1).flat_map(spread).collect()
}

/// The file that defines what a path names.
fn file_of(path: &[String], sources: &BTreeMap<Module, String>) -> Module {
    let length = (0..=path.len()).rfind(|length| sources.contains_key(&path[..*length])).unwrap_or(0);
    let (module, item) = (&path[..length], path.get(length));
    let passed_on = sources.get(module).into_iter().flat_map(|code| paths(code, "use "));
    let mut inside = passed_on.filter(|inner| inner.last() == item).map(|inner| [module, &inner].concat());
    inside
        .find(|inner| sources.contains_key(&inner[..=length]))
        .map_or(module.into(), |inner| file_of(&inner, sources))
}

#[test]
fn modules_use_only_lower_floors_and_no_files_import_one_another_in_a_circle() {
    let mut sources = BTreeMap::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &Vec::new(), &mut sources);
    let floor = |module: &Module| FLOORS.iter().position(|name| module.join("::").starts_with(name));
    let mut imports: BTreeMap<&Module, BTreeSet<Module>> = BTreeMap::new();
    for (module, code) in &sources {
        let beside =
            paths(code, "super::").into_iter().map(|path| [&module[..module.len() - 1], &path].concat());
        let used = paths(code, "crate::").into_iter().chain(beside).map(|path| file_of(&path, &sources));
        imports.insert(module, used.filter(|other| other != module && !other.is_empty()).collect());
        for other in &imports[module] {
            assert!(floor(other) <= floor(module), "{module:?} uses {other:?}");
        }
    }
    assert!(imports.values().flatten().count() > 500);
    let is_in_circle = |start: &Module| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
        while let Some(file) = pending.pop() {
            pending.extend(imports.get(file).into_iter().flatten().filter(|other| seen.insert(*other)));
        }
        seen.contains(start)
    };
    let circles: Vec<_> = imports.keys().filter(|file| is_in_circle(file)).collect();
    assert!(circles.is_empty(), "{circles:?}");
}
