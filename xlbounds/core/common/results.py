"""The results that several subjects share."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Array


class Distribution(NamedTuple):
    """A discrete distribution, with its values ascending."""

    values: Array
    probabilities: Array

    @classmethod
    def of(cls, values: ArrayLike, probabilities: ArrayLike) -> "Distribution":
        """Sort the atoms, merge equal ones and drop those with no probability."""
        distinct, position = np.unique(np.asarray(values, dtype=float), return_inverse=True)
        mass = np.bincount(position, np.asarray(probabilities, dtype=float)).astype(float)
        return cls(distinct[mass > 0], mass[mass > 0])
