"""The one declaration of each sheet function, a module for each family.

The xlwings functions, the add-in's VBA and help, headless recalculation, the reference page and the
self-test workbook all follow from these.
"""

from ... import __version__
from ..function import Example, Function
from . import aggregate, grouped, largest, moments, xlsl

_VERSION = Function(
    "XLB_VERSION",
    "The version of xlbounds, for a pricing file's audit trail.",
    (),
    lambda: __version__,
    Example('ISNUMBER(FIND(".",XLB_VERSION()))+0', 1, "a version has a point in it"),
)

FAMILIES = {
    "Known moments": moments.FUNCTIONS,
    "Grouped claims": grouped.FUNCTIONS,
    "Aggregate claims": aggregate.FUNCTIONS,
    "Largest claims and ECOMOR": largest.FUNCTIONS,
    "XL-SL programmes": xlsl.FUNCTIONS,
    "Help": [_VERSION],
}
FUNCTIONS = {function.name: function for family in FAMILIES.values() for function in family}

# It needs the cell and not its value, so each host supplies it.
WHY = "XLB_WHY"
WHY_HELP = 'The reason for the error in a cell that calls an xlbounds function, or "" if it shows none.'

# Where Excel's function wizard lists them.
CATEGORY = "xlbounds"
