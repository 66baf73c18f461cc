"""Births plus mean survival, and what the shortcut promises."""

from typing import Any

import numpy as np

from vitalrates.models import gross_rate
from vitalrates.publish.homework.answers import Decision, Function, Number
from vitalrates.publish.homework.draw import Draw
from vitalrates.publish.homework.sheet import Given, Problem, Sheet, Written


def rates(fertility: float, juvenile_survival: float, adult_survival: float, classes: int) -> Any:
    return gross_rate.rates(fertility, juvenile_survival, adult_survival, classes)


def _life(draw: Draw, classes: int) -> tuple[float, float, float, int]:
    return draw.decimal(0.15, 0.3), draw.decimal(0.82, 0.9), draw.decimal(0.94, 0.97), classes


def sheet(draw: Draw) -> Sheet | None:
    fertility, juvenile, adult, classes = life = _life(draw, draw.whole(4, 8))
    resting, resting_a_year_sooner = (
        float(gross_rate.fecundity_for_growth(1, juvenile, adult, n))
        for n in (classes, classes - 1)
    )
    growth, gross = rates(*life)
    if growth < 1.015:
        return None
    unfished_gross = rates(resting, juvenile, adult, classes).gross
    juveniles, adults = draw.whole(150, 450), draw.whole(250, 500)
    mean_survival = np.average([juvenile, adult], weights=[juveniles, adults])
    size = draw.whole(20_000, 90_000, 1000)
    promised, surplus = size * (gross - unfished_gross), size * (growth - 1)
    bycatch = draw.either_side(surplus)
    worse = rates(fertility, juvenile - 0.03, adult, classes)
    if worse.gross < gross + 0.0005:
        return None
    return Sheet(
        "striped dolphins in the nets",
        "Do more calves mean faster growth?",
        """Two stocks of striped dolphins follow the chapter's model II, with a census just after
        the births. Nets have thinned out one stock, and have never reached the other. The two
        differ only in their fertility.""",
        [
            Given("S_j", juvenile, "yearly survival of juveniles"),
            Given("S_a", adult, "yearly survival of adults"),
            Given("n", classes, "the number of juvenile classes"),
            Given("f", fertility, "the fished stock's fertility: daughters a year per adult"),
        ],
        [
            Problem(
                "One school, one year",
                f"""A school from the fished stock holds {juveniles} juvenile females and {adults}
                adult ones. It need not be at the stable structure. Follow it through one year
                with no nets.""",
                f"""p = {adults} / ({juveniles} + {adults})
                school_gross = f * p
                school_growth = school_gross + p * S_a + (1 - p) * S_j""",
                [
                    Number(
                        "school_gross",
                        "Its gross reproductive rate $G$, in births per animal",
                        np.average([0, fertility], weights=[juveniles, adults]),
                        slip=(fertility, "That is births per adult, not per animal."),
                    ),
                    Number(
                        "school_growth",
                        "The factor by which it grows in that year",
                        fertility * adults / (juveniles + adults) + mean_survival,
                        places=3,
                    ),
                ],
            ),
            Problem(
                "The unfished stock",
                "The unfished stock is at its stable structure, and neither grows nor shrinks.",
                "unfished_fertility = (1 - S_a) / S_j**n",
                [
                    Number(
                        "unfished_fertility",
                        "Its fertility, in daughters a year per adult",
                        resting,
                        slip=(resting_a_year_sooner, "A calf must survive n juvenile years."),
                    )
                ],
            ),
            Problem(
                "Both rates, for any life cycle",
                """Write a function for model II at its stable structure. The arguments are $f$,
                $S_j$, $S_a$ and $n$, which may be any whole number from 1 up.""",
                """A = np.diag(np.full(classes, juvenile_survival), k=-1)
                A[0, -1], A[-1, -1] = fertility, adult_survival
                values, vectors = np.linalg.eig(A)
                dominant = np.argmax(values.real)
                w = vectors[:, dominant].real
                return values[dominant].real, fertility * w[-1] / w.sum()""",
                [
                    Function(
                        rates,
                        r"the pair $\lambda$, $G$",
                        example=(0.25, 0.8, 0.9, 2),
                        cases=[_life(draw, n) for n in (1, 3, 9)],
                    )
                ],
            ),
            Problem(
                "How many can it spare?",
                f"""The fished stock has {size:,} dolphins, at the stable structure. The nets kill
                {bycatch:,} a year, of all ages alike, just before the census. Find how many the
                stock would add in a year with no nets, first by the shortcut, equation 4.1, and
                then truly.""",
                f"""growth, gross = rates(f, S_j, S_a, n)
                promised = {size} * (gross - rates(unfished_fertility, S_j, S_a, n)[1])
                surplus = {size} * (growth - 1)
                can_bear = surplus >= {bycatch}""",
                [
                    Number("promised", "The shortcut's figure, in dolphins a year", promised),
                    Number("surplus", "The true figure, in dolphins a year", surplus),
                    Decision("can_bear", "Does the stock replace this bycatch?", surplus, bycatch),
                ],
            ),
        ],
        Written(
            f"""Years later, pollution has lowered the fished stock's $S_j$ to
            {juvenile - 0.03:.2f}, and the ages have settled again. Nothing else has changed. A
            manager who sees only $G$ applies the shortcut. What will she conclude, why is she
            misled, and what else should she measure? Use your function.""",
            [
                f"""$G$ rises from {gross:.4f} to {worse.gross:.4f}, so she concludes that growth
                is faster.""",
                rf"In fact $\lambda$ falls, from {growth:.3f} to {worse.growth:.3f}.",
                """With fewer juveniles the adult share $p$ is larger, so $G = fp$ rises although
                no female breeds more.""",
                r"""$\lambda = G + \bar S$, and mean survival has fallen by more than $G$ rose. She
                needs survival, or else the age structure or a trend in numbers.""",
            ],
        ),
    )
