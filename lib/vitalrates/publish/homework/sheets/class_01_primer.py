"""A life table, the two censuses, and which rate to improve."""

from typing import Any

import numpy as np

from vitalrates.models import life_table, matrix
from vitalrates.publish.homework.answers import Decision, Function, Number
from vitalrates.publish.homework.draw import Draw, figures
from vitalrates.publish.homework.sheet import Given, Problem, Sheet, Written


def _table(survival: Any, fecundity: Any) -> tuple[Any, Any, Any]:
    return np.arange(len(survival) + 1), np.cumprod([1, *survival]), np.array([0, *fecundity])


def growth_rate(survival: Any, fecundity: Any) -> Any:
    return np.exp(life_table.intrinsic_rate(*_table(survival, fecundity)))


def _life(draw: Draw, ages: int) -> tuple[list[float], list[int]]:
    later = [draw.decimal(0.3, 0.6) for _ in range(ages - 1)]
    eggs = [0, *(draw.whole(40 * x, 65 * x) for x in range(1, ages))]
    per_yearling = np.cumprod([1, *later]) @ eggs
    return [figures(draw.between(0.7, 1.1) / per_yearling), *later], eggs


def sheet(draw: Draw) -> Sheet | None:
    survival, fecundity = _life(draw, 4)
    gravel, release = draw.whole(12, 42), draw.whole(15, 50)
    table = _table(survival, fecundity)
    pre, post = (life_table.leslie_matrix(*table, census) for census in ("pre", "post"))
    now = growth_rate(survival, fecundity)
    with_gravel = growth_rate(np.array(survival) * [1 + gravel / 100, 1, 1, 1], fecundity)
    spared = 1 + release / 100
    with_release = growth_rate(np.array(survival) * [1, 1, spared, spared], fecundity)
    if abs(with_gravel - with_release) < 0.005:
        return None
    elasticity = matrix.elasticity(pre)
    value, share = matrix.reproductive_value(pre), matrix.stable_structure(pre)
    return Sheet(
        "a river's grayling",
        "A primer: from births and deaths to growth",
        """Grayling spawn once a year, on their birthday, and none lives beyond its spawning at
        age 4. An angling club has measured their vital rates. As in the chapter, we follow only
        females, and count age from the laying of the egg.""",
        [
            Given("survival", survival, "S_0 to S_3: the chance of living from age x to x + 1"),
            Given("fecundity", fecundity, "m_1 to m_4: female eggs that a female lays at age x"),
        ],
        [
            Problem(
                "Does a female replace herself?",
                "Find the net reproductive rate.",
                "net_rate = np.cumprod(survival) @ fecundity",
                [
                    Number(
                        "net_rate",
                        "$R_0$, in female eggs for each female egg",
                        life_table.net_reproductive_rate(*table[1:]),
                        places=3,
                        slip=(np.dot(survival, fecundity), "Use survivorship, not survival."),
                    )
                ],
            ),
            Problem(
                "When to count",
                """One biologist counts the fish just before they spawn. Another counts them, with
                their eggs, just afterwards. Find one entry in the top row of each matrix.""",
                """before_spawning = survival[0] * fecundity[2]
                after_spawning = survival[1] * fecundity[1]""",
                [
                    Number(
                        "before_spawning",
                        "The fertility of a 3-year-old at a pre-breeding census",
                        pre[0, 2],
                        slip=(fecundity[2], "The eggs must survive a year to be counted."),
                    ),
                    Number(
                        "after_spawning",
                        "The fertility of a 1-year-old at a post-breeding census",
                        post[0, 1],
                        slip=(0, "She turns 2, and spawns, just before the next census."),
                    ),
                ],
            ),
            Problem(
                "The growth rate of any life table",
                r"""Write a function that finds $\lambda$, from a matrix or from the Euler-Lotka
                equation. Its arguments are two arrays of the same length, laid out like the
                grayling's, but the animal may have any number of ages. You may assume that
                $\lambda$ lies between 0.1 and 10.""",
                """age = np.arange(1, len(survival) + 1)
                births = np.cumprod(survival) * fecundity
                return np.exp(brentq(lambda r: np.log(births @ np.exp(-r * age)), -3, 3))""",
                [
                    Function(
                        growth_rate,
                        r"$\lambda$",
                        example=([0.5, 0.4], [1, 5]),
                        cases=[_life(draw, ages) for ages in (3, 5, 7)],
                    )
                ],
            ),
            Problem(
                "One campaign",
                f"""The club can afford one of two campaigns. Cleaning the spawning gravel would
                multiply $S_0$ by {1 + gravel / 100:g}. Releasing large fish would multiply both
                $S_2$ and $S_3$ by {spared:g}. These are large changes, so find each growth rate
                afresh.""",
                f"""with_gravel = growth_rate(survival * [{1 + gravel / 100:g}, 1, 1, 1], fecundity)
                with_release = growth_rate(survival * [1, 1, {spared:g}, {spared:g}], fecundity)
                choose_gravel = with_gravel > with_release""",
                [
                    Number("with_gravel", r"$\lambda$ with clean gravel", with_gravel, 3),
                    Number("with_release", r"$\lambda$ with large fish released", with_release, 3),
                    Decision(
                        "choose_gravel",
                        "Does the gravel give the faster growth?",
                        with_gravel - now,
                        with_release - now,
                    ),
                ],
            ),
        ],
        Written(
            """A member says: “A 4-year-old is worth far more to the future than a 1-year-old. So
            1% more survival from age 3 to 4 must do more good than 1% more from age 1 to 2.”
            Which part is right, and which is wrong? Explain, with numbers from this stock's
            pre-breeding matrix.""",
            [
                f"""The first part is right: a 4-year-old has {value[3] / value[0]:.1f} times the
                reproductive value of a 1-year-old.""",
                """The effect of a change also depends on how many fish it reaches: the share of
                the stable structure where the arrow starts.""",
                f"""Old fish are few: {share[2]:.0%} of the stable structure is aged 3, against
                {share[0]:.0%} aged 1. (Or: every spawner passes through age 1, but few eggs come
                from age 4.)""",
                f"""So the second part is wrong: the elasticity is
                {elasticity[3, 2]:.2f} to $S_3$, and {elasticity[1, 0]:.2f} to $S_1$.""",
            ],
        ),
    )
