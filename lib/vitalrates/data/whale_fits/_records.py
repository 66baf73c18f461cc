"""The raw kills and counts of either whale, in one form."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from vitalrates._arguments import Array, require_one_of, with_plain_help
from vitalrates.data.whale_fits._download import Source, local_copy
from vitalrates.data.whale_fits._files import (
    EARLY_LOSS,
    MODERN_LOSS,
    read_gray_whale,
    read_humpback,
)
from vitalrates.models.surveys import Survey

SOURCES = {
    "gray_whale": Source(
        "CATCHG.DAT",
        "https://raw.githubusercontent.com/John-Brandon/MakahGW/"
        "660dc9902030bc6bf43dd27a1a6c39ffd91881a5/f90/code/CATCHG.DAT",
        "671883c7fcbcba7ab2e670fdaec2544224bb528851220401d0f6aeb892cde9e2",
    ),
    "humpback": Source(
        "humpback.R",
        "https://raw.githubusercontent.com/antarctic-humpback-2019-assessment/HumpbackRuns/"
        "787989705a64d35310cfd7e1795493fe0403e2f8/10_2018_Runs/"
        "InputData_HWAssessment_InitialAssessments_Oct2018.R",
        "7e709546964e1af03b7d9e85a0f2fbeef28b5c2b16213ff3dafec0b685534463",
    ),
}


@with_plain_help
class Records(NamedTuple):
    """What is known of one stock of whales.

    Attributes
    ----------
    year
        Every year from 1600 to 2010 for the gray whale, and from 1830 to 2018 for the humpback.
    kills
        The whales killed in each. The gray whale's are its recorded catches. The humpback's are
        uncertain, so these are their means in the authors' reference run: 1.0185 times the modern
        catch, plus 1.71 times the middle of the early catch's range. The factors allow for whales
        that were struck and lost.
    counts
        Estimates of the whole stock, as the arrays ``counts.year``, ``counts.estimate`` and
        ``counts.cv``. The humpback has the two that the reference run used.
    indices
        Relative series, in the same form: none for the gray whale, and for the humpback those of
        Branch and of Pavanato, which the reference run used.
    path
        The authors' file, on this computer.
    """

    year: Array
    kills: Array
    counts: Survey
    indices: list[Survey]
    path: Path


def fetch(whale: str, *, folder: str | Path | None = None) -> Records:
    """Return a whale's kills and counts, from its authors' file, which is downloaded only once.

    .. code-block:: python

        import matplotlib.pyplot as plt

        from vitalrates import surveys
        from vitalrates.data import whale_fits

        whales = whale_fits.fetch("humpback")
        year, kills, counts, indices, path = whales
        series = [counts, *indices]
        best = surveys.fit(year, kills, series, z=2.39, before=0)
        plt.plot(year, best.sizes[:-1])
        plt.plot(counts.year, counts.estimate, "o")

    Parameters
    ----------
    whale : {"gray_whale", "humpback"}
        The eastern North Pacific gray whale, or the south-west Atlantic humpback.
    folder
        Where to look for the file, and to save it. By default the working folder is searched
        first, and a download goes to your cache, or to the folder that ``VITALRATES_DATA`` names.

    Raises
    ------
    OSError
        If the download fails. The message says which file to get by hand, and where to put it.
    ValueError
        If the file on this computer has the wrong checksum. It is never replaced.
    """
    require_one_of("whale", whale, SOURCES)
    path = local_copy(SOURCES[whale], folder)
    if whale == "gray_whale":
        gray = read_gray_whale(path)
        return Records(gray.year, gray.kills, gray.counts, [], path)
    year, modern, least, most, (counts, *indices) = read_humpback(path)
    kills = MODERN_LOSS[0] * modern + EARLY_LOSS[0] * (least + most) / 2
    return Records(year, kills, counts, indices, path)
