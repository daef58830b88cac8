"""Bounds on a layer premium from a table of grouped claims."""
