"""The one error that the core raises."""


class BoundsError(ValueError):
    """Input is out of range, no distribution fits it, or no finite, verified answer exists."""
