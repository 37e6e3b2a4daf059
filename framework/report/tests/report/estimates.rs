//! Points of the rare-event estimator, reliable or not.

use paclab_model::Estimator;
use paclab_report::results::Results;

use crate::fixture::{results, written};

const DOUBT: &str = "a few frames dominate";

/// On the curve `good`, 3 dB is estimated, and 4 dB is estimated but unreliable.
fn with_estimates(layout: &str) -> Results {
    let mut results = results(layout);
    let curve = &mut results.curves[0];
    curve.estimator = Estimator::RareEvent;
    curve.points[2..].iter_mut().for_each(|point| point.estimator = Estimator::RareEvent);
    curve.points[3].doubt = Some(DOUBT.into());
    results
}

#[test]
fn figures_mark_estimates_in_every_format_and_give_the_reason() {
    let layout = "figures: [{name: a, curves: [good]}, {name: b, curves: [poor]}]";
    let (results, files) = (with_estimates(layout), written(&with_estimates(layout)));
    for label in ["Rare-event estimate", "Unreliable estimate"] {
        for extension in ["svg", "tikz"] {
            assert!(files.text(&format!("a.{extension}")).contains(label));
            assert!(!files.text(&format!("b.{extension}")).contains(label));
        }
    }
    let dat = files.text("a.dat");
    let bases =
        dat.lines().filter(|line| !line.starts_with('#')).map(|line| line.rsplit(' ').next());
    assert!(bases.flatten().eq(["basis", "0", "0", "1", "2"]), "{dat}");
    let json = paclab_report::figure_json(&results, "a").unwrap();
    assert!(json.contains(r#""estimated":[[3.0,0.0001]],"unreliable":[[4.0,0.00001]]"#), "{json}");
    assert!(files.text("index.html").contains(&format!("GOOD at 4 dB is unreliable: {DOUBT}.")));
}

#[test]
fn tables_mark_what_rests_on_an_unreliable_point() {
    let files = written(&with_estimates(
        "tables:
          - {name: rows, curves: [good], columns: [snr_db, fer, estimator, reliable]}
          - {name: crossings, curves: [good], at_fer: [3e-4, 3e-5], columns: [fer, snr_db]}
          - {name: ratios, curves: [poor], against: good, columns: [snr_db, fer_ratio]}",
    ));
    let marked = |file: &str| {
        Vec::from_iter(files.cells(file)[1..].iter().map(|row| row[1].ends_with("(unreliable)")))
    };
    assert_eq!(marked("rows.md"), [false, false, false, true]);
    assert_eq!(marked("ratios.md"), [false, false, false, true]);
    assert_eq!(marked("crossings.md"), [false, true]);
    assert_eq!(files.cells("rows.md")[4][2..], ["rare-event", "false"]);
    assert!(files.text("crossings.tex").contains(DOUBT));
}

#[test]
fn an_unreliable_point_neither_confirms_nor_refutes() {
    for (claim, verdict) in [
        ("curves: [good], below: 0.1, where: {snr_db: [3]}", "1 reproduced"),
        ("curves: [good], below: 0.1, where: {snr_db: [4]}", "1 inconclusive"),
        ("curves: [good], above: 0.1, where: {snr_db: [4]}", "1 inconclusive"),
        ("curves: [poor], above: good", "1 partial"),
        (
            "curves: [good], published: {4: 1e-5}, within: 500%, published_frames: 1e6",
            "1 inconclusive",
        ),
        ("curves: [good], trend: falls", "1 inconclusive"),
    ] {
        let results = with_estimates(&format!("expect: [{{claim: C, of: fer, {claim}}}]"));
        let summary = paclab_report::summary(&results);
        assert!(summary.contains(verdict), "{claim}: {summary}");
    }
}

#[test]
fn the_counts_of_an_estimated_point_never_stand_in_for_its_fer() {
    let mut results = with_estimates("figures: [{name: a, curves: [good]}]");
    results.curves[0].points[3].columns.clear();
    assert_eq!(written(&results).line("a", "GOOD").len(), 3);
}

#[test]
fn a_point_with_no_fer_keeps_a_claim_from_being_confirmed() {
    let layout = "expect: [{claim: C, of: fer, curves: [good], below: 0.1}]";
    let (mut no_estimate, mut no_frames) = (with_estimates(layout), results(layout));
    assert!(paclab_report::summary(&no_frames).contains("1 reproduced"));
    no_estimate.curves[0].points[3].columns.clear();
    let point = &mut no_frames.curves[0].points[3];
    (point.frames, point.stopped_by) = (0, paclab_model::StopReason::MaxSeconds);
    for results in [no_estimate, no_frames] {
        assert!(paclab_report::summary(&results).contains("1 inconclusive"));
    }
}
