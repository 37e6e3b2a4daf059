//! `spectrum` and `search`.

use crate::support::{Lab, csv_rows};

const PAC: &str = "{type: pac, n: 64, k: 32}";

#[test]
fn spectrum_prints_the_lowest_weights() {
    let hamming = ["spectrum", "--code", "{type: polar, n: 16, k: 11, rule: rm}"];
    assert_eq!(Lab::new().run(&hamming).succeeds().stdout, "weight,count\n4,140\n6,448\n8,870\n");
    let one = Lab::new().run(&[&hamming[..], &["--weights", "1"]].concat()).succeeds();
    assert_eq!(one.stdout, "weight,count\n4,140\n");
}

#[test]
fn spectrum_gives_up_with_what_it_has() {
    let args = ["spectrum", "--code", "{type: pac, n: 128, k: 64}", "--weights", "9", "--effort"];
    let some = Lab::new().run(&[&args[..], &["0.005"]].concat()).exits(2, &["only 1 of the 9"]);
    assert_eq!(some.stdout, "weight,count\n16,3120\n");
    let none = Lab::new().run(&[&args[..], &["0"]].concat()).exits(2, &["out of reach"]);
    assert_eq!(none.stdout, "");
}

#[test]
fn the_best_generator_is_the_plugins_and_has_the_spectrum_shown() {
    let lab = Lab::new();
    let search = |threads| {
        let flags = ["--effort", "0.02", "--weights", "2", "--threads", threads];
        lab.run(&[&["search", "generator", "--code", PAC], &flags[..]].concat()).succeeds().stdout
    };
    let ranking = search("1");
    assert_eq!(ranking, search("3"));
    let best = &csv_rows(&ranking)[0];
    let code = |generator: &str| format!("{{type: pac, n: 64, k: 32, generator: {generator}}}");
    let (named, plugin) =
        (code(&best["generator"]), code("{type: search, effort: 0.02, weights: 2}"));
    let spectrum = lab.run(&["spectrum", "--code", &named, "--weights", "2"]).succeeds().stdout;
    let [a, b, c, d] = ["weight", "count", "weight_2", "count_2"].map(|column| &best[column]);
    assert_eq!(spectrum, format!("weight,count\n{a},{b}\n{c},{d}\n"));
    let encode = |code| lab.run_with_input(&["encode", "--code", code], &"1".repeat(32)).succeeds();
    assert_eq!(encode(&named).stdout, encode(&plugin).stdout);
}

/// A spec refuses a bare 111, which could be binary or octal.
#[test]
fn a_generator_is_printed_as_a_spec_reads_it() {
    let (lab, code) = (Lab::new(), "{type: pac, n: 32, k: 16}");
    let flags = ["--memory", "6", "--max-memory", "6", "--top", "32"];
    let search = [&["search", "generator", "--code", code], &flags[..]].concat();
    let ranking = lab.run(&search).succeeds().stdout;
    assert!(ranking.contains("\n0o111,6,8,364\n") && ranking.contains("\n133,6,"), "{ranking}");
    let pasted = "{type: pac, n: 32, k: 16, generator: 0o111}";
    let spectrum = lab.run(&["spectrum", "--code", pasted, "--weights", "1"]).succeeds();
    assert_eq!(spectrum.stdout, "weight,count\n8,364\n");
}

#[test]
fn a_found_profile_keeps_its_budget_and_beats_the_polar_rule() {
    let lab = Lab::new();
    let flags = ["--snr-db", "2.5", "--visits", "125", "--frames", "4000", "--threads", "1"];
    let rule =
        lab.run(&[&["search", "profile", "--code", PAC], &flags[..]].concat()).succeeds().stdout;
    let curve =
        |rule: &str| format!("{{code: {{type: pac, n: 64, k: 32, rule: {rule}}}, decoder: fano}}");
    let curves = [rule.trim(), "polar"].map(curve).join(", ");
    let rest = "seed: 77, snr_db: 2.5, stop: {frames: 2e4}, metrics: [fer, anv], figures: []";
    lab.write("check.yaml", format!("{{{rest}, curves: [{curves}]}}"));
    lab.run(&["run", "check.yaml", "--out", "out", "--threads", "1"]).succeeds();
    let rows = csv_rows(&lab.read("out/points.csv"));
    let value = |row: usize, column: &str| rows[row][column].parse::<f64>().unwrap();
    assert!(value(0, "anv") <= 125.0);
    assert!(value(0, "fer_high") < value(1, "fer_low"));
}

