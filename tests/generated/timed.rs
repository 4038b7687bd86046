//! Enums, machines, rings and buffers.

use hwml::FaultKind;

mod model {
    hwml::hwml_include!("models/timed.hwml.yaml");
}
use model::{DoorLock, Gear, Inputs, Model};

fn at(level: f64) -> Inputs {
    Inputs { level, ..Inputs::default() }
}

#[test]
fn enums_and_machines_are_rust_enums() {
    let mut model = Model::new();
    assert_eq!(Inputs::default().gear, Gear::Park);
    let ticks = [Gear::Park, Gear::SlowForward, Gear::Reverse, Gear::Park].map(|gear| {
        let outputs = model.tick(&Inputs { gear, ..Inputs::default() }).unwrap();
        (outputs.door_lock, outputs.speed)
    });
    use DoorLock::{Closing, Open, Shut};
    assert_eq!(ticks, [(Open, 0), (Closing, 1), (Closing, -1), (Shut, 0)]);
}

#[test]
fn the_application_pushes_and_pops() {
    let mut model = Model::new();
    assert_eq!([5, 6, 7].map(|order| model.orders().push(order)), [Ok(()), Ok(()), Err(7)]);
    let ticks = [1.0, 2.0, 3.0, 4.0].map(|level| model.tick(&at(level)).unwrap());
    assert_eq!(
        ticks.map(|outputs| (outputs.order, outputs.refused)),
        [(5, 1), (6, 1), (0, 1), (0, 1)]
    );
    assert_eq!([(); 4].map(|()| model.history().pop()), [Some(1.0), Some(2.0), Some(3.0), None]);

    assert_eq!(model.orders().push(16), Err(16));
    assert_eq!(model.tick(&at(1.0)).unwrap_err().kind(), FaultKind::TooWide);
}

#[test]
fn a_faulted_tick_leaves_rings_and_buffers_as_they_were() {
    let (mut model, mut late) = (Model::new(), Vec::new());
    for level in 1..=20 {
        model.orders().push(level % 16).unwrap();
        assert_eq!(model.tick(&at(-1.0)).unwrap_err().kind(), FaultKind::NotANumber);
        assert_eq!((model.orders().len(), model.history().len()), (1, 0));

        let outputs = model.tick(&at(level as f64)).unwrap();
        assert_eq!((outputs.order, model.history().pop()), (level % 16, Some(level as f64)));
        late.push(outputs.late);
    }
    assert_eq!(late, Vec::from_iter((-7..=12).map(|level| f64::from(level.max(0)))));
}

#[test]
fn a_slow_scope_faults_only_on_a_tick_on_which_it_runs() {
    let mut model = Model::new();
    let levels = [5.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 10.0];
    let totals =
        levels.map(|level| model.tick(&at(level)).ok().map(|outputs| outputs.slow_doubled));
    let held = Some(4.0);
    assert_eq!(totals, [held, held, held, held, None, held, held, held, Some(10.0)]);
}
