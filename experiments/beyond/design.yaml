title: A cheaper sequential decoder
description: |
  This study measures the decoders that `paclab search bias` finds for a (128, 64) PAC code at 2.5 dB, on a
  seed that the search did not use. All but the paper's have the generator 456647. The ramp and the shaped bias
  multiply the cutoff rate by factors that change along the tree. A bias for each level is free of that form.

  The stack decoder takes 215 visits with the cutoff rate, and 175 with a bias for each level, for about 7% more
  errors. Of those visits, 128 are the least that any frame takes. The Fano decoder needs almost no memory, but more
  visits: 756 with the paper's settings, 392 with the cutoff rate, and 269 with a bias for each level, at FERs
  within 5% of each other.

  So close to the FER of maximum-likelihood decoding, each further saving costs errors, and a plain ramp
  gets most of the gain. A bias for each level has 4% fewer errors than the ramp, and 2% fewer visits.
  Its first 15 levels, which are frozen, make the metric rise steeply, so that Fano seldom goes back through them.

  Two changes to the textbook decoders gain a little more, each with a bias searched anew. Multiplying the LLRs by 1.5
  ranks a path more by its best continuation, and saves the stack 1.5% of its errors. A ceiling on the threshold keeps
  Fano from going back at small dips of a good path. With both, Fano saves 2%. Neither decoder takes more visits for it.

  The search helps most where the worst case counts. For the FER of the 5G polar code, 6e-3, the paper's
  bounded Fano decoder has a limit of 16,384 visits. With a shaped bias and a larger Δ, 2323 suffice.

seed: 2028
snr_db: 2.5
stop: {frames: 4e6}
metrics: [fer, anv, ml-bound]

