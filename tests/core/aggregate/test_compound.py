import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from scipy import stats

from tests.support import close, generators, premium
from xlbounds import claim_count, compound_lower, compound_upper, verbeek_upper
from xlbounds.core.aggregate import uniform_sums


def bessel_series(c, k):
    """Verbeek's (42), with enough digits to survive its cancellation."""
    with mp.workdps(int(150 + c + k)):
        c, k = mp.mpf(c), mp.mpf(k)
        terms = (
            (-1) ** n / mp.factorial(n) * mp.sqrt(c * (k - n)) ** (n + 1) * mp.besseli(n + 1, 2 * mp.sqrt(c * (k - n)))
            for n in range(int(mp.ceil(k)))
        )
        return float(-k + c / 2 + mp.exp(-c) / c * mp.fsum(terms))


@pytest.mark.parametrize(
    ("c", "k"),
    [
        *[(0.005, k) for k in (1e-6, 0.4, 1, 12.5)],
        *[(8, k) for k in (0.3, 4, 40)],
        *[(c, k) for c in (59.9, 60) for k in (0.5, 12, 30, 30.01, 70, 140)],
        (50, 30),  # 0.3027 in double precision, for 0.2458
        (100, 60),  # 6e14, for 0.1169
        (300, 150),
    ],
)
def test_verbeek_against_the_bessel_series(c, k):
    assert verbeek_upper(claim_count(2 * c), 0.25, 1, k) == close(bessel_series(c, k), rel=1e-10)


def fixed_count(n, w, k):
    """E(S - k)+ for n claims, uniform with probability w and otherwise 1, by inclusion and exclusion."""
    with mp.workdps(60 + 2 * n):
        w, x = mp.mpf(w), n - mp.mpf(k)
        puts = (
            mp.fsum((-1) ** i * mp.binomial(j, i) * (x - i) ** (j + 1) for i in range(j + 1) if x > i)
            / mp.factorial(j + 1)
            for j in range(n + 1)
        )
        return float(mp.fsum(mp.binomial(n, j) * w**j * (1 - w) ** (n - j) * put for j, put in enumerate(puts)))


@pytest.mark.parametrize(
    ("n", "w", "k"),
    [(1, 0.4, 0.5), (7, 1, 6.9), (101, 1, 50), (101, 1, 70.5), (120, 0.9, 60), (120, 0.9, 89.9), (130, 0.02, 128.5)],
)
def test_fixed_counts_with_the_mean_above_half(n, w, k):
    assert verbeek_upper(claim_count(n, 0), 1 - w / 2, 1, k) == close(fixed_count(n, w, k), rel=1e-10)


@pytest.mark.parametrize("z", [-6, 0, 3, 25])
@pytest.mark.parametrize(("rate", "w"), [(1e6, 1), (1e6, 0.3), (1e4, 0.0061), (3e3, 0.9)])
def test_the_poisson_contour_agrees_with_the_sum_over_counts(rate, w, z):
    law = claim_count(rate).parts[0][1]
    same_but_mixed = type(claim_count(rate))(((0.5, law), (0.5, law)))
    k = rate * (1 - w / 2) + z * np.sqrt(rate * (1 - 2 * w / 3))
    assert uniform_sums.stop_loss(claim_count(rate), w, k) == close(uniform_sums.stop_loss(same_but_mixed, w, k))


@pytest.mark.parametrize("z", [0.5, 20])
def test_a_million_claims_against_quadrature_in_arbitrary_precision(z):
    c, sd = 500_000, (500_000 / 3) ** 0.5
    k, theta = c / 2 + z * sd, (z + 1) / sd
    with mp.workdps(30):

        def integrand(y):
            s = mp.mpc(theta, y / sd)
            return (mp.exp(c * (mp.expm1(s) / s - 1) - s * k + z * z / 2) / s**2).real

        expected = mp.quad(integrand, mp.linspace(0, 14, 15)) / mp.pi / sd * mp.exp(-z * z / 2)
    assert verbeek_upper(claim_count(2 * c), 0.25, 1, k) == close(expected)


@pytest.mark.parametrize(
    ("EN", "var_N"), [(0.01, None), (1e6, None), (1e6, 3e6), (1e6, 5e5), (20, 2000), (5, 5.000001)]
)
@pytest.mark.parametrize("z", [-2, 0.1, 5, 25])
def test_count_stop_loss_against_arbitrary_precision(EN, var_N, z):
    k = max(EN + z * (var_N or EN) ** 0.5, 0.3)
    with mp.workdps(40):
        n, mean = int(k) + 1, mp.mpf(EN)
        excess = mp.mpf(var_N or EN) / mean - 1
        if excess:
            p = abs(mp.binomial(-mean / excess, n) * excess**n) * (1 + excess) ** (-mean / excess - n)
        else:
            p = mp.exp(n * mp.log(mean) - mean - mp.loggamma(n + 1))
        total = 0
        while p * (n - k + 1) > total * 1e-15:
            total += p * (n - k)
            p, n = p * (mean + excess * n) / ((1 + excess) * (n + 1)), n + 1
    assert compound_lower(claim_count(EN, var_N), 1, 1, k) == close(total, rel=1e-10)


def random_count(rng):
    n = int(rng.integers(1, 9))
    past = rng.integers(1, 12, 4)
    return [
        (claim_count(n / 2), stats.poisson(n / 2).pmf),
        (claim_count(n, 2 * n), stats.nbinom(n, 0.5).pmf),
        (claim_count(n / 2, n / 4), stats.binom(n, 0.5).pmf),
        (claim_count(n, 0), lambda j: j == n),
        (claim_count(past_counts=past), lambda j: np.mean(past == j)),
    ][rng.integers(5)]


@given(generators)
def test_any_claim_size_lies_inside_the_bounds(rng):
    count, chance = random_count(rng)
    # A falling staircase of uniform pieces, reflected half the time, on a lattice of 40 points.
    size = np.sort(rng.dirichlet(np.full(40, rng.choice([0.2, 5]))))[:: rng.choice([-1, 1])]
    mean = size @ (np.arange(40) + 0.5)
    t = count.mean * mean * rng.uniform(0.3, 2)
    true, total = 0, np.ones(1)
    for j in range(1, 70):
        total = np.convolve(total, size)
        # Midpoints understate a convex premium, and keep the mean.
        true += chance(j) * premium(np.arange(total.size) + j / 2, total, t)
    lower, unimodal, upper = (f(count, mean, 40, t) for f in (compound_lower, verbeek_upper, compound_upper))
    assert lower - 1e-8 <= true <= unimodal + 1e-9 <= upper + 2e-9
    assert verbeek_upper(count, mean * 1e6, 40e6, t * 1e6) == close(unimodal * 1e6)


@given(generators)
def test_the_general_upper_bound_is_the_premium_of_all_or_nothing_claims(rng):
    count, chance = random_count(rng)
    share, t, hits = rng.uniform(0.05, 1), rng.uniform(0, 5), np.arange(150)
    true = sum(chance(j) * premium(hits, stats.binom.pmf(hits, j, share), t) for j in range(150))
    assert compound_upper(count, share, 1, t) == close(true, abs=1e-15)
