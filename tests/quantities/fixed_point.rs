//! Generated fixed-point code, against the same model in `f64`.

mod reference {
    hwml::hwml_include!("models/functions.hwml.yaml", units = false);
}

macro_rules! check_format {
    ($module:ident, $format:ident, $name:literal) => {
        mod $module {
            use hwml::FaultKind;
            use hwml::fixed::types::$format;

            hwml::hwml_include!("models/functions.hwml.yaml", real = $name, allow = ["saturates"]);

            fn inputs(a: f64, b: f64) -> Inputs {
                Inputs { a: $format::from_num(a), b: $format::from_num(b) }
            }

            #[test]
            fn every_operator_and_function_is_near_the_float() {
                let (mut model, mut reference) = (Model::new(), super::reference::Model::new());
                for (a, b) in [(0.75, 2.25), (-2.5, 0.875), (4.125, -1.5), (-0.375, -2.0)] {
                    let found = model.tick(&inputs(a, b)).unwrap().all;
                    let expected = reference.tick(&super::reference::Inputs { a, b }).unwrap().all;
                    for (index, (found, expected)) in found.into_iter().zip(expected).enumerate() {
                        let steps =
                            (found.to_num::<f64>() - expected) / $format::DELTA.to_num::<f64>();
                        assert!(
                            steps.abs() <= 8.0,
                            "element {index} of ({a}, {b}): {found}, not {expected}"
                        );
                    }
                }
            }

            #[test]
            fn only_the_branch_that_is_taken_faults() {
                let mut model = Model::new();
                let mut fault = |a, b| {
                    model.tick(&inputs(a, b)).err().map(|fault| (fault.signal(), fault.kind()))
                };
                assert_eq!(fault(-1.0, -30_000.0), Some(("risky", FaultKind::NotANumber)));
                assert_eq!(fault(0.5, 30_000.0), Some(("risky", FaultKind::DivisionByZero)));
                assert_eq!(fault(-1.0, 30_000.0), None);
                assert_eq!(fault(0.5, -30_000.0), None);
                let backwards = model.tick_dt(&inputs(1.0, 1.0), -$format::DELTA);
                assert_eq!(backwards.unwrap_err().kind(), FaultKind::BadStep);
            }
        }
    };
}

check_format!(narrow, I16F16, "I16F16");
check_format!(wide, I32F32, "I32F32");
