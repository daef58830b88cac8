"""Claim counts, and the named claim sizes."""
