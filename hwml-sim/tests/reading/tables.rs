//! Tables and JSON Lines, as people save them.

use hwml_rt::Text;
use hwml_sim::Value;
use hwml_sim::trace::{DecimalMark, Format, ReadOptions, Writer};
use proptest::prelude::*;

use crate::oven::{ONE_SKIPPED, oven, play, read, refused};

const CLEAN: &str = "180.5 2 true|-1250.25 3 false";

#[test]
fn every_layout_reads_as_the_clean_file() {
    for text in [
        "oven.heat,oven.trays,oven.shut\n180.5,2,true\n-1250.25,3,false\n",
        "heat,trays,shut\r180.5,2,TRUE\r-1250.25,3.0,0",
        "\u{FEFF}Heat;Trays;Shut;\r\n180,5;2;1;\r\n;;;\r\n-1.250,25;3;False;\r\n",
        "sep=|\nheat|trays|shut\n180.5|2|1\n−1250.25|3|0\n",
        "heat\ttrays\tshut\n180,5\t2\t1\n-1\u{A0}250,25\t3\t0\n",
        "\"heat\", \"trays\", \"shut\"\n\"180.5\", \"2\", \"1\"\n\"-1,250.25\", \"3\", \"0\"\n",
        "Heat\nTime,12:30\ntrays,40\n# by hand\n\n heat , trays , shut \n 180.5 , 2 , 1 \n   \n# pause\n-1250.25,3,0\n",
        "# heat,trays,shut\n1.805e2,2e0,1\n-1250.25,0x3,0\n",
        "```csv\n,heat,trays,shut\n,180.5,2,1\n,-1250.25,3,0\n```\n",
        "tick,heat,trays,shut\n,[°C],-,\n9,180.5,2,1\n9,-1250.25,3,0\n",
        "# log\n{\"heat\": 180.5, \"oven.trays\": 2, \"shut\": true}\n{}\n\n{\"oven\": {\"heat\": \"-1250.25\", \"trays\": 3.0, \"shut\": 0}, \"recipe\": null}\n",
    ] {
        assert_eq!(read(text), CLEAN, "{text}");
    }
}

#[test]
fn every_encoding_reads_as_utf8() {
    let text = "heat [°C],recipe\r\n20,crème\r\n";
    let units = || text.encode_utf16();
    let marked = || [0xFEFF].into_iter().chain(units());
    for bytes in [
        text.as_bytes().to_vec(),
        text.chars().map(|c| c as u8).collect(),
        marked().flat_map(u16::to_le_bytes).collect(),
        marked().flat_map(u16::to_be_bytes).collect(),
        units().flat_map(u16::to_le_bytes).collect(),
    ] {
        assert_eq!(read(bytes), "20.0 crème");
    }
    assert_eq!(read(b"recipe\nb\xC3\xA9b\xC3\xA9 \xB5"), "bébé µ");
    refused(b"recipe\n\xD5\xEB\xE5\xE1", Some(2), "save the file as UTF-8");
    refused(b"PK\x03\x04rest", None, "save the sheet as CSV");
    refused("", None, "empty");
    refused("1,2\n3,4\n", Some(1), "no header");
    refused("[\n{\"heat\": 1}\n]", Some(1), "one object a line");
}

#[test]
fn empty_cells_hold_and_empty_rows_are_no_ticks() {
    assert_eq!(read("heat,trays\n1,2\n,\n,3\n4\nNaN\n-inf"), "1.0 2|1.0 3|4.0 3|NaN 3|-inf 3");
    assert_eq!(
        read("{\"heat\": NaN, \"recipe\": \"\\\":NaN,\"}\n{\"heat\":-Infinity}"),
        "NaN \":NaN,|-inf \":NaN,"
    );
}

#[test]
fn a_mark_that_could_be_either_needs_evidence() {
    assert_eq!(read("heat;trays\n1,250;1\n"), "1.25 1");
    assert_eq!(read("heat;trays\n1.250;1\n2.5;1\n"), "1.25 1|2.5 1");
    assert_eq!(read("heat;trays\n1;1.250\n1.000,5;1\n"), "1.0 1250|1000.5 1");
    assert_eq!(read("heat\ttrays\n1,250\t1\n0,5\t1\n"), "1.25 1|0.5 1");
    refused("heat;trays\n2;1.000\n", Some(2), "thousands separator");
    refused("heat;trays\n2,5;1.000\n", Some(2), "thousands separator");
    refused("heat\ttrays\n1,250\t1\n", Some(2), "--decimal");
    refused("heat\ttrays\n1.250\t1\n0,5\t1\n", Some(3), "--decimal");
    refused("heat\n1,5\n", Some(2), "--decimal comma");
    refused("heat,trays\n1,5,2\n", Some(2), "decimal comma");
    let told = |text: &str, mark| {
        play(text.as_bytes(), &ReadOptions { decimal: Some(mark), ..Default::default() }).unwrap()
    };
    assert_eq!(told("heat;trays\n2;1.000\n", DecimalMark::Comma), "2.0 1000");
    assert_eq!(told("heat;trays\n2;1.000\n", DecimalMark::Point), "2.0 1");
    assert_eq!(told("heat\n1,5\n", DecimalMark::Comma), "1.5");
}