/// The FER, the upper end of its interval and the ANV of each decoder, on a seed of no search's.
fn measured<const COUNT: usize>(code: &str, decoders: [&str; COUNT]) -> [[f64; 3]; COUNT] {
    let (lab, curve) = (Lab::new(), |decoder| format!("{{code: {code}, decoder: {decoder}}}"));
    let rest = "seed: 77, snr_db: 1.5, stop: {frames: 2e4}, metrics: [fer, anv], figures: []";
    lab.write("check.yaml", format!("{{{rest}, curves: [{}]}}", decoders.map(curve).join(", ")));
    lab.run(&["run", "check.yaml", "--out", "out"]).succeeds();
    let rows = csv_rows(&lab.read("out/points.csv"));
    std::array::from_fn(|row| {
        ["fer", "fer_high", "anv"].map(|name| rows[row][name].parse().unwrap())
    })
}

#[test]
fn a_found_bias_meets_its_fer_on_other_frames_with_fewer_visits() {
    let (code, start) = ("{type: pac, n: 32, k: 16}", "{type: fano, scale: [1, 1, 1]}");
    let search = |threads| {
        let request = ["search", "bias", "--code", code, "--snr-db", "1.5", "--max-fer", "0.12"];
        let flags = ["--decoder", start, "--frames", "2000", "--threads", threads];
        Lab::new().run(&[&request[..], &flags[..]].concat()).succeeds().stdout
    };
    let found = search("1");
    assert_eq!(found, search("2"));
    let [[fer, _, visits], [_, start_fer, start_visits]] = measured(code, [found.trim(), start]);
    assert!(start_fer < fer && fer < 0.12, "{found}: {fer}, from {start_fer}");
    // Only the visits beyond one for each level can be saved.
    assert!(visits - 32.0 < 0.75 * (start_visits - 32.0), "{found}: {visits}, from {start_visits}");
}

#[test]
fn a_bias_for_each_level_keeps_its_budget_and_beats_a_scaled_one() {
    let code = "{type: pac, n: 32, k: 16}";
    let search = |threads| {
        let request = ["search", "bias", "--code", code, "--snr-db", "1.5", "--visits", "39"];
        let flags = ["--frames", "16000", "--threads", threads];
        Lab::new().run(&[&request[..], &flags[..]].concat()).succeeds().stdout
    };
    let found = search("1");
    assert_eq!(found, search("2"));
    let [[fer, _, visits], [scaled_fer, _, scaled_visits]] =
        measured(code, [found.trim(), "{type: fano, scale: 0.8}"]);
    assert!((visits - 39.0).abs() < 1.0, "{found}: {visits}");
    assert!(visits < scaled_visits && fer < scaled_fer, "{fer}; {scaled_fer} at {scaled_visits}");
}

#[test]
fn the_listed_front_has_the_reed_muller_set_and_rises_in_cost() {
    let list =
        ["search", "profile", "--code", "{type: pac, n: 32, k: 16}", "--snr-db", "2", "--list"];
    let rows = csv_rows(&Lab::new().run(&list).succeeds().stdout);
    assert!(rows.iter().any(|row| row["hex"] == "0117177F"));
    assert!(rows.iter().map(|row| row["cost"].parse::<f64>().unwrap()).is_sorted());
}

