import numpy as np
import pytest
from hypothesis import given
from scipy import stats

from tests.support import close, generators
from xlbounds import BoundsError, claim_count


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ((2.5, 0.24), "at least 0.25"),
        ((0.3, 0.1), "at least 0.21"),
        ((3, None, [1, 2]), "leave EN"),
        ((None, None, [0, 0]), "at least one claim"),
        ((None, None, [1.5]), "whole"),
        ((), "Give EN"),
        ((2e7,), "at most 10,000,000"),
    ],
)
def test_impossible_counts(arguments, reason):
    with pytest.raises(BoundsError, match=reason):
        claim_count(*arguments)


def test_a_binomials_variance_typed_to_twelve_digits_gives_that_binomial():
    assert claim_count(10, 2.85714285714).probabilities(0, 14) == close(stats.binom.pmf(range(15), 14, 10 / 14))


def test_between_two_binomials_is_a_mix_of_them():
    # 14 and 15 trials have the variances 20/7 and 10/3, and 3 is 0.3 of the way between.
    expected = 0.7 * stats.binom.pmf(range(16), 14, 10 / 14) + 0.3 * stats.binom.pmf(range(16), 15, 10 / 15)
    assert claim_count(10, 3).probabilities(0, 15) == close(expected)


@given(generators)
def test_any_variance_that_a_whole_number_can_have_is_met(rng):
    mean = rng.choice([rng.uniform(0, 30), float(rng.integers(1, 30))])
    least = mean % 1 * (1 - mean % 1)
    variance = least + (mean - least) * rng.choice([0, rng.random(), rng.random() ** 6])
    n = np.arange(150)
    p = claim_count(mean, variance).probabilities(0, 149)
    assert p.min() >= 0 and [p.sum(), p @ n, p @ (n - mean) ** 2] == close([1, mean, variance], abs=1e-9 * mean)
