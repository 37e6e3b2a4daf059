$schema: http://json-schema.org/draft-07/schema#
title: paclab spec
type: object
required: [curves]
additionalProperties: false
patternProperties:
  ^x-: {description: Ignored. A place for YAML anchors}
properties:
  title: {description: The report's title, type: [string, number]}
  description: {description: The report's opening text, type: string}
  seed: {description: Decides all messages and noise, default: 1, allOf: [$ref: "#/definitions/count"]}
  snr_db: &snr_db {description: "10 log10(1/σ²) for ±1 signalling", allOf: [$ref: "#/definitions/numbers"]}
  ebn0_db: &ebn0_db {description: Eb/N0 in dB for each message bit, allOf: [$ref: "#/definitions/numbers"]}
  esn0_db: &esn0_db {description: "Es/N0 = 1/(2σ²) in dB", allOf: [$ref: "#/definitions/numbers"]}
  p: &p {description: The crossover or erasure probability, allOf: [$ref: "#/definitions/numbers"]}
  channel: &channel {$ref: "#/definitions/channel"}
  estimator: &estimator
    description: rare-event reaches error rates that are too low to count, on bi-awgn
    enum: [plain, rare-event]
    default: plain
  stop: &stop
    description: When a point has enough frames
    type: object
    additionalProperties: false
    properties:
      errors: {description: Stop at this many frame errors, allOf: [$ref: "#/definitions/count"]}
      relative_error: {description: Stop once the FER's standard error is this share of it, allOf: [$ref: "#/definitions/number"]}
      min_frames: {description: Never stop before this many frames, allOf: [$ref: "#/definitions/count"]}
      max_frames: {description: Never go past this many frames, allOf: [$ref: "#/definitions/count"]}
      frames: {description: Exactly this many frames, allOf: [$ref: "#/definitions/count"]}
      max_seconds: {description: The most time to spend on a point, allOf: [$ref: "#/definitions/number"]}
      min_fer: {description: End the curve once its FER is this low, allOf: [$ref: "#/definitions/number"]}
  metrics: &metrics
    description: What to measure
    anyOf: [$ref: "#/definitions/metric", {type: array, items: {$ref: "#/definitions/metric"}}]
  curves:
    description: A code and a decoder for each
    type: array
    items:
      type: object
      additionalProperties: false
      properties:
        id: {description: "A short name for figures, tables and claims to use", type: [string, number]}
        label: {description: "The name in legends. {list} stands for the parameter `list`", type: [string, number]}
        code: {$ref: "#/definitions/code"}
        decoder: {$ref: "#/definitions/decoder"}
        sweep:
          description: "Values for parameters such as decoder.list: a curve for each combination"
          type: object
          propertyNames: {pattern: ^(code|decoder|channel)(\.|$)}
        snr_db: *snr_db
        ebn0_db: *ebn0_db
        esn0_db: *esn0_db
        p: *p
        channel: *channel
        estimator: *estimator
        stop: *stop
        metrics: *metrics
definitions:
  written-number: {description: "Such as 1e6, 2^14 or 1_000", type: string, pattern: "[0-9]"}
  number: {anyOf: [type: number, $ref: "#/definitions/written-number"]}
  count: {anyOf: [{type: integer, minimum: 0}, $ref: "#/definitions/written-number"]}
  range:
    anyOf:
      - {description: "from:step:to", type: string, pattern: "[0-9].*:"}
      - type: object
        required: [from, to]
        additionalProperties: false
        properties:
          from: {$ref: "#/definitions/number"}
          to: {$ref: "#/definitions/number"}
          step: {$ref: "#/definitions/number"}
  numbers:
    anyOf:
      - $ref: "#/definitions/number"
      - $ref: "#/definitions/range"
      - {type: array, items: {$ref: "#/definitions/numbers"}}
