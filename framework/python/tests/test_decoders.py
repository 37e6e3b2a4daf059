"""Decoders that are written in Python."""

import threading
import traceback
import warnings
from pathlib import Path

import numpy as np
import pytest
from support import PAC, command, experiment, report

import paclab


class Fano:
    version = "1"

    def __init__(self, code, point, delta=2):
        self.fano = paclab.decoder("fano", code, snr_db=point.snr_db, delta=delta)

    def __call__(self, llr):
        return self.fano(llr)


def run(decoder, spec=None, **options):
    return paclab.run(spec or experiment("mine"), decoders={"mine": decoder}, **options)


def answering(answer):
    """A decoder that gives `answer(count, k)` for a batch."""
    return lambda code, point: lambda llr: answer(len(llr), code.k)


@pytest.mark.parametrize(
    "code", [PAC, {"type": "nr-polar", "n": 108, "k": 12, "link": "downlink", "rnti": 9}]
)
def test_a_wrapper_has_the_native_counts_counters_and_sweeps(code):
    def spec(decoder):
        curve = {
            "code": code,
            "decoder": decoder,
            "label": "x",
            "sweep": {"decoder.delta": [1, 2.5]},
        }
        return {"snr_db": 1, "stop": {"errors": 30, "max_frames": 2000}, "curves": [curve]}

    paclab.run(spec("fano"), out="native")
    assert run(Fano, spec("mine"), out="hosted", threads=3).points[0]["anv"] > 0
    for name in ("points.csv", "frames.csv"):
        assert report("hosted")[name] == report("native")[name]


def test_it_gets_the_frames_of_a_run_in_large_batches():
    batches = []

    def recorder(code, point):
        assert (point.ebn0_db, point.sigma) == (pytest.approx(20), pytest.approx(0.1))
        return lambda llr: batches.append(llr) or np.zeros((len(llr), code.k))

    run(recorder, experiment("mine", 9000, snr_db=20), threads=1)
    _, llr = paclab.frames(paclab.code(PAC), snr_db=20, count=9000)
    assert np.array_equal(np.concatenate(batches), llr) and batches[-1].dtype == np.float32
    assert max(map(len, batches)) == 2048


def test_parameters_keep_their_types():
    seen = {}

    def mine(code, point, L, a=1, b=1.0, c=True, d="x", e=(1, 2), f=None, g=max, h=-3, i=1e-5):
        seen.update(L=L, a=a, b=b, c=c, d=d, e=e, f=f, g=g, h=h, i=i)
        return paclab.decoder("sc", code)

    given = {"L": 8, "a": 0.5, "b": 2, "c": False, "d": "007", "e": [3, -4], "f": "two"}
    run(mine, experiment({"type": "mine", **given}, 10))
    assert repr(seen) == repr(given | {"b": 2.0, "e": (3, -4), "g": max, "h": -3, "i": 1e-5})
    with pytest.raises(paclab.Error, match="needs the parameter `l`"):
        run(mine)


def test_giving_up_is_an_error_and_counters_are_averaged():
    def mine(code, point):
        sc = paclab.decoder("sc", code)
        each = np.ones
        return lambda llr: paclab.Decoded(
            sc(llr).message, each(len(llr)), {"flips": 3 * each(len(llr))}
        )

    point = run(mine, experiment("mine", snr_db=20, metrics=["fer", "counters"])).points[0]
    assert (point["fer"], point["flips_mean"]) == (1, 3)


def test_shards_merge_to_the_bytes_of_one_run():
    spec = experiment("mine", stop={"errors": 40})
    run(Fano, spec, out="whole")
    for number in (1, 2, 3):
        run(Fano, spec, out="parts", shard=(number, 3))
    run(Fano, spec, out="parts")
    assert report("parts") == report("whole")
    command("report", "parts")
    with pytest.raises(paclab.Error, match="needs a `version`"):
        run(lambda code, point: Fano(code, point), out="parts", shard=(1, 3))


SOURCE = """
LIST = 2
def make(code):
    return paclab.decoder("scl", code, list=LIST)
class Mine:
    version = "1"
    def __init__(self, code, point, scale=1):
        self.inner = make(code)
    def __call__(self, llr):
        return self.inner(llr).message
"""


def define(old="", new="", source=SOURCE):
    """The class, as a notebook's cell defines it after an edit."""
    namespace = {"paclab": paclab, "__name__": "cell"}
    exec(source.replace(old, new), namespace)
    return namespace["Mine"]


@pytest.mark.parametrize(
    ("old", "new", "is_reused", "warns"),
    [
        ("class Mine:", "# A comment.\n\nclass Mine:", True, False),
        ("class Mine:", "inner = 'an unrelated global'\nclass Mine:", True, False),
        ('"1"', '"2"', False, False),
        ("scale=1", "scale=2", False, False),
        ("inner(llr)", "inner(-llr)", True, True),
        ('"scl"', '"SCL"', True, True),
        ("LIST = 2", "LIST = 4", True, True),
    ],
)
def test_a_changed_class_never_reuses_counts_in_silence(old, new, is_reused, warns):
    run(define(), out="out")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("default")
        assert (run(define(old, new), out="out").new_frames == 0) == is_reused
        run(define(old, new), out="out")
    assert ["another definition" in str(it.message) for it in caught] == [True] * 2 * warns
    assert all(it.filename == __file__ for it in caught)


