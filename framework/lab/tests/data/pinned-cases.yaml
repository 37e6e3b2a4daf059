# A small simulation for each standard plugin, by a name that `pinned-outputs.txt` uses.
# Add a case for a new plugin or a new parameter. Never change one: rename it instead.
fano: {code: {type: pac, n: 64, k: 32}, decoder: fano}
fano-convolutional: {code: {type: convolutional, k: 24, generators: [133, 171]}, decoder: fano}
bounded-fano: {code: {type: pac, n: 64, k: 32}, decoder: {type: bounded-fano, max_visits: 200}}
stack: {code: {type: pac, n: 64, k: 32}, decoder: stack}
stack-small: {code: {type: pac, n: 64, k: 32}, decoder: {type: stack, max_paths: 8}}
fano-ceiling: {code: {type: pac, n: 64, k: 32}, decoder: {type: fano, scale: 0.8, max_threshold: 2, llr_scale: 1.5}}
stack-scaled-llrs: {code: {type: pac, n: 64, k: 32}, decoder: {type: stack, llr_scale: 1.5}}
sc: {code: {type: polar, n: 64, k: 32}, decoder: sc}
scl: {code: {type: pac, n: 64, k: 32}, decoder: scl, metrics: [fer, ber, list-nodes]}
scl-exact: {code: {type: pac, n: 64, k: 32}, decoder: {type: scl, exact: true}}
fano-fixed-point:
  code: {type: pac, n: 64, k: 32}
  decoder: {type: fano, exact: false, llr_bits: 5, count_steps: true}
  metrics: [fer, ber, counters]
stack-fixed-point:
  code: {type: pac, n: 64, k: 32}
  decoder: {type: stack, llr_bits: 6, llr_step: 0.4, count_steps: true}
  metrics: [fer, ber, counters]
ca-scl: {code: {type: polar, n: 64, k: 26, crc: 6}, decoder: ca-scl}
ca-scl-adaptive: {code: {type: nr-polar, n: 80, k: 30}, decoder: {type: ca-scl, adaptive: true}}
osd: {code: {type: pac, n: 64, k: 32}, decoder: osd, metrics: [fer, ber, ml-bound, counters]}
viterbi: {code: {type: convolutional, k: 24, generators: [133, 171]}, decoder: viterbi}
bp: {code: {type: polar, n: 16, k: 8}, decoder: bp, metrics: [fer, ber, counters]}
bp-layered-min-sum: {code: {type: polar, n: 16, k: 8}, decoder: {type: bp, schedule: layered, scale: 0.8}, metrics: [fer, ber, counters]}
orbgrand: {code: {type: pac, n: 32, k: 22}, decoder: orbgrand, metrics: [fer, ber, counters]}
viterbi-tail-biting:
  code: {type: convolutional, k: 24, generators: [133, 171], termination: tail-biting, puncture: "1110"}
  decoder: viterbi
wava:
  code: {type: convolutional, k: 24, generators: [133, 171], termination: tail-biting}
  decoder: wava
  metrics: [fer, ber, counters]
list-viterbi:
  code: {type: convolutional, k: 24, generators: [13, 17], termination: tail-biting, crc: 11}
  decoder: list-viterbi
  metrics: [fer, ber, counters]

dci: {code: {type: nr-polar, n: 108, k: 40, link: downlink, rnti: 65535}, decoder: ca-scl}
explicit: {code: {type: polar, n: 8, k: 4, rule: {type: explicit, indices: [3, 5, 6, 7]}}, decoder: sc}
nr: {code: {type: polar, n: 64, k: 30, rule: nr}, decoder: sc}
rm-polar: {code: {type: pac, n: 64, k: 30, rule: rm-polar}, decoder: sc}
search: {code: {type: pac, n: 32, k: 16, generator: {type: search, effort: 0.01}}, decoder: sc}
taps: {code: {type: pac, n: 32, k: 16, generator: {type: taps, bits: [1, 0, 1, 1]}}, decoder: sc}

bec: {code: {type: polar, n: 64, k: 32}, decoder: sc, channel: bec, p: 0.35}
bsc: {code: {type: polar, n: 64, k: 32}, decoder: sc, channel: bsc, p: 0.06}
rayleigh: {code: {type: polar, n: 64, k: 32}, decoder: sc, channel: rayleigh, snr_db: 4}

visit-metrics: {code: {type: pac, n: 64, k: 32}, decoder: fano, metrics: [visit-histogram, visit-tail, counters]}

linear-generator: {code: {type: linear, generator_matrix: ['1101000', '0110100', '0011010', '0001101']}, decoder: osd}
linear-checks: {code: {type: linear, parity_check_matrix: ['1101100', '1011010', '0111001'], punctured: [0]}, decoder: osd}
bch: {code: {type: bch, n: 32, k: 16}, decoder: osd}
golay: {code: {type: golay, n: 24}, decoder: osd}
cyclic: {code: {type: cyclic, n: 30, polynomial: crc11}, decoder: osd}
nr-ldpc: {code: {type: nr-ldpc, n: 60, k: 30}, decoder: osd}

shortened: {code: {type: pac, n: 48, k: 24}, decoder: fano}
punctured: {code: {type: polar, n: 48, k: 18, pattern: bit-reversed}, decoder: scl, snr_db: -1}
pw: {code: {type: polar, n: 64, k: 32, rule: pw}, decoder: sc}
gaussian-fitted: {code: {type: polar, n: 100, k: 50, rule: {type: polar, method: gaussian-fitted, design_ebn0_db: 2}}, decoder: sc}
systematic: {code: {type: pac, n: 64, k: 32, crc: 6, systematic: true}, decoder: ca-scl}
rare-event:
  code: {type: pac, n: 32, k: 16}
  decoder: {type: bounded-fano, max_visits: 100}
  estimator: rare-event
  snr_db: 10
  stop: {frames: 30000}
