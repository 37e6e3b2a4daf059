//! The rare-event estimator against closed forms, with standard decoders and with a hosted one.

use std::sync::{Arc, Mutex};

use paclab_lab::coding::Code;
use paclab_lab::coding::bounds::q;
use paclab_lab::tools::hosting::add_decoder;
use paclab_lab::{Lab, Options, Point, Results, Spec, StopReason};
use paclab_plugin::host::{
    Decoded, DecoderFactory, HostedDecoder, HostedDefinition, SetupError, Signals, Value,
};

type BatchSizes = Arc<Mutex<Vec<usize>>>;
/// The message of a frame, or `None` to give up.
type Rule = fn(&[f32]) -> Option<Vec<u8>>;

/// Decodes each frame by a rule, and notes the size of each batch.
#[derive(Debug, Clone)]
struct ByRule(Rule, BatchSizes);

impl DecoderFactory for ByRule {
    fn create(
        &self,
        _: &[Value],
        _: &Code,
        _: Option<f64>,
    ) -> Result<Box<dyn HostedDecoder>, SetupError> {
        Ok(Box::new(self.clone()))
    }
}

impl HostedDecoder for ByRule {
    fn decode(
        &mut self,
        llrs: &[f32],
        out: &mut Decoded,
        _: &Signals,
    ) -> paclab_plugin::Result<()> {
        let frames = out.statuses.len();
        self.1.lock().unwrap().push(frames);
        let dimension = out.messages.len() / frames;
        let outputs = out.messages.chunks_mut(dimension).zip(&mut out.statuses);
        for (llrs, (message, status)) in llrs.chunks(llrs.len() / frames).zip(outputs) {
            match self.0(llrs) {
                Some(found) => message.copy_from_slice(&found),
                None => *status = 1,
            }
        }
        Ok(())
    }
}

fn lab(rule: Rule, batch_frames: u64) -> (Lab, BatchSizes) {
    let (mut lab, sizes) = (Lab::new().unwrap(), BatchSizes::default());
    let definition = HostedDefinition {
        name: "mine".into(),
        version: "1".into(),
        source: "a test".into(),
        digest: "0".into(),
        params: Vec::new(),
        counters: Vec::new(),
        batch_frames,
        slow_frame_advice: String::new(),
        factory: Arc::new(ByRule(rule, sizes.clone())),
    };
    add_decoder(&mut lab, definition).unwrap();
    (lab, sizes)
}

fn spec(code: &str, decoder: &str, snr_db: f64) -> Spec {
    let top = format!("estimator: rare-event, snr_db: {snr_db}, stop: {{relative_error: 0.2}}");
    Spec::from_yaml("test", &format!("{{{top}, curves: {{code: {code}, decoder: {decoder}}}}}"))
}

fn run(lab: &Lab, spec: Spec) -> Results {
    lab.experiment(spec).unwrap().run_in_memory(Options::new()).unwrap().results
}

fn only_point(results: &Results) -> Point<'_> {
    results.points().next().unwrap()
}

fn pairwise_error(weight: f64, snr_db: f64) -> f64 {
    q((weight * 10_f64.powf(snr_db / 10.0)).sqrt())
}

/// Over several seeds, the mean must be near the truth, and most intervals must hold it.
fn assert_calibrated(lab: &Lab, spec: &Spec, truth: f64) {
    const SEEDS: usize = 10;
    let (mut sum, mut covered) = (0.0, 0);
    for seed in 0..SEEDS {
        let results = run(lab, spec.clone().set(&format!("seed={seed}")));
        let point = only_point(&results);
        assert_eq!((point.is_counted(), point.doubt()), (false, None));
        assert_eq!((point.stopped_by(), point.column("ber")), (StopReason::RelativeError, None));
        let [fer, low, high] =
            ["fer", "fer_low", "fer_high"].map(|name| point.column(name).unwrap());
        (sum, covered) = (sum + fer, covered + usize::from((low..=high).contains(&truth)));
    }
    let ratio = sum / SEEDS as f64 / truth;
    assert!((0.8..1.2).contains(&ratio) && covered >= 8, "{ratio} of the truth, {covered} covered");
}

const REPETITION: &str = "{type: polar, n: 8, k: 1}";

/// A vote of the hard decisions, which gives up on a tie.
fn majority(llrs: &[f32]) -> Option<Vec<u8>> {
    let ones = llrs.iter().filter(|&&llr| llr < 0.0).count();
    (2 * ones != llrs.len()).then(|| vec![u8::from(2 * ones > llrs.len())])
}

