"""The whole chain, from vital rates to a limit, with care and in haste."""

from typing import Any

import numpy as np
from scipy.optimize import brentq

from vitalrates.models import gross_rate, logistic
from vitalrates.publish.homework.answers import Decision, Function, Number
from vitalrates.publish.homework.draw import Draw, figures
from vitalrates.publish.homework.sheet import Given, Problem, Sheet, Written

_CEILING = 0.15


def fit(abundance: float, kills: Any, growth: float, z: float) -> Any:
    """Equation 12.3 gives r for each capacity, so one search replaces the solution's loop."""

    def r_for(capacity: float) -> float:
        return growth / (1 - (abundance / capacity) ** z)

    def miss(capacity: float) -> float:
        return logistic.project(capacity, kills, r_for(capacity), z, capacity)[-1] - abundance

    at_the_ceiling = abundance / (1 - growth / _CEILING) ** (1 / z)
    if miss(at_the_ceiling) >= 0:
        return np.nan, np.nan
    capacity = brentq(miss, at_the_ceiling, abundance + 2 * sum(kills), rtol=1e-9)
    return r_for(capacity), capacity


def _history(draw: Draw, years: int, share: float) -> tuple[int, list[int]]:
    abundance = draw.whole(8000, 40_000, 100)
    usual = abundance * share * draw.between(0.8, 1.1) / years
    return abundance, [draw.whole(0.6 * usual, 1.4 * usual, 10) for _ in range(years)]


