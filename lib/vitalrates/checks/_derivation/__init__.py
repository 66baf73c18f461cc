"""A derivation: plain text, one statement to a line, with a verdict on each claim."""

from vitalrates.checks._derivation._reading import DerivationError
from vitalrates.checks._derivation._result import Derivation, derivation
from vitalrates.checks._derivation._verdicts import Line

__all__ = ["Derivation", "DerivationError", "Line", "derivation"]
