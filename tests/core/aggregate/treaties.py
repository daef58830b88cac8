"""Random treaties, and their premiums the slow way."""

import numpy as np
from scipy import signal

import xlbounds as xb


def random_count(rng):
    n, past = int(rng.integers(1, 5)), rng.integers(0, 6, 3) + np.array([1, 0, 0])
    return [
        xb.claim_count(n / 2),
        xb.claim_count(n / 2, n),
        xb.claim_count(n + 0.3, 0.5),
        xb.claim_count(n, 0),
        xb.claim_count(past_counts=past),
    ][rng.integers(5)]


def random_terms(rng):
    reinstatements = rng.choice([0, 1, 2, np.inf])
    rates = rng.choice([0, 0.5, 1, 1.5], 2 if reinstatements == 2 else 1)
    aad, aal = rng.choice([0, 1, rng.uniform(0, 2.5)]), rng.choice([np.inf, rng.uniform(0.3, 3)])
    return {"aad": aad, "aal": aal, "reinstatements": reinstatements, "rates": rates}


def payments(s, aad, aal, reinstatements, rates):
    """The recoveries and the reinstatement factor for totals s, from the treaty's wording. The limit is 1."""
    cap = min(aal, reinstatements + 1)
    paid = np.clip(s - aad, 0, cap)
    reinstated = np.minimum(paid, max(cap - 1, 0))
    factor = (
        rates[0] * reinstated
        if len(rates) == 1
        else sum(r * np.clip(reinstated - i, 0, 1) for i, r in enumerate(rates))
    )
    return paid, factor


def by_convolution(count, chances, annual):
    """The premium for claims on an even lattice from 0 to 1."""
    total, paid, factor = np.ones(1), 0.0, 0.0
    for p in np.trim_zeros(count.probabilities(0, 60).round(13), "b")[1:]:
        total = signal.convolve(total, chances)
        more = [total @ x for x in payments(np.arange(total.size) / (chances.size - 1), **annual)]
        paid, factor = paid + p * more[0], factor + p * more[1]
    return paid / (1 + factor)
