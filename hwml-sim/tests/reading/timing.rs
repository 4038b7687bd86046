//! Which column is the time, and what its cells mean.

use crate::oven::{read_with, refused, refused_with, ticks};

/// Two rows that are 0.3 s apart.
const TIMED: &str = "1|1|1|2";

fn log(name: &str, [first, second]: [&str; 2]) -> String {
    format!("{name},trays\n{first},1\n{second},2\n")
}

#[test]
fn a_time_with_a_stated_unit_times_the_rows() {
    for (name, cells) in [
        ("time_ms", ["50", "350"]),
        ("TimeUS", ["1000000", "1300000"]),
        ("timestampNs", ["1403636579758555392", "1403636580058555392"]),
        ("#timestamp [ns]", ["0", "300000000"]),
        ("Elapsed Time (s)", ["0", "0.3"]),
        ("time_boot_ms", ["0", "300"]),
        ("t/s", ["-0.1", "0.2"]),
        ("t [msec]", ["0", "300"]),
        ("Time (min)", ["0", "0.005"]),
        ("time [ms]", ["1700000000000", "1700000000300"]),
    ] {
        assert_eq!(read_with(log(name, cells), &[]), TIMED, "{name}");
        let [first, second] = cells;
        let json =
            format!("{{\"{name}\":{first},\"trays\":1}}\n{{\"{name}\":{second},\"trays\":2}}");
        assert_eq!(read_with(json, &[]), TIMED, "{name}");
    }
}

#[test]
fn dates_and_times_of_day_time_the_rows() {
    for cells in [
        ["2024-12-31T23:59:59.9Z", "2025-01-01T00:00:00.2Z"],
        ["2025-03-30T01:59:59.900+01:00", "2025-03-30T03:00:00.200+02:00"],
        ["2024-02-29 23:59:59.9", "2024-03-01 00:00:00.2"],
        ["2025/05/04 08:00:00 UTC", "2025/05/04 08:00:00.3 UTC"],
        ["20250504T080000", "20250504T080000.3"],
        ["9:59:59.8", "10:00:00.1"],
    ] {
        for name in ["time", "Timestamp", "date", "Time (UTC)"] {
            assert_eq!(read_with(log(name, cells), &[]), TIMED, "{name} {cells:?}");
        }
    }
    let european = "date;heat\n2025-05-04T08:00:00.000Z;1,250\n2025-05-04T08:00:00,100Z;2,5\n";
    assert_eq!(read_with(european, &[]), "1.25|2.5");
    let apart = log("Date,Time", ["2025-05-04,23:59:59.9", "2025-05-05,00:00:00.2"]);
    assert_eq!(read_with(apart, &[]), TIMED);
    let json = r#"{"date":"2025-05-04T08:00:00Z","trays":1}
        {"date":"2025-05-04T08:00:00.3Z","trays":2}"#;
    assert_eq!(read_with(json, &[]), TIMED);
}

#[test]
fn a_time_that_could_mean_two_things_is_refused() {
    refused(log("time", ["1700000000000", "1700000000300"]), Some(2), "--time 'time [ms]'");
    refused(
        log("time", ["2025-05-04T08:00:00Z", "2025-05-04T09:00:00"]),
        Some(3),
        "not written like",
    );
    refused(log("time", ["04/05/2025 08:00:00", "04/05/2025 08:00:01"]), Some(2), "not a time");
    refused(log("time", ["2025-02-28T08:00:00", "2025-02-30T08:00:00"]), Some(3), "not a time");
    refused(log("time", ["23:59:59", "00:00:01"]), Some(3), "falls");
}

#[test]
fn the_flag_in_the_warning_of_a_time_without_a_unit_works() {
    for (name, cells) in [
        ("timestamp", ["1000000", "1300000"]),
        ("timestamp", ["1700000000000", "1700000000300"]),
        ("t", ["0", "0.3"]),
        ("%time", ["5000000000", "5300000000"]),
        ("__time", ["1700000000.5", "1700000000.8"]),
        ("millis", ["0", "300"]),
        ("T [s]", ["0", "0.3"]),
    ] {
        let log = log(name, cells);
        assert_eq!(read_with(&log, &[]), "1|2|ignored-time", "{name}");
        let help = ticks(log.as_bytes(), &Default::default()).unwrap().1.remove(0).help.unwrap();
        let flag = help.split_once("--time '").unwrap().1.trim_end_matches("'`");
        assert_eq!(read_with(&log, &[&format!("time {flag}")]), TIMED, "{help}");
    }
}

