//! The model against the decoders that it stands for.

use super::*;
use crate::Axis;

const FRAMES: u64 = 16_000;
const PAC: &str = "{type: pac, n: 32, k: 16}";
const SCALED_STACK: &str = "{type: stack, llr_scale: 1.5}";
const FANO_WITH_CEILING: &str = "{type: fano, max_threshold: 2, llr_scale: 1.5}";

fn request(code: &str, decoder: &str) -> PerLevelSearch {
    let (code, decoder, frames) = (code.into(), decoder.into(), Some(ROUNDS * FRAMES));
    PerLevelSearch { code, decoder, snr_db: 2.0, visits: 34.0, frames, seed: 1, threads: 1 }
}

/// The ANV and the frame errors of a real decoder, on the frames of the first round.
fn decoded(search: &Search, model: &Model) -> Result<(f64, usize)> {
    let (Search { lab, code, .. }, snr_db) = (search, search.request.snr_db);
    let frames = lab.frames(code, "bi-awgn", (Axis::SnrDb, snr_db), 1)?.get(0..FRAMES)?;
    let decoded = Decoder::new(search.decoder(model)?, code, Some(snr_db))?.decode(&frames.llrs)?;
    let visits: u64 = decoded.counter("visits").unwrap().iter().sum();
    let [sent, found] = [&frames.messages, &decoded.messages].map(|it| it.chunks(code.dimension()));
    Ok((visits as f64 / FRAMES as f64, sent.zip(found).filter(|(a, b)| a != b).count()))
}

#[test]
fn the_first_model_has_the_bias_of_the_decoder() -> Result<()> {
    let lab = Lab::new()?;
    for (given, expected) in [
        ("bias: [3, -1, 0.5, 2], scale: 0.5", "delta: 2.0, bias: [1.5, -0.5, 0.25, 1.0]"),
        ("bias: [16, -16, 0, 1], scale: 2", "delta: 2.0, bias: [15.0, -15.0, 0.0, 2.0]"),
        (
            "delta: 1.5, max_threshold: 4.4, llr_scale: 2, bias: 1",
            "delta: 1.5, max_threshold: 3.0, llr_scale: 2, bias: [0.0, 0.0, 0.0, 1.0]",
        ),
    ] {
        let request = request("{type: pac, n: 4, k: 1}", &format!("{{type: fano, {given}}}"));
        let search = Search::new(&request, &lab)?;
        let decoder = one_line(&search.to_yaml(&search.first_model()?));
        assert_eq!(decoder, format!("{{type: fano, {expected}}}"));
    }
    Ok(())
}

#[test]
fn the_model_predicts_the_visits_and_errors_under_another_bias() -> Result<()> {
    let lab = Lab::new()?;
    let shortened = "{type: pac, n: 28, k: 14, systematic: true}";
    let on_pac = ["fano", "stack", SCALED_STACK, FANO_WITH_CEILING].map(|decoder| (PAC, decoder));
    for (code, decoder) in on_pac.into_iter().chain([(shortened, "stack")]) {
        let request = request(code, decoder);
        let search = Search::new(&request, &lab)?;
        let recorded = search.first_model()?.scaled(0.8);
        let sample = search.sample(&recorded, 0)?;
        let unused = &mut Slopes::zero(32);
        let [low, high] = [0.9, 1.25].map(|factor| {
            let model = recorded.scaled(factor);
            let (anv, errors) = decoded(&search, &model).unwrap();
            let modelled = sample.anv(&model, WHOLE, unused);
            assert!((modelled / anv - 1.0).abs() < 0.05, "{decoder}: {modelled} against {anv}");
            (errors as f64, FRAMES as f64 * sample.excess_fer(&model, WHOLE, 0.0, unused))
        });
        let (saved, modelled) = (low.0 - high.0, low.1 - high.1);
        let is_close = (saved - modelled).abs() < 3.0 * saved.sqrt();
        assert!(saved > 20.0 && is_close, "{decoder}: {modelled} against {saved}");
    }
    Ok(())
}

#[test]
fn the_slopes_equal_finite_differences() -> Result<()> {
    const STEP: f64 = 1e-7;
    let lab = Lab::new()?;
    for decoder in ["fano", "stack", SCALED_STACK, FANO_WITH_CEILING] {
        let request = PerLevelSearch { frames: Some(4000), ..request(PAC, decoder) };
        let search = Search::new(&request, &lab)?;
        let mut model = search.first_model()?;
        // Metrics that tie have no slope, so they are set apart.
        (0..).zip(&mut model.total_bias).for_each(|(at, sum)| *sum += 0.1 * libm::sin(at.into()));
        let sample = search.sample(&model, 0)?;
        let value = |model: &Model, slopes: &mut Slopes| {
            sample.anv(model, WHOLE, slopes) + 1e3 * sample.excess_fer(model, WHOLE, 1e3, slopes)
        };
        let mut slopes = Slopes::zero(32);
        let here = value(&model, &mut slopes);
        let check = |moved: &Model, slope: f64| {
            let difference = (value(moved, &mut Slopes::zero(32)) - here) / STEP;
            assert!((difference - slope).abs() < 1e-3, "{decoder}: {slope} against {difference}");
        };
        assert!(slopes.by_depth.iter().any(|slope| slope.abs() > 0.1));
        for (depth, &slope) in slopes.by_depth.iter().enumerate() {
            let mut moved = model.clone();
            moved.total_bias[depth] += STEP;
            check(&moved, slope);
        }
        if let Some(delta) = model.delta {
            check(&Model { delta: Some(delta * (1.0 + STEP)), ..model }, slopes.by_log_delta);
        }
    }
    Ok(())
}