#[test]
fn direct_sampling_gives_the_closed_form_of_an_ml_decoder() {
    let uncoded = spec("{type: polar, n: 16, k: 16}", "sc", 15.0);
    assert_calibrated(&Lab::new().unwrap(), &uncoded, 16.0 * pairwise_error(1.0, 15.0));
}

#[test]
fn annealing_gives_the_closed_form_of_a_decoder_that_gives_up() {
    let p = pairwise_error(1.0, 8.0);
    let ways = [(4, 70.0), (5, 56.0), (6, 28.0)];
    let truth = ways.iter().map(|&(wrong, ways)| ways * p.powi(wrong) * (1.0 - p).powi(8 - wrong));
    assert_calibrated(&lab(majority, 1000).0, &spec(REPETITION, "mine", 8.0), truth.sum());
}

/// The first message bit is sent twice, and 15 others three times each. At a low SNR most failures
/// are those of the 15, and at a high SNR those of the first. The decoder gives up on a close call,
/// so direct sampling scores few of them.
#[test]
fn a_codeword_that_matters_only_at_the_target_keeps_the_point_going() {
    let row = |bit: usize| {
        let is_one = |column: usize| (column + 1) / 3 == bit;
        format!("'{}'", String::from_iter((0..47).map(|c| if is_one(c) { '1' } else { '0' })))
    };
    let code = format!(
        "{{type: linear, generator_matrix: [{}]}}",
        Vec::from_iter((0..16).map(row)).join(",")
    );
    let cautious: Rule = |llrs| {
        // The SNR is 12 dB, so a received 1 has the LLR 31.7.
        let sums =
            Vec::from_iter(llrs.rchunks(3).rev().map(|part| part.iter().sum::<f32>() / 31.7));
        let is_sure = sums[0].abs() > 0.07 && sums[1..].iter().all(|sum| sum.abs() > 0.3);
        is_sure.then(|| sums.iter().map(|&sum| u8::from(sum < 0.0)).collect())
    };
    let (lab, spec) = (lab(cautious, 1000).0, spec(&code, "mine", 12.0));
    let snr = 10_f64.powf(1.2);
    let truth = q(1.93 * (snr / 2.0).sqrt()) + 15.0 * q(2.7 * (snr / 3.0).sqrt());

    let folder = tempfile::tempdir().unwrap();
    let run = |spec| lab.experiment(spec).unwrap().run(&folder, Options::new()).unwrap().results;
    let whole = run(spec.clone());
    let (point, column) = (only_point(&whole), |name| only_point(&whole).column(name).unwrap());
    assert!(point.doubt().is_none() && column("fer_low") < truth && truth < column("fer_high"));
    let doubt_with_fewer_frames = |halvings: u32| {
        let cut = run(spec.clone().set(&format!("stop.max_frames={}", point.frames() >> halvings)));
        only_point(&cut).doubt().unwrap_or_default().to_owned()
    };
    let mut doubts = (1..6).map(doubt_with_fewer_frames);
    assert!(doubts.any(|doubt| doubt.contains("codewords of weight 2 matter")));
}

#[test]
fn batches_are_full_and_their_size_threads_and_shards_change_nothing() {
    let mut all = Vec::new();
    for (batch_frames, shards, threads) in [(1500, 0, 1), (37, 3, 2), (64, 0, 3)] {
        let ((lab, sizes), folder) = (lab(majority, batch_frames), tempfile::tempdir().unwrap());
        let experiment = lab.experiment(spec(REPETITION, "mine", 7.0)).unwrap();
        for number in 1..=shards {
            experiment.run_shard(&folder, (number, shards), Options::new().threads(1)).unwrap();
        }
        all.push(experiment.run(&folder, Options::new().threads(threads)).unwrap().results);
        let calls = sizes.lock().unwrap().clone();
        let mean = calls.iter().sum::<usize>() / calls.len();
        assert!(calls.iter().all(|&size| size as u64 <= batch_frames));
        assert!(shards > 0 || mean >= 40, "batches of {mean} where {batch_frames} are wanted");

        experiment.run(&folder, Options::new()).unwrap();
        assert_eq!(sizes.lock().unwrap().len(), calls.len(), "a second run called the decoder");
    }
    assert!(!only_point(&all[0]).is_counted() && all.iter().all(|results| *results == all[0]));
}

#[test]
fn a_fer_beyond_reach_ends_with_a_doubt() {
    for snr_db in [15.0, 40.0] {
        let results = run(&Lab::new().unwrap(), spec(REPETITION, "sc", snr_db));
        assert!(only_point(&results).doubt().unwrap().contains("below 1e-30"), "{snr_db} dB");
    }
}
