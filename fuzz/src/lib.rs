//! What the targets that compile a model have in common.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hwml_cli::Diagram;
use hwml_compiler::diagnostic::Style;
use hwml_compiler::profile::{IntType, Profile, RealType};
use hwml_compiler::program::Program;
use hwml_compiler::source::Disk;
use hwml_compiler::testing::Plan;
use hwml_compiler::{Options, Testing, compile, generate};
use hwml_sim::{Gauges, HeldInputs, Interpreter, Kind, Value, ports};

/// Writes a file into this process's own project folder.
pub fn save(name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    let folder = std::env::temp_dir().join(format!("hwml-fuzz-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join(name), content).unwrap();
    folder.join(name)
}

/// Does all that can be done with the model at `entry`. `variant` picks the profile and the mode.
pub fn exercise(entry: &Path, variant: usize) {
    let profile = Profile { real: RealType::ALL[variant % 4], int: IntType::ALL[variant / 4 % 2] };
    let options = Options { profile, sim: Some(variant / 8 % 2 == 1), ..Options::default() };
    let (built, code) = generate(entry, &options, &Default::default());
    for diagnostic in built.diagnostics.iter().take(20) {
        built.sources.place(diagnostic.span);
        diagnostic.render(&built.sources, Style { color: false, root: Path::new("") });
    }
    let has_error = built.errors().next().is_some();
    assert_eq!(code.is_none(), has_error, "a model has either code or an error");

    compile_tests(entry, &options);

    let Some(optimised) = built.program.map(Arc::new) else {
        return;
    };
    // `generate` drops the checks that it proves idle; `compile` keeps them.
    let plain =
        compile(entry, &options).program.map(Arc::new).expect("what generates also compiles");
    assert_eq!(run(&plain), run(&optimised), "dropping checks changes no result");
    let diagram = Diagram::new(&plain);
    diagram.dot();
    if plain.signals.len() < 12 {
        diagram.svg().unwrap();
    }
    for machine in &plain.machines {
        Diagram::of_machine(&plain, &plain.signals[machine.signal].path).unwrap().dot();
    }
}

/// Compiles the model with each of its tests, and lists its names, as the language server does.
fn compile_tests(entry: &Path, options: &Options) {
    let options = Options {
        testing: Testing::List,
        skips_bounds: true,
        indexes_names: true,
        ..options.clone()
    };
    let listed = compile(entry, &options);
    let Some(design) = &listed.design else { return };
    for test in design.own_tests(&listed.sources) {
        Plan::new(&Disk, entry, &options, design, test);
    }
}

/// The outputs or the fault of a few ticks on awkward inputs.
fn run(program: &Arc<Program>) -> Vec<String> {
    const NUMBERS: [f64; 7] = [1.5, 0.0, -1.0, 1e30, f64::INFINITY, -1e-30, f64::NAN];
    let (inputs, parts) = ports::inputs(program);
    let mut interpreter = Interpreter::new(Arc::clone(program));
    let mut outputs = Gauges::new(ports::outputs(program, None), &interpreter);
    let mut held = HeldInputs::new(&parts);
    let tick = |tick: usize| {
        for (position, field) in inputs.fields().iter().enumerate() {
            let number = NUMBERS[(tick + position * (1 + tick / 7)) % NUMBERS.len()];
            let value = match field.kind {
                Kind::I64 => Value::Int(number as i64),
                Kind::I32 => Value::Int((number as i32).into()),
                Kind::Bool => Value::Bool(number > 0.0),
                Kind::Text => Value::Text(number.to_string().parse().unwrap_or_default()),
                Kind::Enum => {
                    let count = field.choices.as_ref().unwrap().values.len();
                    Value::Int(((tick + position) % count) as i64)
                }
                Kind::F64 | Kind::F32 | Kind::I16F16 | Kind::I32F32 => Value::Double(number),
            };
            held.set(position, &value, &mut interpreter);
        }
        held.forget_pushes();
        let ticked = interpreter.tick(None).map(|()| outputs.read(&interpreter));
        format!("{ticked:?}")
    };
    (0..14).map(tick).collect()
}
