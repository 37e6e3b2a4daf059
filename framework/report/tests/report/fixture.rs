//! Results in which FER is 10^−(SNR + advantage) and ANV is 1000 / SNR.
//!
//! They declare nothing, like those that paclab 0.1.0 stored.

use std::collections::BTreeMap;
use std::fs;

use paclab_coding::statistics::clopper_pearson;
use paclab_report::results::*;
use tempfile::TempDir;

pub const FRAMES: u64 = 1_000_000;

pub fn point(snr_db: f64, errors: u64, frames: u64) -> Point {
    let (low, high) = clopper_pearson(errors, frames);
    let columns = [
        ("fer", errors as f64 / frames as f64),
        ("fer_low", low),
        ("fer_high", high),
        ("anv", 1000.0 / snr_db),
        ("anv_stderr", 1.0),
    ];
    let bins = [(Some(1024.0), 900.0), (Some(2048.0), 90.0), (None, 10.0)];
    let bins = bins.map(|(edge, frames)| vec![edge, Some(frames), Some(frames / 10.0)]);
    Point {
        snr_db: Some(snr_db),
        ebn0_db: Some(snr_db),
        esn0_db: Some(snr_db - 10.0 * libm::log10(2.0)),
        frames,
        frame_errors: errors,
        stopped_by: paclab_model::StopReason::Frames,
        columns: columns.map(|(name, value)| (name.into(), value)).into(),
        tables: [("visit-histogram".into(), bins.into())].into(),
        failures: (0..errors.min(3)).collect(),
        failures_complete_below: 3,
        costliest: vec![(7, 5000)],
        noise: format!("noise at {snr_db}"),
        ..Point::default()
    }
}

fn curve(entry: usize, id: &str, advantage: f64, max_visits: Option<u32>) -> Curve {
    let mut settings =
        BTreeMap::from([("code.k".into(), "64".into()), ("channel".into(), "bi-awgn".into())]);
    settings.extend(max_visits.map(|limit| ("decoder.max_visits".into(), limit.to_string())));
    let errors = |snr_db: f64| (FRAMES as f64 * libm::exp10(-snr_db - advantage)).round() as u64;
    Curve {
        label: id.to_uppercase(),
        entry,
        id: Some(id.into()),
        length: 128,
        dimension: 64,
        swept: max_visits.iter().map(|_| "decoder.max_visits".into()).collect(),
        settings,
        declared_parameters: BTreeMap::new(),
        declared_bi_awgn_bounds: false,
        axis: paclab_model::Axis::SnrDb,
        estimator: Default::default(),
        min_weight: Some(MinWeight { distance: 16, count: 3120.0 }),
        next_weights: Vec::new(),
        points: [1.0, 2.0, 3.0, 4.0].map(|snr_db| point(snr_db, errors(snr_db), FRAMES)).into(),
    }
}

/// `good` is 1 dB better than `poor`, and `bounded` is a sweep between them.
pub fn results(layout: &str) -> Results {
    let metric = |name: &str, columns: &[&str], table_columns: &[&str]| MetricInfo {
        name: name.into(),
        columns: columns.iter().map(|&name| name.into()).collect(),
        table_columns: table_columns.iter().map(|&name| name.into()).collect(),
        ..MetricInfo::default()
    };
    Results {
        format: RESULTS_FORMAT,
        paclab_version: "0.1.0".into(),
        title: "Title".into(),
        description: "Description".into(),
        seed: 1,
        spec: layout.into(),
        overrides: Vec::new(),
        files: Default::default(),
        plugins: Vec::new(),
        swept: vec!["decoder.max_visits".into()],
        metrics: vec![
            metric("fer", &["fer", "fer_low", "fer_high"], &[]),
            metric("anv", &["anv", "anv_stderr"], &[]),
            metric("visit-histogram", &[], &["max_visits", "frames", "percent"]),
        ],
        curves: vec![
            curve(0, "good", 1.0, None),
            curve(1, "poor", 0.0, None),
            curve(2, "bounded", 0.25, Some(1024)),
            curve(2, "bounded", 0.75, Some(16384)),
        ],
        layout: serde_yaml::from_str(layout).unwrap(),
        overlays: BTreeMap::new(),
    }
}

pub struct Written(pub TempDir);

pub fn written(results: &Results) -> Written {
    let dir = TempDir::new().unwrap();
    paclab_report::write(results, dir.path()).unwrap();
    Written(dir)
}

impl Written {
    pub fn text(&self, file: &str) -> String {
        fs::read_to_string(self.0.path().join(file)).unwrap()
    }

    /// The cells of a Markdown table, header first.
    pub fn cells(&self, file: &str) -> Vec<Vec<String>> {
        let text = self.text(file);
        let rows = text.lines().filter(|line| line.starts_with('|') && !line.starts_with("| --"));
        let cells = |row: &str| {
            row[1..row.len() - 1].split(" | ").map(|c| c.trim().replace('\\', "")).collect()
        };
        rows.map(cells).collect()
    }

    /// The x and y of one line of a figure.
    pub fn line(&self, figure: &str, label: &str) -> Vec<(f64, f64)> {
        let dat = self.text(&format!("{figure}.dat"));
        let index = dat.lines().position(|line| line.contains(&format!(": {label};")));
        let number = (index.unwrap_or_else(|| panic!("no {label} in {dat}")) + 1).to_string();
        let rows = dat.lines().map(|line| line.split(' ').collect::<Vec<_>>());
        rows.filter(|row| row[0] == number)
            .map(|row| (row[1].parse().unwrap(), row[2].parse().unwrap()))
            .collect()
    }

    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}
