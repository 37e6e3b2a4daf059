//! A lack of memory is an error when a decoder is set up, and cannot strike later.
//!
//! The limit applies to the whole process, so this file has only one test.

use std::alloc::System;

use cap::Cap;
use paclab_coding::{Code, Polar};
use paclab_plugin::host::{Decoded, Signals};
use paclab_plugin::testing::configure;

#[global_allocator]
static HEAP: Cap<System> = Cap::new(System, usize::MAX);

fn with_spare_bytes<T>(spare: usize, work: impl FnOnce() -> T) -> T {
    HEAP.set_limit(HEAP.allocated() + spare).unwrap();
    let result = work();
    HEAP.set_limit(usize::MAX).unwrap();
    result
}

#[test]
fn memory_runs_out_only_at_setup_and_the_error_names_the_cure() {
    let code = Code::from(Polar::new(128, &Vec::from_iter(64..128)).unwrap());
    // No codeword is close to this frame, so it fills the stack, and outgrows Fano's frontier.
    let hard_frame = Vec::from_iter((0..128).map(|i| (i * i * 7 % 31) as f32 / 8.0 - 1.8));
    let [_, bounded_fano, stack] = paclab_sequential::plugins().try_into().ok().unwrap();
    let cases = [
        (bounded_fano, ("max_visits", "5000000"), ["Fano decoder", "fewer threads"], 14),
        (stack, ("max_paths", "50000"), ["stack decoder", "lower `max_paths`"], 11),
    ];
    for (plugin, limit, words, too_few_mib) in cases {
        let component = configure(plugin, &[("bias", "1.35"), limit]).unwrap();
        // As the budget grows, each of the large buffers in turn is the one that does not fit.
        for mib in 1..=too_few_mib {
            let result = with_spare_bytes(mib << 20, || component.decoder(&code, None));
            let error = result.err().expect("the decoder cannot fit").to_string();
            assert!(words.iter().all(|words| error.contains(words)), "{error}");
        }

        let enough = (too_few_mib + 1) << 20;
        let mut decoder = with_spare_bytes(enough, || component.decoder(&code, None)).unwrap();
        let (mut out, signals) = (Decoded::default(), Signals::default());
        with_spare_bytes(1024, || decoder.decode(&hard_frame, &mut out, &signals, None)).unwrap();
        assert!(out.counters[0] > 200_000, "{:?}", out.counters);
    }
}
