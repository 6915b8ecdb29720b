//! What was typed, in text that was copied from the screen with its prompts and replies.

use crate::reader::scan;

/// Of a statement that goes on after the line of its prompt.
const MOST_LINES: usize = 50;

/// The script without its prompts, if it has any. Each line keeps its number.
///
/// An indented line after a finished statement is a reply, and is dropped. Other lines stay, since they may
/// be the student's own, and a reply defines nothing. The steps at `prove>` join the answer that opened the proof.
pub fn typed(text: &str) -> Option<String> {
    let is_ascii = text.lines().any(|line| line.starts_with("> :answer"));
    let prompts: &[&str] = if is_ascii { &["λ>", "prove>", ">"] } else { &["λ>", "prove>"] };
    let mut lines: Vec<String> = Vec::new();
    // The line of the latest prompt, while the lines after it may be its rest or its reply.
    let mut prompted: Option<usize> = None;
    let (mut answer, mut has_prompts) = (None, false);
    for line in text.lines() {
        let prompt =
            prompts.iter().find_map(|prompt| Some((*prompt, line.trim_start().strip_prefix(prompt)?)));
        let kept = match prompt.map(|(prompt, typed)| (prompt, typed.trim())) {
            Some(("prove>", step)) if !step.starts_with(":answer") => {
                if let Some(at) = answer.filter(|_| is_step(step)) {
                    add_step(&mut lines[at..], step);
                }
                prompted = Some(lines.len());
                ""
            }
            Some((_, typed)) => {
                (prompted, has_prompts) = (Some(lines.len()), true);
                answer = prompted.filter(|_| typed.starts_with(":answer"));
                typed
            }
            None => match prompted {
                Some(at) if is_unfinished(&lines[at..]) => line,
                Some(_) if line.starts_with(char::is_whitespace) => "",
                _ => {
                    prompted = prompted.filter(|_| !line.starts_with(':') && !line.contains('='));
                    line
                }
            },
        };
        lines.push(kept.into());
    }
    has_prompts.then(|| lines.join("\n"))
}

/// The first line is an `:answer`. If it only opened the proof, what came after it was the goal.
fn add_step(lines: &mut [String], step: &str) {
    let Some((answer, replies)) = lines.split_first_mut() else { return };
    if answer.ends_with(':') {
        replies.fill(String::new());
    } else {
        answer.push(';');
    }
    *answer += &format!(" {step}");
}

/// Other commands leave the proof as it is.
fn is_step(typed: &str) -> bool {
    !typed.starts_with(':')
        || [":undo", ":goal", ":auto", ":set order"].iter().any(|own| typed.starts_with(own))
}

fn is_unfinished(lines: &[String]) -> bool {
    lines.len() < MOST_LINES && scan::is_unfinished(&lines.join("\n"))
}

#[cfg(test)]
mod tests {
    use super::typed;

    #[test]
    fn prompts_and_replies_go_and_steps_join_their_answer() {
        let screen =
            "λ> f = (λx.\n  x)\n  a reply\nλ> :answer p:\n  a goal\nprove> sub\nprove> :hint\nprove> var";
        assert_eq!(typed(screen).unwrap(), "f = (λx.\n  x)\n\n:answer p: sub; var\n\n\n\n");
        assert_eq!(typed("f = λx. x\n  > 1"), None);
    }
}
