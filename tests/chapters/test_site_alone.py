"""Most exercises can be done in the site's scratch cell: plain Python, SymPy and mpmath.

The doubtful ones are solved here as a student there would, from the numbers that the pages show.
"""

import ast
import math
import random
import re
from functools import partial
from statistics import fmean, quantiles

import mpmath
import pytest
import sympy as sp

from tests.answers.typed_answers import asked
from tests.support.chapters import NAMES, ROOT
from vitalrates.publish import sources
from vitalrates.publish.questions import statements

BOOKS = {name: sources.load(ROOT / f"chapters/{name}.ipynb") for name in NAMES}
STATED = {label: text for book in BOOKS.values() for label, text in statements(book).items()}
ON_THE_SITE = [
    label for label in STATED if f"{label}\n:class: needs-notebook\n" not in STATED[label]
]
NOT_IN_THE_PAGE = (
    r"`[^`]*\b(np|numpy|scipy|brentq|assess|century|futures|vitalrates|age_density|assessment"
    r"|fishery|life_table|logistic|matrix|random_years|read|removals|surveys|trade_off)\b[^`]*`"
)


def test_four_exercises_in_five_need_no_notebook():
    assert len(STATED) == sum(sources.prose(book).count("{exercise}") for book in BOOKS.values())
    assert 0.8 * len(STATED) <= len(ON_THE_SITE) < len(STATED)


def test_those_send_nobody_to_the_library_without_saying_that_it_is_for_a_notebook():
    prose = "".join(map(sources.prose, BOOKS.values()))
    for label in ON_THE_SITE:
        whole = prose[prose.index(STATED[label]) :].partition("\n````")[0]
        for paragraph in whole.split("\n\n"):
            for_everyone = re.split(r"[Ii]n a notebook", paragraph)[0]
            for line in for_everyone.splitlines():
                assert not re.search(NOT_IN_THE_PAGE, line), label


def shown(chapter, pattern):
    """Return a list or a number that the chapter's page prints, outside folds and solutions."""
    cells = [cell for cell in BOOKS[chapter]["cells"] if not cell["metadata"].get("tags")]
    return ast.literal_eval(re.search(pattern, "".join(map(sources.text, cells)), re.S)[1])


def bisect(too_high, low, high):
    for _ in range(32):
        middle = (low + high) / 2
        low, high = (low, middle) if too_high(middle) else (middle, high)
    return middle


def best(score, low, high):
    for _ in range(30):
        left, right = low + 0.382 * (high - low), low + 0.618 * (high - low)
        low, high = (low, right) if score(left) > score(right) else (left, high)
    return (low + high) / 2


def settled(rows):
    """Return a matrix's growth rate and stable structure, by projecting."""
    numbers = [1] * len(rows)
    for _ in range(600):
        numbers = [sum(a * n for a, n in zip(row, numbers, strict=True)) for row in rows]
        growth = sum(numbers)
        numbers = [n / growth for n in numbers]
    return growth, numbers


def leslie(top, survivals, last=0):
    rows = [top] + [[s * (j == i) for j in range(len(top))] for i, s in enumerate(survivals)]
    rows[-1][-1] = last
    return rows


def next_size(size, kill, r, z, capacity):
    return max((size - kill / 2) * (1 + r * (1 - (size / capacity) ** z)) - kill / 2, 0)


def capacity_for(today, kills, r, z=2.39):
    def too_high(capacity):
        size = capacity
        for kill in kills:
            size = next_size(size, kill, r, z, capacity)
        return size > today

    return bisect(too_high, today, today + sum(kills))


def mnpl(r, z=2.39):
    return ((1 + z + r - math.sqrt((1 + z) ** 2 + 2 * r * z)) / r) ** (1 / z)


def pbr(size, cv, r):
    return size * math.exp(-0.842 * math.sqrt(math.log(1 + cv**2))) * r / 2 * 0.5


WHALE = [
    [0, 0.0043, 0.1132, 0],
    [0.9775, 0.9111, 0, 0],
    [0, 0.0736, 0.9534, 0],
    [0, 0, 0.0452, 0.9804],
]


def primer_ex_whale():
    killed = sp.Symbol("killed")
    hunted = sp.Matrix(WHALE) * sp.diag(1, 1 - killed, 1, 1)
    return 1 - 1 / 2.013, *sp.solve((hunted - sp.eye(4)).det(), killed)


def primer_ex_season():
    def R0(spared, before):
        later = 4.9936 + 0.08176 * spared * 14.101
        return 0.36780 * (1.7514 + 0.20411 * spared * later) * (spared if before else 1)

    return [1 - mpmath.findroot(lambda s, b=before: R0(s, b) - 1, 1) for before in (True, False)]


