"""Tables 1 to 3 as our copy reads them, and the statements that rest on Table 2."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from vitalrates.checks import Cell, Finding, require
from vitalrates.models.gross_rate import rates
from vitalrates.papers.polacheck1982b import records
from vitalrates.papers.polacheck1982b.model import paper

COLUMNS = ("λ", "G", "Δλ", "ΔG", "Δλ/ΔG")
_ROWS = "$S_a$, $S_j$, $f$"

# Adult survival, juvenile survival, fecundity, then the columns above.
_TABLE_1 = """
.9   .9   .25   1.1038   .2038
.9   .9   .50   1.2578   .3577   .1540   .1539   1.000
.9   .9   .75   1.3867   .4867   .1289   .1290   1.000
.9   .5   .25   1.0222   .2008
.9   .5   .50   1.1226   .3459   .1004   .1451   .692
.9   .5   .75   1.2099   .4630   .0873   .1171   .745
.9   .5   1.00  1.2882   .5630   .0783   .1000   .783
.9   .25  .25   .9648    .1986
.9   .25  .50   1.0223   .3358   .0575   .1372   .419
.9   .25  .75   1.0745   .4417   .0522   .1059   .493
.9   .25  1.00  1.1227   .5289   .0482   .0872   .553
.25  .90  .25   .6155    .1778
.25  .90  .50   .8074    .3086   .1919   .1310   1.465
.25  .90  .75   .9560    .4203   .1486   .1115   1.333
.25  .90  1.00  1.0519   .5197   .1259   .0994   1.267
"""
_TABLE_2 = """
.95  .85  .15   1.0049   .09296
.95  .85  .20   1.0179   .11189  .0130   .0189   .684
.95  .85  .25   1.0293   .12806  .0114   .0162   .705
.95  .85  .30   1.0396   .1422   .0114   .0142   .806
.95  .9   .10   1.00239  .06826
.95  .9   .15   1.02055  .09041  .01817  .02215  .820
.95  .9   .20   1.03598  .10878  .01543  .01837  .840
.95  .9   .25   1.04945  .12454  .01347  .01576  .854
.95  .8   .10   .97966   .07186
.95  .8   .15   .99141   .09571  .0118   .0239   .410
.95  .8   .20   1.00185  .11584  .0104   .0201   .517
.95  .8   .25   1.0113   .13205  .0094   .0162   .580
.95  .8   .30   1.01988  .14659  .0086   .0145   .591
.8   .95  .10   .9207    .0586
.8   .95  .15   .9500    .0770   .0293   .0184   1.593
.8   .95  .20   .9731    .0925   .0231   .0155   1.494
.8   .95  .25   .9924    .1060   .0193   .0135   1.430
.8   .95  .30   1.0090   .1180   .0166   .0120   1.383
"""
_TABLE_3 = """
.90  .80  .3    1.1152   .2864
.90  .90  .3    1.1373   .2874   .0235   .00098  23.9
.95  .80  .3    1.1578   .2824   .0426   .00184  23.5
.95  .90  .3    1.1790   .2891   .0638   .0027   23.7
"""


class Row(NamedTuple):
    """A printed row: its vital rates, and the text of its computed cells."""

    label: str
    adult: float
    juvenile: float
    fecundity: float
    printed: Sequence[str]

    def levels(self, classes: int) -> list[Cell]:
        """Return the cells for λ and G."""
        computed = rates(self.fecundity, self.juvenile, self.adult, classes)
        return [Cell(self.label, COLUMNS[i], self.printed[i], computed[i]) for i in (0, 1)]


def _read(text: str) -> list[Row]:
    lines = (line.split() for line in text.strip().splitlines())
    return [Row(f"{a}, {j}, {f}", float(a), float(j), float(f), rest) for a, j, f, *rest in lines]


TABLE_1, TABLE_2, TABLE_3 = map(_read, (_TABLE_1, _TABLE_2, _TABLE_3))


def _right(*cells: Cell) -> bool:
    """Whether each is its true value, rounded or truncated."""
    return all(replace(cell, from_neighbours=()).judge()[0] != "differs" for cell in cells)


def _as_meant(cell: Cell) -> float:
    """Return the rounded value that a neighbour may follow from. A wrong digit excuses nothing."""
    return float(cell.printed) if _right(cell) else round(cell.computed, cell.decimals)


def _changes(row: Row, before: Sequence[Cell], after: Sequence[Cell]) -> list[Cell]:
    """Return the cells for Δλ, ΔG and their ratio."""
    changes = []
    for column, printed, old, new in zip(
        COLUMNS[2:4], row.printed[2:4], before, after, strict=True
    ):
        subtracted = [_as_meant(new) - _as_meant(old)]
        changes.append(Cell(row.label, column, printed, new.computed - old.computed, subtracted))

    def usable(change: Cell) -> list[float]:
        return [*change.from_neighbours, *([float(change.printed)] if _right(change) else [])]

    growth, gross = changes
    divided = [top / bottom for top in usable(growth) for bottom in usable(gross)]
    ratio = Cell(row.label, COLUMNS[4], row.printed[4], growth.computed / gross.computed, divided)
    return [*changes, ratio]


def _cells(rows: Sequence[Row], classes: int, *, from_first_row: bool = False) -> Iterator[Cell]:
    before: list[Cell] = []
    for row in rows:
        levels = row.levels(classes)
        yield from levels
        starts_a_block = len(row.printed) == len(levels)
        if not starts_a_block:
            yield from _changes(row, before, levels)
        if starts_a_block or not from_first_row:
            before = levels


@paper.table(
    "Table 1",
    "Model I as fecundity changes. Differences are from the next lower fecundity.",
    section="gross-tables",
    rows=_ROWS,
    recorded=records.TABLE_1,
)
def _table_1() -> list[Cell]:
    return list(_cells(TABLE_1, classes=1))


@paper.table(
    "Table 2",
    "Model II as fecundity changes, recomputed with six juvenile classes. Differences are from "
    "the next lower fecundity.",
    section="gross-tables",
    rows=_ROWS,
    recorded=records.TABLE_2,
)
def _table_2() -> list[Cell]:
    return list(_cells(TABLE_2, classes=6))


@paper.table(
    "Table 3",
    "Model I as survival changes. Differences are from the stock with the lowest survivals.",
    section="gross-tables",
    rows=_ROWS,
    recorded=records.TABLE_3,
)
def _table_3() -> list[Cell]:
    return list(_cells(TABLE_3, classes=1, from_first_row=True))


def growth_rates_matched(classes: int) -> int:
    """Count the growth rates of Table 2 that this many juvenile classes give."""
    return sum(_right(row.levels(classes)[0]) for row in TABLE_2)


@paper.statement(
    "Caption of Table 2",
    "The table comes from the matrix that the text defines for $M=7$, which has seven juvenile "
    "classes.",
    recorded="differs",
    finding=Finding(
        "substance",
        "Table 2 comes from six juvenile classes where the text defines seven. With seven, its "
        "first stock shrinks instead of growing.",
    ),
    section="gross-puzzle",
    basis="computed",
    note="It comes from six, which puts a female's first calf at age 7.",
)
def _seven_classes() -> None:
    seven, six = growth_rates_matched(7), growth_rates_matched(6)
    require(
        seven >= six,
        f"of its {len(TABLE_2)} growth rates, seven classes give {seven} and six give {six}",
    )


def range_of_ratios(classes: int) -> tuple[float, float]:
    """Return the least and greatest Δλ/ΔG in the rows of Table 2 where juveniles survive worse."""
    dolphins = [row for row in TABLE_2 if row.juvenile < row.adult]
    ratios = [cell.computed for cell in _cells(dolphins, classes) if cell.column == COLUMNS[4]]
    return min(ratios), max(ratios)


@paper.statement(
    "Model II, 60 to 100%",
    r"For dolphins, with $S_j<S_a$, $\Delta\lambda$ could be 60 to 100% of $\Delta G$.",
    recorded="differs",
    finding=Finding(
        "substance",
        "At the rates of Table 2, the growth that arrives can be as little as 49% of what the "
        "birth rate promises, not 60%. With the text's seven juvenile classes in place of the "
        "table's six, it is 44%. This strengthens the paper's warning.",
    ),
    section="gross-table-2",
    basis="computed",
    note="The upper limit is right. The lower fits only if the block with $S_j=0.8$ is set aside, "
    "which the text does not do.",
)
def _range_of_ratios() -> None:
    six, seven = range_of_ratios(6), range_of_ratios(7)
    # The range is given to the nearest ten per cent, and either count of classes may bear it out.
    require(
        any(low >= 0.55 and high <= 1 for low, high in (six, seven)),
        f"Table 2, recomputed, runs from {six[0]:.0%} to {six[1]:.0%} with six juvenile classes, "
        f"and from {seven[0]:.0%} to {seven[1]:.0%} with seven",
    )
