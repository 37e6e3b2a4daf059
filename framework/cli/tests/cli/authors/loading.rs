//! Libraries that cannot be loaded, that misbehave, or that were built long ago.

use std::env::consts::DLL_SUFFIX;

use super::{assert_breaks_and_keeps_results, compile, shell};
use crate::support::{Lab, csv_rows, workspace_file};

#[test]
fn a_file_that_cannot_be_loaded_is_named_with_the_reason() {
    let lab = Lab::new();
    let text = format!("text/notes{DLL_SUFFIX}");
    lab.write(&text, "not a library");
    for (file, reason) in [
        (compile(&lab, "broken.c", "future", "-DWRONG_ABI"), "ABI version 99"),
        (compile(&lab, "broken.c", "other", "-DNO_ENTRY"), "no symbol `paclab_plugin_entry`"),
        (text, "not a shared library"),
    ] {
        let folder = file.split('/').next().unwrap();
        lab.run(&["plugins", "--plugin-dir", folder]).exits(2, &[&file, reason]);
        lab.run(&["check-plugin", &file]).exits(2, &[&file, reason]);
    }
}

#[test]
fn two_plugins_of_one_name_are_both_named() {
    let lab = Lab::new();
    let [one, other] = ["one", "other"].map(|folder| compile(&lab, "broken.c", folder, ""));
    let args = ["plugins", "--plugin-dir", "one", "--plugin-dir", "other"];
    lab.run(&args).exits(2, &[&one, &other, "`bad-decoder`"]);
}

#[test]
fn output_out_of_range_names_the_file_and_leaves_results_whole() {
    let lab = Lab::new();
    let library = compile(&lab, "broken.c", "plugins", "");
    for (curve, finding) in [
        ("decoder: {type: bad-decoder, flaw: bit-range}", "a message bit of 7"),
        ("decoder: {type: bad-decoder, flaw: status-range}", "a status of 9"),
        ("decoder: sc, channel: {type: bad-channel, flaw: llr-range}", "NaN"),
    ] {
        assert_breaks_and_keeps_results(&lab, "plugins", curve, &[&library, finding]);
    }
}

#[test]
fn the_header_is_strict_c_and_cpp() {
    let header = workspace_file("framework/plugin/include/paclab.h");
    for compiler in ["cc -x c -std=c99", "c++ -x c++ -std=c++11"] {
        let flags = "-Wall -Wextra -Wno-unused-function -pedantic -Werror -fsyntax-only";
        shell(&Lab::new(), "", &format!("{compiler} {flags} {header:?}"));
    }
}

const OLD_SPEC: &str = "
stop: {frames: 2000}
metrics: [fer, old]
curves:
  - {label: Old, code: old, decoder: old, snr_db: 0}
  - {label: Standard, code: old, decoder: {type: osd, order: 8}, snr_db: 0}
";

#[test]
fn plugins_built_with_the_first_header_still_work() {
    let lab = Lab::new();
    lab.run(&["check-plugin", &compile(&lab, "frozen/plugins.c", "old", "")]).succeeds();

    let encode = |code| {
        let args = ["encode", "--plugin-dir", "old", "--code", code];
        lab.run_with_input(&args, "10000000\n01101011\n").succeeds().stdout
    };
    let same_code = "{type: pac, n: 16, k: 8, rule: {type: explicit, hex: 00FF}, generator: 133}";
    assert_eq!(encode("old"), encode(same_code));

    let run = |spec: &str| {
        lab.write("old.yaml", spec);
        lab.run(&["run", "old.yaml", "--plugin-dir", "old", "--out", "out"]).succeeds();
        csv_rows(&lab.read("out/points.csv"))
    };
    let number = |text: &str| text.parse::<f64>().unwrap();
    let rows = run(OLD_SPEC);
    let errors = number(&rows[0]["frame_errors"]);
    assert!(errors > 100.0 && errors == number(&rows[1]["frame_errors"]));
    assert_eq!((number(&rows[0]["old_errors"]), number(&rows[0]["old_visits"])), (errors, 256.0));
    assert_eq!(number(&csv_rows(&lab.read("out/old.csv"))[0]["correct"]), 2000.0 - errors);

    let rows =
        run("{channel: old, p: 0.25, stop: {frames: 2000}, curves: [{code: old, decoder: old}]}");
    assert!((number(&rows[0]["fer"]) - 0.25).abs() < 0.04);

    // The old decoder is ML, so the rare-event estimator gives it the FER of `osd`.
    let rare = OLD_SPEC.replace("snr_db: 0", "snr_db: 14").replace("stop: {frames: 2000}", "");
    let rows = run(&format!("{rare}estimator: rare-event\nstop: {{relative_error: 0.3}}"));
    let [old, standard] = [0, 1].map(|row| number(&rows[row]["fer"]));
    assert!(old < 1e-5 && (old / standard - 1.0).abs() < 0.25, "{old} against {standard}");
    assert_eq!([&rows[0]["reliable"], &rows[0]["old_errors"]], ["true", ""]);
}
