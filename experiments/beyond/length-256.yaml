title: A design of length 256
description: |
  At N = 256 the RM rule has no set of 128 positions, and `rm-polar` is 0.5 dB from the RCU bound. This study
  takes a data set from the front that `paclab search profile --moment 4 --list` prints, and searches a generator and a
  bias for it. The decoder is the stack, at 2 dB, where the RCU bound is 6.0e-4.

  The searched code has only 2 codewords of weight 16, in place of 13,200. With a ramp it loses a tenth as many
  frames, for 1200 visits. With scaled LLRs, a bias for each level and 1400 visits, its FER is 6.8e-4, which is 0.02 dB
  from the bound. Maximum-likelihood decoding would lose at least 85% of those frames too, so more visits gain little.

  The data set starts early, with the poor bit channels 23 and 27. So many frozen bits follow them that they add few light
  codewords. They do add visits, but most visits go to a few very noisy frames, in which the better bit channels are in doubt
  as well. The search's model blames codewords heavier than 24 for most of the errors beyond those of a random code. The
  minimum distance is therefore a poor guide to the data set at this SNR.

seed: 2028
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
      rule: {type: explicit, hex: "00000111000501170001055F055F7FFF0005077F077F7FFF177F17FF177F7FFF"}
      generator: 102313040000025357
    decoder: *ramp
    stop: {frames: 1e6}
  - id: searched
    label: Searched code and decoder
    code: *searched
    stop: {frames: 1e7}
    decoder:
      type: stack
      llr_scale: 1.5
      bias: [
        0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.01,
        0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.36, -0.34, -0.15, 0.32, 0.46, -0.01, -0.23, 0.89, -0.12,
        -1.04, -0.09, -0.1, -0.04, -0.16, 0.09, -0.24, 0.77, -1.01, -0.27, -0.2, -0.16, 0.15, 0.6, 0.73, -0.8,
        -0.44, -0.32, 0.05, 0.09, 0.0, 0.05, 0.0, -0.01, 0.34, 0.21, -0.23, 0.56, 0.96, 0.3, 0.06, 0.22,
        0.8, -1.33, -0.18, -0.14, -0.22, -0.15, -0.13, 0.78, -1.12, -0.19, -0.05, -0.53, -0.1, -0.11, 0.69, 0.89,
        -0.53, -0.79, 0.4, 0.44, 0.13, 0.75, 0.9, -0.08, 0.23, 1.02, 0.88, -0.09, 0.99, 1.0, -0.42, 0.9,
        0.03, -0.3, 0.45, 0.38, 0.64, 0.23, 0.76, 0.88, 0.4, 0.85, 0.49, 0.98, 0.81, 0.43, 1.01, 0.93,
        0.98, 1.01, 1.0, 0.98, 1.01, 0.86, -0.15, 0.2, 2.04, -0.23, 0.4, 0.68, 0.75, 0.7, 0.72, 0.73,
        -0.04, -0.04, -0.04, 0.09, -0.14, 0.17, 1.91, -1.58, -0.61, -0.01, 0.39, 0.69, 0.2, 0.92, -0.68, 1.01,
        0.02, 0.68, 0.01, -0.42, 0.73, 0.91, 0.21, 0.85, 0.75, 0.99, 0.98, 0.96, 0.8, 0.7, 1.17, 0.4,
        -0.01, 0.45, -0.27, 0.99, 0.53, 0.93, 0.71, 0.99, 0.89, 0.79, 1.0, 0.89, 0.41, 0.63, 1.02, 1.06,
        1.29, 1.0, 0.81, 0.92, 1.09, 0.94, 1.02, 0.99, 1.03, 0.99, 1.01, 1.0, 1.0, 1.0, 1.01, 1.0,
        0.46, 0.98, 0.92, 0.96, 1.04, 0.4, 0.9, 0.68, 2.04, -0.15, 1.41, 0.46, 0.91, 1.08, 0.95, 0.98,
        1.19, 0.84, 0.78, 1.06, 0.93, 1.03, 0.99, 0.99, 1.0, 1.0, 1.0, 1.0, 1.01, 1.01, 1.01, 1.01,
        1.06, 0.9, 1.02, 1.02, 1.02, 1.02, 1.02, 1.03, 1.03, 1.03, 1.03, 1.03, 1.04, 1.04, 1.04, 1.04,
        1.04, 1.05, 1.05, 1.05, 1.05, 1.06, 1.05, 1.06, 1.06, 1.07, 1.06, 1.07, 1.07, 1.07, 1.07, 1.36]

figures: []

tables:
  - {name: designs, columns: [curve, min_distance, multiplicity, anv, fer, ml_bound, gap_db.rcu]}

expect:
  - {claim: The searched code loses less than an eighth of the frames of rm-polar, curves: [ramp, searched], of: fer_ratio, against: rm-polar, below: 0.125}
  - {claim: The searched decoder brings it within 0.05 dB of the RCU bound, curves: searched, of: gap_db.rcu, below: 0.05}
