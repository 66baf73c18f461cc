"""What a claim and a printed table are, and how each is judged. Nothing here knows any paper.

``docs/prover.md`` says which file takes each step of a proof.
"""

from vitalrates.checks._derivation import Derivation, DerivationError, Line, derivation
from vitalrates.checks._summary import Summary, summarise
from vitalrates.checks.claims import Claim
from vitalrates.checks.ledger import Entry, Finding
from vitalrates.checks.paper import Paper, Symbol
from vitalrates.checks.proofs import (
    Proof,
    Refuted,
    Undecided,
    between,
    prove_equal,
    prove_nonnegative,
    prove_positive,
    require,
)
from vitalrates.checks.tables import Cell, PrintedTable

__all__ = [
    "Cell",
    "Claim",
    "Derivation",
    "DerivationError",
    "Entry",
    "Finding",
    "Line",
    "Paper",
    "PrintedTable",
    "Proof",
    "Refuted",
    "Summary",
    "Symbol",
    "Undecided",
    "between",
    "derivation",
    "prove_equal",
    "prove_nonnegative",
    "prove_positive",
    "require",
    "summarise",
]
