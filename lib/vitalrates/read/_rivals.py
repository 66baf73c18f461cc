"""Which columns could be meant as a kill, an estimate or its error, by their `spaced` headers."""

import math
import re
from collections.abc import Collection

from vitalrates.read._cells import MARKS, Cell, is_number, listed, parse
from vitalrates.read._table import Table
from vitalrates.read._words import Role


def _any_of(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\S)({words})(?!\S)")


LOG, PER_CENT, TOTAL = map(_any_of, ["log", "%|per ?cent|pct", "(sub)?totals?|tot|sum|all"])
_CV = _any_of("c ?v|coefficient of variation")
_SE = _any_of("s ?e|std ?err(or)?|standard error")
_SPREAD = _any_of(f"{_SE.pattern}|s ?d|(std?|standard) ?dev(iation)?|std|sigma|error")
# What these leave of "CV of South (%)" is the quantity whose error it is.
_OF_ERRORS = _any_of(f"{_CV.pattern}|{_SPREAD.pattern}|{LOG.pattern}|{PER_CENT.pattern}|of|in")
_DETAIL = _any_of(
    r"var|variance|low|lower|lo|lwr|upper|high|hi|upr|[lu]?c[il]|n?min|n?max|limit|cum\w*|\d+ %"
    r"|^(year|time|date|quarter|month|day|seas|season|fleet|area|region|stratum|site|id|source)$"
    r"|^(x|unnamed \d+)$|^((?!per |cpue|index)\S+ )*(effort|tows|hauls|sets|hooks|sightings|sample)"
    r"|^((n|no|number|total|catch) )?(of )?(stations|transects|observers|boats|vessels|days|trips)"
    r"( total)?$|^(pbr|rmax|r max|fr|area (km|nmi?) 2)$"
)
_KILL = _any_of("((by)?catch(es)?|kill(s|ed)?|removals|total$)(?! per| rate)")
_PART = _any_of("landings|discards?|harvest|take|deaths")
_WEIGHT = _any_of("t|mt|kg|lbs?|pounds|tons?|tonnes?|weight|quantity|volume|landed")
_ABOUT_A_KILL = _any_of(
    "quota|tac|advice|advised|allowable|allowed|catch value|price|%|per ?cent|share|running|length"
)
_COVARIATE = _any_of(
    "^(mean |median |average )?((group|school|pod|cluster) size|depth|length|age"
    "|(bottom |surface )?temp(erature)?)( c?m| mm| c| years)?$"
)
_SIZE = _any_of(
    "est|estimates?|abundance|index|cpue|n|nhat|nbest|counts?|obs|observed|population|biomass|ssb"
    "|density|numbers?|size|mean|median|value|total$|rate|per|corrected|standardi[sz]ed"
)
_UNITS = {
    word: names.split()[0]
    for names in ("t mt ton tons tonne tonnes", "kt", "kg", "lb lbs pounds", "million millions")
    for word in names.split()
}
_VAGUE = ("n", "count", "counts", "index", "obs")  # They also head sample sizes and fleets.


def spaced(header: str) -> str:
    """Return the "log se %" of "logSE (%)"."""
    apart = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=SE|SD|CV)(?=[a-z])", " ", header[:200]).casefold()
    apart = re.sub("log(?!book|ger|ic|y)", " log ", apart).replace("/", " per ")
    words = re.findall(r"[^\W\d_]+|\d+|%", apart)
    return " ".join("log" if word == "ln" else word for word in words)


def quantities(table: Table, spoken_for: Collection[int]) -> dict[int, str]:
    """Return the other columns of numbers, unless they hold errors, limits, labels or effort."""
    headers = {c: spaced(h) for c, h in table.grid.headers.items() if c not in spoken_for}
    plain = [c for c, h in headers.items() if not error_options(h) and not _DETAIL.search(h)]
    # Nor is a column's logarithm another quantity, or the count that an estimate was made from.
    derived = {name for h in headers.values() for name in (f"log {h}", f"{h} log")}
    if any(headers[column].startswith(("estimate", "abundance")) for column in plain):
        derived |= {"n", "count", "counts"}
    return {c: headers[c] for c in table.numeric(plain) if headers[c] not in derived}


