//! `Model::step` against a mock adapter.

use hwml::StepError;

pub mod pump {
    hwml::hwml_include!("models/pump.hwml.json");
}
mod simulated {
    hwml::hwml_include!("models/pump.hwml.json", sim = true);
}

/// Plays back levels, notes each call, and fails or panics at the call that it is told to.
#[derive(Default)]
pub struct Mock {
    pub levels: Vec<f64>,
    pub fails_at: &'static str,
    pub panics_at: &'static str,
    pub calls: std::rc::Rc<std::cell::RefCell<Vec<String>>>,
}

impl Mock {
    pub fn reading(levels: &[f64]) -> Self {
        Self { levels: levels.iter().rev().copied().collect(), ..Self::default() }
    }

    fn call(&mut self, call: String) -> Result<(), &'static str> {
        self.calls.borrow_mut().push(call.clone());
        assert_ne!(call, self.panics_at, "the mock was told to panic");
        if call == self.fails_at { Err(self.fails_at) } else { Ok(()) }
    }
}

macro_rules! adapter_for {
    ($($model:ident),*) => {$(
        impl $model::HardwareAdapter for Mock {
            type Error = &'static str;

            fn read_inputs(&mut self) -> Result<$model::HardwareInputs, Self::Error> {
                self.call("read".into())?;
                Ok($model::HardwareInputs { level: self.levels.pop().unwrap_or(64.0), strokes: 1 })
            }

            fn write_outputs(&mut self, outputs: &$model::HardwareOutputs) -> Result<(), Self::Error> {
                self.call(format!("write {}", outputs.flow))
            }

            fn safe_state(&mut self) {
                self.call("safe".into()).unwrap();
            }

            fn connect(&mut self) -> Result<(), Self::Error> {
                self.call("connect".into())
            }

            fn disconnect(&mut self) -> Result<(), Self::Error> {
                self.call("disconnect".into())
            }
        }
    )*};
}

adapter_for!(pump, simulated);

fn step(mut mock: Mock) -> (Result<f64, StepError<&'static str>>, Vec<String>) {
    let mut inputs = pump::Inputs { wanted: 12.0, ..Default::default() };
    (pump::Model::new().step(&mut mock, &mut inputs).map(|outputs| outputs.flow), mock.calls.take())
}

#[test]
fn a_step_reads_ticks_and_writes() {
    assert_eq!(step(Mock::reading(&[9.0])), (Ok(3.0), vec!["read".into(), "write 3".into()]));
}

#[test]
fn any_failure_ends_in_the_safe_state() {
    let (outcome, calls) = step(Mock::reading(&[-1.0]));
    assert!(matches!(outcome, Err(StepError::Fault(fault)) if fault.signal() == "head"));
    assert_eq!(calls, ["read", "safe"]);

    let (outcome, calls) = step(Mock { fails_at: "read", ..Mock::default() });
    assert_eq!((outcome, calls.join(", ")), (Err(StepError::Read("read")), "read, safe".into()));

    let (outcome, calls) = step(Mock { fails_at: "write 0", ..Mock::default() });
    assert_eq!(
        (outcome, calls.join(", ")),
        (Err(StepError::Write("write 0")), "read, write 0, safe".into())
    );
}

#[test]
fn simulation_never_writes_the_hardware() {
    let mut mock = Mock::reading(&[f64::NAN]);
    assert_eq!(
        simulated::Model::new().step(&mut mock, &mut Default::default()).unwrap().flow,
        10.0
    );
    assert_eq!(mock.calls.take(), ["read"]);
}
