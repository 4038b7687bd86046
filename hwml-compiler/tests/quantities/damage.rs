//! Damaged libraries and arbitrary formulas give a program or an error, never a panic.

use hwml_compiler::Options;
use hwml_compiler::diagnostic::Severity;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::libraries::FILES;
use crate::project::{Outcome, model, project};

fn is_decided(Outcome(compilation): &Outcome) -> bool {
    let mut diagnostics = compilation.diagnostics.iter();
    let is_placed =
        diagnostics.clone().all(|diagnostic| compilation.sources.place(diagnostic.span).line > 0);
    is_placed
        && compilation.program.is_some()
            != diagnostics.any(|diagnostic| diagnostic.severity == Severity::Error)
}

fn formula() -> impl Strategy<Value = String> {
    "(gap|oil|spin|rate|n|dt|prev\\.y|prev\\.z|0|2|1e300|273\\.15|\\[gap, oil\\])".prop_recursive(4, 24, 2, |inner| {
        let form = "(@ [-+*/%>] #|@ \\*\\* #|sqrt\\(@\\)|sin\\(@\\)|to\\(@, '(K|m|Hz|deg|x/)'\\)|n \\? @ : #|@\\[#\\]|\\[@, #\\]|min\\(@, #\\))";
        (form, inner.clone(), inner).prop_map(|(form, a, b)| format!("({})", form.replace('@', &a).replace('#', &b)))
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), cases: 200, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_library(
        file in 1..FILES.len(),
        edits in prop::collection::vec((any::<Index>(), 0..4usize, "([<>/\"&=():#\\\\.,_ \t\r\n0exyé²-]|init:|min\\(|<\\?xml){0,3}"), 1..4),
    ) {
        let mut files = FILES.map(|(name, text)| (name, text.as_bytes().to_vec()));
        let text = &mut files[file].1;
        for (at, removed, inserted) in edits {
            let at = at.index(text.len());
            text.splice(at..text.len().min(at + removed), inserted.bytes());
        }
        prop_assert!(is_decided(&project(&files, Options::default())));
    }

    #[test]
    fn any_formulas_with_units(y in formula(), z in formula()) {
        let outcome = model(&format!(
            r#"{{"gap": {{"input": "user", "units": "mm"}}, "oil": {{"input": "user", "units": "degF"}},
                "spin": {{"input": "user", "units": "rpm"}}, "rate": {{"value": 5, "units": "kHz"}},
                "n": {{"input": "user", "type": "int", "units": "count"}},
                "y": {{"formula": "{y}"}}, "z": {{"formula": "{z}", "units": "degC"}}}}"#
        ));
        prop_assert!(is_decided(&outcome));
    }
}
