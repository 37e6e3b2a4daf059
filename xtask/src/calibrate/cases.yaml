# Points whose FER is known without annealing. `doubt` is the relative uncertainty of that value.
# `seeds` is how often a case is repeated: often where a run takes a second, and less where it is slow.
# `tuned_on` marks those that were used, with other seeds, to choose the estimator's thresholds.
- name: 128 uncoded bits
  curve: {code: {type: polar, n: 128, k: 128}, decoder: sc, snr_db: 16.5}
  fer: 1.494e-9
  doubt: 0.001
  origin: closed form
  seeds: 100
- name: Repetition (16, 1)
  curve: {code: {type: polar, n: 16, k: 1}, decoder: sc, snr_db: 3.5}
  fer: 1.082e-9
  doubt: 0.001
  origin: closed form
  seeds: 100
- name: (133, 171), Viterbi, 5.5 dB
  curve: {code: &convolutional {type: convolutional, k: 64, generators: [133, 171]}, decoder: viterbi, snr_db: 5.5}
  fer: 9.329e-7
  doubt: 0.03
  origin: union bound, weights 10 to 20
  seeds: 50
- name: (133, 171), Viterbi, 7 dB
  tuned_on: true
  curve: {code: *convolutional, decoder: viterbi, snr_db: 7}
  fer: 4.872e-10
  doubt: 0.01
  origin: union bound, weights 10 to 20
  seeds: 50
- name: Polar (128, 64), SC, 6.5 dB
  curve: {code: &polar {type: polar, n: 128, k: 64, rule: polar}, decoder: sc, snr_db: 6.5}
  fer: 6.745e-7
  doubt: 0.03
  origin: density evolution
  seeds: 100
- name: Polar (128, 64), SC, 8 dB
  tuned_on: true
  curve: {code: *polar, decoder: sc, snr_db: 8}
  fer: 3.712e-10
  doubt: 0.03
  origin: density evolution
  seeds: 100
- name: RM (32, 6), list of 64, Eb/N0 of 9 dB
  curve: {code: {type: polar, n: 32, k: 6, rule: rm}, decoder: {type: scl, list: 64}, ebn0_db: 9}
  fer: 1.572e-10
  doubt: 0.01
  origin: union bound, all weights
  seeds: 50
- name: PAC, Fano, 4 dB
  curve:
    code: &pac {type: pac, n: 128, k: 64, rule: rm, generator: 133}
    decoder: &fano {type: fano, bias: 1.35, delta: 2}
    snr_db: 4
  fer: 8.0e-7
  doubt: 0.2
  origin: 108 counted errors
  seeds: 10
- name: PAC, Fano, 5 dB
  curve: {code: *pac, decoder: *fano, snr_db: 5}
  fer: 2.86e-9
  doubt: 0.1
  origin: mean shifts, weights 16 to 20
  seeds: 10
- name: PAC, Fano, 5.25 dB
  tuned_on: true
  curve: {code: *pac, decoder: *fano, snr_db: 5.25}
  fer: 6.59e-10
  doubt: 0.1
  origin: mean shifts, weights 16 to 20
  seeds: 10
- name: 5G (128, 64), list of 256, 5.5 dB
  curve: {code: {type: nr-polar, n: 128, k: 64}, decoder: {type: ca-scl, list: 256}, snr_db: 5.5}
  fer: 2.434e-10
  doubt: 0.05
  origin: union bound, weights 12 and 16
  seeds: 10
