//! The text that a student typed into an online editor, which keeps it as simple HTML.

const BLOCKS: [&str; 14] =
    ["p", "div", "pre", "li", "ul", "ol", "tr", "table", "blockquote", "body", "html", "h2", "h3", "h4"];
/// Canvas puts the assignment and the student's name in an `h1`.
const UNTYPED: [&str; 4] = ["head", "style", "script", "h1"];
const LONGEST_ENTITY: usize = 10;

/// No statement starts with `<`.
pub fn is_html(text: &str) -> bool {
    text.trim_start().strip_prefix('<').is_some_and(is_tag)
}

fn is_tag(after_bracket: &str) -> bool {
    after_bracket.starts_with(|c: char| c.is_ascii_alphabetic() || matches!(c, '/' | '!' | '?'))
}

/// A line for each paragraph and each `<br>`. A tag that changes what text means, as `<sup>` does, is kept,
/// so that the statement is refused and not misread.
pub fn text(html: &str) -> String {
    let (mut text, mut rest) = (String::new(), html);
    let (mut is_preformatted, mut skipped_until) = (false, None);
    while let Some(next) = rest.chars().next() {
        if next == '<' && is_tag(&rest[1..]) {
            let closer = if rest.starts_with("<!--") { "-->" } else { ">" };
            let (tag, after) = rest[1..].split_once(closer).unwrap_or((&rest[1..], ""));
            let is_end = tag.starts_with('/');
            let name = tag.trim_start_matches('/').split([' ', '\n', '/']).next().unwrap_or_default();
            let name = name.to_ascii_lowercase();
            rest = after;
            if skipped_until.is_some() {
                skipped_until.take_if(|until| is_end && *until == name);
            } else if UNTYPED.contains(&name.as_str()) && !is_end {
                skipped_until = Some(name);
            } else if ["sup", "sub", "s", "del", "strike", "img"].contains(&name.as_str()) {
                text += &format!("<{}{name}>", if is_end { "/" } else { "" });
            } else if name == "br" || BLOCKS.contains(&name.as_str()) {
                if name == "pre" {
                    is_preformatted = !is_end;
                }
                if name == "br" || !is_at_line_start(&text) {
                    text.push('\n');
                }
            }
            continue;
        }
        let (character, length) = entity(rest).unwrap_or((next, next.len_utf8()));
        rest = &rest[length..];
        let is_layout = next.is_ascii_whitespace() && !is_preformatted;
        if skipped_until.is_some() || is_layout && is_at_line_start(&text) {
            continue;
        }
        text.push(if is_layout || character == '\u{a0}' { ' ' } else { character });
    }
    text
}

fn is_at_line_start(text: &str) -> bool {
    text.is_empty() || text.ends_with('\n')
}

/// The character that the text starts by naming, and the length of its name.
fn entity(text: &str) -> Option<(char, usize)> {
    let end = text.strip_prefix('&')?.bytes().take(LONGEST_ENTITY).position(|byte| byte == b';')?;
    let name = &text[1..=end];
    let character = if let Some(digits) = name.strip_prefix("#x").or(name.strip_prefix("#X")) {
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
    } else if let Some(digits) = name.strip_prefix('#') {
        char::from_u32(digits.parse().ok()?)?
    } else {
        // The parser of Markdown has HTML's table of names.
        pulldown_cmark::Parser::new(&text[..end + 2]).find_map(|event| match event {
            pulldown_cmark::Event::Text(named) if named.chars().count() == 1 => named.chars().next(),
            _ => None,
        })?
    };
    Some((character, end + 2))
}

#[cfg(test)]
mod tests {
    use super::text;

    #[test]
    fn paragraphs_are_lines_and_entities_are_characters() {
        let html = "<html><head><title>T</title></head><h1>S: A</h1>\n<div>\n  <p>f =\n<b>&lambda;n</b>.<br />\
            &nbsp; n &lt; 2 &#215; &#x3bb; &c;</p><pre>a\n  b</pre><p>2<sup>3</sup></p></div>";
        assert_eq!(text(html), "f = λn.\n  n < 2 × λ &c;\na\n  b\n2<sup>3</sup>\n");
    }
}
