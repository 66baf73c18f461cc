"""An index, its likelihood, and the interval that a grid gives."""

from typing import Any

import numpy as np
from scipy import stats

from vitalrates.models import logistic
from vitalrates.publish.homework.answers import Decision, Function, Number
from vitalrates.publish.homework.draw import Draw
from vitalrates.publish.homework.sheet import Given, Problem, Sheet, Written

_YEARS = 14
_GROWTHS = 0.02, 0.7, 35


def score(r: Any, capacity: Any, catches: Any, index: Any) -> Any:
    path = logistic.project(capacity, catches, r, 1, capacity, before=0)
    alive = path[..., -1] > 0
    ratios = np.log(index / np.where(alive[..., None], path, 1))
    residuals = ratios - ratios.mean(axis=-1, keepdims=True)
    sd = np.sqrt(np.mean(residuals**2, axis=-1))
    return np.where(alive, -len(index) * np.log(sd), -np.inf)


def sheet(draw: Draw) -> Sheet | None:
    r, capacity = draw.between(0.25, 0.45), draw.whole(200, 900, 10)
    msy, error = r * capacity / 4, draw.between(0.06, 0.1)
    effort = np.interp(range(_YEARS), [0, 3, 8, _YEARS], [1, 1.9, 1.5, 0.7])
    catches = [round(float(msy * e * draw.between(0.85, 1.15)), 1) for e in effort]
    path = logistic.project(capacity, catches, r, 1, capacity, before=0)
    if path.min() < 0.2 * capacity:
        return None
    scale = draw.between(40, 90) / capacity
    index = [round(float(scale * size * np.exp(error * draw.normal())), 1) for size in path]

    spacing = capacity * draw.whole(45, 55) // 100, capacity * draw.whole(230, 280) // 100, 61
    growths, capacities = np.meshgrid(np.linspace(*_GROWTHS), np.linspace(*spacing))
    scores = score(growths, capacities, catches, np.array(index))
    freedom = len(index) - 3
    cut_off = round(len(index) / 2 * np.log1p(stats.t.ppf(0.975, freedom) ** 2 / freedom), 2)
    drop, yields = scores.max() - scores, growths * capacities / 4
    near = drop <= cut_off
    cut_short = near[[0, -1]].any() or near[:, [0, -1]].any()
    if cut_short or near.sum() < 10 or np.isclose(drop, cut_off, atol=0.001).any():
        return None
    highest = yields[near].max()
    if growths[near].max() / growths[near].min() < 1.4 * highest / yields[near].min():
        return None
    proposed = draw.either_side(highest)

    steady, remaining = draw.decimal(0.6 * msy, 0.9 * msy, 1), draw.decimal(0.2, 0.35)
    forecast, variance = draw.whole(0.4 * capacity, 0.6 * capacity), draw.decimal(0.01, 0.05, 3)
    count, cv = draw.whole(1.3 * forecast, 1.7 * forecast), draw.decimal(0.15, 0.35)
    precisions = 1 / variance, 1 / np.log1p(cv**2)
    return Sheet(
        "hake on the longlines",
        "What surveys can tell us",
        f"""Longliners have fished a stock of hake for {_YEARS} years. Take it to follow the
        Schaefer model with a late catch, equation 10.2, from a start at capacity. An index
        measures it at the start of each year, and once more after the last catch.""",
        [
            Given("catches", catches, "Thousands of tonnes caught in each year, oldest first"),
            Given("index", index, "Kilograms per thousand hooks: one more entry than the catches"),
            Given("r_values", f"np.linspace{_GROWTHS}", "problem 4: values of r_max"),
            Given("K_values", f"np.linspace{spacing}", "and of K, in thousands of tonnes"),
        ],
        [
            Problem(
                "A steady neighbour",
                f"""A neighbouring stock has long been steady, under a yearly catch of {steady}
                thousand tonnes. Its index stands at {remaining} of its unfished value. It too
                follows the Schaefer model.""",
                f"neighbour_msy = {steady} / (4 * {remaining} * (1 - {remaining}))",
                [
                    Number(
                        "neighbour_msy",
                        "Its MSY, in thousands of tonnes a year",
                        steady * 0.25 / logistic.production(remaining, 1, 1, before=0),
                    )
                ],
            ),
            Problem(
                "A count arrives",
                rf"""A Kalman filter forecasts that another stock weighs {forecast} thousand tonnes,
                so that $x = \ln {forecast}$, with variance $P = {variance}$. An absolute survey
                then finds {count} thousand tonnes, with a CV of {cv}. Update $x$.""",
                f"""weight = {variance} / ({variance} + np.log(1 + {cv}**2))
                updated_size = {forecast} * np.exp(weight * np.log({count} / {forecast}))""",
                [
                    Number(
                        "updated_size",
                        "The new $e^x$, in thousands of tonnes",
                        np.exp(np.average(np.log([forecast, count]), weights=precisions)),
                        slip=(
                            np.average([forecast, count], weights=precisions),
                            "The filter works on the logarithms.",
                        ),
                    )
                ],
            ),
            Problem(
                "Score a guess",
                r"""Write a function that runs the hake's model through `catches`, and scores it
                against `index`, which has one more entry. Use equation 10.5,
                $\ell = -\frac n2 \ln\operatorname{Var}(x_t)$, where $x_t = \ln(I_t/N_t)$ and the
                variance divides by $n$. `r` and `capacity` are single numbers. If the stock ever
                falls to 0 or below, return `-np.inf`.""",
                """# This also takes arrays of r and capacity, and follows all their paths at once.
                sizes = [capacity]
                for catch in catches:
                    size = sizes[-1]
                    sizes.append(np.maximum(size + r * size * (1 - size / capacity) - catch, 0))
                alive = sizes[-1] > 0
                x = np.log(index / np.where(alive, sizes, 1).T)
                return np.where(alive, -len(index) / 2 * np.log(x.var(axis=-1)), -np.inf)""",
                [
                    Function(
                        score,
                        r"$\ell$, for a stock that starts at `capacity`",
                        example=(0.3, 100, [20, 25, 15], [50, 43, 28, 29]),
                        cases=[
                            (draw.decimal(0.2, 0.5), 2 * capacity, catches[:5], index[:6]),
                            (draw.decimal(0.2, 0.5), 3 * capacity, catches[:8], index[:9]),
                            (0.05, capacity // 4, catches[:8], index[:9]),
                        ],
                    )
                ],
            ),
            Problem(
                "Could this catch go on?",
                f"""Score every pair from `r_values` and `K_values` on the hake's data, and find
                each pair's MSY. The pairs that score within {cut_off} of the best give a 95%
                interval. Use just this grid, and give yields in thousands of tonnes a year.

                The fleet asks for {proposed} thousand tonnes a year. The data rule that out as a
                lasting catch if it is above the whole interval.""",
                f"""r, K = (grid.ravel() for grid in np.meshgrid(r_values, K_values))
                scores, yields = score(r, K, catches, index), r * K / 4
                best_msy = yields[scores.argmax()]
                near = yields[scores >= scores.max() - {cut_off}]
                lowest_msy, highest_msy = near.min(), near.max()
                ruled_out = {proposed} > highest_msy""",
                [
                    Number("best_msy", "The MSY of the best pair", yields.flat[scores.argmax()]),
                    Number("lowest_msy", "The low end of the interval", yields[near].min()),
                    Number("highest_msy", "Its high end", highest),
                    Decision("ruled_out", "Is the fleet's catch ruled out?", proposed, highest),
                ],
            ),
        ],
        Written(
            r"""Find the range of $r_{\max}$ among the pairs in your interval. Why is the MSY known
            better? Then give two reasons why the true MSY might still lie outside its
            interval, and say how each would mislead the fit.""",
            [
                rf"""$r_{{\max}}$ runs from {growths[near].min():.2f} to {growths[near].max():.2f}:
                the pairs lie on a ridge, where a small fast stock looks like a large slow one.""",
                r"""Along the ridge the product $r_{\max} K$ changes far less, and the MSY needs
                only that product.""",
                """One reason, with its effect: process error, which makes the interval too narrow;
                or hyperstability or better gear, which hide a fall.""",
                """A second, with its effect: another of those; or a start below capacity, which
                makes the stock look healthier; or a wrong shape or wrong catches.""",
            ],
        ),
    )
