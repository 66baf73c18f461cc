"""The units that may follow a number. Python and the site's script match the same patterns."""

import re
from typing import NamedTuple

_ANY_ANIMAL = "animals?|individuals?"
_SPELLINGS = {
    "kg": "kg|kilo(?:gram(?:me)?)?s?",
    "tonnes": "t|tonnes?",
    "years": "y|yrs?|years?",
    "animals": _ANY_ANIMAL,
    "fish": f"fish|recruits?|{_ANY_ANIMAL}",
    **{f"{one}s": f"{one}s?|{_ANY_ANIMAL}" for one in ("dolphin", "porpoise", "whale")},
}
_PHRASE = re.compile(
    r"(?:in (?P<thousands>thousands?(?: of)?)? ?(?P<noun>.*?)|as an? (?P<ratio>\w+))?"
    r"(?: of (?P<whole>.+?))?(?: ?\b(?:a|per) (?P<per>\w+))?"
)


class Units(NamedTuple):
    """Each way to write a unit, with its size in the unit wanted, and what to say of any other."""

    sizes: list[tuple[str, float]]
    refusal: str
    in_thousands: bool


def units(phrase: str, *, yearly: bool = False) -> Units:
    """Read a phrase such as "in thousand tonnes a year". A `yearly` rate may say "a year" too."""
    found = _PHRASE.fullmatch(phrase) or _PHRASE.fullmatch(f"in {phrase}")
    part = found.groupdict("") if found else dict.fromkeys(_PHRASE.groupindex, "")
    scale, noun = 1000 if part["thousands"] else 1, _spelt(part["noun"])
    ending = ""
    if whole := part["whole"].removeprefix("the "):
        ending += f"(?: (?:of|of the|the) {_spelt(whole)})?"
    if per := _spelt("years" if yearly or part["per"] == "year" else part["per"]):
        ending += rf"(?: ?(?:(?:an? |per |each |/ ?){per}|{per}(?:\^?-1|⁻¹)))?"

    starts: list[tuple[str, float]] = [(noun, 1 / scale)] if noun else []
    if not part["ratio"]:
        things = f"(?:(?: of)? {noun})?" if noun else ""
        starts += [(f"thousands?{things}", 1e3 / scale), (f"millions?{things}", 1e6 / scale)]
    if not (noun or part["thousands"]):
        starts += [("(?:%|per ?cent)", 0.01)]
    if part["ratio"] in ("factor", "multiple", "ratio"):
        starts += [("(?:times|x|×)", 1)]
    sizes = [(start + ending, size) for start, size in [*starts, ("", 1)]]
    wanted = re.sub("^a ", "per ", phrase)
    refusal = f"check the unit, and give it {wanted}" if phrase else "give this with no unit"
    return Units(sizes, refusal, bool(part["thousands"]))


def _spelt(word: str) -> str:
    """Return a pattern for a word, singular or plural, that Python and JavaScript read alike."""
    plain = re.sub(r"[$^.*+?()[\]{}|\\]", r"\\\g<0>", word.lower())
    return word and f"(?:{_SPELLINGS.get(word, re.sub('(?<=..)s$', 's?', plain))})"
