//! Damaged models get diagnostics that can be shown, and never a panic.

use std::path::Path;

use hwml_compiler::codegen::Config;
use hwml_compiler::diagnostic::{Severity, Style};
use hwml_compiler::{Expose, Options, generate};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config as Runs, RngSeed};

const SAMPLES: [(&str, &str); 2] = [
    ("main.json", include_str!("models/mixer.hwml.json")),
    ("main.yaml", include_str!("models/mixer.hwml.yaml")),
];
const SPLINTERS: &[&str] = &[
    "null", "[]", "{}", "true", "0", "-1.5", "'é'", "prev.", "../", "[0]", ".a", "/", "\r", "\\",
    "!", "*", "1e308",
];

/// Words and the marks between them.
fn tokens(text: &str) -> Vec<&str> {
    let ends = text
        .match_indices(|c: char| !c.is_alphanumeric() && c != '_')
        .flat_map(|(at, mark)| [at, at + mark.len()]);
    let mut ends: Vec<usize> = [0].into_iter().chain(ends).chain([text.len()]).collect();
    ends.dedup();
    ends.windows(2).map(|pair| &text[pair[0]..pair[1]]).collect()
}

proptest! {
    #![proptest_config(Runs { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Runs::default() })]

    #[test]
    fn a_model_has_either_code_or_an_error(sample in 0..2_usize, edits in prop::collection::vec(any::<(Index, Index, u8)>(), 1..4)) {
        let (name, text) = SAMPLES[sample];
        let mut tokens = tokens(text);
        let words: Vec<usize> = (0..tokens.len()).filter(|&at| tokens[at].ends_with(char::is_alphanumeric)).collect();
        for (place, choice, kind) in edits {
            match kind % 8 {
                0 => *place.get_mut(&mut tokens) = "",
                1 | 2 => tokens[*place.get(&words)] = SPLINTERS[choice.index(SPLINTERS.len())],
                _ => tokens[*place.get(&words)] = tokens[*choice.get(&words)],
            }
        }
        let root = tempfile::tempdir().unwrap();
        std::fs::write(root.path().join(name), tokens.concat()).unwrap();
        let options = Options { expose: Expose::Paths(Vec::new()), ..Options::default() };
        let (compilation, code) = generate(root.path(), &options, &Config::default());
        let shown: Vec<_> = compilation.rendered(Style { color: false, root: Path::new("") }).collect();
        prop_assert_eq!(code.is_none(), shown.iter().any(|(severity, _)| *severity == Severity::Error));
        let unhelpful = compilation.diagnostics.iter().find(|diagnostic| diagnostic.help.is_none());
        prop_assert!(unhelpful.is_none(), "{unhelpful:?}");
    }
}
