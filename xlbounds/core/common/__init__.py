"""What every subject shares: checks, limits, errors, results and lazy imports."""
