//! The fenced blocks of a Markdown page.

pub struct Block<'a> {
    pub line: usize,
    pub info: Vec<&'a str>,
    pub text: String,
}

impl Block<'_> {
    pub fn option(&self, name: &str) -> Option<&str> {
        self.info.iter().find_map(|word| word.strip_prefix(name)?.strip_prefix('='))
    }

    pub fn is(&self, word: &str) -> bool {
        self.info.contains(&word)
    }

    /// `text` after the edit that this `diff` block shows.
    pub fn applied_to(&self, text: &str) -> Result<String, String> {
        let without = |mark: char| -> String {
            let kept = self.text.lines().filter(|line| !line.starts_with(mark));
            kept.map(|line| format!("{}\n", line.get(1..).unwrap_or_default())).collect()
        };
        let (before, after) = (without('+'), without('-'));
        match text.matches(&before).count() {
            1 => Ok(text.replace(&before, &after)),
            count => Err(format!("the file has these lines {count} times")),
        }
    }
}

pub fn blocks(page: &str) -> Vec<Block<'_>> {
    let mut lines = (1..).zip(page.lines());
    let mut blocks = Vec::new();
    while let Some((line, opening)) = lines.find(|(_, text)| text.trim_start().starts_with("```")) {
        let (indent, info) = opening.split_once("```").unwrap();
        let body = lines.by_ref().map(|(_, text)| text).take_while(|text| text.trim() != "```");
        let text =
            body.map(|text| text.strip_prefix(indent).unwrap_or(text).to_owned() + "\n").collect();
        blocks.push(Block { line, info: info.split_whitespace().collect(), text });
    }
    blocks
}
