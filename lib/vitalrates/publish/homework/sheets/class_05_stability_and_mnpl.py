"""The hump, its slope, and a back-calculation."""

from typing import Any

import numpy as np

from vitalrates.models import logistic
from vitalrates.publish.homework.answers import Decision, Function, Number
from vitalrates.publish.homework.draw import Draw, figures
from vitalrates.publish.homework.sheet import Given, Problem, Sheet, Written


def final_size(capacity: float, kills: Any, r: float, z: float, before: float) -> float:
    return logistic.project(capacity, kills, r, z, capacity, before)[-1]


def _case(draw: Draw, years: int, share: float) -> tuple[Any, ...]:
    capacity = draw.whole(2000, 9000, 100)
    kills = [draw.whole(0.8 * share * capacity, share * capacity, 10) for _ in range(years)]
    return capacity, kills, draw.decimal(0.05, 0.2), draw.decimal(1, 4), draw.decimal(0.1, 0.9)


def sheet(draw: Draw) -> Sheet | None:
    r, z, theta = draw.decimal(0.07, 0.14, 3), draw.decimal(1.2, 4, 1), draw.decimal(0.6, 0.9)
    held = draw.decimal(0.25, 0.5)
    level = float(logistic.mnpl(r, z, theta))
    scale = draw.between(1500, 6000)
    kills = [draw.whole(0.5 * scale, 1.5 * scale, 100) for _ in range(12)]
    aim = draw.either_side(level)
    count = figures(aim * sum(kills) / (1 - aim + 4 * r))
    capacity = logistic.back_calculate(count, kills, r, z, theta)[0]
    depletion = count / capacity
    if not 0.3 < depletion < 0.85:
        return None
    msy, surplus = capacity * np.asarray(logistic.production([level, depletion], r, z, theta))
    fate = (
        "is below its MNPL, so it falls at once, and ever faster, to extinction"
        if depletion < level
        else "is above its MNPL, so with no bad years it sinks towards the MNPL and rests there"
    )
    return Sheet(
        "an island's fur seals",
        "Stability and maximum net productivity",
        """An island's fur seals follow equations 5.4 and 5.7. They stood at their carrying capacity
        until a hunt began, twelve years ago, but nobody counted them then. They have just been
        counted, after the twelfth year's kill.""",
        [
            Given("r_max", r, "the largest net growth a year"),
            Given("z", z, "the shape"),
            Given("theta", theta, "the share of each kill that comes before reproduction"),
            Given("kills", kills, "Seals killed in each year, oldest first"),
            Given("count", count, "seals alive now"),
        ],
        [
            Problem(
                "Holding a stock still",
                f"""Suppose that a fixed quota held the stock at a depletion of {held}. Find that
                quota, and the slope that says whether the stock would stay there.""",
                f"""h = {held} ** z
                g = r_max * (1 - h)
                quota = g * {held} / (1 + theta * g)
                slope = 1 + g - r_max * z * h / (1 + theta * g)""",
                [
                    Number(
                        "quota",
                        "The yearly kill, as a fraction of capacity",
                        logistic.production(held, r, z, theta),
                        slip=(logistic.production(held, r, z, 0), "An early kill costs growth."),
                    ),
                    Number(
                        "slope",
                        r"$\mu$, the slope of the yearly map there",
                        logistic.eigenvalue(held, r, z, theta),
                        places=4,
                    ),
                ],
            ),
            Problem(
                "The top of the hump",
                "Find the maximum net productivity level, allowing for the timing of the kill.",
                """peak = brentq(lambda h: theta * r_max * (1 - h) ** 2 + 1 - (1 + z) * h, 0, 1)
                mnpl = peak ** (1 / z)""",
                [
                    Number(
                        "mnpl",
                        "The MNPL, as a fraction of capacity",
                        level,
                        places=3,
                        slip=(logistic.mnpl(r, z, 0), "Equation 5.6 is for a late kill."),
                    )
                ],
            ),
            Problem(
                "Through the kills",
                r"""Write a function that starts a stock at `capacity`, and takes it through an
                array of yearly `kills`. `r` is $r_{\max}$ and `before` is $\theta$. A stock that
                would fall below 0 stays at 0.""",
                """size = capacity
                for kill in kills:
                    g = r * (1 - (size / capacity) ** z)
                    size = max((size - before * kill) * (1 + g) - (1 - before) * kill, 0)
                return size""",
                [
                    Function(
                        final_size,
                        "the size after the last year",
                        example=(1000, [200, 100], 0.1, 2, 0.5),
                        cases=[_case(draw, 3, 0.2), _case(draw, 8, 0.08), _case(draw, 5, 0.5)],
                    )
                ],
            ),
            Problem(
                "Is it depleted?",
                "Back-calculate the island's capacity from the kills and the count.",
                """def miss(guess):
                    return final_size(guess, kills, r_max, z, theta) - count

                capacity = brentq(miss, count, count + kills.sum())
                depletion = count / capacity
                depleted = depletion < mnpl""",
                [
                    Number(
                        "capacity",
                        "$K$, in seals",
                        capacity,
                        slip=(count + sum(kills), "The stock replaced some of those killed."),
                    ),
                    Number("depletion", "The fraction of capacity that remains", depletion, 3),
                    Decision("depleted", "Is the stock depleted?", level, depletion),
                ],
            ),
        ],
        Written(
            """The hunters ask for a fixed quota equal to the MSY, which they call “sustainable by
            definition”. How many seals is that? What would happen to this stock, with and without
            a bad year? Suggest a safer kind of rule, and say why it is safer.""",
            [
                f"The MSY is about {figures(msy):,} seals a year.",
                f"""At its present size the stock can sustain only {figures(surplus):,}. It
                {fate}.""",
                r"""The MNPL is then a tipping point, with $\mu = 1$. Below it the surplus is less
                than the quota, so the loss of a bad year is never made good, and grows.""",
                """Take a share of the latest count, as PBR does, so that the kill falls when the
                stock falls.""",
            ],
        ),
    )
