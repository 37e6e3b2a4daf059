title: A design of length 256
description: |
  At N = 256 the RM rule has no set of 128 positions, and `rm-polar` is 0.5 dB from the RCU bound. This study
  takes a data set from the front that `paclab search profile --list` prints, and searches a generator and a bias
  for it. The decoder is the stack, at 2 dB, where the RCU bound is 6.0e-4.

  The searched code has only 8 codewords of weight 16, in place of 13,200. With a ramp it loses a ninth as many
  frames, for 800 visits. With a bias for each level and 1300 visits, its FER is 7.3e-4, which is 0.03 dB from the bound.

  Maximum-likelihood decoding would lose about nine tenths of those frames too, or more, so more visits gain little.
  The search's model blames codewords heavier than 24 for most of the errors beyond those of a random code. The
  minimum distance is therefore a poor guide to the data set at this SNR.

seed: 2027
snr_db: 2
metrics: [fer, anv, ml-bound]

# The data set, the generator and the long list are from searches.txt.
curves:
  - id: rm-polar
    label: rm-polar, c = 133
    code: {type: pac, n: 256, k: 128, rule: rm-polar, generator: 133}
    decoder: &ramp {type: stack, scale: [0.7, 1.03]}
    stop: {frames: 2e5}
  - id: ramp
    label: Searched code, ramp
    code: &searched
      type: pac
      n: 256
      k: 128
      rule: {type: explicit, hex: "00000001000103170003033F035F7FFF0007077F077F7FFF177F17FF177F7FFF"}
      generator: 43760000000004411
    decoder: *ramp
    stop: {frames: 1e6}
  - id: searched
    label: Searched code, bias for each level
    code: *searched
    stop: {frames: 4e6}
    decoder:
      type: stack
      bias: [
        0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.01,
        0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.03, 0.0, 0.0, 0.0, 0.04, 0.01, 0.06, 0.1, 0.61,
        -0.23, 0.01, -0.02, 0.0, -0.02, 0.05, 0.01, 0.01, 0.25, -0.3, -0.01, 0.06, 0.03, 0.02, 0.25, 0.52,
        -0.06, 0.14, -0.11, 0.16, 0.0, 0.25, 0.45, 0.44, -0.03, 0.21, 0.31, 0.91, 0.8, 0.64, 1.32, 0.26,
        -0.19, -0.02, -0.01, -0.01, 0.01, -0.03, 0.06, 0.05, 0.11, -0.19, 0.02, 0.49, -0.26, 0.43, 0.73, 0.71,
        -0.42, 0.02, -0.03, 0.59, -0.4, 0.73, 0.52, 1.02, -0.19, 0.26, 1.17, 0.83, 1.21, 0.16, 0.96, 0.08,
        -0.07, 0.2, 0.08, 0.07, 0.44, 0.82, 0.87, 0.97, 0.17, 0.72, 1.0, 0.52, 0.95, 0.73, 1.19, 0.68,
        0.91, 0.97, 1.01, 0.73, 1.24, 0.5, 0.66, 0.82, 1.72, 0.25, 0.68, 0.83, 0.98, 0.77, 0.88, 0.88,
        0.01, 0.02, 0.01, 0.04, 0.02, 0.06, 0.1, 1.15, -0.21, -0.29, 0.38, 0.16, 0.2, 0.92, 0.94, 0.99,
        -0.7, 0.43, 0.0, 0.51, -0.02, 0.89, 0.98, 0.82, 0.35, 0.97, 1.0, 0.95, 1.0, 0.52, 1.47, 0.44,
        0.08, 0.6, 0.22, 0.71, 0.46, 0.91, 0.66, 0.99, 0.97, 1.0, 0.97, 0.62, 1.08, 0.96, 0.96, 1.07,
        0.97, 1.01, 0.95, 0.71, 1.15, 1.18, 0.76, 1.04, 0.83, 1.04, 1.03, 1.03, 1.02, 1.01, 1.0, 1.0,
        0.47, 0.68, 0.93, 0.58, 1.32, 0.36, 1.74, 0.14, 1.04, 0.82, 1.8, 0.13, 0.95, 1.05, 0.96, 0.99,
        1.01, 0.92, 0.96, 0.98, 0.99, 1.0, 0.99, 1.0, 1.0, 1.0, 1.0, 1.01, 1.0, 1.01, 1.01, 1.01,
        0.95, 1.01, 1.01, 1.01, 1.02, 1.02, 1.01, 1.02, 1.02, 1.02, 1.03, 1.02, 1.03, 1.02, 1.03, 1.03,
        1.03, 1.03, 1.04, 1.03, 1.04, 1.03, 1.04, 1.04, 1.04, 1.05, 1.04, 1.04, 1.05, 1.05, 1.05, 1.15]

figures: []

tables:
  - {name: designs, columns: [curve, min_distance, multiplicity, anv, fer, ml_bound, gap_db.rcu]}

expect:
  - {claim: The searched code loses less than an eighth of the frames of rm-polar, curves: [ramp, searched], of: fer_ratio, against: rm-polar, below: 0.125}
  - {claim: A bias for each level brings it within 0.05 dB of the RCU bound, curves: searched, of: gap_db.rcu, below: 0.05}
