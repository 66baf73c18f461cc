"""One budget of energy, and the variation that calves do not show."""

from typing import Any

import numpy as np

from vitalrates.models import trade_off
from vitalrates.publish.homework.answers import Decision, Function, Number
from vitalrates.publish.homework.draw import Draw
from vitalrates.publish.homework.sheet import Given, Problem, Sheet, Written


def best_rates(
    energy: Any, max_survival: float, max_reproduction: float, need: float, zeta: float
) -> Any:
    best = trade_off.allocate(energy, max_survival, max_reproduction, need, zeta)
    return best.survival, best.reproduction


def sheet(draw: Draw) -> Sheet | None:
    whale = (
        draw.decimal(0.97, 0.995, 3),
        draw.decimal(0.08, 0.14, 3),
        draw.decimal(0.7, 1.4),
        draw.decimal(1.6, 2.6, 1),
    )
    max_survival, max_reproduction, need, zeta = whale
    threshold = trade_off.switch_points(*whale)[-1]
    # No energy is near the threshold, where a coarse search could make the other choice.
    lean = [draw.decimal(0.55 * threshold, 0.85 * threshold, 1) for _ in range(3)]
    rich = [draw.decimal(1.2 * threshold, 4 * threshold, 1) for _ in range(9)]
    energies = sorted(lean[:2] + rich[:8], key=lambda _: draw.between(0, 1))
    survival, reproduction = best_rates(energies, *whale)
    correlation = np.corrcoef(survival, reproduction)[0, 1]
    factor = np.std(survival + reproduction) / np.std(reproduction)

    sd_r, sd_s = draw.decimal(0.01, 0.025, 3), draw.decimal(0.015, 0.04, 3)
    rho = draw.decimal(0.4, 0.9)
    covariance = np.outer([sd_r, sd_s], [sd_r, sd_s]) * [[1, rho], [rho, 1]]
    food, invested = draw.decimal(4, 7, 1), draw.decimal(1.2, 2.4, 1)
    as_mother = trade_off.survival(food - invested, max_survival, zeta) + trade_off.reproduction(
        invested, max_reproduction, need, zeta
    )
    years, mean = draw.whole(15, 30), draw.decimal(0.04, 0.07, 3)
    low_end = mean - 2 * factor * sd_r / np.sqrt(years)
    if correlation < 0.4 or low_end < 0.015 or min(energies) < 1.5:
        return None
    share = draw.either_side(low_end)
    return Sheet(
        "right whales in lean years",
        "Calves or survival: what a bad year really costs",
        """The right whales of one coast follow Cooke's curves, equations 6.3 and 6.4. Energy is in
        units of the mother's need, so $\\alpha_S = 1$. In any one year, all the females have the
        same energy.""",
        [
            Given("S_max", max_survival, "the ceiling on survival"),
            Given("R_max", max_reproduction, "the ceiling on reproduction"),
            Given("alpha_R", need, "the calf's need"),
            Given("zeta", zeta, "the abruptness of both curves"),
            Given("energies", energies, "A female's energy y in each of ten years"),
        ],
        [
            Problem(
                "Three terms",
                rf"""A first study suggests that the two rates vary between years with
                $\sigma_R = {sd_r}$ and $\sigma_S = {sd_s}$, and that $\rho = {rho}$.""",
                f"sd_growth = np.sqrt({sd_r}**2 + {sd_s}**2 + 2 * {rho} * {sd_s} * {sd_r})",
                [
                    Number(
                        "sd_growth",
                        r"$\sigma_g$, the standard deviation of net recruitment",
                        np.sqrt(covariance.sum()),
                        slip=(np.hypot(sd_r, sd_s), "The correlation adds a third term."),
                    )
                ],
            ),
            Problem(
                "Two choices",
                f"""A female has {food} units of energy. Find her net recruitment $g$ under each
                choice, as a fraction a year. It may be negative.""",
                f"""S = S_max * np.exp(-((1 / ({food} - {invested})) ** zeta))
                R = R_max * np.exp(-((alpha_R / {invested}) ** zeta))
                with_calf = S + R - 1
                without_calf = S_max * np.exp(-((1 / {food}) ** zeta)) - 1""",
                [
                    Number(
                        "with_calf",
                        f"$g$ if she invests {invested} units in a calf",
                        as_mother - 1,
                        places=4,
                        slip=(as_mother, "Take away the female with whom the year began."),
                    ),
                    Number(
                        "without_calf",
                        "$g$ if she invests nothing",
                        trade_off.survival(food, max_survival, zeta) - 1,
                        places=4,
                    ),
                ],
            ),
            Problem(
                "The best split",
                r"""Write a function that finds the investment $u$ that makes $S + R$ largest, for
                one female. `need` is $\alpha_R$. She may do best to invest nothing, and then
                $R = 0$; she never does best to invest everything. Trying 10,000 evenly spaced
                splits is precise enough.""",
                """u = np.linspace(0, energy, 10_001)[1:-1]
                S = max_survival * np.exp(-((1 / (energy - u)) ** zeta))
                R = max_reproduction * np.exp(-((need / u) ** zeta))
                best = np.argmax(S + R)
                alone = max_survival * np.exp(-((1 / energy) ** zeta))
                return (S[best], R[best]) if S[best] + R[best] > alone else (alone, 0)""",
                [
                    Function(
                        best_rates,
                        "the pair $S$, $R$ at her best split",
                        example=(8, 0.98, 0.12, 1, 2),
                        cases=[
                            (lean[2], *whale),
                            (rich[8], *whale),
                            (draw.decimal(5, 8, 1), 0.96, 0.2, draw.decimal(0.5, 1.5), 3),
                        ],
                        places=4,
                    )
                ],
            ),
            Problem(
                "What the recovery shows",
                rf"""Let every female make her best split in each of the ten years. Find the
                understatement factor $\sigma_g/\sigma_R$ over those years.

                In an earlier period the stock recovered at an average of {mean} a year, for {years}
                independent years, and its calves showed $\sigma_R = {sd_r}$. Multiply that by your
                factor to get $\sigma_g$. The low end of long-run growth is the average less two
                standard errors. A yearly catch of {share} of the stock is allowed only if that
                share is below the low end.""",
                f"""each_year = [best_rates(y, S_max, R_max, alpha_R, zeta) for y in energies]
                S, R = np.transpose(each_year)
                factor = np.std(S + R) / np.std(R)
                low_end = {mean} - 2 * factor * {sd_r} / np.sqrt({years})
                allowed = {share} < low_end""",
                [
                    Number("factor", "The understatement factor", factor),
                    Number("low_end", "The low end, as a fraction a year", low_end, 4),
                    Decision("allowed", "Is the catch allowed?", low_end, share),
                ],
            ),
        ],
        Written(
            """A colleague objects: “Whatever the calf gets, its mother loses. So years of many
            calves must be years of poor survival, and growth must vary less than the calves do.”
            Test this on your ten years, and explain what you find. In what kind of study would
            the colleague see the correlation that he expects?""",
            [
                f"""Over the ten years the correlation of $S$ and $R$ is positive
                ({correlation:.2f}), and growth varies {factor:.1f} times as much as $R$.""",
                "The trade-off is real, but it is about the allocation of a fixed budget.",
                """These years differ in acquisition. A rich year pays for more of both, and a
                lean one lowers both.""",
                """The correlation is negative when energy is fixed and allocation varies, as in
                an experiment. (Or: when food varies only a little, across the threshold.)""",
            ],
        ),
    )
