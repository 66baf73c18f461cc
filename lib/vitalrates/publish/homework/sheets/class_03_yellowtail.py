"""Condition, its cost in growth, and a cohort worked backward."""

from typing import Any

import numpy as np
from scipy.optimize import brentq

from vitalrates.models import condition, fishery, life_table
from vitalrates.publish.homework.answers import Decision, Function, Number
from vitalrates.publish.homework.draw import Draw
from vitalrates.publish.homework.sheet import Given, Problem, Sheet, Written


def first_number(catches: Any, natural: float, last_fishing: float) -> float:
    def excess_catch(start: float, survivors: float, catch: float) -> Any:
        fishing = max(np.log(start / survivors) - natural, 0)
        return fishery.baranov_catch(start, fishing, natural) - catch

    number = float(catches[-1] / fishery.baranov_catch(1, last_fishing, natural))
    for catch in catches[-2::-1]:
        ends = np.exp(natural) * np.array([number, number + 2 * catch])
        number = brentq(excess_catch, *ends, args=(number, catch), rtol=1e-9)
    return number


def _catches(draw: Draw, ages: int) -> list[int]:
    size = draw.between(1500, 6000)
    return [draw.whole(0.7 * size * 0.5**x, size * 0.5**x, 10) for x in range(ages)]


def sheet(draw: Draw) -> Sheet:
    length = draw.whole(340, 440)
    weight = round(draw.between(0.8, 0.95) * length**3 / 1e5)
    beta_3, thin = draw.decimal(2, 3.2), draw.decimal(0.84, 0.94)
    regression = condition.Regression(0, 3, 0, beta_3)
    kappa = condition.fulton(weight, length)
    eggs = np.asarray(condition.fecundity(length, [1, kappa, thin], regression))
    scale = draw.between(0.9, 1.3)
    offspring = [draw.decimal(0.8 * scale * x, 1.2 * scale * x) for x in (0.25, 0.4, 0.3, 0.15)]
    plump_growth, thin_growth = (
        np.exp(life_table.intrinsic_rate([2, 3, 4, 5], [1] * 4, np.array(offspring) * factor))
        for factor in (1, eggs[2] / eggs[0])
    )
    natural, guess = draw.decimal(0.15, 0.3), draw.decimal(0.2, 0.4)
    catches = [draw.whole(100, 400, 10), *_catches(draw, 4)]
    hopeful, wary = (first_number(catches, natural, f) for f in (guess, 2 * guess))
    last = [first_number(catches[-1:], natural, f) for f in (guess, 2 * guess)]
    strong = draw.either_side(wary)
    return Sheet(
        "thin plaice",
        "Thin fish, fewer eggs: yellowtail flounder",
        r"""The plaice of a sandy bank have grown thin. Their fecundity follows equation 3.5,
        $\ln b = \beta_0 + \beta_1 \ln L + \beta_2 D + \beta_3 \kappa$, but with coefficients of
        their own. You have a life table for fish in condition $\kappa = 1$, and the catches from
        one cohort.""",
        [
            Given("beta_3", beta_3, "the coefficient of condition"),
            Given("offspring", offspring, "l_x m_x at ages 2 to 5, if κ = 1. No other age spawns"),
            Given("catches", catches, "Thousands of fish caught from one cohort, at ages 1 to 5"),
            Given("M", natural, "natural mortality, per year"),
        ],
        [
            Problem(
                "One female",
                rf"""A mature female is {length} mm long and weighs {weight} g. Compare her with a
                female of the same length and egg diameter who has $\kappa = 1$.""",
                f"egg_share = np.exp(beta_3 * (1e5 * {weight} / {length}**3 - 1))",
                [
                    Number(
                        "egg_share",
                        "Her eggs, as a fraction of the other female's",
                        eggs[1] / eggs[0],
                        slip=(kappa, "That is her condition, and eggs fall faster than weight."),
                    )
                ],
            ),
            Problem(
                "A thin stock",
                rf"""Suppose that every female's condition falls from 1 to {thin}, while lengths
                and all survivals stay the same. Solve the Euler-Lotka equation before and after.
                """,
                f"""def growth_of(births):
                    age = np.arange(2, 6)
                    return np.exp(brentq(lambda r: births @ np.exp(-r * age) - 1, -1, 1))

                plump_growth = growth_of(offspring)
                thin_growth = growth_of(offspring * np.exp(beta_3 * ({thin} - 1)))""",
                [
                    Number("plump_growth", r"$\lambda$ with $\kappa = 1$", plump_growth, 3),
                    Number("thin_growth", rf"$\lambda$ with $\kappa = {thin}$", thin_growth, 3),
                ],
            ),
            Problem(
                "Work a cohort backward",
                """Write a virtual population analysis of one cohort. `catches` holds its catch in
                each of any number of years, youngest age first. `natural` is $M$, and
                `last_fishing` is the guess at $F$ in the last of those years. Start from equation
                3.1, and climb with equation 3.2. You may assume that every $F$ is below 5.""",
                """total = last_fishing + natural
                number = catches[-1] / (last_fishing / total * (1 - np.exp(-total)))
                for catch in catches[-2::-1]:
                    def miss(f):
                        return f / (f + natural) * (np.exp(f + natural) - 1) - catch / number

                    number = number * np.exp(brentq(miss, 0, 5) + natural)
                return number""",
                [
                    Function(
                        first_number,
                        "the number alive at the start of the first year, in the catches' units",
                        example=([300, 200], 0.2, 0.5),
                        cases=[
                            (_catches(draw, n), draw.decimal(0.1, 0.5), draw.decimal(0.2, 0.9))
                            for n in (2, 3, 4)
                        ],
                    )
                ],
            ),
            Problem(
                "A strong cohort?",
                f"""The assessment guesses that $F$ was {guess} when the plaice cohort was aged 5.
                But such guesses have often been revised to twice their size. The managers will
                call the cohort strong only if it had more than {strong / 1000:g} million recruits
                at age 1 under both guesses.""",
                f"""recruits = first_number(catches, M, {guess})
                revised_recruits = first_number(catches, M, {2 * guess})
                strong = min(recruits, revised_recruits) > {strong}""",
                [
                    Number(
                        "recruits", f"Thousands of recruits, if the last $F$ = {guess}", hopeful
                    ),
                    Number("revised_recruits", f"The same, if it is {2 * guess}", wary),
                    Decision("strong", "Will they call the cohort strong?", wary, strong),
                ],
            ),
        ],
        Written(
            """By what percentage does the revision in problem 4 change the cohort's number at
            age 1, and its number at age 5? Explain the difference. What does it mean for a
            forecast that starts from the latest year?""",
            [
                f"""The number at age 1 falls by about {1 - wary / hopeful:.0%}, and that at age 5
                by about {1 - last[1] / last[0]:.0%}.""",
                "At age 5 the number is one catch divided by a share that comes from the guess.",
                """Each step back adds a catch that was really counted, so the guess makes up less
                and less of the number.""",
                """A forecast starts from the least certain numbers. If $F$ is usually revised
                upwards, it starts with too many fish and is too hopeful.""",
            ],
        ),
    )
