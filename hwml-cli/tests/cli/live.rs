//! Runs in real time: the keyboard, UDP on loopback, Ctrl-C, and replay.

use std::net::UdpSocket;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::project::{KILN, PATIENCE, Project};

#[test]
fn pacing_changes_no_number() {
    let project = Project::new(KILN);
    let start = Instant::now();
    let paced = project.hwml("run . --set probe=1 --ticks 11 --realtime").ok();
    assert!(start.elapsed() >= Duration::from_millis(200));
    assert_eq!(paced, project.hwml("run . --set probe=1 --ticks 11").ok());
}

#[test]
fn typed_lines_set_user_inputs_and_the_recording_replays() {
    let project = Project::new(KILN);
    let mut running = project.start("run . --set probe=0.1 --record run.csv");
    running.line_with(",99.9,");
    let typed = "probe = 5\nremote = 0\ngoal = NaN\ngoal 3\ngoal = 283.15 K\n";
    running.send(typed);
    running.line_with(",9.9,");
    let ended = running.interrupt().fails(0, "`probe` is not a `user` input");
    assert_eq!(ended.err.matches("warning[bad-message]").count(), 4, "{}", ended.err);
    assert_eq!(project.hwml("run . --input run.csv").ok(), ended.out);
}

#[test]
fn ctrl_c_leaves_whole_rows_and_a_report() {
    let project = Project::new(KILN).with("run.html", "old");
    let mut running = project.start("run . --set probe=1 --ticks 100000000000 --report run.html");
    running.line_with("1000,20.0,");
    let ended = running.interrupt();
    assert!(ended.out.ends_with(",false\n"));
    let ticks = ended.out.lines().count() - 1;
    ended.fails(0, &format!("stopped after {ticks} ticks"));
    assert!(project.read("run.html").ends_with("</html>\n"));
}

#[test]
fn ctrl_c_ends_a_wait_for_input_and_half_a_row_is_no_tick() {
    let project = Project::new(KILN);
    let mut running = project.start("run . --input - --signals probe");
    running.send("probe\n125\n12");
    running.line_with("125.0");
    assert_eq!(running.interrupt().ok(), "tick,time,probe\n0,0.0,125.0\n");
}

#[test]
fn datagrams_carry_network_ports_and_nothing_else() {
    let project = Project::new(&KILN.replace(r#""network", "value": 1"#, r#""network""#));
    let peer = UdpSocket::bind("127.0.0.1:0").unwrap();
    peer.set_read_timeout(Some(PATIENCE)).unwrap();
    let port = peer.local_addr().unwrap().port();
    let mut running = project
        .start(&format!("run . --set probe=50 --udp-in 0 --udp-out {port} --record run.jsonl"));
    let address = &running.udp_address();
    assert!(address.starts_with("127.0.0.1:"));
    let send = |datagram: &[u8]| peer.send_to(datagram, address).unwrap();

    send(b"\xFF\xFE");
    send(br#"{"remote": 7, "goal": "warm"}"#);
    send(br#"{"remote": 2, "goal": 0, "probe": 0, "dt": 9, "other": 1}"#);
    let mut buffer = [0; 1000];
    let length = peer.recv(&mut buffer).unwrap();
    let first: Value = serde_json::from_slice(&buffer[..length]).unwrap();
    assert_eq!(first, serde_json::json!({ "timestamp": 0.0, "energy": 2.0 }));
    send(br#"{"remote": 3}"#);
    running.line_with(",150.0,");

    let ended = running.interrupt().fails(0, "`goal` is ignored: it is not a `network` input");
    assert_eq!(ended.err.matches("dropped a message").count(), 2, "{}", ended.err);
    assert_eq!(project.hwml("run . --input run.jsonl").ok(), ended.out);
}

#[test]
fn a_port_that_is_taken_or_has_no_use_is_an_error() {
    let taken = UdpSocket::bind("127.0.0.1:0").unwrap();
    let address = taken.local_addr().unwrap();
    Project::new(KILN)
        .hwml(&format!("run . --set probe=1 --udp-in {address}"))
        .fails(3, "cannot listen");
    let project = Project::new(r#"{ "y": { "formula": "tick" } }"#);
    project.hwml(&format!("run . --udp-out {address}")).fails(2, "no `network` output");
    project.hwml("run . --udp-in 0").fails(2, "no `network` input");
}

#[test]
fn datagrams_and_typed_lines_push_and_the_recording_replays() {
    let project = Project::new(
        r#"{
          "_types": { "Pace": { "enum": ["halt", "crawl"] } },
          "pace": { "input": "network", "type": "Pace" },
          "jobs": { "type": "int", "@buffer": { "items": 9, "take": "pace.crawl" } },
          "sum": { "formula": "prev.sum * (jobs.count > 0 ? 10 : 1) + jobs.item", "state": true, "output": "log" },
          "echo": { "formula": "pace", "output": "network" }
        }"#,
    );
    let peer = UdpSocket::bind("127.0.0.1:0").unwrap();
    peer.set_read_timeout(Some(PATIENCE)).unwrap();
    let port = peer.local_addr().unwrap().port();
    let mut running = project.start(&format!("run . --udp-in 0 --udp-out {port} --record run.csv"));
    let address = &running.udp_address();
    for datagram in [
        r#"{"jobs": 1}"#,
        r#"{"jobs": 9, "pace": "crawls"}"#,
        r#"{"jobs": [2, 3], "pace": "crawl"}"#,
    ] {
        peer.send_to(datagram.as_bytes(), address).unwrap();
    }
    let mut buffer = [0; 1000];
    let length = peer.recv(&mut buffer).unwrap();
    assert_eq!(&buffer[..length], b"{\"timestamp\":0.0,\"echo\":\"crawl\"}\n");
    running.line_with(",123,");
    running.send("jobs = 4\njobs = [5, 6]\n");
    running.line_with(",123456,");

    let ended = running.interrupt().fails(0, "did you mean `crawl`?");
    assert!(project.read("run.csv").contains("0,0.0,,crawl,\"[1,2,3]\"\n"));
    assert_eq!(project.hwml("run . --input run.csv").ok(), ended.out);
}
