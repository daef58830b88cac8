"""Excess-of-loss cover on each risk, with a stop-loss on the rest."""
