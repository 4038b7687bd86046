//! Arrays are timed as a file with the same numbers is.

use std::sync::Arc;

use hwml_sim::notice::Notice;
use hwml_sim::trace::{Cells, Columns, Inputs};

use crate::oven::{oven, read_with};

/// As [`read_with`], for `clocks` beside a column of trays that counts three rows.
fn play(clocks: &[(&str, Cells)]) -> Result<String, Notice> {
    let named = [clocks, &[("trays", Cells::Ints(&[1, 2, 3]))]].concat();
    let mut columns = Columns::new(Arc::new(oven()), &named, 10.0)?;
    let (mut trays, mut ticks) = (String::new(), Vec::new());
    for _ in 0..columns.length().min(100) {
        let step = columns.advance(|_, value| trays = value.to_string())?;
        ticks.push(step.dt.map_or(trays.clone(), |dt| format!("{trays} dt={dt}")));
    }
    ticks.extend(columns.warnings.iter().map(|warning| warning.topic.code().to_owned()));
    Ok(ticks.join("|"))
}

#[test]
fn beside_a_time_only_dt_in_lower_case_is_the_step() {
    let (times, other) = (Cells::Floats(&[0.0, 0.1, 0.3]), Cells::Ints(&[6, 7, 8]));
    for name in ["dT", "dT [K]", "dt"] {
        let file = format!("time,{name},trays\n0,6,1\n0.1,7,2\n0.3,8,3\n");
        assert_eq!(play(&[("time", times), (name, other)]), Ok(read_with(file, &[])), "{name}");
    }
    assert_eq!(play(&[("dT", other)]).unwrap(), "1 dt=6|2 dt=7|3 dt=8|assumed-step");
}

#[test]
fn a_unix_time_puts_each_row_on_its_tick() {
    let seconds = Cells::Floats(&[1_700_000_000.1, 1_700_000_000.2, 1_700_000_000.4]);
    assert_eq!(play(&[("time", seconds)]).unwrap(), "1|2|2|3");
    let nanoseconds = [100, 200, 400].map(|ms| 1_700_000_000_000_000_077 + ms * 1_000_000);
    assert_eq!(play(&[("time [ns]", Cells::Ints(&nanoseconds))]).unwrap(), "1|2|2|3");
}

#[test]
fn a_unix_time_in_milliseconds_needs_its_unit() {
    let times = Cells::Ints(&[1_700_000_000_100, 1_700_000_000_200, 1_700_000_000_400]);
    assert_eq!(play(&[("time [ms]", times)]).unwrap(), "1|2|2|3");
    assert!(play(&[("time", times)]).unwrap_err().message.contains("too large to be a time"));
}

#[test]
fn rows_that_only_fill_a_buffer_replace_nothing() {
    let item = oven().fields()[1].clone();
    let warnings = |inputs: Inputs| {
        let named =
            [("time", Cells::Floats(&[0.0, 0.01, 0.02])), ("trays", Cells::Ints(&[1, 2, 3]))];
        Columns::new(Arc::new(inputs), &named, 10.0).unwrap().warnings.len()
    };
    assert_eq!(warnings(Inputs::with_buffers(Vec::new(), vec![vec![item]], "main")), 0);
    assert_eq!(warnings(oven()), 1);
}
