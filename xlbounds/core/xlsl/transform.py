"""The Laplace transform of a quadrature rule at evenly spaced frequencies, and the window that ends them."""

import math

import numpy as np

from ..common.arrays import Array
from ..common.lazy import special
from .quadrature import Rule, Spectrum

# With four cells a frequency, no node is over pi / 4 radians from its cell's centre. Eleven terms of the
# Taylor series are then good to 2e-9 at the top frequency, where the window is 0, and 1e-11 where it is a half.
_CELLS_A_FREQUENCY, _TAYLOR_TERMS = 4, 11
# Nodes below e**-50 of the heaviest are lost in rounding, even a million of them.
_NEGLIGIBLE = 50
# Below this fraction of its cut-off, the window is 1 to within rounding.
FLAT = 0.3
# A kink whose distance from d, times the cut-off, is this much leaves an error of exp(-(160 / 16)**2 / 4): 1e-11.
RESOLVED = 160


def window(fraction: Array) -> Array:
    """The weight of a frequency at this fraction of the cut-off. It falls smoothly, so distant kinks leave no
    ripple.
    """
    return np.asarray(special.erfc(16 * (fraction - 0.65)) / 2)


def transform(rule: Rule, tilt: float, period: float, size: int) -> tuple[float, float, Spectrum]:
    """The tilted rule's log mass and mean, and its characteristic function about that mean.

    The frequencies are 2 pi (k + 1/2) / period, for k below `size`. This is a non-uniform FFT: nodes fall
    in the cells of a grid, and a Taylor series carries each from its cell's centre to where it really is.
    So limits need no common grid, and a risk far smaller than a cell loses nothing.
    """
    exponents = rule.log_weights + tilt * rule.nodes
    top = float(exponents.max())
    keep = exponents > top - _NEGLIGIBLE
    weights = np.exp(exponents[keep] - top)
    mass = float(weights.sum())
    weights /= mass
    centre = float(weights @ rule.nodes[keep])
    cells = _CELLS_A_FREQUENCY * size
    position = (rule.nodes[keep] - centre) * (cells / period)
    nearest = np.rint(position)
    offset = position - nearest
    # The frequencies are the odd harmonics of twice the period. np.intp has 32 bits in a browser.
    index = (nearest % (2 * cells)).astype(np.intp)
    step = 1j * np.pi / cells * (2 * np.arange(size) + 1)
    total, power = np.zeros(size, dtype=complex), np.ones(size, dtype=complex)
    for order in range(_TAYLOR_TERMS):
        if index.any():
            total += power * np.fft.rfft(np.bincount(index, weights, 2 * cells))[1 : 2 * size : 2].conj()
        else:
            total += power * weights.sum()
        weights = weights * offset
        power *= step / (order + 1)
    return top + math.log(mass), centre, total