#[test]
fn a_cell_that_cannot_be_read_is_located() {
    let notice =
        refused("recipe,heat\nthé,  warm\n", Some(2), "column `heat`: `warm` is not a number");
    assert_eq!(notice.place.column, Some(7));
    let notice = refused("{\"heat\": 1}\n{\"trays\": 2.5}", Some(2), "not a whole number");
    assert_eq!(notice.place.column, Some(11));
    refused("heat\nwarm\n1\n", Some(2), "not a number");
    refused("heat\n1\n#N/A\n", Some(3), "spreadsheet");
    refused("trays,shut\n1,1\ntrays,shut\n", Some(3), "second header");
    refused("heat\n--1\n", Some(2), "not a number");
    refused("heat\n1 2\n", Some(2), "not a number");
    refused("heat\n1e999\n", Some(2), "does not fit in f64");
    refused("speed[0]\n1e39\n", Some(2), "does not fit in f32");
    refused("trays\n9223372036854775808\n", Some(2), "does not fit in i64");
    refused("trays\n-9223372036854775809\n", Some(2), "does not fit in i64");
    refused("shut\n2\n", Some(2), "not a bool");
    refused(format!("recipe\n{}\n", "é".repeat(17)), Some(2), "32 bytes");
    refused("heat,recipe\n1,\"open\n2,b\n", Some(2), "never closed");
    refused("tick,heat\n0,1\nTotal,1\n", Some(3), "totals");
    refused("{\"heat\": 1, \"heat\": 2}", Some(1), "twice");
    refused("{\"heat\": 1}\n{\"heat\": 2", Some(2), "not a JSON object");
}

#[test]
fn whole_numbers_keep_every_digit() {
    assert_eq!(
        read("trays\n9007199254740993.0\n-9223372036854775808"),
        "9007199254740993|-9223372036854775808"
    );
}

#[test]
fn a_header_unit_converts() {
    assert_eq!(read("heat (K),speed[0] [m/s],trays [kg]\n273.15,0.5,7\n"), "0.0 7 500.0");
    assert_eq!(read("{\"speed[0] (m/s)\": 2}\n{\"belt\": {\"speed\": [3]}}"), "2000.0|3.0");
    refused("trays,heat [N]\n1,2\n", Some(1), "`N` does not convert to `degC`");
    refused("heat,heat [K]\n1,2\n", Some(1), "both give `oven.heat`");
}

#[test]
fn other_columns_warn_and_still_make_ticks() {
    let ignored = |name| format!("column `{name}` is ignored: it does not name one of the inputs");
    assert_eq!(read("heat,oven.heat\n1,2\n3,\n"), format!("2.0|2.0|{}", ignored("heat")));
    assert_eq!(read("Batch 7\ntick,x\n0,1\n1,2\n"), format!("||{}", ignored("x")));
}

#[test]
fn a_row_applies_from_the_first_tick_at_or_after_its_time() {
    assert_eq!(
        read("time,trays\n7,1\n7.11,2\n7.19,3\n7.4,4\n"),
        format!("1|1|3|3|4|{ONE_SKIPPED}")
    );
    assert_eq!(
        read("Time [ms],trays\n0,1\n,2\n100.00001,3\n200.001,4\n"),
        format!("2|3|3|4|{ONE_SKIPPED}")
    );
    assert_eq!(read("time,trays\n1700000000.1,1\n1700000000.2,2\n1700000000.4,3\n"), "1|2|2|3");
    assert_eq!(read("TIME (SEC),trays\n0,1\n0.2,2\n"), "1|1|2");
    refused("time,trays\n,1\n1,2\n", Some(2), "no `time`");
    refused("time,trays\n1,1\n0.5,2\n", Some(3), "falls by 0.5 s");
    refused("time,trays\n12:00,1\n", Some(2), "not a time");
    refused("{\"trays\": 1}\n{\"time\": 1}", Some(2), "first row");
}

#[test]
fn a_dt_column_wins_over_time() {
    assert_eq!(read("time,dt [ms],trays\n9,250,1\nnoon,,2\n"), "1 dt=0.25|2 dt=0.25");
}

#[test]
fn an_assignment_takes_units_and_compound_values() {
    let inputs = oven();
    assert_eq!(inputs.assignment("heat = 273.15 K").unwrap(), [(0, Value::Double(0.0))]);
    assert_eq!(inputs.assignment("belt.speed=[2]").unwrap(), [(4, Value::Single(2.0))]);
    assert_eq!(
        inputs.assignment("recipe='a=b'").unwrap(),
        [(3, Value::Text(Text::literal("a=b")))]
    );
    for wrong in ["heat", "heat=", "heat=1,5", "heat=1 N", "trays=1 N", "time=1", "cold=1"] {
        assert!(inputs.assignment(wrong).is_err(), "{wrong}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn what_is_written_reads_back(heat: f64, trays: i64, speed: f32, recipe in "[ '=\"#,;\t\n`a@é1-]{0,6}", json: bool) {
        let text = Value::Text(Text::literal(&recipe));
        let values = [text, Value::Double(heat), Value::Int(trays), Value::Single(speed)];
        let format = if json { Format::Jsonl } else { Format::Csv };
        let writer = Writer::new(format, ["recipe", "heat", "trays", "speed[0]"]).for_replay();
        let mut bytes = writer.header().to_vec();
        writer.row(values.iter().map(Some), &mut bytes);
        prop_assert_eq!(read(bytes), format!("{} {trays} {recipe} {}", values[1], values[3]));
    }
}
