"""Figures, tables and explorers that read alike in JupyterLab, on the site and in print."""

from vitalrates import _aliases
from vitalrates.display._explorer import Explorer, Slider
from vitalrates.display._figures import figure, show
from vitalrates.display._fit import show_fit
from vitalrates.display._folds import Folded
from vitalrates.display._marks import Axis, Bars, Frame, HLine, Line, Points, VLine
from vitalrates.display._style import (
    BLUE,
    COLOURS,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PAPER,
    PURPLE,
    RED,
    SKY,
    WASH,
)
from vitalrates.display._tables import Table
from vitalrates.display.verdicts import (
    beside_printed,
    ledger_summary,
    paper_ledger,
    paper_notation,
    paper_summary,
)

__all__ = [
    "BLUE",
    "COLOURS",
    "GREEN",
    "GREY",
    "INK",
    "ORANGE",
    "PAPER",
    "PURPLE",
    "RED",
    "SKY",
    "WASH",
    "Axis",
    "Bars",
    "Explorer",
    "Folded",
    "Frame",
    "HLine",
    "Line",
    "Points",
    "Slider",
    "Table",
    "VLine",
    "beside_printed",
    "figure",
    "ledger_summary",
    "paper_ledger",
    "paper_notation",
    "paper_summary",
    "show",
    "show_fit",
]

_aliases.offer_as_attributes(__name__)
