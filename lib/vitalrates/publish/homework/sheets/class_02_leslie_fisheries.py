"""Baranov's catch, the lag, and a forecast of landings."""

from typing import Any

import numpy as np

from vitalrates.models import fishery
from vitalrates.publish.homework.answers import Decision, Function, Number
from vitalrates.publish.homework.draw import Draw, figures
from vitalrates.publish.homework.sheet import Given, Problem, Sheet, Written


def next_census(counts: Any, eggs: Any, to_recruit: float, survival: float, lag: int) -> Any:
    into_each_age = [to_recruit] + [survival] * (len(eggs) - 1)
    return fishery.project(eggs, into_each_age, counts[-lag:], 1, lag=lag)[-1]


def _case(draw: Draw, ages: int, lag: int) -> tuple[Any, ...]:
    counts = [[draw.whole(50, 900, 10) for _ in range(ages)] for _ in range(4)]
    eggs = [draw.whole(1000 * x, 2000 * x, 100) for x in range(1, ages + 1)]
    return counts, eggs, draw.decimal(0.0001, 0.0009, 5), draw.decimal(0.3, 0.8), lag


def sheet(draw: Draw) -> Sheet:
    fishing, natural = draw.decimal(0.25, 0.7), draw.decimal(0.15, 0.35)
    eggs = [draw.whole(low, 1.3 * low, 1000) for low in (40_000, 70_000, 110_000)]
    weights = [draw.decimal(low, 1.3 * low) for low in (0.4, 0.7, 1.1)]
    caught = fishery.baranov_catch(1, fishing, natural)
    survival = float(1 - caught * (fishing + natural) / fishing)
    alive = survival ** np.arange(3)
    to_recruit = figures(draw.between(0.8, 1.2) / (alive @ eggs))

    # Five cohorts of chance sizes fill years 1 to 3, and the model makes the rest.
    cohorts = np.array([draw.between(1500, 6000) for _ in range(5)])
    counts = [np.round(cohorts[t : t + 3][::-1] * alive).astype(int).tolist() for t in range(3)]
    fourth = next_census(counts, eggs, to_recruit, survival, 3)
    counts.append(np.round(fourth).astype(int).tolist())
    future = fishery.project(eggs, [to_recruit, survival, survival], counts[1:], 3, lag=3)
    landings = np.asarray(fishery.annual_yield(future, weights, [caught] * 3))
    contract = draw.either_side(landings[3])
    short_lag = next_census(counts, eggs, to_recruit, survival, 2)[0]
    return Sheet(
        "a contract for whiting",
        "Leslie matrices for a fishery",
        """These whiting recruit, and first spawn, at age 3, counted from the laying of the egg.
        None lives to be 6. The recruited ages are counted each year just before they spawn, and
        the census of year 4 has just been made. Every recruited age suffers the same $F$ and $M$,
        which do not change.""",
        [
            Given(
                "counts", counts, "Thousands of fish: rows are years 1 to 4, columns ages 3 to 5"
            ),
            Given("eggs", eggs, "m_3 to m_5: eggs per fish"),
            Given("weights", weights, "W_3 to W_5, in kg"),
            Given("to_recruit", to_recruit, "l_3: the share of eggs that reach age 3"),
            Given("F", fishing, "fishing mortality, per year"),
            Given("M", natural, "natural mortality, per year"),
        ],
        [
            Problem(
                "A rate is not a fraction",
                "What becomes of the fish that are counted at age 3, in the year that follows?",
                """survival = np.exp(-(F + M))
                caught = F / (F + M) * (1 - survival)""",
                [
                    Number(
                        "survival",
                        "$S$, the fraction that survive",
                        survival,
                        slip=(np.exp(-natural), "Fishing kills too."),
                    ),
                    Number(
                        "caught",
                        "$H$, the fraction that are caught",
                        caught,
                        slip=(
                            1 - np.exp(-fishing),
                            "Some die naturally before they can be caught.",
                        ),
                    ),
                ],
            ),
            Problem(
                "Whose young are they?",
                "How many recruits will the census of year 5 find?",
                "recruits = to_recruit * (counts[1] @ eggs)",
                [
                    Number(
                        "recruits",
                        "The fish of age 3, in thousands",
                        future[1, 0],
                        slip=(short_lag, "The lag is 3 years, so they were eggs in year 2."),
                    )
                ],
            ),
            Problem(
                "A model with a memory",
                """Write the recruited model, equation 2.11, for any number of ages and any lag.
                `counts` has a row for each past census, oldest first, and at least `lag` rows.
                `eggs` and `to_recruit` are as above. `survival` is one number, for every
                recruited age but the oldest, which dies.""",
                """recruits = to_recruit * (counts[-lag] @ eggs)
                return np.append(recruits, survival * counts[-1][:-1])""",
                [
                    Function(
                        next_census,
                        "an array of the numbers at each recruited age, a year after the last row",
                        example=([[100, 40], [80, 50]], [1000, 2000], 0.001, 0.5, 2),
                        cases=[_case(draw, 2, 1), _case(draw, 4, 2), _case(draw, 3, 4)],
                    )
                ],
            ),
            Problem(
                "Sign the contract?",
                f"""A buyer wants at least {contract:,} tonnes in year 7. A year's yield is taken
                from the fish of that year's census, by equation 2.13. Forecast the stock, and
                weigh the catch. (A thousand fish of 1 kg weigh a tonne.)""",
                f"""history = counts
                for year in (5, 6, 7):
                    census = next_census(history, eggs, to_recruit, survival, 3)
                    history = np.vstack([history, census])
                yield_5, yield_7 = caught * history[[4, 6]] @ weights
                can_supply = yield_7 >= {contract}""",
                [
                    Number("yield_5", "The yield of year 5, in tonnes", landings[1]),
                    Number("yield_7", "The yield of year 7, in tonnes", landings[3]),
                    Decision(
                        "can_supply",
                        "Does the forecast meet the contract?",
                        landings[3],
                        contract,
                    ),
                ],
            ),
        ],
        Written(
            """Suppose that an oil spill kills all the eggs laid in year 5, and no fish. The buyer
            wants to cancel, but a skipper says that catches will show no harm. Does the spill
            change your forecast for year 7? Say which years' catches it lowers, and whether this
            model's stock ever makes up the loss.""",
            [
                "Year 7 is unchanged: its fish were all spawned by year 4.",
                "The harm first shows in year 8, when the lost cohort would have recruited.",
                """The cohort is also missing in years 9 and 10, and its own young are missing
                from year 11 on.""",
                """The loss is never made up: the rates are fixed, so an egg's chances do not
                improve in a thinner stock.""",
            ],
        ),
    )