def test_no_version_reuses_nothing_and_a_dev_version_follows_the_definition():
    for _ in range(2):
        assert run(define('version = "1"', ""), out="none").new_frames == 2000
    dev = SOURCE.replace('"1"', '"1-dev"')
    classes = [define(source=dev), define(source=dev), define("= 2", "= 4", dev)]
    assert [run(it, out="dev").new_frames for it in classes] == [2000, 0, 2000]


@pytest.mark.filterwarnings("ignore::paclab.PaclabWarning")
def test_an_exception_keeps_its_traceback_and_the_counts():
    class Flaky(Fano):
        calls = 0

        def __call__(self, llr):
            self.calls += 1
            return self.fano(llr) if self.calls < 3 else 1 / 0

    spec = experiment("mine", 5000, snr_db=3)
    with pytest.raises(ZeroDivisionError) as raised:
        run(Flaky, spec, out="out", threads=1)
    assert "1 / 0" in traceback.extract_tb(raised.tb)[-1].line
    kept = paclab.load("out").points[0]["frames"]
    resumed = run(Fano, spec, out="out")
    assert 0 < kept == 5000 - resumed.new_frames
    assert resumed.points == run(Fano, spec).points


def test_a_call_that_never_returns_is_ended_with_its_run():
    ended = threading.Event()

    def endless(llr):
        try:
            while len(llr):
                pass
        finally:
            if len(llr):
                ended.set()

    with pytest.warns(paclab.PaclabWarning, match="time ran out"):
        run(lambda code, point: endless, experiment("mine", snr_db=1, stop={"max_seconds": 0.5}))
    assert ended.is_set()


def zeros(*shape):
    return np.zeros(shape)


@pytest.mark.parametrize(
    ("decoder", "message"),
    [
        (answering(lambda count, k: zeros(k, count)), "must have the shape"),
        (answering(lambda count, k: zeros(count, k) - 1), "must be 0 or 1"),
        (answering(lambda count, k: None), "real numbers, and not None"),
        (answering(lambda count, k: paclab.Decoded(zeros(count, k), [1])), "`gave_up`"),
        (
            answering(
                lambda count, k: paclab.Decoded(zeros(count, k), None, {"a": zeros(count) - 1})
            ),
            "whole number",
        ),
        (
            answering(lambda count, k: paclab.Decoded(zeros(count, k), None, {f"c{count}": 0})),
            "gave the counters",
        ),
        (lambda code, point: 3, "needs a method"),
        (lambda code: None, "takes `code` and `point`"),
        (3, "cannot be a decoder"),
    ],
)
def test_a_mistake_is_named(decoder, message):
    with pytest.raises(paclab.Error, match=message):
        run(decoder)


def test_a_standard_name_cannot_be_taken():
    with pytest.raises(paclab.Error, match="already"):
        paclab.run(experiment("sc"), decoders={"sc": Fano}, out="out")
    assert not Path("out").exists()


def test_the_contract_passes_a_sound_decoder_and_names_the_fault_of_another():
    assert len(paclab.check_decoder(lambda code, point: paclab.decoder("sc", code))) == 8
    assert paclab.check_decoder(Fano, paclab.code(PAC), delta=3)

    def depends_on_its_batch(code, point):
        sc = paclab.decoder("sc", code)
        return lambda llr: sc(np.where(abs(llr) < 3, np.roll(llr, 1, axis=0), llr)).message

    with pytest.raises(paclab.ContractError, match="batch size: its messages change"):
        paclab.check_decoder(depends_on_its_batch, [paclab.code(PAC)])


def test_the_rare_event_estimator_serves_a_class_and_marks_its_points():
    sizes = []

    def soft_vote(code, point):
        return lambda llr: sizes.append(len(llr)) or (llr.sum(axis=1, keepdims=True) < 0)

    curve = {"code": {"type": "polar", "n": 16, "k": 1}, "decoder": "mine"}
    results = run(soft_vote, {"estimator": "rare-event", "snr_db": [-6, 3.5], "curves": [curve]})
    counted, estimated = results.points
    assert (counted["estimator"], estimated["estimator"]) == ("plain", "rare-event")
    assert estimated["reliable"] is True
    assert estimated["ber"] is None
    assert estimated["fer"] == pytest.approx(1.082e-9, rel=0.2)  # Q(√16 / σ)
    assert np.mean(sizes) > 200
    legend = results.figure("fer").plot().get_legend()
    assert legend.get_texts()[-1].get_text() == "Rare-event estimate"
