title: Rules for the data set
description: |
  This study plots the FER against the average number of visits (ANV) for the four standard rules, and
  for the data sets that `paclab search profile` finds within several budgets of visits. It uses Fano
  decoding with the cutoff-rate bias. Each code is simulated just above the SNR at which the cutoff rate
  equals its rate.

  At K = 64 the RM rule has no ties to break, so `rm-polar` gives the same code. The rules `polar` and
  `nr` halve its visits, but lose about twenty times as many frames. The searched sets lie between these
  extremes. For example, replacing the least reliable RM position by a row of lower weight saves a
  fifth of the visits, for about 30% more errors. That set has minimum distance 10. A searched generator
  raises it back to 16, and removes over half of those extra errors. No searched set has a lower FER
  than the RM rule.

  At K = 48 the RM rule must choose among rows of equal weight, and it chooses badly. `rm-polar` has a
  lower FER at the same cost. A searched set has less than a third of the FER of `rm-polar`, for about
  30% more visits, and larger budgets gain little more.

seed: 11
stop: {errors: 1000, min_frames: 2e5, max_frames: 2e6}
metrics: [fer, anv]

x-k-64: &k-64 {decoder: fano, snr_db: 2.5}
x-k-48: &k-48 {decoder: fano, snr_db: 1}

# From searches.txt, each named by its K and its budget of visits.
x-found:
  - &k64-225 {type: explicit, hex: "000000150017177F011717FF1FFFFFFF"}
  - &k64-250 {type: explicit, hex: "000000130117177F031717FF177FFFFF"}
  - &k64-275 {type: explicit, hex: "000001130117177F015F177F177F7FFF"}
  - &k64-325 {type: explicit, hex: "00000117011717FF0117177F177F7FFF"}
  - &k48-300 {type: explicit, hex: "000000050005075F0007077F173F17FF"}
  - &k48-400 {type: explicit, hex: "000000110007073F0007177F073F177F"}
  - &k48-600 {type: explicit, hex: "000000150007037F0007177F071F177F"}

curves:
  - {<<: *k-64, id: k64-rm, label: "K = 64, rm", code: &pac-64 {type: pac, n: 128, k: 64, rule: rm, generator: 133}}
  - {<<: *k-64, id: k64-rm-polar, label: "K = 64, rm-polar", code: {<<: *pac-64, rule: rm-polar}}
  - {<<: *k-64, id: k64-polar, label: "K = 64, polar", code: {<<: *pac-64, rule: polar}}
  - {<<: *k-64, id: k64-nr, label: "K = 64, nr", code: {<<: *pac-64, rule: nr}}
  - {<<: *k-64, id: k64-225, label: "K = 64, searched for 225", code: {<<: *pac-64, rule: *k64-225}}
  - {<<: *k-64, id: k64-250, label: "K = 64, searched for 250", code: {<<: *pac-64, rule: *k64-250}}
  - {<<: *k-64, id: k64-275, label: "K = 64, searched for 275", code: {<<: *pac-64, rule: *k64-275}}
  - {<<: *k-64, id: k64-325, label: "K = 64, searched for 325", code: {<<: *pac-64, rule: *k64-325}}
  - {<<: *k-64, id: k64-both, label: "K = 64, for 325, c = 130647213", code: {<<: *pac-64, rule: *k64-325, generator: 130647213}}
  - {<<: *k-48, id: k48-rm, label: "K = 48, rm", code: &pac-48 {type: pac, n: 128, k: 48, rule: rm, generator: 133}}
  - {<<: *k-48, id: k48-rm-polar, label: "K = 48, rm-polar", code: {<<: *pac-48, rule: rm-polar}}
  - {<<: *k-48, id: k48-polar, label: "K = 48, polar", code: {<<: *pac-48, rule: polar}}
  - {<<: *k-48, id: k48-nr, label: "K = 48, nr", code: {<<: *pac-48, rule: nr}}
  - {<<: *k-48, id: k48-300, label: "K = 48, searched for 300", code: {<<: *pac-48, rule: *k48-300}}
  - {<<: *k-48, id: k48-400, label: "K = 48, searched for 400", code: {<<: *pac-48, rule: *k48-400}}
  - {<<: *k-48, id: k48-600, label: "K = 48, searched for 600", code: {<<: *pac-48, rule: *k48-600}}

figures:
  - {name: k64, title: "FER against ANV for PAC(128, 64) at 2.5 dB.", where: {k: 64}, x: anv, y: fer}
  - {name: k48, title: "FER against ANV for PAC(128, 48) at 1 dB.", where: {k: 48}, x: anv, y: fer}

tables:
  - name: rules
    title: The minimum-weight codewords, errors and visits of each data set.
    columns: [curve, snr_db, min_distance, multiplicity, fer, anv]

expect:
  - {claim: "At K = 64 polar and nr take fewer visits than rm", curves: [k64-polar, k64-nr], of: anv, below: k64-rm}
  - {claim: "At K = 64 polar and nr lose over ten times as many frames as rm", curves: [k64-polar, k64-nr], of: fer_ratio, against: k64-rm, above: 10}
  - {claim: "At K = 64 every searched set has a lower FER than nr", curves: [k64-225, k64-250, k64-275, k64-325], of: fer, below: k64-nr}
  - {claim: "At K = 64 the set searched for 325 visits still has a higher FER than rm", curves: k64-325, of: fer, above: k64-rm}
  - {claim: "A searched generator lowers its FER", curves: k64-both, of: fer, below: k64-325}
  - {claim: "At K = 48 rm-polar has a lower FER than rm", curves: k48-rm-polar, of: fer, below: k48-rm}
  - {claim: "At K = 48 every searched set has less than a third of the FER of rm-polar", curves: [k48-300, k48-400, k48-600], of: fer_ratio, against: k48-rm-polar, below: 0.333}
  - {claim: "The K = 64 set searched for 225 visits keeps to them on a new seed", curves: k64-225, of: anv, below: 225}
  - {claim: "The K = 64 set searched for 250 visits keeps to them on a new seed", curves: k64-250, of: anv, below: 250}
  - {claim: "The K = 64 set searched for 275 visits keeps to them on a new seed", curves: k64-275, of: anv, below: 275}
  - {claim: "The K = 64 set searched for 325 visits keeps to them on a new seed", curves: k64-325, of: anv, below: 325}
  - {claim: "The K = 48 set searched for 300 visits keeps to them on a new seed", curves: k48-300, of: anv, below: 300}
  - {claim: "The K = 48 set searched for 400 visits keeps to them on a new seed", curves: k48-400, of: anv, below: 400}
  - {claim: "The K = 48 set searched for 600 visits keeps to them on a new seed", curves: k48-600, of: anv, below: 600}
