//! What paclab understood of a spec, in words.

use paclab_coding::{Code, Convolutional, Crc, ParityChecks, Polar, Role, Termination, bits};
use paclab_model::OperatingPoint;
use paclab_runner::plan::Curve;
use paclab_runner::yaml::one_line;

use super::export::describe_columns;
use crate::experiment::Experiment;

pub fn describe_plan(Experiment { plan }: &Experiment) -> String {
    let (title, seed, points) = (&plan.outline.title, plan.outline.seed, plan.points().count());
    let mut text =
        format!("{title}\nseed {seed}; curves: {}; points: {points}\n", plan.curves.len());
    for (number, curve) in (1..).zip(&plan.curves) {
        text += &format!("\n{number}. {}\n", curve.title());
        text.extend(facts(curve).into_iter().map(|(name, value)| format!("  {name:<10}{value}\n")));
        text += &point_table(curve);
    }
    text
}

type Facts = Vec<(&'static str, String)>;

fn facts(curve: &Curve) -> Facts {
    let metrics = curve.metrics.iter().map(|metric| one_line(&metric.choice.to_yaml(false)));
    let idle = curve.idle_metrics.iter().map(|metric| {
        let (name, needed) = (&metric.plugin().name, metric.plugin().counters.join(", "));
        format!("{name} stays empty, as {} does not count {needed}", curve.decoder.plugin().name)
    });
    let mut facts = vec![("code", one_line(&curve.family.to_yaml(true)))];
    facts.extend(code_facts(&curve.code));
    facts.extend([
        ("decoder", one_line(&curve.decoder.to_yaml(true))),
        ("channel", one_line(&curve.channel.to_yaml(true))),
    ]);
    facts.extend((!curve.estimator.is_plain()).then(|| {
        ("estimator", format!("{}; a point that it does not count has only a FER", curve.estimator))
    }));
    facts.extend([("stop", curve.stop.to_string()), ("metrics", join(metrics, ", "))]);
    facts.extend(idle.map(|note| ("", note)));
    facts
}

fn code_facts(code: &Code) -> Facts {
    let mut facts =
        vec![("rate", format!("{}/{} = {:.4}", code.dimension(), code.length(), code.rate()))];
    facts.extend(code.polar().map(polar_facts).unwrap_or_default());
    if let Some(positions) = code.systematic_positions() {
        facts.push(("message", format!("bits {} of the codeword", describe_columns(positions))));
    }
    facts.extend(code.convolutional().map(convolutional_facts).unwrap_or_default());
    facts.extend(code.own_parity_checks().map(parity_check_facts).unwrap_or_default());
    facts
}

fn convolutional_facts(code: &Convolutional) -> Facts {
    let taps = code.taps().iter().map(|&taps| ("taps", tap_list(taps, code.memory() + 1)));
    let mut facts = Vec::from_iter(taps);
    facts.extend(code.crc().map(|crc| ("CRC", crc_text(crc))));
    facts.push(match code.termination() {
        Termination::TailBiting => ("tail", "none, as the code is tail-biting".to_owned()),
        _ => ("tail", format!("{} zeros", code.memory())),
    });
    if code.puncture().contains(&0) {
        let (pattern, outputs) =
            (join(code.puncture().iter(), ""), code.steps() * code.taps().len());
        facts.push((
            "puncture",
            format!("{pattern}, which sends {} of {outputs} bits", code.length()),
        ));
    }
    facts
}

fn polar_facts(polar: &Polar) -> Facts {
    let with_role =
        |role| (0..polar.mother_length()).filter(move |&index| polar.roles()[index] == role);
    let (taps, checks) = (polar.taps(), join(with_role(Role::Check), " "));
    let mut facts = vec![
        (
            "taps",
            format!(
                "{}, octal {:o}",
                tap_list(taps, taps.ilog2() as usize + 1),
                bits::octal_from_taps(taps)
            ),
        ),
        ("data set", join(with_role(Role::Data), " ")),
        ("CRC", polar.crc().map_or("none".to_owned(), crc_text)),
    ];
    if !checks.is_empty() {
        facts.push(("checks", checks));
    }
    if polar.is_rate_matched() {
        let (mother, sent) = (polar.mother_length(), polar.sent_positions().len());
        let how = match polar.shortened_positions().len() {
            0 if sent == mother => "reordered".to_owned(),
            0 if sent > mother => format!("{} repeated", sent - mother),
            0 => format!("{} punctured", mother - sent),
            shortened => format!("{shortened} shortened"),
        };
        facts.push(("matching", format!("{sent} bits sent of N = {mother}, {how}")));
    }
    facts
}

fn parity_check_facts(checks: &ParityChecks) -> Facts {
    let (matrix, message) = (checks.matrix(), checks.message_columns().unwrap_or(&[]));
    let (rows, columns, ones) = (matrix.rows(), matrix.columns(), matrix.ones().len());
    let rank = columns - message.len();
    vec![
        ("H", format!("{rows} rows of rank {rank}, {columns} columns, {ones} ones")),
        ("message", format!("columns {}", describe_columns(message))),
        ("sent", format!("columns {}", describe_columns(checks.sent_columns()))),
    ]
}

fn tap_list(taps: u64, width: usize) -> String {
    format!("({})", join((0..width).map(|tap| taps >> tap & 1), ","))
}

fn crc_text(crc: Crc) -> String {
    let powers = (0..=crc.length()).rev().filter(|power| crc.polynomial() >> power & 1 == 1);
    let terms = powers.map(|power| match power {
        0 => "1".to_owned(),
        1 => "D".to_owned(),
        _ => format!("D^{power}"),
    });
    format!("{} bits, {:#X} = {}", crc.length(), crc.polynomial(), join(terms, "+"))
}

fn point_table(curve: &Curve) -> String {
    let row = |at| match at {
        OperatingPoint::Snr { snr_db, ebn0_db, esn0_db } => {
            format!(
                "{snr_db:>9.3}{ebn0_db:>9.3}{esn0_db:>9.3}{:>11.6}",
                10_f64.powf(-snr_db / 20.0)
            )
        }
        OperatingPoint::P(p) => p.to_string(),
    };
    let header = if curve.axis == paclab_model::Axis::P {
        "p"
    } else {
        "   snr_db  ebn0_db  esn0_db  sigma (σ)"
    };
    let rows = curve.points.iter().map(|point| format!("{:12}{}\n", "", row(point.at)));
    format!("  points    {header}\n{}", String::from_iter(rows))
}

fn join(items: impl Iterator<Item: ToString>, separator: &str) -> String {
    items.map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}
