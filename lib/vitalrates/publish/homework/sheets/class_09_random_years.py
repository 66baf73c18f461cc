"""The cost of variation, and an exact risk of falling too low."""

from typing import Any

import numpy as np

from vitalrates.models import matrix, random_years
from vitalrates.publish.homework.answers import Decision, Function, Number
from vitalrates.publish.homework.draw import Draw
from vitalrates.publish.homework.sheet import Given, Problem, Sheet, Written

_YEARS = 8


def lowest_total(good: Any, bad: Any, start: Any, is_bad: Any) -> float:
    path = [start]
    for bad_year in is_bad:
        path.append(matrix.project(bad if bad_year else good, path[-1], 1)[-1])
    return min(map(sum, path))


def _futures(good: Any, bad: Any, start: Any, chance: float, runs: float = 0) -> tuple[Any, Any]:
    """Return the lowest total and the chance of every future, by splitting each one every year."""
    numbers, lowest, weight = np.array([start]), np.array([sum(start)]), np.ones(1)
    bad_next = np.array([chance])
    for _ in range(_YEARS):
        numbers = np.vstack([numbers @ np.transpose(good), numbers @ np.transpose(bad)])
        lowest = np.minimum(np.tile(lowest, 2), numbers.sum(axis=1))
        was_bad = np.repeat([0, 1], len(weight))
        weight = np.concatenate([weight * (1 - bad_next), weight * bad_next])
        bad_next = runs * was_bad + (1 - runs) * chance
    return lowest, weight


def _years(draw: Draw) -> tuple[Any, Any, list[int]]:
    young, adult = draw.decimal(0.35, 0.5), draw.decimal(0.5, 0.62)
    good = [[0, draw.decimal(1.2, 1.8)], [young, adult]]
    bad = [[0, draw.decimal(0.2, 0.5)], [young, round(adult - draw.between(0.05, 0.15), 2)]]
    return good, bad, [draw.whole(300, 600, 10), draw.whole(300, 600, 10)]


