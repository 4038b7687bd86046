//! The layouts that instruments and tools write, and columns under other names.

use std::io::{self, Read};
use std::sync::Arc;

use hwml_sim::trace::{Playback, ReadOptions};

use crate::oven::{oven, read_with, refused, refused_with};

/// A quarter of a volt, and half a volt 0.2 s later.
const SCOPE: &str = "250.0|250.0|500.0";

#[test]
fn oscilloscopes_give_their_units_and_timing() {
    for log in [
        "X,CH1,Start,Increment,\nSequence,Volt,-1.0e-01,2.0e-01\n0,2.5e-01,\n1,5.0e-01,\n",
        "CH1,Start,Increment,\nVolt,-1.0e-01,2.0e-01\n2.5e-01,\n5.0e-01,\n",
        "CH1 (V),t0 =-1.0e-01s, tInc = 2.0e-01,\n2.5e-01,,\n5.0e-01,,\n",
        "x-axis,CH1\nsecond,Volt\n-100.0E-03,+250.0E-03\n+100.0E-03,+500.0E-03\n",
        "Record Length,Analog:2\nVertical Units,CH1:V\nSource,CH1\nSecond,Value\n0,0.25\n0.2,0.5\n",
        "Model,Scope\nChannel,CH1\nRecord Length,2\nVertical Units,V\nVertical Scale,0.5\n\nTIME,CH1\n0,0.25\n0.2,0.5\n",
        "Record Length,2,,0.0,0.25,\nSource,CH1,,0.1,0.25,\nVertical Units,V,,0.2,0.5,\n",
        "Time [s],CH1 [V]\n0.000000000,0.25\n0.200000000,0.5\n",
    ] {
        assert_eq!(read_with(log, &["map CH1=fan_supply"]), SCOPE, "{log}");
    }
    let numbered = "x-axis,1\nsecond,Volt\n0,0.25\n0.2,0.5\n";
    assert_eq!(read_with(numbered, &["map 1=fan_supply"]), SCOPE);
    refused(numbered, Some(1), "columns are `x-axis`, `1`");
    let rigol = "X,CH1,Start,Increment,\nSequence,Volt,0,0.2\n0,0.25,\n";
    refused(
        rigol,
        Some(1),
        "columns are `X`, `CH1`; say which one feeds the input, as in `--map 'CH1=",
    );
}

fn labview(mark: &str, unit: &str, rows: &str) -> String {
    format!(
        "LabVIEW Measurement\t\nSeparator\tTab\nDecimal_Separator\t{mark}\nTime\t09:00:00{mark}5\n\
         ***End_of_Header***\t\n\t\nChannels\t1\t\nY_Unit_Label\t{unit}\t\nX_Dimension\tTime\t\n\
         Delta_X\t0{mark}200000\t\n***End_of_Header***\t\t\nX_Value\tFan Supply\tComment\n{rows}"
    )
}

#[test]
fn labview_gives_its_units_and_timing() {
    let second_segment =
        "0.0\t0.25\n\t\nChannels\t1\t\n***End_of_Header***\t\nX_Value\tFan Supply\n0.2\t0.5\n";
    for (mark, rows) in
        [(".", "0.0\t0.25\tgo\n0.2\t0.5\n"), (",", "\t0,250\n\t0,500\n"), (".", second_segment)]
    {
        assert_eq!(read_with(labview(mark, "Volts", rows), &[]), SCOPE, "{rows}");
    }
    let scaled = labview(".", "kg", "0.0\t3\n");
    assert_eq!(read_with(&scaled, &[]), "3.0|ignored-unit");
    assert_eq!(read_with(&scaled, &["map Fan Supply=fan_supply [V]"]), "3000.0");
    let spectrum =
        labview(".", "mV", "0\t1\n50\t2\n").replace("Dimension\tTime", "Dimension\tFrequency");
    assert_eq!(read_with(spectrum, &[]), "1.0|2.0|unknown-column");
}

#[test]
fn the_header_is_the_line_that_names_most_inputs() {
    for preamble in [
        "Date,Time\n2025-05-04,08:00\n",
        "Lot,trays\n7,40\n",
        "Signal,heat\nGain,2\nOffset,0\nRate,10\n",
        "time heat trays shut log\n",
        "heat: 5\nheat: 6\n",
    ] {
        let log = format!("{preamble}heat,trays\n1,2\n3,4\n");
        assert_eq!(read_with(log, &[]), "1.0 2|3.0 4", "{preamble}");
    }
    assert_eq!(
        read_with("kind,heat\ntrays,1\ntrays,\nshut,2\n", &[]),
        "1.0|1.0|2.0|unknown-column"
    );
    refused(
        "FMT, 128, 89, FMT, BBnNZ, Type,Length\nFMT, 9, 5, X, Qf, TimeUS,heat\n",
        Some(1),
        "ArduPilot",
    );
}