def sheet(draw: Draw) -> Sheet | None:
    calf, juvenile = draw.decimal(0.7, 0.84), draw.decimal(0.88, 0.93)
    adult, first_birth = draw.decimal(0.93, 0.97, 3), draw.whole(6, 9)
    life = juvenile, adult, first_birth - 1
    fertility = gross_rate.fecundity_for_growth(draw.between(1.015, 1.035), *life)
    daughters = round(float(fertility) / calf, 3)
    careful, hurried = (
        gross_rate.rates(m, *life).growth - 1 for m in (calf * daughters, daughters)
    )
    if daughters > 0.35:
        return None
    z, cv = draw.decimal(1.5, 3, 1), draw.decimal(0.15, 0.4)
    abundance, kills = _history(draw, 12, share=1)
    r, capacity = fit(abundance, kills, careful, z)
    hurried_r, hurried_capacity = fit(abundance, kills, hurried, z)
    if np.isnan(hurried_r):
        return None
    limit, hurried_limit = np.asarray(
        logistic.potential_biological_removal(abundance, cv, [r, hurried_r], 0.5)
    )
    if hurried_limit / limit < 1.04 * hurried / careful:
        return None
    bycatch = draw.either_side(limit)
    maturing = np.prod([daughters, calf, *[juvenile] * (first_birth - 1)])
    return Sheet(
        "advice on dusky dolphins",
        "One stock, five papers",
        """A stock of dusky dolphins was at its carrying capacity until a fishery began, twelve
        years ago. It has the chapter's life cycle, with a census just before the births. Half of
        each year's kill comes before the births. You have the kills, today's vital rates, and one
        survey, made after the last kill.""",
        [
            Given("S_0", calf, "survival through the first year"),
            Given("S_j", juvenile, "survival through each later year, until age k"),
            Given("S_a", adult, "yearly survival of adults"),
            Given("k", first_birth, "the age at first birth"),
            Given("m", daughters, "daughters a year per adult, today"),
            Given("z", z, "the shape"),
            Given("kills", kills, "Dolphins killed in each year, oldest first"),
            Given("abundance", abundance, "the survey's estimate, in dolphins"),
            Given("cv", cv, "its CV"),
        ],
        [
            Problem(
                "Daughters who grow up",
                "Of the daughters that an adult bears in a year, how many live to age $k$?",
                "maturing = m * S_0 * S_j ** (k - 1)",
                [
                    Number(
                        "maturing",
                        "$R$, in daughters a year per adult",
                        maturing,
                        slip=(maturing * juvenile, "After the calf's year come k - 1 more."),
                    )
                ],
            ),
            Problem(
                "Today's growth",
                r"""Solve equation 12.2 for the net growth $g = \lambda - 1$. Then do it as a
                hurried analyst would, who leaves out the deaths of calves.""",
                """def net_growth(R):
                    return brentq(lambda x: x ** (k - 1) * (x - S_a) - R, S_a, 2) - 1

                growth, hurried_growth = net_growth(maturing), net_growth(maturing / S_0)""",
                [
                    Number("growth", "The careful $g$, as a fraction a year", careful),
                    Number("hurried_growth", "The hurried $g$", hurried),
                ],
            ),
            Problem(
                "Two unknowns",
                r"""Write the chapter's estimation model. Start from $r_{\max} = g$, which is
                `growth`. Back-calculate the $K$ from which the `kills` lead to `abundance`, with
                half of each kill before the births. Improve $r_{\max}$ by equation 12.3, and repeat
                until it moves by less than $10^{-8}$. A stock that would fall below 0 stays at 0.
                """,
                """def miss(capacity, r):
                    size = capacity
                    for kill in kills.tolist():
                        g = r * (1 - (size / capacity) ** z)
                        size = max((size - kill / 2) * (1 + g) - kill / 2, 0)
                    return size - abundance

                r, previous = growth, 0
                while abs(r - previous) >= 1e-8:
                    capacity = brentq(miss, abundance, abundance + 2 * kills.sum(), args=(r,))
                    r, previous = growth / (1 - (abundance / capacity) ** z), r
                return r, capacity""",
                [
                    Function(
                        fit,
                        r"the pair $r_{\max}$, $K$",
                        example=(500, [300, 300], 0.03, 2),
                        cases=[
                            (*_history(draw, n, 2), draw.decimal(0.01, 0.04), draw.decimal(1, 3))
                            for n in (3, 6)
                        ],
                    )
                ],
            ),
            Problem(
                "Advise the council",
                rf"""Carry each analyst's growth down the chain to a PBR limit. Use her own estimate
                of $r_{{\max}}$, the survey's 20th percentile, and $F_r = 0.5$. The fleet says that
                it can bring its bycatch down to {bycatch:,} a year.""",
                f"""lowest = abundance * np.exp(-0.842 * np.sqrt(np.log(1 + cv**2)))
                hurried_limit = lowest * fit(abundance, kills, hurried_growth, z)[0] / 2 * 0.5
                limit = lowest * fit(abundance, kills, growth, z)[0] / 2 * 0.5
                within_limit = {bycatch} <= limit""",
                [
                    Number("hurried_limit", "The hurried limit, in dolphins a year", hurried_limit),
                    Number(
                        "limit",
                        "The careful limit, in dolphins a year",
                        limit,
                        slip=(limit * careful / r, "Correct today's growth for crowding."),
                    ),
                    Decision("within_limit", "Is that within the careful limit?", limit, bycatch),
                ],
            ),
        ],
        Written(
            """By what percentage does the hurried analyst overstate today's growth, and by what
            percentage the limit? Follow her error down the chain, and explain why the second is
            the larger. Would a better survey next year put her right?""",
            [
                f"""Growth is overstated by about {hurried / careful - 1:.0%}, and the limit by
                about {hurried_limit / limit - 1:.0%}.""",
                f"""A faster stock would have replaced more of the kill, so it need not have started
                so large: $K$ is {figures(hurried_capacity):,} in place of
                {figures(capacity):,}.""",
                r"""It then seems more crowded, so equation 12.3 makes a larger correction to
                $r_{\max}$, to which the limit is proportional.""",
                """No. Her error is a bias in the method, which returns with every survey. (A
                smaller CV would even raise her limit.)""",
            ],
        ),
    )
