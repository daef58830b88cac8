"""Bounds on a layer premium from moments, a range and a mode."""
