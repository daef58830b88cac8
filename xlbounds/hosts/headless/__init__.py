"""Recalculating a workbook without Excel, on the formualizer engine."""
