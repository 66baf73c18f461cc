"""PBR, where it settles, and a trial of it under bias."""

from typing import Any

import numpy as np

from vitalrates.models import logistic
from vitalrates.publish.homework.answers import Decision, Function, Number
from vitalrates.publish.homework.draw import Draw
from vitalrates.publish.homework.sheet import Given, Problem, Sheet, Written

_REPLICATES, _SURVEYS, _INTERVAL, _START = 200, 25, 4, 0.3
# NumPy has frozen this generator, so every student has the same errors, in any version.
_ERRORS = f"np.random.RandomState(0).standard_normal(({_REPLICATES}, {_SURVEYS}))"


def final_depletion(errors: Any, cv: float, r: float, recovery: Any, bias: float) -> Any:
    sd = np.sqrt(np.log1p(cv**2))
    rate = bias * logistic.potential_biological_removal(1, cv, r, recovery)
    size = np.full(np.shape(errors)[:-1], _START)
    for error in np.transpose(errors):
        kill = rate * size * np.exp(sd * error - sd**2 / 2)
        kills = np.stack([kill] * _INTERVAL, axis=-1)
        size = logistic.project(size, kills, r, 1, 1, before=0)[..., -1]
    return size


def _case(draw: Draw, surveys: int) -> tuple[Any, ...]:
    errors = [round(draw.normal(), 1) for _ in range(surveys)]
    rule = draw.decimal(0.2, 0.8), draw.decimal(0.04, 0.12), draw.decimal(0.3, 1, 1)
    return errors, *rule, draw.decimal(1.2, 2, 1)


def sheet(draw: Draw) -> Sheet | None:
    r, cv = draw.decimal(0.06, 0.12, 3), draw.decimal(0.25, 0.6)
    present, proposed = draw.decimal(0.8, 1), draw.decimal(0.4, 0.7)
    bias, estimate = draw.decimal(1.6, 2.6, 1), draw.whole(8000, 60_000, 100)
    limit = logistic.potential_biological_removal(estimate, cv, r, present)
    share = bias * limit / estimate
    rest = 1 - share / r
    if rest < 0.15 or abs(rest - 0.5) < 0.03:
        return None
    errors = np.random.RandomState(0).standard_normal((_REPLICATES, _SURVEYS))
    ends = final_depletion(errors, cv, r, [[present], [proposed]], bias)
    low_now, low_proposed = np.percentile(ends, 5, axis=1)
    return Sheet(
        "grey seals and gillnets",
        "Removal limits: testing a rule before you trust it",
        """Gillnets drown grey seals, under a limit set by PBR. The seals follow equation 11.1 with
        $z = 1$, and the manager knows their $r_{\\max}$. She does not know that many drowned seals
        drop out of the nets unseen, so that the true kill is $b$ times her limit.""",
        [
            Given("r_max", r, "the largest net growth a year"),
            Given("cv", cv, "the CV of every survey"),
            Given("F_r", present, "the present recovery factor"),
            Given("b", bias, "the true kill, as a multiple of the limit"),
            Given("errors", _ERRORS, "problem 4: a row for each replicate"),
        ],
        [
            Problem(
                "This year's limit",
                f"The latest survey estimates {estimate:,} seals.",
                f"""c = np.exp(-0.842 * np.sqrt(np.log(1 + cv**2)))
                limit = c * {estimate} * r_max / 2 * F_r""",
                [
                    Number(
                        "limit",
                        "The PBR, in seals a year",
                        limit,
                        slip=(estimate * r / 2 * present, "Use the estimate's 20th percentile."),
                    )
                ],
            ),
            Problem(
                "Where the rule settles",
                """Set the random errors aside, so that each estimate is right, though the rule
                still allows for its CV. The unseen deaths go on.""",
                """resting = 1 - b * c * F_r / 2
                kill_share = 4 * resting * (1 - resting)""",
                [
                    Number(
                        "resting",
                        "The depletion at which the stock comes to rest",
                        rest,
                        places=3,
                        slip=(1 - share / bias / r, "The true kill is b times the limit."),
                    ),
                    Number(
                        "kill_share",
                        "The true kill there, as a fraction of the MSY",
                        logistic.production(rest, r, 1, before=0) / (r / 4),
                        places=4,
                    ),
                ],
            ),
            Problem(
                "One replicate",
                rf"""Write the loop, with sizes as fractions of capacity. The stock starts at
                {_START}. For each standard normal draw $\varepsilon$ in the array `errors`:

                1. survey the stock, by equation 11.2;
                2. set the limit, by equation 11.3, with 0.842 for the percentile;
                3. run equation 11.1 for {_INTERVAL} years, killing exactly `bias` times that limit
                   in each. A stock that would fall below 0 stays at 0.

                `r` is $r_{{\max}}$, and `recovery` is $F_r$.""",
                f"""# This also takes a row of errors for each replicate, and runs them all at once.
                sigma = np.sqrt(np.log(1 + cv**2))
                size = {_START}
                for error in errors.T:
                    estimate = size * np.exp(sigma * error - sigma**2 / 2)
                    kill = bias * np.exp(-0.842 * sigma) * estimate * r / 2 * recovery
                    for year in range({_INTERVAL}):
                        size = np.maximum(size + r * size * (1 - size) - kill, 0)
                return size""",
                [
                    Function(
                        final_depletion,
                        "the depletion after the last year",
                        example=([0.5, -1.0], 0.3, 0.1, 0.5, 2),
                        cases=[_case(draw, surveys) for surveys in (3, 6, 10)],
                        places=3,
                    )
                ],
            ),
            Problem(
                "Would a lower factor do?",
                f"""Each row of `errors` is one century's surveys. Run all {_REPLICATES} replicates,
                and find the 5th percentile of the final depletion, with `np.percentile`. Do it
                again with a proposed recovery factor of {proposed}. The aim is that this
                percentile should reach the MNPL.""",
                f"""def fifth_percentile(recovery):
                    return np.percentile(final_depletion(errors, cv, r_max, recovery, b), 5)

                low_now, low_proposed = fifth_percentile(F_r), fifth_percentile({proposed})
                meets_aim = low_proposed >= 0.5""",
                [
                    Number("low_now", "The percentile with the present factor", low_now, 3),
                    Number("low_proposed", "That with the proposed one", low_proposed, 3),
                    Decision("meets_aim", "Does the proposal meet the aim?", low_proposed, 0.5),
                ],
            ),
        ],
        Written(
            """The fleet offers to pay for surveys with half the CV, if it may keep the present
            recovery factor: “With better counts, you will need no more caution.” What would that
            do to the limit, and to where the stock rests? Which kind of error does each of the
            rule's two cuts guard against, and what would you rather that the fleet paid for?""",
            [
                """A smaller CV brings the 20th percentile nearer the estimate, so the limit rises
                and the stock rests lower.""",
                "The percentile guards against random error in the surveys, which averages out.",
                """The recovery factor guards against bias. The unseen kill is a bias, which no CV
                reveals and no survey removes.""",
                """Something that reduces or measures the bias, such as observers or gear that
                drowns fewer seals. Until then, the factor should be lower.""",
            ],
        ),
    )
