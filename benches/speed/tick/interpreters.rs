//! The interpreter of `hwml run`, and the `fee` crate, as contestants.

use std::path::Path;
use std::sync::Arc;

use fee::DefaultResolver;
use fee::prelude::*;
use hwml_sim::{Interpreter, Value};

use crate::contest::Contest;

pub fn enter_hwml<'a>(
    contest: &mut Contest<'a>,
    model: impl AsRef<Path>,
    samples: &'a [Vec<Value>],
) {
    let model = Path::new(env!("CARGO_MANIFEST_DIR")).join(model);
    let program = Arc::new(hwml_compiler::compile(&model, &Default::default()).program.unwrap());
    let mut interpreter = Interpreter::new(Arc::clone(&program));
    let probes: Vec<_> = program
        .outputs
        .iter()
        .map(|&output| interpreter.probe(program.signals[output].parts[0]).unwrap())
        .collect();
    let count = probes.len();
    let tick = move |sample: &Vec<Value>| {
        sample.iter().enumerate().for_each(|(slot, value)| interpreter.set(slot, value));
        interpreter.tick(None).unwrap();
        let mut outputs = [0.0; 3];
        outputs
            .iter_mut()
            .zip(&probes)
            .for_each(|(output, &probe)| *output = interpreter.read(probe).to_f64());
        outputs
    };
    contest.enter(("hwml run", 0.0), samples, tick, move |outputs| outputs[..count].to_vec());
}

/// A model as assignments to variables, in order and with no checks. Each variable starts at zero.
pub struct Script {
    pub inputs: &'static [&'static str],
    pub assignments: Vec<(String, String)>,
    pub outputs: &'static [&'static str],
}

pub fn assignments(pairs: &[(&str, &str)]) -> Vec<(String, String)> {
    pairs.iter().map(|&(name, formula)| (name.to_owned(), formula.to_owned())).collect()
}

/// In a locked context, which is the library's fastest form.
pub fn enter_fee<'a>(contest: &mut Contest<'a>, script: Script, samples: &'a [Vec<Value>]) {
    let script = &*Box::leak(Box::new(script));
    let (mut variables, mut functions) = (DefaultResolver::empty(), DefaultResolver::empty());
    for name in script
        .inputs
        .iter()
        .copied()
        .chain(script.assignments.iter().map(|(name, _)| name.as_str()))
    {
        variables.insert(name, 0.0);
    }
    functions.insert("pick", ExprFn::new(|x| if x[0] > 0.0 { x[1] } else { x[2] }));
    functions.insert("clamp", ExprFn::new(|x| crate::hand::limited(x[0], x[1], x[2])));
    functions.insert("abs", ExprFn::new(|x| x[0].abs()));
    functions.insert("sqrt", ExprFn::new(|x| x[0].sqrt()));
    functions.insert("sin", ExprFn::new(|x| libm::sin(x[0])));
    functions.insert("cos", ExprFn::new(|x| libm::cos(x[0])));
    functions.insert("asin", ExprFn::new(|x| libm::asin(x[0])));
    functions.insert("atan", ExprFn::new(|x| libm::atan2(x[0], x[1])));
    let context = &*Box::leak(Box::new(Context::new(variables, functions).lock()));
    let [inputs, outputs] = [script.inputs, script.outputs].map(|names| {
        names.iter().map(|name| context.get_var_ptr(name).unwrap()).collect::<Vec<_>>()
    });
    let compile = |(name, formula): &'static (String, String)| {
        (context.get_var_ptr(name).unwrap(), Expr::compile(formula.as_str(), context).unwrap())
    };
    let (steps, mut stack): (Vec<_>, _) =
        (script.assignments.iter().map(compile).collect(), Vec::with_capacity(16));

    let tick = move |sample: &Vec<Value>| {
        inputs.iter().zip(sample).for_each(|(input, value)| input.set(value.to_f64()));
        steps.iter().for_each(|(variable, formula)| {
            variable.set(formula.eval(context, &mut stack).unwrap())
        });
        let mut values = [0.0; 3];
        values.iter_mut().zip(&outputs).for_each(|(value, output)| *value = output.get());
        values
    };
    contest.enter(("fee, no checks", 1e-9), samples, tick, |outputs| {
        outputs[..script.outputs.len()].to_vec()
    });
}