#[test]
fn a_measurement_is_not_taken_for_the_time() {
    for name in ["Rise Time (ms)", "loop_time_us", "T", "t [degC]", "period [s]", "x"] {
        assert_eq!(read_with(log(name, ["0", "300"]), &[]), "1|2|unknown-column", "{name}");
    }
    assert_eq!(read_with(log("t_min", ["0", "3"]), &[]), "1|2|ignored-time");
    assert_eq!(read_with(log("date", ["2025-05-04", "2025-05-04"]), &[]), "1|2|ignored-time");
    let both = log("timestamp,TimeUS", ["9,0", "9,300000"]);
    assert_eq!(read_with(both, &[]), format!("{TIMED}|unknown-column"));
}

#[test]
fn the_time_flag_decides() {
    assert_eq!(read_with(log("time (s)", ["0", "300"]), &["time time [ms]"]), TIMED);
    assert_eq!(read_with(log("Zeit [ms]", ["0", "300"]), &["time Zeit"]), TIMED);
    assert_eq!(read_with(log("sample", ["7", "13"]), &["time sample [50 ms]"]), TIMED);
    assert_eq!(
        read_with(log("a,dt", ["0,5", "0.3,5"]), &["time a"]),
        format!("{TIMED}|unknown-column")
    );
    assert_eq!(read_with(log("time_ms,dt", ["0,5", "300,5"]), &["time none"]), "1|2");
    refused_with(
        log("a", ["0", "1"]),
        &["time b"],
        "no column `b` the file's columns are `a`, `trays`",
    );
    refused_with("{\"trays\":1}\n{\"b\":1}", &["time b"], "no column `b`");
    refused_with(log("a", ["0", "1"]), &["time a [kg]"], "`kg` does not convert");
}

#[test]
fn beside_a_time_only_dt_in_lower_case_is_the_step() {
    for name in ["time,dT", "time_s,DT", "time,dT [K]"] {
        let log = log(name, ["0,6", "0.3,7"]);
        assert_eq!(read_with(log, &[]), format!("{TIMED}|unknown-column"), "{name}");
    }
    assert_eq!(read_with(log("t,dT", ["0,6", "1,7"]), &[]), "1|2|ignored-time|unknown-column");
    assert_eq!(read_with(log("time_ms,dt", ["0,6", "1,7"]), &[]), "1 dt=6|2 dt=7");
    assert_eq!(read_with(log("dT", ["6", "7"]), &[]), "1 dt=6|2 dt=7|assumed-step");
    assert_eq!(read_with(log("dT", ["6", "7"]), &["map dT=dt"]), "1 dt=6|2 dt=7");
    let late = "{\"time\":0,\"trays\":1}\n{\"time\":0.3,\"trays\":2,\"dT\":5}";
    assert_eq!(read_with(late, &[]), format!("{TIMED}|unknown-column"));
}

#[test]
fn a_row_counts_as_skipped_only_if_a_value_of_it_is_replaced() {
    assert_eq!(read_with("time,heat,trays\n0,1,\n0,,2\n0.05,3,\n0.07,,4\n", &[]), "1.0 2|3.0 4");
    let fast = "time,heat,trays\n0,1,1\n0.01,2,2\n0.02,3,3\n0.03,4,4\n0.04,5,5\n";
    let (ticks, warnings) = ticks(fast.as_bytes(), &Default::default()).unwrap();
    assert_eq!(ticks, ["1.0 1", "5.0 5"]);
    assert!(warnings[0].message.starts_with("3 rows were skipped"), "{warnings:?}");
    assert_eq!((warnings.len(), warnings[0].place.line), (1, Some(3)));
}
