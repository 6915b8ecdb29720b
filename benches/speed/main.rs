//! The figures of the manual's page on speed.
//!
//! `cargo bench` measures all but the bad input, which takes some minutes. After `--` come the names
//! of sections to measure, and the paths of further closed terms to normalise, such as `lennart.lam`.

mod bad_input;
mod derivations;
mod lessons;
mod marking;
mod normal_forms;
mod program;
mod refutations;
mod textbook;

fn main() {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let (files, names): (Vec<_>, Vec<_>) = arguments.into_iter().partition(|argument| argument.contains('.'));
    let sections: [(&str, &dyn Fn()); _] = [
        ("normal-forms", &|| normal_forms::report(&files)),
        ("lessons", &lessons::report),
        ("textbook", &textbook::report),
        ("forall", &textbook::for_every_number),
        ("questions", &textbook::questions),
        ("refutations", &refutations::report),
        ("marking", &marking::report),
        ("derivations", &derivations::against_the_plain_run),
        ("growth", &derivations::growth),
        ("bad-input", &bad_input::report),
    ];
    for name in &names {
        assert!(sections.iter().any(|(own, _)| own == name), "there is no section {name}");
    }
    for (name, report) in sections {
        if names.iter().any(|wanted| wanted == name) || names.is_empty() && name != "bad-input" {
            println!("\n## {name}\n");
            report();
        }
    }
}
