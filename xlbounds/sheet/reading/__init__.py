"""Cells to numbers: amounts, labels, layout, and a module for each kind of table."""