#[test]
fn a_higher_moment_raises_the_cost_of_the_same_data_set() {
    let list =
        ["search", "profile", "--code", "{type: pac, n: 32, k: 16}", "--snr-db", "2", "--list"];
    let with = |moment| Lab::new().run(&[&list[..], &["--moment", moment]].concat());
    let costs = ["1", "2", "8"].map(|moment| {
        let rows = csv_rows(&with(moment).succeeds().stdout);
        rows.iter().find(|row| row["hex"] == "0117177F").unwrap()["cost"].parse::<f64>().unwrap()
    });
    assert!(costs.is_sorted_by(|a, b| a < b), "{costs:?}");
    for moment in ["0", "9", "1.5"] {
        with(moment).exits(2, &["--moment", "from 1 to 8"]);
    }
}

#[test]
fn a_profile_comes_with_its_generator_on_request() {
    let request = ["search", "profile", "--code", "{type: pac, n: 32, k: 16, generator: 0o1}"];
    let flags =
        ["--snr-db", "1.5", "--visits", "200", "--frames", "2000", "--generator-effort", "0.01"];
    let code = Lab::new().run(&[&request[..], &flags[..]].concat()).succeeds().stdout;
    let spectrum = Lab::new().run(&["spectrum", "--code", &code, "--weights", "1"]).succeeds();
    // With no convolution, the best (32, 16) code is RM(2, 5), with 620 words of weight 8.
    let lightest = &csv_rows(&spectrum.stdout)[0];
    assert!(
        lightest["count"].parse::<u64>().unwrap() < 620 && code.contains("generator"),
        "{code}"
    );
}

#[test]
fn searches_refuse_what_they_cannot_do() {
    let lab = Lab::new();
    lab.run(&["search", "generator", "--code", "{type: nr-polar, n: 128, k: 64}"])
        .exits(2, &["nr-polar has no `generator`"]);
    lab.run(&["search", "generator", "--code", "{type: pac, n: 256, k: 93}", "--memory", "24"])
        .exits(2, &["memory 24", "stay within"]);
    let profile = ["search", "profile", "--code", PAC, "--snr-db", "3", "--visits"];
    lab.run(&[&profile[..], &["10"]].concat()).exits(2, &["within 10 visits", "raise --visits"]);
    lab.run(&[&profile[..], &["200", "--decoder", "scl"]].concat()).exits(2, &["visits"]);
    let bias = |flags: &[&str]| {
        let request = ["search", "bias", "--code", "{type: pac, n: 8, k: 4}", "--snr-db", "0"];
        lab.run(&[&request[..], flags].concat())
    };
    bias(&["--max-fer", "0.1", "--decoder", "scl"]).exits(2, &["scl has no list `scale`"]);
    bias(&["--max-fer", "0.1", "--worst-case"]).exits(2, &["needs a decoder with `max_visits`"]);
    bias(&["--max-fer", "1e-6"]).exits(2, &["too few errors", "--frames 20000000"]);
    bias(&["--max-fer", "0.03", "--frames", "1000"]).exits(2, &["maximum-likelihood", "raise"]);
    let hasty = "{type: stack, max_paths: 1, scale: [1, 1]}";
    let request = ["search", "bias", "--code", "{type: pac, n: 32, k: 16}", "--snr-db", "2"];
    let flags = ["--max-fer", "0.09", "--frames", "1000", "--decoder", hasty];
    lab.run(&[&request[..], &flags[..]].concat()).exits(2, &["no settings are sure", "raise"]);
    bias(&["--visits", "8"]).exits(2, &["8 levels", "raise --visits"]);
    bias(&["--visits", "20", "--decoder", "bounded-fano"]).exits(2, &["fano or stack"]);
    bias(&["--visits", "20", "--decoder", "{type: stack, exact: false}"]).exits(2, &["min-sum"]);
    bias(&["--visits", "20", "--max-fer", "0.1"]).exits(2, &["cannot be used with"]);
    let per_level = |code, snr_db, visits| {
        let flags = ["--snr-db", snr_db, "--visits", visits, "--frames", "4000"];
        lab.run(&[&["search", "bias", "--code", code], &flags[..]].concat())
    };
    per_level("{type: pac, n: 16, k: 8}", "12", "20").exits(2, &["too few errors"]);
    per_level("{type: pac, n: 16, k: 12}", "-2", "16.01").exits(2, &["no lower than"]);
}
