"""What students type into some of the book's exercises, and what each should be told."""

from functools import cache

from vitalrates.publish import sources
from vitalrates.publish.questions import questions

RIGHT = "Right."
UNREADABLE = "should be a number alone"


@cache
def asked():
    """Every question in the book, by its exercise's label."""
    notebooks = map(sources.load, sources.notebooks(sources.book_root()))
    return {label: q for book in notebooks for label, q in questions(book).items()}


def _rows(table):
    return [
        (label, text.split(" & "), said)
        for label, cases in table.items()
        for said, texts in cases.items()
        for text in texts
    ]


NUMBERS = _rows(
    {
        # 0.0232 exactly, so its neighbours in the last digit are on the very edge.
        "gross-ex-sample": {
            RIGHT: ["0.0232", " .0232 ", "0,0232", "2.32%", "2,32 %", "2.32E-2", "2.32 × 10^−2",
                    "+0.0232", "0.023299", "0.023101", "29/1250"],
            "close, but not right to three significant figures": ["0.0233", "0.0231"],
            "rounded too far": ["0.023", "2%"],
            "percentage": ["2.32"],
            "sign": ["−0.0232"],
            "take away 1": ["1.0232"],
            "look at this again": ["0", "0.11", "1e6"],
            UNREADABLE: ["a lot", "0.02.32", "0.023 2", ".", "1/0", "1e999", "NaN", "0x10", "1_0",
                         "<b>1</b>", "0.0232 a year", "٣", "1,2,3", "--1"],
        },
        "gross-ex-sooner": {RIGHT: ["5/3", "1.67", "1.66", "1,67"], "close": ["1.68"]},
        # 5,884 and 5,852 exactly.
        "mnpl-ex-year": {
            RIGHT: ["5,884 & 5852", "5 884 & 5'852", "5,884.2 & 5.852,0", "5\u202f884,4 & 5.852e3"],
            "swapped": ["5852 & 5884"],
            "after: right. Size if the kill is before: close": ["5884 & 5853",
                                                                           "5884 & 5852.5"],
            "before: not answered": ["5884 & "],
        },
        # 6.898 and 86.32.
        "mnpl-ex-half-life": {RIGHT: ["6.90 & 86.3", "6.9 & 86,3"], "rounded too far": ["7 & 87"]},
        "trade-ex-short-study": {RIGHT: ["1.8"], "close": ["2.01"], "again": ["1.2", "2.5"]},
        "mnpl-ex-kills": {RIGHT: ["20.8% & 0.327"], "percentage": ["20.8 & 32.7"]},
        "mnpl-ex-recovery": {RIGHT: ["32 & 43"], "close": ["31 & 43", "32 & 44"]},
        "trade-ex-swings": {RIGHT: ["−0.0503", "-5.03%", "– 0.0503"], "sign": ["0.0503"]},
        "yellowtail-ex-one-fish": {RIGHT: ["0.945 & 1,930,000", "0,945 & 1.93e6"]},
        # 1.0231.
        "data-ex-headers": {
            RIGHT: ["1.023", "1,0231"],
            "rounded too far, so give it to three decimal places": ["1.02", "1"],
            "net growth": ["0.023", "2.3%", "2.3"],
            "use a point": ["1,023"],
        },
        # 1.0254 and 0.434.
        "data-ex-transpose": {RIGHT: ["1.025 & 43.4%"], "λ: look at this": ["1.035 & 0.434"]},
    }
)  # fmt: skip

FORMULAS = _rows(
    {
        "mnpl-ex-share": {
            RIGHT: ["1 - z*(r - p)", "1 − z(r_max − p)", "μ = 1 - rz + pz", r"1-z(r_{\max}-p)"],
            "sign": ["z(r - p) - 1"],
            "theta was not expected, so write it in r_max, z and p only": ["1 - z(r - theta)"],
            "should depend on the symbol p": ["1 - r z"],
            "look at this again": ["1 - z(r + p)", "1 - 1.001z(r - p)"],
            "could not be read": ["1 - z(r - p", "1 - z(r - p))", "1 -", "z 2", '"]); 1 #\\'],
            "no value": ["9^9^9^9", "r/0"],
            "img, src and x were not expected": ["<img src x>"],
        },
        "mnpl-ex-msy": {
            RIGHT: ["K(√(1+r) − 1)²/r", "K*(2 + r - 2*sp.sqrt(1 + r))/r", "rK/(1+(1+r)**0.5)^2"],
            "k was not expected": ["r k/4"],
            "put brackets after sqrt": ["K sqrt r"],
        },
        "stock-ex-cancel": {RIGHT: ["S_a/lambda", "Sa/lam", "Sₐ/λ", r"S_a \lambda^{-1}", "Sa λ⁻¹"]},
        "primer-ex-replacement": {RIGHT: ["(1-Sa)/(S0Sa)"], "two ways": ["(1-Sa)/S0 Sa"]},
        "leslie-ex-slope": {RIGHT: ["1 - c(1 - 1/R0)", "1 - c + c/R_0", "1 - c·(R₀ - 1)/R₀"]},
        "yellowtail-ex-trade": {
            RIGHT: ["e^(β₃δ/β₁)", "exp(beta3 delta/beta1)", "2^(delta beta_3/(beta_1 ln(2)))"]
        },
        "data-ex-plus": {RIGHT: ["(S + sqrt(S^2 + 4lm))/2"], "again": ["(S - sqrt(S^2 + 4lm))/2"]},
    }
)
