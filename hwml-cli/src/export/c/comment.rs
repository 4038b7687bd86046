//! C comments that hold any text and stay comments.

use crate::markup::{put, wrapped};

const WIDTH: usize = 100;

/// `word` with nothing that ends a comment, opens one, is a trigraph, or cannot be seen.
fn harmless(word: &str) -> String {
    let (mut text, mut before) = (String::new(), ' ');
    for c in word.chars() {
        if matches!((before, c), ('*', '/') | ('/', '*') | ('?', '?')) {
            text.push(' ');
        }
        match c {
            _ if c.is_ascii_graphic() || c.escape_debug().len() == 1 => text.push(c),
            _ => put!(text, "<U+{:04X}>", c as u32),
        }
        before = c;
    }
    text
}

/// A documentation comment, with a line break after it. Empty paragraphs are left out.
pub fn comment(indent: &str, paragraphs: &[&str]) -> String {
    let width = WIDTH - indent.len() - "/**  */".len();
    let lines = |text: &&str| wrapped(text.split_whitespace().map(harmless), width);
    let mut paragraphs = Vec::from_iter(paragraphs.iter().map(lines));
    paragraphs.retain(|lines| !lines.is_empty());
    match &paragraphs.join(&String::new())[..] {
        [] => String::new(),
        [line] => format!("{indent}/** {line} */\n"),
        lines => {
            let starred = |line| format!("{indent} * {line}").trim_end().to_owned() + "\n";
            format!("{indent}/**\n{}{indent} */\n", String::from_iter(lines.iter().map(starred)))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::comment;

    #[test]
    fn text_stays_text() {
        let text = "a */ b /*/ c ??/\n#error \u{202E}\0 °C";
        assert_eq!(
            comment("", &[text, " "]),
            "/** a * / b / * / c ? ?/ #error <U+202E><U+0000> °C */\n"
        );
        assert_eq!(comment("  ", &["/a", "b"]), "  /**\n   * /a\n   *\n   * b\n   */\n");
    }
}
