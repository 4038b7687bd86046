//! An application pushes to and pops from a running model.

use std::sync::Arc;

use hwml_rt::FaultKind;
use hwml_sim::{Gauges, Interpreter, Value, ports};

/// A model whose one buffer has two places, and these other `keys`.
fn start(keys: &str) -> Interpreter {
    let model = format!(
        r#"{{
          "_types": {{ "Note": {{ "fields": {{ "from": "string", "text": "string" }} }} }},
          "q": {{ {keys}, "@buffer": {{ "items": 2 }} }},
          "lost": {{ "formula": "q.dropped", "output": "log" }},
          "runs": {{ "formula": "prev.runs + 1", "type": "int", "state": true, "output": "log" }}
        }}"#
    );
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("main.hwml.json"), model).unwrap();
    let compiled = hwml_compiler::compile(folder.path(), &Default::default());
    Interpreter::new(Arc::new(compiled.program.unwrap()))
}

/// How many items were dropped and how many ticks have passed, or the fault.
fn tick(interpreter: &mut Interpreter, step: Option<f64>) -> Result<Vec<f64>, FaultKind> {
    interpreter.tick(step).map_err(|fault| fault.kind)?;
    let mut outputs = Gauges::new(ports::outputs(interpreter.program(), None), interpreter);
    Ok(outputs.read(interpreter).iter().map(Value::to_f64).collect())
}

#[test]
fn items_come_out_in_order_and_a_full_buffer_counts_the_rest() {
    let mut interpreter = start(r#""bitsPerItem": 3"#);
    assert_eq!([0, 7, 5].map(|item| interpreter.push(0, &[Value::Int(item)])), [true, true, false]);
    assert_eq!(tick(&mut interpreter, None), Ok(vec![1.0, 1.0]));
    let popped = [(); 3].map(|()| interpreter.pop(0));
    assert_eq!(popped, [Some(vec![Value::Int(0)]), Some(vec![Value::Int(7)]), None]);
}

#[test]
fn a_refused_item_faults_the_next_tick_with_a_good_step() {
    for (keys, item, kind) in [
        (r#""bitsPerItem": 3"#, Value::Int(8), FaultKind::TooWide),
        (r#""bitsPerItem": 63"#, Value::Int(-1), FaultKind::TooWide),
        (r#""type": "float""#, Value::Double(f64::NAN), FaultKind::NotANumber),
    ] {
        let mut interpreter = start(keys);
        assert!(!interpreter.push(0, &[item]));
        assert_eq!(tick(&mut interpreter, Some(-1.0)), Err(FaultKind::BadStep));
        assert_eq!(tick(&mut interpreter, None), Err(kind));
        assert_eq!(tick(&mut interpreter, None), Ok(vec![0.0, 1.0]));
        assert_eq!(interpreter.pop(0), None);
    }
}

#[test]
fn strings_in_a_buffer_outlive_the_dropping_of_unused_ones() {
    let note = |number: u32| {
        ["a", "b"].map(|part| Value::Text(format!("{part}{number}").parse().unwrap()))
    };
    let mut interpreter = start(r#""type": "Note""#);
    interpreter.push(0, &note(0));
    for number in 1..3000 {
        assert!(interpreter.push(0, &note(number)));
        assert_eq!(interpreter.pop(0).unwrap(), note(number - 1));
    }
}