# The long lists and the bounded decoder are the output of `paclab search bias`, as searches.txt runs it.
curves:
  - id: plain-stack
    label: Stack, cutoff-rate bias
    code: &searched {type: pac, n: 128, k: 64, rule: rm, generator: 456647}
    decoder: stack
  - id: stack
    label: Stack, bias for each level
    code: *searched
    stop: {frames: 5e7}
    decoder:
      type: stack
      bias: [
        0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.01, 0.0, 0.01, 0.0, 0.02, 0.0, 0.05, 0.06, 0.6,
        -0.28, -0.01, -0.05, 0.24, -0.35, 0.27, 0.11, 0.49, -0.31, 0.31, 0.29, 0.61, 0.42, 0.82, 0.77, 0.99,
        -0.01, -0.4, 0.12, -0.2, -0.09, 0.13, 0.31, 0.57, -0.04, 0.18, 0.16, 0.6, 0.54, 0.84, 0.91, 0.99,
        -0.67, 0.52, 0.55, 0.77, 0.66, 0.95, 0.65, 0.72, 0.92, 0.99, 1.0, 0.77, 0.96, 0.52, 0.78, 0.84,
        -0.03, 0.02, 0.04, 0.17, -0.22, 0.69, 0.38, 0.82, 0.15, 0.42, 0.57, 0.82, 0.74, 0.85, 0.97, 1.0,
        0.43, 0.86, 0.71, 0.99, 0.96, 1.0, 0.93, 0.96, 1.02, 0.98, 0.85, 1.0, 1.0, 1.0, 1.0, 0.99,
        0.97, 0.94, 0.98, 0.78, 1.2, 0.62, 0.84, 0.95, 1.6, 0.38, 1.0, 1.0, 1.01, 1.01, 1.01, 1.02,
        0.99, 1.03, 1.02, 1.03, 1.02, 1.04, 1.03, 1.03, 1.03, 1.04, 1.03, 1.04, 1.04, 1.05, 1.04, 1.07]
  - id: best-stack
    label: Stack, with scaled LLRs too
    code: *searched
    stop: {frames: 5e7}
    decoder:
      type: stack
      llr_scale: 1.5
      bias: [
        0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.01, 0.0, 0.0, 0.0, 0.03, 0.0, 0.04, 0.05, 1.34,
        -1.08, 0.06, 0.33, -0.04, -0.14, 0.02, -0.43, 0.43, 0.01, 0.05, 0.14, 0.46, 0.54, 0.66, 0.48, 0.86,
        -0.97, 0.52, -0.66, 0.09, -0.58, 0.22, 0.37, 0.13, 0.11, -0.14, 0.23, 0.5, 0.56, 0.86, 0.85, 1.0,
        -0.56, -0.05, 0.54, 0.54, 0.81, 0.91, 0.51, 0.77, 1.0, 0.99, 0.91, 0.14, 1.72, -0.24, 0.74, 0.74,
        -0.08, -0.25, 0.18, 0.08, -0.52, 0.63, 0.36, 0.83, 0.26, 0.39, 0.6, 0.76, 0.64, 0.99, 0.97, 0.94,
        0.78, 0.64, 0.96, 1.0, 0.91, 1.0, 1.01, 0.97, 1.01, 0.94, 0.76, 1.03, 1.19, 0.75, 1.0, 1.0,
        1.25, 0.93, 1.05, 0.24, 1.58, 0.37, 0.88, 0.97, 1.44, 0.62, 0.95, 1.0, 1.02, 1.04, 1.05, 1.04,
        1.01, 1.05, 1.05, 1.05, 1.05, 1.05, 1.05, 1.06, 1.05, 1.06, 1.06, 1.05, 1.06, 1.06, 1.06, 1.17]
  - id: plain-fano
    label: Fano, cutoff-rate bias
    code: *searched
    decoder: fano
  - id: ramp
    label: Fano, ramp
    code: *searched
    decoder: {type: fano, scale: [0.6, 1.105], delta: 2.5}
  - id: fano
    label: Fano, bias for each level
    code: *searched
    stop: {frames: 5e7}
    decoder:
      type: fano
      delta: 2.3
      bias: [
        1.9, -0.54, -1.69, 1.57, -0.56, -0.21, -0.95, -0.45, -0.14, -0.38, -0.85, -0.77, -0.55, -1.25, -6.01, -0.24,
        0.01, -0.01, -0.02, -0.11, 0.0, -0.3, 0.1, 0.26, 0.02, 0.08, 0.18, 0.41, 0.53, 0.82, 0.91, 0.99,
        0.0, -0.03, -0.05, -0.21, 0.02, -0.2, 0.23, 0.59, 0.04, 0.08, 0.29, 0.64, 0.54, 0.9, 0.97, 1.0,
        -0.22, 0.2, 0.4, 0.82, 0.67, 0.96, 0.98, 1.0, 0.74, 0.99, 1.0, 1.0, 1.01, 0.94, 1.06, 0.22,
        0.78, -0.58, 0.21, -0.36, 0.17, -0.02, 0.51, 0.73, 0.22, 0.48, 0.64, 0.95, 0.78, 0.98, 1.01, 1.0,
        0.34, 0.84, 0.95, 1.0, 0.98, 1.0, 1.0, 0.95, 1.05, 0.99, 0.98, 1.03, 0.95, 1.05, 0.93, 1.07,
        0.86, 0.99, 1.0, 1.01, 0.9, 1.1, 1.0, 0.66, 1.34, 0.71, 1.29, 0.72, 1.29, 0.72, 1.28, 0.83,
        1.17, 0.72, 1.28, 0.7, 1.31, 0.91, 0.96, 1.04, 0.99, 0.98, 0.98, 1.02, 0.96, 0.98, 1.02, 0.98]
  - id: best-fano
    label: Fano, with a ceiling and scaled LLRs too
    code: *searched
    stop: {frames: 5e7}
    decoder:
      type: fano
      delta: 3.08
      max_threshold: 3.08
      llr_scale: 1.5
      bias: [
        -5.95, -0.33, -1.24, 0.77, -1.31, 0.74, -0.86, -0.62, -0.41, 0.33, -0.59, -0.99, -0.05, -1.18, -0.24, -1.46,
        0.0, -0.02, -0.2, -0.26, -0.17, -0.15, 0.6, 0.77, 0.01, 0.02, 0.4, 0.75, 0.52, 0.93, 0.93, 1.0,
        0.0, -0.14, -0.16, -0.64, 0.09, -0.59, 0.21, 0.47, -0.09, -0.07, 0.4, 0.41, 0.71, 0.96, 0.98, 1.01,
        -0.5, -0.14, 0.55, 0.82, 0.74, 0.98, 0.99, 1.0, 0.79, 1.01, 0.99, 0.92, 1.08, 0.88, 1.11, -0.22,
        1.21, -0.77, -0.3, -0.68, 0.26, -0.08, 0.62, 0.51, 0.5, 0.32, 0.78, 0.99, 0.92, 1.0, 0.99, 1.0,
        0.67, 0.96, 0.99, 0.98, 1.01, 0.99, 0.73, 1.26, 0.99, 0.59, 1.43, 0.56, 1.43, 1.0, 0.82, 1.18,
        0.97, 0.99, 0.35, 1.67, 0.13, 1.85, 1.02, -0.08, 2.07, 0.09, 1.92, 0.04, 1.95, 1.0, 0.17, 1.83,
        0.27, 1.73, 0.82, 1.17, 0.38, 1.66, 0.4, 1.56, 0.84, 1.16, 0.97, 0.92, 1.08, 0.95, 1.04, 0.96]
  - id: paper
    label: Fano as in the paper
    code: {type: pac, n: 128, k: 64, rule: rm, generator: 133}
    decoder: {type: fano, bias: 1.35, delta: 2}
  - id: bounded
    label: Bounded Fano, shaped bias
    code: *searched
    decoder: {type: bounded-fano, scale: [0.962, 0.968, 0.915, 0.762, 0.787, 0.827, 0.955, 0.945, 0.937], frozen_scale: 0.911, delta: 3.309, max_visits: 2323}
    stop: {frames: 1e6}

figures:
  - name: trade-off
    title: FER against visits at 2.5 dB.
    curves: [plain-stack, stack, best-stack, plain-fano, ramp, fano, best-fano, paper]
    x: anv
    y: fer
    scales: {anv: linear}

tables:
  - {name: designs, columns: [curve, multiplicity, anv, fer, ml_bound, worst_visits]}

expect:
  - {claim: Shaping the bias saves the stack visits, curves: stack, of: anv, below: plain-stack}
  - {claim: It saves Fano visits too, curves: fano, of: anv, below: plain-fano}
  - {claim: For Fano it has a lower FER than the ramp, curves: fano, of: fer, below: ramp}
  - {claim: It also takes fewer visits than the ramp, curves: fano, of: anv, below: ramp}
  - {claim: Scaled LLRs lower the stack's FER, curves: best-stack, of: fer, below: stack}
  - {claim: They also save it visits, curves: best-stack, of: anv, below: stack}
  - {claim: With a ceiling they lower Fano's FER, curves: best-fano, of: fer, below: fano}
  - {claim: The two also save Fano visits, curves: best-fano, of: anv, below: fano}
  - {claim: "With a limit of 2323 visits, Fano has the FER of 5G polar, 6e-3, or less", curves: bounded, of: fer, below: 6e-3}
