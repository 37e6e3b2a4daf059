title: Figure 4, on to a FER of 10⁻⁹
description: |
  The paper's Figure 4 stops where counting errors becomes too slow. The rare-event estimator takes its
  curves for K = 64 on to 10⁻⁹. A ringed point is estimated, and the others are counted.

  PAC falls away from the random-coding union (RCU) bound as the FER falls. It is 0.03 dB from it at 10⁻³,
  0.2 dB at 10⁻⁶ and 0.5 dB at 10⁻⁹. That is mostly the code's doing: it has 3120 codewords of weight 16, where a
  random code has about 5. At 10⁻⁹ Fano's decoder is only 0.07 dB from the union bound over the code's three lowest
  weights, which is close to maximum-likelihood decoding there. So the decoder causes about an eighth of the gap.

  A limit of 2¹⁴ visits costs 0.3 dB at 10⁻³ and 0.1 dB at 10⁻⁶. At 10⁻⁹ it costs nothing that we can measure.

  The 5G code nearly catches up. It is 0.4 dB behind at 10⁻³, and 0.08 dB at 10⁻⁹, where its list of 64 is
  close to maximum likelihood too. Its six codewords of weight 12 then flatten its curve, so it does not overtake
  PAC: at 5.5 dB it loses nearly twice as many frames.

seed: 1
snr_db: 0:0.5:5.5
estimator: rare-event
stop: {relative_error: 0.1, min_frames: 4000}
metrics: [fer]

curves:
  - id: fano
    label: PAC, Fano
    code: &pac {type: pac, n: 128, k: 64, rule: rm, generator: 133}
    decoder: {type: fano, bias: 1.35, delta: 2}
  - id: bounded
    label: PAC, Fano with at most 2¹⁴ visits
    code: *pac
    decoder: {type: bounded-fano, bias: 1.35, delta: 2, max_visits: 2^14}
  - id: nr
    label: 5G polar, list of 64
    code: {type: nr-polar, n: 128, k: 64}
    decoder: {type: ca-scl, list: 64}

figures:
  - {name: figure-4-deep, title: "FER at N = 128 and K = 64, between the two finite-length bounds.", bounds: [rcu, meta-converse]}
  - name: union
    title: The low end, with each code's union bound over its lowest weights.
    curves: [fano, nr]
    where: {snr_db: 3..}
    bounds: union-3

tables:
  - name: thresholds
    title: The SNR needed for a given FER, and its gaps to the RCU bound and to the code's own union bound.
    at_fer: [1e-3, 1e-6, 1e-9]
    columns: [curve, fer, snr_db, gap_db.rcu, gap_db.union-3]

expect:
  - {claim: "From 2 dB on, PAC has a lower FER than the 5G code", curves: fano, where: {snr_db: 2..}, of: fer, below: nr}
  - {claim: "From 5 dB on, PAC is over 0.4 dB from the RCU bound", curves: fano, where: {snr_db: 5..}, of: gap_db.rcu, above: 0.4}
  - {claim: "There Fano is within 0.1 dB of the code's union bound", curves: fano, where: {snr_db: 5..}, of: gap_db.union-3, below: 0.1}
  - {claim: "There the limit on visits changes the FER by less than a quarter", curves: bounded, where: {snr_db: 5..}, of: fer, equals: fano, within: 25%}
