"""The Excel add-in: its VBA, its build, and its installation."""
