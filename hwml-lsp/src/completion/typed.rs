//! Tells from the text before the cursor what is being typed. That text need not parse.

/// The keys whose values are no formulas.
const OTHER_KEYS: [&str; 11] = [
    "$schema", "desc", "fmfl", "input", "name", "output", "rustName", "source", "target", "type",
    "use",
];

#[derive(Debug, PartialEq)]
pub enum Wanted<'t> {
    Name,
    /// What follows this path and a dot. It is empty after a mere `prev.`.
    Member(Vec<&'t str>),
    /// A value of the enum that this path has, which may be empty.
    State(Vec<&'t str>),
    Unit,
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl<'t> Wanted<'t> {
    /// `None` outside a formula.
    pub fn after(before: &'t str, is_fmfl: bool) -> Option<Self> {
        let line = before.rsplit(['\n', '\r']).next()?;
        let (key, formula) = if is_fmfl { ("", line) } else { value_at_end(before, line)? };
        let head = formula.trim_end_matches(is_in_word);
        let ends_in_number = |text: &str| {
            let word = &text[text.trim_end_matches(is_in_word).len()..];
            word.starts_with(|first: char| first.is_ascii_digit())
        };
        let in_brackets = head.rsplit_once(" [").filter(|(_, unit)| !unit.contains(']'));
        Some(match head.chars().next_back() {
            _ if OTHER_KEYS.contains(&key) => return None,
            _ if key == "units"
                || in_brackets.is_some_and(|(number, _)| ends_in_number(number)) =>
            {
                Self::Unit
            }
            Some(' ') if !is_fmfl && ends_in_number(head.trim_end()) => Self::Unit,
            Some('.') if ends_in_number(&head[..head.len() - 1]) => return None,
            Some('.') => Self::Member(path_at_end(&head[..head.len() - 1])),
            Some('\'') if head.matches('\'').count() % 2 == 1 => {
                Self::State(path_at_end(head.trim_end_matches(['\'', '=', '!', ' '])))
            }
            None if key == "to" && before.contains("_machines") => Self::State(Vec::new()),
            _ => Self::Name,
        })
    }
}

/// The key and the start of the value that `line` ends in. It is the last line of `before`.
fn value_at_end<'t>(before: &'t str, line: &'t str) -> Option<(&'t str, &'t str)> {
    // The `:` of `a ? b : c` follows a space, and that of a key does not.
    let mut colons = line.rmatch_indices(':').map(|(at, _)| at);
    let is_quoted = |at: usize| line[..at].matches('"').count() % 2 == 1;
    let Some(colon) = colons.find(|&at| !line[..at].ends_with(' ') && !is_quoted(at)) else {
        // A YAML formula may go on over several lines, below `formula: >-`.
        let indent = |line: &str| line.len() - line.trim_start().len();
        let mut above = before.lines().rev().skip(1).filter(|above| !above.trim().is_empty());
        let opening = above.find(|above| indent(above) < indent(line))?;
        return opening
            .trim_end()
            .trim_end_matches('-')
            .ends_with(['>', '|'])
            .then_some(("", line.trim_start()));
    };
    let key = line[..colon].trim_end_matches('"');
    let key = &key[key.trim_end_matches(|c| is_in_word(c) || c == '$').len()..];
    let value = line[colon + 1..].trim_start();
    match value.rsplit_once('"') {
        Some((_, open)) => is_quoted(line.len()).then_some((key, open)),
        // In `{ a: 1, ` and after `{`, a key comes next.
        None => {
            let has_ended = value.contains(',')
                && value.matches(['(', '[']).count() <= value.matches([')', ']']).count();
            (!value.starts_with('{') && !has_ended).then_some((key, value))
        }
    }
}

/// The names of the path that `text` ends in, without `prev` and without indices.
fn path_at_end(mut text: &str) -> Vec<&str> {
    let mut names = Vec::new();
    loop {
        if text.ends_with(']') {
            text = &text[..text.rfind('[').unwrap_or(0)];
        }
        let head = text.trim_end_matches(is_in_word);
        names.insert(0, &text[head.len()..]);
        match head.strip_suffix('.') {
            Some(rest) => text = rest,
            None => break,
        }
    }
    names.retain(|&name| name != "prev" && !name.is_empty());
    names
}

#[cfg(test)]
mod tests {
    use super::Wanted::{self, *};

    #[test]
    fn the_end_of_a_line_says_what_is_wanted() {
        for (before, wanted) in [
            (r#""y": { "formula": "2 * sp"#, Some(Name)),
            ("y: { formula: a ? b : ", Some(Name)),
            ("y: { formula: \"max(a, ", Some(Name)),
            ("y:\n  formula: >-\n    a + arm.", Some(Member(vec!["arm"]))),
            ("y: { formula: prev.rack.cell[i + 1].vo", Some(Member(vec!["rack", "cell"]))),
            ("y: { formula: prev.", Some(Member(vec![]))),
            ("y: { formula: \"prev.mode != 'ru", Some(State(vec!["mode"]))),
            ("_machines:\n  - { when: go, to: ", Some(State(vec![]))),
            ("y: { formula: x > 0.5 m", Some(Unit)),
            ("y: { formula: \"9.81 [m/", Some(Unit)),
            (r#"{ "units": "k"#, Some(Unit)),
            ("y: { formula: x2 ", Some(Name)),
            ("y: { formula: 0.", None),
            ("y: { desc: The ", None),
            ("y: { formula: x, ", None),
            (r#""y": { "formula": "x", "#, None),
            ("y: { ", None),
            ("y:\n  for", None),
        ] {
            assert_eq!(Wanted::after(before, false), wanted, "{before}");
        }
    }
}
