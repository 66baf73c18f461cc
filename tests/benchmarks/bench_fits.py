"""Fits with more unknowns against SciPy's global search, and plain fits against the release."""

import io
import json
import math
import os
import subprocess
import sys
import tarfile
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
from scipy.optimize import differential_evolution

from tests.benchmarks import bench_surveys as whales
from tests.benchmarks.harness import Result, seconds
from tests.plain_fits import fished_stock, plain_log_likelihood
from vitalrates import surveys
from vitalrates.data import albacore

ROOT, RELEASE, STOCKS = Path(__file__).parents[2], "2633710", 50
START, EXTRA_CV = (0.1, 1), (0, 1)


def race(seed):
    """Return our time, evolution's at its default tolerance, and our lead over a thorough run."""
    kills, series, z, before = fished_stock(seed)
    given = range(len(kills)), kills, [surveys.Survey(*one) for one in series], z, before

    def cost(point):
        r, log_capacity, start, extra_cv = map(float, point)
        model = r, math.exp(log_capacity), start, extra_cv
        return -plain_log_likelihood(kills, series, *model, z, before)

    bounds = [(0, 2 / z), np.log([max(kills), 100 * sum(kills)]), START, EXTRA_CV]
    began = time.process_time()
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        best = surveys.fit(*given, start=START, extra_cv=EXTRA_CV)
    between = time.process_time()
    quick = differential_evolution(cost, bounds, rng=seed)
    ended = time.process_time()
    thorough = differential_evolution(cost, bounds, rng=seed + STOCKS, tol=1e-7)
    ours = cost([best.r, math.log(best.capacity), best.start, best.extra_cv])
    return between - began, ended - between, min(quick.fun, thorough.fun) - ours


def plain_times():
    """Time the calls that the release had, in whichever library is on the path."""
    index = surveys.Survey(albacore.YEAR, albacore.CATCH_RATE, relative=True)
    fish = albacore.YEAR, albacore.CATCH, index, 1, 0
    whale = whales.YEAR, whales.KILLS, whales.SURVEYS, whales.SHAPE, whales.BEFORE
    kills = whales.uncertain_kills(whales.DRAWS)
    calls = {
        "fit, albacore": lambda: surveys.fit(*fish),
        "profile_intervals, albacore": lambda: surveys.profile_intervals(*fish),
        "fit, whales": lambda: surveys.fit(*whale),
        "profile_intervals, whales": lambda: surveys.profile_intervals(*whale),
        "posterior, whales": lambda: whales.sample(kills),
    }
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return {name: seconds(call) for name, call in calls.items()}


def times_with(library):
    path = os.pathsep.join([str(library), str(ROOT)])
    command = [sys.executable, "-m", "tests.benchmarks.bench_fits"]
    return json.loads(subprocess.check_output(command, env=os.environ | {"PYTHONPATH": path}))


def against_the_release():
    archive = subprocess.check_output(["git", "archive", RELEASE, "lib"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        # In turns, so that a busy spell slows both alike.
        runs = [times_with(Path(root) / "lib") for _ in range(3) for root in (ROOT, folder)]
    for name in runs[0]:
        now, then = (min(run[name] for run in runs[first::2]) for first in (0, 1))
        # A twentieth is the noise between runs of the same code.
        yield Result(f"{name}: time against the release", now / then, "times", at_most=1.05)


def measure():
    yield from against_the_release()
    ours, theirs, lead = np.transpose([race(seed) for seed in range(STOCKS)])
    what = f"fit with start and extra_cv, {STOCKS} stocks of 50 years"
    yield Result(f"{what}: mean time", ours.mean(), "s")
    speed = f"{what}: speed against differential_evolution"
    yield Result(speed, theirs.sum() / ours.sum(), "times", at_least=3)
    yield Result(f"{speed}, for the stock that gains least", (theirs / ours).min(), "times")
    yield Result(f"{what}: optima worse by 1e-6", np.sum(lead < -1e-6), "stocks", at_most=0)
    yield Result(f"{what}: optima better by 0.01", np.sum(lead > 0.01), "stocks")


if __name__ == "__main__":
    print(json.dumps(plain_times()))