def sole_column(table: Table, role: Role, others: dict[int, str]) -> int:
    """Return the kills or estimates that were named, or else the only ones that could be meant."""
    found = table.claimants(role)
    if role.chosen is None and (known := {c: others[c] for c in found if c in others}):
        clearest = min(known.values(), key=lambda header: header in _VAGUE)
        is_rival = _is_rival_kill if role.option == "values" else _is_rival
        found = [c for c in others if c in known or is_rival(others[c], clearest)]
        if role.option == "values" and len(known) == 1 and _is_sum(table, min(known), found):
            found = [*known]
    return table.column(role, found, others)


def _is_sum(table: Table, total: int, columns: list[int]) -> bool:
    """Say whether one of three or more columns is the sum of the rest, as "Catch" is of fleets."""

    def value(cell: Cell, mark: str) -> float:
        number = parse(cell, mark) if is_number(cell) else 0
        return math.nan if number is None else number

    def adds_up(mark: str) -> bool:
        rows = [{c: value(row.at(c), mark) for c in columns} for row in table.below]
        return all(math.isclose(2 * row[total], sum(row.values()), rel_tol=1e-3) for row in rows)

    return len(columns) > 2 and any(map(adds_up, MARKS))


def _is_rival(header: str, known: str) -> bool:
    """Say whether a quantity with this header could be meant in place of a known estimate."""
    clear = _SIZE.search(known) and known not in _VAGUE
    # An abundance is worked out from a density, and that from an encounter rate.
    ingredient = known.startswith("abundance") and header in ("density", "encounter rate")
    if clear and (ingredient or _COVARIATE.search(header)):
        return False
    return bool(_SIZE.search(header) or not (clear or _KILL.search(header) or _PART.search(header)))


def _is_rival_kill(header: str, known: str) -> bool:
    """Landings and discards are parts of a catch, but rivals of each other. A total has none."""
    sampled = known.startswith("estimated") and header.startswith("observed")
    if sampled or _ABOUT_A_KILL.search(header):
        return False
    # Beside a weight, "value" is money.
    if known.startswith("value") and _WEIGHT.search(header):
        return True
    part = _PART.search(header) and not known.startswith(("catch", "kill"))
    return bool(_KILL.search(header) or part) and not TOTAL.search(known)


def error_column(table: Table, estimate: int, others: dict[int, str]) -> tuple[str, int] | None:
    """Return the option and the column of the estimates' errors, if the file has any."""
    grid, numeric = table.grid, table.numeric({*table.grid.headers} - {estimate})
    errors = {c: options for c in numeric if (options := error_options(grid.headers[c]))}
    others = others | {estimate: spaced(grid.headers.get(estimate, ""))}
    own, doubtful = [], []
    for column in errors:
        if subject := {*_OF_ERRORS.sub("", spaced(grid.headers[column])).split()}:
            owners = [c for c, header in others.items() if subject == {*header.split()}]
            owners = owners or [c for c, header in others.items() if subject <= {*header.split()}]
        else:
            owners = _followed_by(column, errors, others)
        if owners == [estimate]:
            own.append(column)
        elif not subject or not owners or estimate in owners:
            doubtful.append(column)
    for option in ("cv", "log_error", "standard_error"):
        if len(plain := [column for column in own if errors[column] == [option]]) == 1:
            return option, plain[0]
    if offered := own or doubtful:
        calls = " or ".join(f"{option}={table.name(c)}" for c in offered for option in errors[c])
        cause = f"{listed(map(grid.column, offered))} may hold errors of {grid.column(estimate)}"
        raise grid.error(f"{cause}. Pass {calls}, or cv=False for none", table.header.number)
    return None


def unit(header: str) -> set[str]:
    """Return the words of a header that give its unit of weight or its multiplier."""
    return {_UNITS[word] for word in spaced(header).split() if word in _UNITS}


def error_options(header: str) -> list[str]:
    """Return the options that could name a column of errors with this header."""
    if _CV.search(header := spaced(header)):
        return ["cv"]
    if not _SPREAD.search(header):
        return []
    plain = ["standard_error"] if _SE.search(header) else ["standard_error", "log_error"]
    return ["log_error"] if LOG.search(header) else plain


def _followed_by(column: int, errors: Collection[int], others: dict[int, str]) -> list[int]:
    """Return the quantity before a bare "CV", and the rivals before that which have no error."""
    nearest = max((c for c in others if c < column), default=min(others))
    start = max((c for c in errors if c < nearest), default=-1)
    earlier = [c for c in others if start < c < nearest and others[c] not in _VAGUE]
    return [*(c for c in earlier if _is_rival(others[c], others[nearest])), nearest]