def yellowtail_ex_subscript():
    def recruits(M):
        alive = 500
        for catch in 600, 900, 100:
            ratio = catch / alive
            F = bisect(lambda F, ratio=ratio: F / (F + M) * math.expm1(F + M) > ratio, 0, 3)
            alive *= math.exp(F + M)
        return alive

    return recruits(0.2), recruits(0.6)


def mnpl_ex_kills():
    later = [100_000] * 4 + [25_000, 15_000]
    histories = [211_612] * 14 + later + [0] * 21, [211_612 / 2] * 14 + later + [15_000] * 21
    return [640_000 / capacity_for(640_000, kills, 0.04) for kills in histories]


def mnpl_ex_recovery():
    def years(share):
        sizes = [640_000]
        while sizes[-1] <= 3_221_424 * mnpl(0.04):
            sizes.append(next_size(sizes[-1], share * sizes[-1], 0.04, 2.39, 3_221_424))
        return len(sizes) - 1

    return years(0), years(pbr(1, 0.17, 0.04))


def trade_ex_threshold():
    def survival(kept):
        return 0.99 * math.exp(-1 / kept**2)

    def breeding(energy):
        splits = [energy * step / 1000 for step in range(1, 1000)]
        return max((survival(energy - u) + 0.05 * math.exp(-1 / u**2), u) for u in splits)

    threshold = bisect(lambda energy: breeding(energy)[0] > survival(energy), 3, 8)
    return threshold, survival(threshold) - survival(threshold - breeding(threshold + 1e-6)[1])


def leslie_ex_collapse():
    def spawners(F):
        alive = {x: math.exp(-0.2 * (x - 1) - F * (x - 3)) for x in range(5, 17)}
        return sum(n * 10 * (1 - math.exp(-0.2 * x)) ** 3 for x, n in alive.items())

    return bisect(lambda F: 0.8 * spawners(F) < 1, 0, 1)


def peak(S, a, r, z, wait):
    """Return the MSY rate and the MNPL, when the young run the risk for `wait` years."""
    most = (1 + r - S) / (1 - S) * (1 + r) ** (a - 1)

    def level(E):
        rise = (1 - S * (1 - E)) / ((1 - S) * (1 - E) ** wait)
        return max((most - rise) / (most - 1), 0) ** (1 / z)

    rate = best(lambda E: E * level(E), 0, 0.9 * r)
    return rate, level(rate)


def age_ex_seal():
    shape = bisect(lambda z: peak(0.95, 6, 0.12, z, 5)[1] > 0.6, 0.5, 3)
    return peak(0.95, 6, 0.12, 2.39, 5)[1], shape


def age_ex_colony():
    values = [(1.04 / 0.95) ** x for x in range(10)]
    stable = [1 / value for value in values]
    stable[-1] /= 1 - 0.95 / 1.04
    inertia = fmean([values[0], values[-1]], [30, 10]) / fmean(values, stable)
    return inertia, -math.log(inertia) / math.log(1.04)


def age_ex_orphans():
    rate, level = peak(0.95, 10, 0.04, 2.39, 10)
    return rate, 10_000 * rate * level


def seal_sensitivities(births, survival):
    f, s = sp.symbols("f s")
    growth = (s + sp.sqrt(s**2 + 4 * 0.5 * f)) / 2
    return [growth.diff(rate).subs({f: births, s: survival}) for rate in (f, s)]


def years_ex_together():
    births, survival = seal_sensitivities(0.4, 0.8)
    return -((0.2 * births + 0.1 * survival) ** 2) / 2


def years_ex_blame():
    births, survival = seal_sensitivities(0.3, 0.725)
    return -0.2 * births, -0.15 * survival


def albacore(z, creep=1):
    """Return the best r and its MSY."""
    catch = shown("surveys", r"catch = np.array\((\[.*?\])")
    index = shown("surveys", r"catch_rate = np.array\((\[.*?\])")

    def score(r, K):
        size, logs = K, []
        for year, (taken, rate) in enumerate(zip(catch, index, strict=True)):
            logs.append(math.log(rate / creep**year / size))
            size += r * size * (1 - (size / K) ** z) - taken
            if size <= 0:
                return -math.inf
        return -fmean(x**2 for x in logs) + fmean(logs) ** 2

    def capacity(r):
        return best(partial(score, r), 120, 800)

    r = best(lambda r: score(r, capacity(r)), 0.05, 0.7)
    return r, r * capacity(r) * z / (1 + z) ** (1 + 1 / z)


def surveys_ex_shape():
    return albacore(2.39)


def limits_ex_floor():
    mean = mpmath.quad(lambda e: (1 + 1.2 * e) * mpmath.npdf(e), [-1 / 1.2, mpmath.inf])
    return mean, 1 - mean * 0.846 / 2


