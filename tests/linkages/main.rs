//! Linkage constants and run-time requests, as an application uses them.

use hwml::{Constraint, RequestError};

mod plain {
    hwml::hwml_include!("pwm.hwml.yaml");
}

mod live {
    hwml::hwml_include!(
        "pwm.hwml.yaml",
        requests = ["pwm.frequency", "adc.gain"],
        real = "f32",
        int = "i32",
        strict = true
    );
}

use live::{Inputs, Linkage, LinkageChanges, Linkages, Model};

fn tick(model: &mut Model) -> (i32, bool) {
    let outputs = model.tick(&Inputs::default()).unwrap();
    (outputs.compare, outputs.retuned)
}

#[test]
fn without_requests_every_value_is_a_constant() {
    use plain::linkages::{ADC_GAIN, FIXED_THIRD, FIXED_TYPE, PWM_FREQUENCY, PWM_PERIOD};
    assert_eq!((PWM_PERIOD, ADC_GAIN, FIXED_TYPE), (333, 2, 7));
    assert_eq!((PWM_FREQUENCY, FIXED_THIRD), (1e6 / 333.0, 7.0 / 3.0));
    assert_eq!((live::linkages::PWM_CLOCK, live::linkages::FIXED_TYPE), (1_000_000, 7));
    assert!(size_of::<plain::Model>() <= 24);
}

#[test]
fn formulas_see_a_request_from_the_next_tick_until_it_is_withdrawn() {
    let mut model = Model::new();
    assert_eq!(tick(&mut model), (167, false));
    let (ticket, changes) =
        model.request(Linkage::PwmFrequency, Constraint::Equal(20_000.0)).unwrap();
    assert_eq!(
        changes,
        LinkageChanges { pwm_period: Some(50), pwm_frequency: Some(20_000.0), adc_gain: None }
    );
    assert_eq!([tick(&mut model), tick(&mut model)], [(25, true), (25, false)]);

    assert_eq!(model.withdraw(ticket).unwrap().pwm_period, Some(333));
    assert_eq!((model.linkages(), tick(&mut model)), (Linkages::DEFAULT, (167, true)));
    assert_eq!(model.withdraw(ticket), Err(RequestError::UnknownTicket));
}

#[test]
fn a_refused_request_changes_nothing() {
    let mut model = Model::new();
    model.request(Linkage::PwmPeriod, Constraint::AtLeast(500.0)).unwrap();
    let before = format!("{model:?}");
    for constraint in [
        Constraint::Equal(3000.0),
        Constraint::Above(2000.0),
        Constraint::Below(1000.0),
        Constraint::Near(f64::NAN),
    ] {
        assert_eq!(
            model.request(Linkage::PwmFrequency, constraint),
            Err(RequestError::Unsatisfiable)
        );
    }
    assert_eq!(format!("{model:?}"), before);

    model.set_request_budget(50);
    assert_eq!(
        model.request(Linkage::PwmFrequency, Constraint::Near(1234.0)),
        Err(RequestError::Limit)
    );
    assert_eq!(model.linkages().pwm_period, 500);
}

#[test]
fn the_newest_weak_request_wins_and_eight_are_held() {
    let mut model = Model::new();
    let mut near = |period: u8| {
        model
            .request(Linkage::PwmPeriod, Constraint::Near(f64::from(period)))
            .map(|(ticket, _)| ticket)
    };
    let tickets: Vec<_> = (21..=28).map(|period| near(period).unwrap()).collect();
    assert_eq!(near(29), Err(RequestError::TooMany));
    assert_eq!(model.withdraw(tickets[6]), Ok(LinkageChanges::default()));
    assert_eq!(model.withdraw(tickets[7]).unwrap().pwm_period, Some(26));
}

#[test]
fn a_reset_keeps_the_requests() {
    let mut model = Model::new();
    let (ticket, _) = model.request(Linkage::PwmPeriod, Constraint::AtMost(100.0)).unwrap();
    model.reset();
    assert_eq!(tick(&mut model).0, 50);
    assert!(model.withdraw(ticket).is_ok());
}

#[test]
fn a_check_that_a_request_can_fire_is_kept() {
    let mut model = Model::new();
    assert_eq!(model.request(Linkage::AdcGain, Constraint::Near(0.0)).unwrap().1.adc_gain, Some(1));
    assert_eq!(model.tick(&Inputs::default()).unwrap_err().signal(), "share");
}
