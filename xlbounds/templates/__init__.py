"""The template workbooks, a module for each."""

import importlib

NAMES = (
    "layer_from_layers",
    "dental_claims",
    "stop_loss_moments",
    "aggregate_stop_loss",
    "pareto_largest_claims",
    "xl_sl_programme",
    "self_test",
)


def build(name: str) -> bytes:
    """The .xlsx file of the template with this name."""
    content: bytes = importlib.import_module(f".{name}", __name__).build()
    return content
