"""From one recruit to the largest catch that lasts."""

from typing import Any

import numpy as np

from vitalrates.models import fishery
from vitalrates.publish.homework.answers import Decision, Function, Number
from vitalrates.publish.homework.draw import Draw, figures
from vitalrates.publish.homework.sheet import Given, Problem, Sheet, Written


def per_recruit(
    fishing: float, selectivity: Any, natural: float, weights: Any, maturity: Any
) -> Any:
    return fishery.per_recruit(fishing, selectivity, natural, weights, maturity)


def _fish(draw: Draw, ages: int) -> tuple[list[float], float, list[float], list[float]]:
    final, pace = draw.between(3, 7), draw.between(0.22, 0.35)
    weights = [round(final * float(1 - np.exp(-pace * x)) ** 3, 2) for x in range(1, ages + 1)]

    def rising(half: float) -> list[float]:
        return [round(min(max(0.5 + (x - half) / 2, 0.0), 1.0), 2) for x in range(1, ages + 1)]

    selectivity, maturity = rising(draw.between(2, 3.5)), rising(draw.between(3, 4.5))
    return selectivity, draw.decimal(0.15, 0.28), weights, maturity


def sheet(draw: Draw) -> Sheet | None:
    selectivity, natural, weights, maturity = fish = _fish(draw, 12)
    unfished = per_recruit(0, *fish).spawners
    alpha, beta = figures(draw.between(4, 14) / unfished), draw.decimal(0.05, 0.25, 3)
    net_rate = alpha * unfished
    steepness, recruits = net_rate / (net_rate + 4), (net_rate - 1) / beta / unfished
    points = fishery.reference_points(*fish, steepness, unfished_recruits=recruits)
    present = draw.either_side(points.f_msy)
    if not 1.2 * present < points.f_max < 1.2:
        return None
    at_peak = per_recruit(points.f_max, *fish)
    left = fishery.equilibrium_recruits(at_peak.spawners / unfished, steepness, "beverton_holt")
    return Sheet(
        "a bank's haddock",
        "Yield: the largest catch that lasts",
        """These haddock recruit at age 1, and none lives to be 13. They spawn as each year begins.
        Recruitment follows Beverton and Holt's curve, equation 7.5, with $R$ in millions of fish
        and $B$ in thousands of tonnes.""",
        [
            Given("weights", weights, "W_x at ages 1 to 12, in kg"),
            Given("maturity", maturity, "p_x: the share mature"),
            Given("selectivity", selectivity, "s_x: the share of F that each age suffers"),
            Given("M", natural, "natural mortality, per year"),
            Given("alpha", alpha, "recruits per kg of spawners, when spawners are scarce"),
            Given("beta", beta, "crowding, per thousand tonnes of spawners"),
        ],
        [
            Problem(
                "Before the boats",
                rf"""With no fishing, the spawning biomass per recruit is $\phi(0) = {unfished:.4f}$
                kg. Where does the stock settle, and how much can it spare?""",
                f"""R0 = alpha * {unfished:.4f}
                unfished_biomass = (R0 - 1) / beta
                steepness = R0 / (R0 + 4)""",
                [
                    Number(
                        "unfished_biomass",
                        "$B_0$, in thousands of tonnes",
                        points.b_0,
                        slip=(np.log(net_rate) / beta, "That is the formula for Ricker's curve."),
                    ),
                    Number("steepness", "The steepness $h$", steepness, 3),
                ],
            ),
            Problem(
                "One recruit's life",
                """Write a function for equations 7.2 and 7.3. `fishing` is $F$ and `natural` is
                $M$. The other arguments are arrays that start at age 1, and may have any length.
                The oldest age is fished for its whole year, and then dies.""",
                """total = natural + selectivity * fishing
                alive = np.exp(total - np.cumsum(total))
                caught = selectivity * fishing / total * (1 - np.exp(-total))
                return (alive * caught) @ weights, (alive * maturity) @ weights""",
                [
                    Function(
                        per_recruit,
                        r"the pair $y$, $\phi$, in kg per recruit",
                        example=(0.3, [0, 0.5, 1], 0.25, [0.5, 1, 2], [0, 1, 1]),
                        cases=[(draw.decimal(0.1, 0.9), *_fish(draw, n)) for n in (5, 6, 8)],
                    )
                ],
            ),
            Problem(
                "A stand-in",
                "Find the rate of fishing that leaves a spawning potential ratio of 40%.",
                """def spawners(F):
                    return per_recruit(F, selectivity, M, weights, maturity)[1]

                F_40 = brentq(lambda F: spawners(F) / spawners(0) - 0.4, 0, 2)""",
                [Number("F_40", r"$F_{40\%}$, per year", points.f_spr, 3)],
            ),
            Problem(
                "The verdict",
                f"""Now let recruitment respond, and find the summit of the equilibrium yield. (If
                you try a list of rates, space them by 0.0005 or less.) The fleet fishes at
                $F = {present}$. Judge it by the summit itself, and not by the stand-in.""",
                """from scipy.optimize import minimize_scalar

                def lasting_yield(F):
                    y, phi = per_recruit(F, selectivity, M, weights, maturity)
                    return (alpha * phi - 1) / beta / phi * y

                F_msy = minimize_scalar(lambda F: -lasting_yield(F), bounds=(0, 1)).x
                msy = lasting_yield(F_msy)
                """
                f"overfishing = {present} > F_msy",
                [
                    Number("msy", "The MSY, in thousands of tonnes a year", points.msy),
                    Number(
                        "F_msy",
                        r"$F_{\text{MSY}}$, per year",
                        points.f_msy,
                        places=3,
                        slip=(points.f_max, "That is the peak of yield per recruit alone."),
                    ),
                    Decision("overfishing", "Is overfishing occurring?", present, points.f_msy),
                ],
            ),
        ],
        Written(
            f"""A skipper has worked out that yield per recruit peaks at $F = {points.f_max:.2f}$,
            and asks to fish at that rate. Tell him what would happen to his landings, in the first
            year and in the long run, and why. Give numbers for the long run.""",
            [
                """Landings rise at first, because a larger share is taken of the fish that are
                there now.""",
                f"""Yield per recruit takes the recruits for granted, but this rate leaves an SPR of
                only about {at_peak.spawners / unfished:.0%}.""",
                f"""Fewer spawners give fewer recruits: about {left:.0%} of the unfished number.
                This is recruitment overfishing.""",
                f"""The lasting yield is recruits times yield per recruit: about
                {recruits * left * at_peak.catch:.2f} thousand tonnes a year, against an MSY of
                {points.msy:.2f}.""",
            ],
        ),
    )
