"""Ranges from what a pricing file really holds: a listing of claims, or other layers' prices."""
