"""Makes the site's answer box from the question in an exercise's check."""

import base64
import html
import json
import re
from typing import Any

from vitalrates.answers import Formula, Number, Question
from vitalrates.publish.questions import LABEL
from vitalrates.publish.sources import Cell, text


def with_box(cell: Cell, asked: dict[str, Question]) -> Cell:
    """Put a place for answers.js to fill in each checked exercise, just above its hint."""
    source = text(cell)
    for label in filter(asked.get, re.findall(LABEL, source)):
        hint = re.search(
            rf":label: *{re.escape(label)}\s.*?(?=^```\{{hint\}})", source, re.S | re.M
        )
        if not hint:
            raise ValueError(f"the exercise {label} has a check, so it needs a {{hint}} inside it")
        data = html.escape(json.dumps(_for_script(label, asked[label])))
        box = f'```{{raw}} html\n<div class="vr-answer" data-question="{data}"></div>\n```\n\n'
        source = source[: hint.end()] + box + source[hint.end() :]
    return cell | {"source": source}


def _for_script(label: str, question: Question) -> dict[str, Any]:
    parts = [
        {"label": part.label, "form": form}
        for part, form in zip(question.parts, question.forms(), strict=True)
    ]
    data: dict[str, Any] = {"id": label, "parts": parts, "python": repr(question)}
    if any(isinstance(part, Formula) for part in question.parts):
        return data
    numbers = [
        {"sizes": allowed.sizes, "refusal": allowed.refusal, "zones": question.zones(index)}
        for index, allowed in enumerate(p.units() for p in question.parts if isinstance(p, Number))
    ]
    # The zones show the answer, so they are kept out of sight as a seal is.
    return data | {"numbers": base64.b64encode(json.dumps(numbers).encode()).decode()[::-1]}
