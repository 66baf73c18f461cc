"""How often the 95% intervals of ``surveys.profile_intervals`` hold the true values.

Each setting reports whichever of r, capacity, depletion and MSY is held least often. It has 200
replicates, or 600 if the first 200 leave it in doubt whether the target is met.
"""

import warnings
import zlib
from functools import partial
from itertools import product

import numpy as np

from tests.benchmarks.harness import Result
from tests.plain_fits import plain_sizes
from vitalrates import surveys

TARGET, FIRST, MORE = 92, 200, 400
CV, R, CAPACITY = 0.15, 0.2, 1000
# Schaefer stocks with a late kill. One falls to 34% of capacity; one to 20%, and recovers to 97%.
KILLS = {"falling": [64] * 30, "recovering": [150] * 7 + [0] * 23}
# Each series is its number of estimates, whether it is relative, and whether its CV is stated.
SEVERAL = {
    "3 counts and 4 index values, both CVs estimated": [(3, False, False), (4, True, False)],
    "8 counts and 8 index values, both CVs estimated": [(8, False, False), (8, True, False)],
    "20 counts with CVs, and 4 index values without": [(20, False, True), (4, True, False)],
    "2 counts with CVs, and 10 index values without": [(2, False, True), (10, True, False)],
}


def surveyed(rng, stock, series, start=1, extra_cv=0, **options):
    """Return the intervals of one replicate, and the true values."""
    kills = np.multiply(KILLS[stock], 1 if start == 1 else 0.7)
    sizes = np.array(plain_sizes(kills, R, CAPACITY, start, 1, 0))
    made = []
    for count, relative, stated in series:
        year = np.linspace(1, 30, count).round().astype(int)
        errors = rng.normal(0, np.sqrt(np.log1p(CV**2) + np.log1p(extra_cv**2)), count)
        made.append(
            surveys.Survey(year, sizes[year] * np.exp(errors), CV if stated else None, relative)
        )
    options = {name.removesuffix("_range"): value for name, value in options.items()}
    found = surveys.profile_intervals(range(30), kills, made, 1, 0, **options)
    return found, (R, CAPACITY, sizes[-1] / CAPACITY, R * CAPACITY / 4)


def with_good_and_bad_years(rng, memory, process_sd):
    """The recovering whales of the surveys chapter, with shocks of 0.04 once the whaling ends."""
    kills, year = [1100] * 10 + [0] * 40, np.arange(20, 51, 2)
    shocks = [rng.normal()]
    for fresh in rng.normal(size=39):
        shocks.append(memory * shocks[-1] + np.sqrt(1 - memory**2) * fresh)
    sizes = np.array(
        plain_sizes(kills, 0.06, 1e4, 1, 2.39, 0, [0] * 10 + [0.04 * s for s in shocks])
    )
    errors = rng.normal(0, np.sqrt(np.log1p(0.1**2)), year.size)
    counts = surveys.Survey(year, sizes[year] * np.exp(errors), 0.1)
    found = surveys.profile_intervals(range(50), kills, counts, 2.39, 0, process_sd=process_sd)
    return found, (0.06, 1e4, sizes[-1] / 1e4, 0.06 * 1e4 * 2.39 / 3.39 ** (1 + 1 / 2.39))


def fished_in_good_and_bad_years(rng):
    """A stock drawn at random, with shocks of 0.05, whose fishing rises and falls again."""
    years, z = rng.integers(18, 40), rng.choice([1, 2.39])
    r, start = rng.uniform(0.08, 0.5) / z, rng.uniform(0.35, 1)
    msyr, sizes, kills = r * z / (1 + z), [start * CAPACITY], []
    for share in 1.3 * msyr * np.sin(np.linspace(0.3, 3, years)):
        kills.append(share * (size := sizes[-1]))
        sizes.append(size * (1 + r * (1 - (size / CAPACITY) ** z) + rng.normal(0, 0.05) - share))
    made = []
    for count, relative in (5, False), (12, True):
        year, errors = rng.uniform(0, years, count), rng.normal(0, np.sqrt(np.log1p(CV**2)), count)
        seen = np.interp(year, range(years + 1), sizes) * np.exp(errors)
        made.append(surveys.Survey(year, seen, CV, relative))
    found = surveys.profile_intervals(range(years), kills, made, z, 0, start=start, process_sd=0.05)
    return found, (r, CAPACITY, sizes[-1] / CAPACITY, msyr * CAPACITY / (1 + z) ** (1 / z))


def outcomes(replicate, rng, count):
    """A row for each replicate: whether each interval held, and then whether the call warned."""
    rows = []
    for _ in range(count):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            found, truth = replicate(rng)
        held = [low <= true <= high for (low, high), true in zip(found, truth, strict=False)]
        rows.append([*held, bool(caught)])
    return np.array(rows)


def coverage(what, replicate, target=TARGET):
    rng = np.random.default_rng(zlib.crc32(what.encode()))
    rows = outcomes(replicate, rng, FIRST)
    if target and 100 * rows[:, :-1].mean(axis=0).min() < target + 0.5:
        rows = np.vstack([rows, outcomes(replicate, rng, MORE)])
    held, warned = rows[:, :-1], rows[:, -1:]
    each = ", ".join(f"{100 * share:.1f}" for share in held.mean(axis=0))
    what += f" ({len(rows)} replicates held {each}%; {warned.mean():.0%} warned): held or warned"
    return Result(what, 100 * (held | warned).mean(axis=0).min(), "%", at_least=target)


def in_one_series():
    for stated, stock, relative, count in product(
        (False, True), KILLS, (False, True), (3, 5, 10, 30)
    ):
        # An index without a CV needs four values.
        count = max(count, 3 + (relative and not stated))
        kind = (
            f"{'index values' if relative else 'counts'}, CV {'stated' if stated else 'estimated'}"
        )
        series = [(count, relative, stated)]
        yield coverage(f"{stock}, {count} {kind}", partial(surveyed, stock=stock, series=series))


def in_several_series():
    for stock, (kind, series) in product(KILLS, SEVERAL.items()):
        yield coverage(f"{stock}, {kind}", partial(surveyed, stock=stock, series=series))


def with_options():
    index = partial(surveyed, stock="recovering", series=[(15, True, False)])
    yield coverage("start of 0.7 estimated", partial(index, start=0.7, start_range=(0.1, 1)))
    counts = partial(surveyed, stock="recovering", series=[(8, False, True)])
    yield coverage(
        "extra CV of 0.2 estimated", partial(counts, extra_cv=0.2, extra_cv_range=(0, 2))
    )


def with_process_error():
    """Only the whales' filter that is told the truth about the years has a target."""
    for what, memory, process_sd, target in [
        ("independent years, process_sd told", 0, 0.04, TARGET),
        ("independent years, process_sd estimated", 0, (0, 0.3), None),
        ("runs of years, process_sd told", 0.7, 0.04, None),
        ("runs of years, told 0.095 to allow for them", 0.7, 0.095, None),
    ]:
        replicate = partial(with_good_and_bad_years, memory=memory, process_sd=process_sd)
        yield coverage(what, replicate, target)
    yield coverage("fished stocks, process_sd told", fished_in_good_and_bad_years, None)


def measure():
    for study in in_one_series, in_several_series, with_options, with_process_error:
        yield from study()
