"""A lopsided stock's delay, and the peak that a wait moves."""

from typing import Any

import numpy as np

from vitalrates.models import age_density, gross_rate, logistic, matrix
from vitalrates.publish.homework.answers import Decision, Function, Number
from vitalrates.publish.homework.draw import Draw
from vitalrates.publish.homework.sheet import Given, Problem, Sheet, Written

# It cancels from every result but the fecundity.
_ANY_CALF_SURVIVAL = 0.9


def resting_depletion(rate: float, survival: float, first_birth: int, r: float, z: float) -> Any:
    return age_density.equilibrium(rate, _ANY_CALF_SURVIVAL, survival, first_birth, r, z).depletion


def _life(draw: Draw) -> tuple[float, int, float, float]:
    survival, first_birth = draw.decimal(0.94, 0.98, 3), draw.whole(7, 12)
    return survival, first_birth, draw.decimal(0.025, 0.06, 3), draw.decimal(1, 3.5)


def sheet(draw: Draw) -> Sheet | None:
    calf = draw.decimal(0.75, 0.92)
    survival, first_birth, r, z = life = _life(draw)
    full, empty = np.asarray(
        gross_rate.fecundity_for_growth([1, 1 + r], survival, survival, first_birth - 1)
    )
    uncrowded = np.diag([survival] * (first_birth - 1), k=-1)
    uncrowded[0, -1], uncrowded[-1, -1] = empty, survival
    stable = matrix.stable_structure(uncrowded)
    left = [draw.whole(40, 70) for _ in range(4)]
    left += [draw.whole(2, 12) for _ in range(first_birth - 5)] + [draw.whole(10, 90)]
    inertia = matrix.inertia(uncrowded, left)
    if empty / calf > 0.5 or inertia > 0.93:
        return None
    peak = age_density.peak(calf, *life)
    of_breeders = age_density.peak(calf, *life, first_caught=first_birth)
    survey = draw.either_side(float(peak.level))
    if survey > 0.9:
        return None
    fate = resting_depletion(float(of_breeders.rate), *life)
    return Sheet(
        "the belugas of a gulf",
        "Age and crowding together",
        """These belugas follow the chapter's model: crowding lowers births, by equation 8.2, and
        leaves survival alone. The census falls just before the births, and counts ages 1 and
        over.""",
        [
            Given("S_0", calf, "survival through the first year"),
            Given("S", survival, "survival through each later year"),
            Given("a", first_birth, "the age at first birth"),
            Given("r_max", r, "the largest net growth a year"),
            Given("z", z, "the shape"),
            Given(
                "colony", left, "Problem 2: animals at ages 1, 2, ..., and last all the breeders"
            ),
            Given(
                "stable",
                stable.round(5).tolist(),
                "Problem 2: the shares of those classes in an uncrowded stock's stable structure",
            ),
        ],
        [
            Problem(
                "A full sea",
                "How fast do the females breed when the stock is at its carrying capacity?",
                "full_fecundity = (1 - S) / (S_0 * S ** (a - 1))",
                [
                    Number(
                        "full_fecundity",
                        "$m_K$, in daughters a year per breeder",
                        full / calf,
                        slip=(full, "A calf must also survive her first year."),
                    )
                ],
            ),
            Problem(
                "After a hunt",
                r"""In one inlet a hunt has just ended, and has left the animals in `colony`. They
                are too few to feel any crowding, so $\lambda = 1 + r_{\max}$. Find each class's
                reproductive value, and compare the colony with one of the same size at the stable
                structure.""",
                """value = ((1 + r_max) / S) ** np.arange(a)
                inertia = (value @ colony / colony.sum()) / (value @ stable)
                delay = -np.log(inertia) / np.log(1 + r_max)""",
                [
                    Number("inertia", "The inertia $I$", inertia, 3),
                    Number(
                        "delay",
                        "The years by which its recovery runs late",
                        np.emath.logn(1 + r, 1 / inertia),
                    ),
                ],
            ),
            Problem(
                "Where a steady kill leads",
                r"""Each year a hunt kills the share `rate` of all animals aged 1 and over. Write a
                function for equations 8.1 to 8.4, whose other arguments are $S$, $a$, $r_{\max}$
                and $z$. It must return 0 if the stock dies out.""",
                """wait = first_birth - 1
                needed = (1 - survival * (1 - rate)) / ((1 - survival) * (1 - rate) ** wait)
                most = (1 + r - survival) / (1 - survival) * (1 + r) ** wait
                return max((most - needed) / (most - 1), 0) ** (1 / z)""",
                [
                    Function(
                        resting_depletion,
                        "the depletion $d$ at which the stock settles",
                        example=(0.02, 0.93, 5, 0.06, 2),
                        cases=[(rate, *_life(draw)) for rate in (0.008, 0.02, 0.08)],
                    )
                ],
            ),
            Problem(
                "Is the gulf's stock depleted?",
                f"""For the hunt of problem 3, find the rate that gives these belugas' largest
                sustainable yield. (If you try a list of rates, space them by 0.00001 or less.) A
                survey puts the gulf's whole stock at {survey} of its capacity.""",
                """from scipy.optimize import minimize_scalar

                def loss(rate):
                    return -rate * resting_depletion(rate, S, a, r_max, z)

                msy_rate = minimize_scalar(loss, bounds=(0, r_max), options={"xatol": 1e-8}).x
                mnpl = resting_depletion(msy_rate, S, a, r_max, z)
                """
                f"depleted = {survey} < mnpl",
                [
                    Number("msy_rate", "The MSY rate, as a fraction a year", peak.rate),
                    Number(
                        "mnpl",
                        "The MNPL, as a fraction of capacity",
                        peak.level,
                        places=3,
                        slip=(logistic.mnpl(r, z, 0), "That is the level of a model with no ages."),
                    ),
                    Decision("depleted", "Is the stock depleted?", peak.level, survey),
                ],
            ),
        ],
        Written(
            f"""A report on a hunt that takes only breeders gives these belugas an MSY rate of
            {of_breeders.rate:.3f}. A manager proposes to allow that share of all the animals that
            the survey counts, of whatever age. Why does the report's rate differ from yours, and
            what would the proposal do to the stock?""",
            [
                f"""An MSY rate is a share of particular ages: the report's is of breeders only, and
                the student's ({peak.rate:.3f}) is of ages 1 and over.""",
                """Breeders are only part of the stock, so the same share of all ages is a much
                larger catch.""",
                f"""A kill of all ages also has {first_birth - 1} chances to take a female before
                she breeds, so births must rise much further to pay for it.""",
                f"The stock would settle at about {fate:.1f} of capacity, below its MNPL."
                if fate > 0
                else "The stock would die out: the births needed exceed the largest fecundity.",
            ],
        ),
    )