def limits_ex_slow():
    def years(r):
        size, year = 0.3, 0
        while size <= 0.5:
            if year % 4 == 0:
                limit = pbr(size, 0.2, 2 * r)
            size, year = size + r * size * (1 - size) - limit, year + 1
        return year

    return years(0.04), years(0.02)


def assess(growth, z=2.39):
    """Return the depletion and the limit."""
    thousands, units = shown("one-stock", r"today's size of (\d+,\d+)")
    size, r = 1000 * thousands + units, growth
    for _ in range(15):
        depletion = size / capacity_for(size, [5000] * 15 + [1500] * 15, r, z)
        r = growth / (1 - depletion**z)
    return depletion, pbr(size, 0.2, r)


def stock_ex_census():
    growth, _ = settled(leslie([0] * 6 + [0.22197] * 2, [0.85] + [0.9] * 6, last=0.95))
    return assess(growth - 1)[1]


def stock_ex_pregnancies():
    return assess((0.10488 - 0.06530) / 0.85)


def stock_ex_shape():
    return [assess(0.03268, z)[0] for z in (1, 5)]


def data_ex_headers():
    return mpmath.findroot(lambda g: 0.4 * 0.5 / g + 0.25 * 2 / g**2 + 0.1 * 3.5 / g**3 - 1, 1)


def example_kills():
    return shown("your-data", r"```python\nkills = (\[.*?\])")


def data_ex_thousands():
    misread = [kill / 1000 if kill >= 1000 else kill for kill in example_kills()]
    return 30_000 / capacity_for(30_000, misread, 0.04)


def data_ex_transpose():
    growth, shares = settled(list(zip(*WHALE, strict=True)))
    return growth, shares[2]


def data_ex_tipping():
    kills = example_kills()
    return bisect(lambda today: today / capacity_for(today, kills, 0.02) > mnpl(0.02), 1e3, 1e6)


@pytest.mark.parametrize("label", [a for a in asked() if a.replace("-", "_") in globals()])
def test_a_doubtful_exercise_is_solved_from_the_page(label):
    assert label in ON_THE_SITE
    assert asked()[label].judge(globals()[label.replace("-", "_")]()).message == "Right."


def test_the_pages_print_the_numbers_that_their_notebooks_use(chapter):
    assert example_kills() == list(chapter("your-data").true_kills)
    stock = chapter("one-stock")
    stock.quotes("today's size of {49,146}", stock.size)
    stock.quotes("from $g = {0.03268}$", stock.growth)


def test_the_open_ended_ones_reach_their_solutions_conclusions(chapter):
    draw = random.Random(1).random

    def cohort_growth():
        alive = [52_000]
        for S in 0.0407, 0.368, 0.204, 0.082:
            alive.append(sum(draw() < S for _ in range(alive[-1])))
        births = {x: alive[x] * m / 52_000 for x, m in ((2, 43), (3, 122.6), (4, 346.2))}
        return bisect(lambda g: sum(b / g**x for x, b in births.items()) < 1, 0.5, 2)

    low, *_, high = quantiles([cohort_growth() for _ in range(60)], n=10)
    assert 1.0 < low < 1.03 < 1.05 < high < 1.08

    def in_weather(eggs, survivals):
        usual = 1 / sum(m * math.prod(survivals[1 : x + 1]) for x, m in enumerate(eggs))
        fish, logs = [1] * len(eggs), []
        for _ in range(4000):
            young = (survivals[0] or usual) * fmean(eggs, fish) * sum(fish)
            fish = [young * (0.2 if draw() < 0.5 else 1.8)] + [
                n * S for n, S in zip(fish, survivals[1:], strict=False)
            ]
            logs.append(math.log(total := sum(fish)))
            fish = [n / total for n in fish]
        return math.exp(fmean(logs[100:]))

    trout = in_weather([0, 43, 122.6, 346.2], [2118 / 52_000, 779 / 2118, 159 / 779, 13 / 159])
    sea_fish = in_weather([0] * 4 + [500_000] * 11, [None] + [0.67] * 14)
    theirs = [rough for _, _, rough in chapter("leslie-fisheries").weather]
    assert [trout, sea_fish] == pytest.approx(theirs, abs=0.015)

    def with_old_age(fertility):
        growth, shares = settled(leslie([0] * 6 + [fertility] * 19, [0.95] * 24))
        return growth, fertility * sum(shares[6:])

    (slow, few), (fast, many) = with_old_age(0.15), with_old_age(0.2)
    theirs = chapter("gross-reproductive-rate").old_age[25]
    assert (fast - slow) / (many - few) == pytest.approx(theirs)
    assert albacore(1, creep=1.02)[1] == pytest.approx(chapter("surveys").refit.msy, abs=0.01)
