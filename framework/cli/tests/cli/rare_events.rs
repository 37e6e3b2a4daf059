//! `estimator: rare-event` and `stop.relative_error`, as the command has them.

use std::thread::sleep;
use std::time::Duration;

use crate::resuming::{new_frames, run};
use crate::support::{Lab, csv_rows};

const SPEC: &str = "
snr_db: [2, 8]
estimator: rare-event
stop: {relative_error: 0.2}
curves: [{label: SC, code: {type: polar, n: 32, k: 16, rule: polar}, decoder: sc}]
";
const RUN: [&str; 4] = ["run", "a.yaml", "--out", "o"];

fn lab() -> Lab {
    let lab = Lab::new();
    lab.write("a.yaml", SPEC);
    lab
}

#[test]
fn common_errors_are_counted_as_in_a_plain_run_and_rare_ones_have_only_a_fer() {
    let lab = Lab::new();
    let (plain, _) = run(&lab, &SPEC.replace("estimator: rare-event", "").replace("[2, 8]", "2"));
    let (plain, rows) = (&csv_rows(&plain)[0], csv_rows(&run(&lab, SPEC).0));
    assert_eq!((&*plain["stopped_by"], plain.get("estimator")), ("relative_error", None));
    assert!((25..30).contains(&plain["frame_errors"].parse::<u64>().unwrap()));
    assert!(plain.iter().all(|(column, cell)| rows[0][column] == *cell));
    let cells = |row: usize| ["estimator", "reliable", "doubt"].map(|column| &*rows[row][column]);
    assert_eq!([cells(0), cells(1)], [["plain", "true", ""], ["rare-event", "true", ""]]);
    assert!(rows[1]["ber"].is_empty() && rows[1]["fer"].parse::<f64>().unwrap() < 1e-5);
}

#[test]
fn a_tighter_stop_builds_on_the_stored_frames() {
    let (lab, tighter) = (Lab::new(), SPEC.replace("0.2", "0.03"));
    let (first, first_frames) = run(&lab, SPEC);
    assert_eq!(run(&lab, SPEC), (first.clone(), 0));
    let ((resumed, more_frames), (fresh, all_frames)) =
        (run(&lab, &tighter), run(&Lab::new(), &tighter));
    assert_eq!(resumed, fresh);
    assert!(first_frames > 0 && more_frames > 0 && all_frames > first_frames);
    assert_eq!(run(&lab, SPEC), (first, 0));
}

#[test]
fn threads_instruction_sets_shards_and_kills_change_no_byte() {
    let (expected, _) = run(&Lab::new(), SPEC);
    let portable = lab();
    let mut command = portable.command(&[&RUN[..], &["--threads", "3"]].concat());
    assert!(command.env("PACLAB_ISA", "portable").output().unwrap().status.success());

    let sharded = lab();
    let shard = |which| sharded.run(&[&RUN[..], &["--shard", which]].concat()).succeeds();
    assert!(["2/3", "3/3", "1/3"].into_iter().all(|which| new_frames(&shard(which)) > 0));
    sharded.run(&["merge", "o"]).succeeds();

    let killed = lab();
    for milliseconds in [50, 1300] {
        let endless = [&RUN[..], &["--quiet", "--set", "stop.relative_error=1e-4"]].concat();
        let mut child = killed.command(&endless).spawn().unwrap();
        sleep(Duration::from_millis(milliseconds));
        child.kill().and_then(|()| child.wait()).unwrap();
    }
    killed.run(&RUN).succeeds();
    for lab in [portable, sharded, killed] {
        assert_eq!(lab.read("o/points.csv"), expected);
    }
}

#[test]
fn a_point_that_must_stop_too_soon_is_marked_everywhere() {
    let lab = Lab::new();
    let claim = "expect: [{claim: Low, of: fer, below: 0.01, where: {snr_db: 8}}]";
    lab.write("a.yaml", SPEC.replace("relative_error: 0.2", "max_frames: 3000") + claim);
    let output = lab.run(&RUN).succeeds();
    let row = &csv_rows(&lab.read("o/points.csv"))[1];
    assert_eq!([&row["stopped_by"], &row["reliable"]], ["max_frames", "false"]);
    let sentence = format!("The estimate for SC at 8 dB is unreliable: {}.", row["doubt"]);
    assert!(output.stdout.replace('\n', " ").contains(&sentence), "{}", output.stdout);
    assert!(lab.read("o/index.html").contains(&sentence));
    assert!(lab.read("o/fer.svg").contains("Unreliable estimate"));
    assert!(output.stdout.contains("1 inconclusive"), "{}", output.stdout);
}

#[test]
fn min_fer_goes_by_the_estimate_and_a_quick_run_only_counts() {
    let spec = SPEC.replace("[2, 8]", "[8, 8.5, 9]").replace("0.2}", "0.2, min_fer: 1e-4}");
    let lab = Lab::new();
    assert_eq!(csv_rows(&run(&lab, &spec).0).len(), 1);
    let without_an_estimate =
        spec.replace("0.2, min_fer: 1e-4", "0.2, min_fer: 1e-20, max_frames: 1");
    assert_eq!(csv_rows(&run(&lab, &without_an_estimate).0).len(), 3);
    lab.write("a.yaml", spec);
    lab.run(&[&RUN[..], &["--quick"]].concat()).succeeds();
    assert_eq!(csv_rows(&lab.read("o/points.csv"))[0]["frames"], "3000");
}

#[test]
fn a_shard_ends_at_a_fer_beyond_reach_and_a_pilot_at_its_time_limit() {
    let lab = lab();
    lab.run(&[&RUN[..], &["--set", "snr_db=25", "--shard", "1/2"]].concat()).succeeds();
    let endless = "{snr_db: 9, estimator: rare-event, stop: {max_seconds: 0.01},
        curves: {code: {type: polar, n: 1024, k: 512}, decoder: {type: scl, list: 256}}}";
    lab.write("a.yaml", endless);
    lab.run(&RUN).exits(0, &["the time ran out during the pilot run"]);
    let row = &csv_rows(&lab.read("o/points.csv"))[0];
    assert!(row["reliable"] == "false" && row["doubt"].contains("the time ran out"), "{row:?}");
}

#[test]
fn mistakes_are_refused_with_their_place() {
    for (right, wrong, phrases) in [
        (
            "snr_db:",
            "channel: rayleigh\nsnr_db:",
            ["needs the channel `bi-awgn`, not `rayleigh`", "a.yaml:4"],
        ),
        ("rare-event", "rare-events", ["did you mean `rare-event`?", "a.yaml:3"]),
        ("0.2", "20", ["such as 0.2 for 20%", "a.yaml:4"]),
        ("0.2", "0.2, frames: 100", ["cannot go with `relative_error`", "a.yaml:4"]),
    ] {
        let lab = Lab::new();
        lab.write("a.yaml", SPEC.replace(right, wrong));
        lab.run(&RUN).exits(2, &phrases);
    }
}
