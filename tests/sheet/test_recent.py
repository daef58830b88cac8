import dataclasses
import itertools

import pytest

from xlbounds.sheet import recent
from xlbounds.sheet.functions import FUNCTIONS


@pytest.fixture
def computed(monkeypatch):
    """The means that `bowers` has had to compute, on a clock by which every call is slow."""
    monkeypatch.setattr(recent, "_recent", {})
    monkeypatch.setattr(recent, "perf_counter", itertools.count().__next__)
    return []


def bowers(computed, *values):
    real = FUNCTIONS["BOWERS_UB"]

    def compute(**arguments):
        computed.append(arguments["mu"])
        if arguments["mu"] == 13:
            raise MemoryError
        return real.compute(**arguments)

    return recent.recall(dataclasses.replace(real, compute=compute, most_results=10_000), values)


def test_a_slow_call_is_computed_once_and_its_result_cannot_be_spoilt(computed):
    for _ in range(3):
        result = bowers(computed, 100, [[20, 40]], 100)
        assert result == [[10, 20]]
        result[0][0] = 0
    assert computed == [100]


def test_true_is_not_taken_for_1(computed):
    assert bowers(computed, 0, 1, 0) == 0.5
    assert bowers(computed, 0, True, 0).code == "#VALUE!"


def test_the_least_lately_used_goes_first(computed):
    for mu in range(100, 200):
        bowers(computed, mu, 1, 0), bowers(computed, 0, 1, 0)
    bowers(computed, 100, 1, 0)
    assert (computed.count(0), computed.count(100), len(recent._recent["BOWERS_UB"])) == (1, 2, 32)


def test_large_results_faults_and_quick_calls_are_not_kept(computed, monkeypatch):
    bowers(computed, 1, 1, [list(range(2001))]), bowers(computed, 13, 1, 0)
    monkeypatch.setattr(recent, "perf_counter", lambda: 0)
    bowers(computed, 2, 1, 0)
    assert len(computed) == 3 and not recent._recent
