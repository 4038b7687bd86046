//! A running model owns its program, so it can move to another thread.

use std::sync::Arc;

use hwml_sim::trace::Playback;
use hwml_sim::{Gauges, HeldInputs, Interpreter, Value, ports};

#[test]
fn the_parts_of_a_run_are_send() {
    fn is_send<T: Send>() {}
    is_send::<(Interpreter, Gauges, HeldInputs, Playback)>();
}

#[test]
fn a_model_keeps_its_state_on_another_thread() {
    let folder = tempfile::tempdir().unwrap();
    let model = r#"{ "count": { "formula": "prev.count + 1.0", "output": "log" } }"#;
    std::fs::write(folder.path().join("main.hwml.json"), model).unwrap();
    let program = hwml_compiler::compile(folder.path(), &Default::default()).program.unwrap();
    let mut interpreter = Interpreter::new(Arc::new(program));
    let mut outputs = Gauges::new(ports::outputs(interpreter.program(), None), &interpreter);

    interpreter.tick(None).unwrap();
    let second_tick = std::thread::spawn(move || {
        interpreter.tick(None).unwrap();
        outputs.read(&interpreter).to_vec()
    });
    assert_eq!(second_tick.join().unwrap(), [Value::Double(2.0)]);
}