def sheet(draw: Draw) -> Sheet | None:
    good, bad, start = _years(draw)
    chance, gain = draw.decimal(0.25, 0.45), draw.decimal(0.04, 0.1)
    years, chances = np.array([good, bad]), [1 - chance, chance]
    factors = np.asarray(matrix.growth_rate(years)).round(2)
    mean_growth = np.log(matrix.growth_rate(np.average(years, axis=0, weights=chances)))
    threshold = draw.whole(0.4 * sum(start), 0.65 * sum(start), 10)
    lowest, weight = _futures(good, bad, start, chance)
    better, less_bad = years + [[0, 0], [0, gain]]
    protected, _ = _futures(better, less_bad, start, chance)
    risk, protected_risk = weight @ (lowest < threshold), weight @ (protected < threshold)
    on_the_line = np.isclose([lowest, protected], threshold, rtol=0, atol=0.01).any()
    if on_the_line or not 0.03 < protected_risk < 0.8 * risk or abs(mean_growth) > 0.08:
        return None
    with_runs = _futures(good, bad, start, chance, runs=0.5)[1] @ (lowest < threshold)
    if with_runs < risk + 0.03:
        return None
    bearable = draw.either_side(protected_risk)
    orders = [0, 1, 1, 0, 0, 0], [1, 0, 1, 0, 1, 1, 1], [0, 0, 0]
    return Sheet(
        "anchovies and warm years",
        "Good years and bad: what variation costs",
        """A bay's anchovies have two stages, young and adult. Each year is good or bad,
        independently of the others, and each kind of year has its own projection matrix. There is
        no density dependence.""",
        [
            Given("good", good, "The matrix of a good year: young first, then adults"),
            Given("bad", bad, "The matrix of a bad year"),
            Given("chance_bad", chance, "the chance that a year is bad"),
            Given("start", start, "Millions of young and of adults today"),
        ],
        [
            Problem(
                "Without stages",
                f"""A first model ignores the stages. It multiplies the stock by {factors[0]} in a
                good year, and by {factors[1]} in a bad one.""",
                f"simple_growth = {factors[0]} ** (1 - chance_bad) * {factors[1]} ** chance_bad",
                [
                    Number(
                        "simple_growth",
                        r"That model's stochastic growth rate $\lambda_s$, as a factor a year",
                        np.exp(np.log(factors) @ chances),
                        places=3,
                        slip=(factors @ chances, "That is the arithmetic mean."),
                    )
                ],
            ),
            Problem(
                "With stages",
                """Now use the matrices. Weight the two kinds of year by their chances, both in the
                mean matrix and in the variance of the shocks.""",
                """mean = (1 - chance_bad) * good + chance_bad * bad
                growth = np.linalg.eigvals(mean).real.max()
                w = np.array([mean[0, 1], growth])
                v = np.array([mean[1, 0], growth])
                shocks = np.array([v @ (A - mean) @ w for A in (good, bad)]) / (v @ w)
                variance = shocks**2 @ [1 - chance_bad, chance_bad]
                average_year = np.log(growth)
                with_variation = average_year - variance / (2 * growth**2)""",
                [
                    Number("average_year", r"$\ln\lambda$ of the mean matrix", mean_growth, 4),
                    Number(
                        "with_variation",
                        r"$\ln\lambda_s$, by Tuljapurkar's approximation, equation 9.7",
                        random_years.small_noise(years, chances),
                        places=4,
                    ),
                ],
            ),
            Problem(
                "The worst moment",
                """Write a function that follows one future. `good`, `bad` and `start` are like
                those above. `is_bad` is an array with an entry for each year in turn: 1 if it is
                bad, and 0 if it is good.""",
                """numbers, lowest = start, start.sum()
                for bad_year in is_bad:
                    numbers = (bad if bad_year else good) @ numbers
                    lowest = min(lowest, numbers.sum())
                return lowest""",
                [
                    Function(
                        lowest_total,
                        "the lowest total of both stages at any census, the first included",
                        example=([[0, 2], [0.5, 0.5]], [[0, 0.2], [0.5, 0.4]], [60, 40], [1, 1, 0]),
                        cases=[(*_years(draw), order) for order in orders],
                    )
                ],
            ),
            Problem(
                "Is the closure enough?",
                f"""The stock is quasi-extinct if its total ever falls below {threshold} million.
                Find the chance of that within {_YEARS} years. Do not simulate: there are only
                {2**_YEARS} futures, which `itertools.product([0, 1], repeat={_YEARS})` lists, so
                add up the chances of those that fall too low.

                Closing the bay to fishing would add {gain} to adult survival, the bottom right
                entry, in both kinds of year. The managers can bear a risk of {bearable}.""",
                f"""from itertools import product

                def risk_with(gain):
                    change, total = np.array([[0, 0], [0, gain]]), 0
                    better, less_bad = good + change, bad + change
                    for is_bad in product([0, 1], repeat={_YEARS}):
                        if lowest_total(better, less_bad, start, is_bad) < {threshold}:
                            count = sum(is_bad)
                            total += chance_bad**count * (1 - chance_bad) ** ({_YEARS} - count)
                    return total

                risk, closed_risk = risk_with(0), risk_with({gain})
                enough = closed_risk <= {bearable}""",
                [
                    Number("risk", "The chance as things are, as a fraction", risk),
                    Number("closed_risk", "The chance with the bay closed", protected_risk),
                    Decision("enough", "Does closing make it bearable?", bearable, protected_risk),
                ],
            ),
        ],
        Written(
            """An oceanographer tells you that bad years are just as common as you assumed, but
            come in runs, with an autocorrelation of 0.5. Take in turn `simple_growth`,
            `average_year`, the true stochastic growth rate with stages, and `risk`. Would you
            expect each to change, and why? You need not compute anything.""",
            [
                "`simple_growth` does not: single factors can be multiplied in any order.",
                "`average_year` does not: the mean matrix depends only on how common each year is.",
                """The rate with stages can change, either way: each year's rates act on the stages
                that the year before left, so order matters.""",
                f"""`risk` rises, because it depends on the worst moment, and runs make deep falls
                more common. (It goes from {risk:.2f} to {with_runs:.2f}.)""",
            ],
        ),
    )
