import pytest

from xlbounds import BoundsError, model_premium
from xlbounds.core.laws import sizes


def test_a_thin_layer_whose_integral_does_not_settle_is_refused(monkeypatch):
    # A survival function that jumps about faster than 200 panels can follow.
    monkeypatch.setattr(sizes.Normal, "survival", lambda self, x: 0.4 + 0.1 * (int(x * 1e9) % 2))
    monkeypatch.setattr(sizes.Normal, "_above_low", lambda self, t: (1.0, 2.0))
    with pytest.raises(BoundsError, match="could not be verified"):
        model_premium("normal", 0, 1, 0, limit=1.2345e-4)