#[test]
fn spaces_split_columns() {
    for log in [
        " time     heat\n 0.0e+00  1.5\n 1.0e-01  2.5\n",
        "A title\ntime [ms]  heat (degC)\n---------  -----------\n0 1.5\n100\t2.5\n",
        "# t/s heat\n0 1.5\n\n0.1 2.5\n",
        "time heat\nms degC\n0 1,5\n100 2,5\n",
    ] {
        assert_eq!(read_with(log, &[]), "1.5|2.5", "{log}");
    }
    assert_eq!(read_with("trays \"fan supply\" recipe\n1 2 \"a b\"\n", &[]), "1 a b 2.0");
    refused("heat trays\n1 2\n3\n", Some(3), "cannot be empty");
    refused("a b\n1 2\n", Some(1), "columns are `a`, `b`");
}

#[test]
fn labelled_values_are_rows() {
    for log in [
        "heat:1.5,trays:2\nheat:2.5,trays:3\n",
        "booting...\nHeat: 1.5\tTrays: 2\n\nHeat: 2.5\tTrays: 3 \n",
        "08:00:00.950 -> heat:1.5 trays:2\n08:00:01.050 -> heat:2.5 trays:3\n",
    ] {
        assert_eq!(read_with(log, &[]), "1.5 2|2.5 3", "{log}");
    }
    assert_eq!(read_with("A0:1,A1:2\n", &["map A1=trays"]), "2|unknown-column");
    refused("heat:1\nheat:2\nheat:1,5\n", Some(3), "labelled values");
    refused("A0:1,A1:2\n", None, "columns are `A0`, `A1`");
}

#[test]
fn one_cell_holds_an_array() {
    assert_eq!(read_with("\"time\",\"speed\"\n0,5 6\n0.1,\"[7, 8]\"\n", &[]), "5.0 6.0|7.0 8.0");
    assert_eq!(read_with("q [m/s];trays\n0,5 1,5;1\n", &["map q=speed"]), "1 500.0 1500.0");
    assert_eq!(read_with("speed,speed[1]\n1 2,3\n", &[]), "3.0|unknown-column");
    refused("speed,trays\n5 6 7,1\n", Some(2), "array of 2 values");
}

#[test]
fn a_map_feeds_a_column_to_an_input() {
    for (column, map, value) in [
        ("Fan-Supply", "", "2.0"),
        ("V(out)", "V(out)=fan_supply", "2.0"),
        ("V(in)", "v(in) = fan_supply [V]", "2000.0"),
        ("CH1 (V)", "CH1=fan_supply", "2000.0"),
        ("CH1 (V)", "CH1 (V)=fan_supply", "2000.0"),
        ("CH1", "CH1 [V]=fan_supply", "2000.0"),
        ("a=b", "a=b=fan_supply", "2.0"),
        ("time", "time=fan_supply", "2.0"),
    ] {
        let flag = format!("map {map}");
        let flags = if map.is_empty() { vec![] } else { vec![&*flag] };
        assert_eq!(read_with(format!("{column}\n2\n"), &flags), value, "{map}");
        assert_eq!(read_with(format!("{{\"{column}\": 2}}"), &flags), value, "{map}");
    }
    assert_eq!(read_with("heat,raw\n1,2\n", &["map raw=heat"]), "2.0|unknown-column");
    refused_with("V(in)\n1\n", &["map V(out)=heat"], "no column `V(out)`");
    refused_with("{\"heat\":1}", &["map n=trays"], "no column `n`");
    refused_with("a\n1\n", &["map a=haet"], "did you mean `oven.heat`");
    refused_with("a\n1\n", &["map heat=a"], "column first");
    refused_with("a,b\n1,1\n", &["map a=heat", "map b=heat"], "both give");
    refused_with("a\n1\n", &["map a=heat", "map a=trays"], "chosen twice");
    refused_with("a (N)\n1\n", &["map a=heat"], "--map 'a (N)=oven.heat [UNIT]'");
}

#[test]
fn a_file_in_which_no_column_fits_is_refused() {
    refused("Batch 7\na,b\n1,2\n", Some(2), "no column names one of the inputs");
    refused("timestamp,a\n1,2\n", Some(1), "columns are `timestamp`, `a`");
    refused("{\"a\": 1}\n{\"b\": 1}\n", None, "columns are `a`, `b`");
    assert_eq!(read_with("{\"a\": 1}\n{\"trays\": 1}\n", &[]), "|1|unknown-column");
    assert_eq!(read_with("time_ms\n0\n100\n", &[]), "|");
}

/// The rest of a pipe whose writer waits for the first result.
struct Waiting;

impl Read for Waiting {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("this read would never return"))
    }
}

#[test]
fn a_pipe_is_read_no_further_than_its_first_rows() {
    let options = ReadOptions { is_pipe: true, ..ReadOptions::default() };
    for start in [
        "trays\n1\n",
        "Title\ntrays\n1\n",
        "lot,trays\na,1\n",
        "tick trays\n0 1\n",
        "trays:1\ntrays:2\n",
    ] {
        let bytes = start.as_bytes().chain(Waiting);
        let mut playback = Playback::open(bytes, Arc::new(oven()), 10.0, &options).unwrap();
        let mut values = Vec::new();
        playback.advance(|_, value| values.push(value.to_string())).unwrap();
        assert_eq!(values, ["1"], "{start}");
    }
}
