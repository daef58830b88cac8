"""Covers on the year's total of claims."""
