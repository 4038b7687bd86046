//! Gives `hwml_test!` a test's length and its trace. Reading traces takes many libraries, so it is
//! behind a feature.

use hwml_compiler::program::Program;
use hwml_compiler::source::Sources;
use hwml_compiler::syntax::TestDecl;

/// The number of ticks, and the trace as `hwml_rt::harness::Variant` takes it. The trace's strings are
/// added to those of `program`.
pub fn stimulus(
    program: &mut Program,
    sources: &Sources,
    test: &TestDecl,
) -> Result<(u64, Vec<u8>), String> {
    if test.input.is_some() {
        return read(program, sources, test);
    }
    let is_missing = |input: &&hwml_compiler::program::Input| {
        let is_hidden = program.scenario.iter().any(|test| test.owns_input(input.signal));
        input.is_needed && !is_hidden && input.defaults.contains(&None)
    };
    match program.inputs.iter().find(is_missing) {
        Some(input) => Err(format!(
            "it gives `{}` no value; give it one in `set`, or a default in the model",
            program.signals[input.signal].path
        )),
        None => Ok((test.length(program.settings.tick_rate).unwrap_or(0), Vec::new())),
    }
}

#[cfg(not(feature = "traces"))]
fn read(_: &mut Program, _: &Sources, _: &TestDecl) -> Result<(u64, Vec<u8>), String> {
    Err("it has a trace as its `input`; add `features = [\"traces\"]` to `hwml` under `[dev-dependencies]`".to_owned())
}

#[cfg(feature = "traces")]
fn read(
    program: &mut Program,
    sources: &Sources,
    test: &TestDecl,
) -> Result<(u64, Vec<u8>), String> {
    let project = hwml_sim::Project::open(&sources.root, Default::default());
    let stimulus =
        hwml_sim::sweep::Stimulus::read(&project, &program.clone().into(), sources, test);
    let trace = stimulus.and_then(|stimulus| Ok((stimulus.ticks, stimulus.encode(program)?)));
    trace.map_err(|notice| {
        let line = notice.place.line.map(|line| format!(":{line}")).unwrap_or_default();
        let place =
            notice.place.file.as_ref().map(|file| format!("{file}{line}: ")).unwrap_or_default();
        format!(
            "{place}{notice}{}",
            notice.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default()
        )
    })
}
