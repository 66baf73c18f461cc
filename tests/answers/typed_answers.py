"""What students type into some of the book's exercises, and what each should be told."""

from functools import cache

from vitalrates.publish import sources
from vitalrates.publish.questions import questions

RIGHT = "Right."
UNREADABLE = "should be a number, such as"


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
                    "+0.0232", "0.023299", "0.023101", "29/1250", "0.0232 a year",
                    "2.32 per cent per year", "2.32%/yr", "g = 0.0232", "≈ 0.0232", "2.9/125"],
            "close, but not right to three significant figures": ["0.0233", "0.0231"],
            "rounded too far": ["0.023", "2%"],
            "percentage": ["2.32"],
            "sign": ["−0.0232"],
            "take away 1": ["1.0232"],
            "look at this again": ["0", "0.11", "1e6"],
            UNREADABLE: ["a lot", "0.02.32", "0.023 2", ".", "1/0", "1e999", "NaN", "0x10", "1_0",
                         "٣", "1,2,3", "kg", "g ="],
            "check the unit, and give it as a fraction": ["0.0232 years", "0.0232 a month",
                                                          "0.0232/day", "2.32%%", "0.0232 eggs"],
        },
        "gross-ex-sooner": {RIGHT: ["5/3", "1.67", "1.66", "1,67"], "close": ["1.68"]},
        # 5,884 and 5,852 exactly.
        "mnpl-ex-year": {
            RIGHT: ["5,884 & 5852", "5 884 & 5'852", "5,884.2 & 5.852,0", "5\u202f884,4 & 5.852e3"],
            "swapped": ["5852 & 5884"],
            "not at the census (unless two answers are swapped)": ["5884 & 5884"],
            "after: right. Size if the kill is before: close": ["5884 & 5853",
                                                                           "5884 & 5852.5"],
            "before: not answered": ["5884 & "],
        },
        # 6.898 and 86.32.
        "mnpl-ex-half-life": {RIGHT: ["6.90 & 86.3", "6.9 & 86,3"], "rounded too far": ["7 & 86"]},
        "trade-ex-short-study": {RIGHT: ["1.8"], "close": ["2.01"], "again": ["1.2", "2.5"]},
        "mnpl-ex-kills": {RIGHT: ["20.8% & 0.327"], "percentage": ["20.8 & 32.7"]},
        "mnpl-ex-recovery": {RIGHT: ["32 & 43"], "close": ["31 & 43", "32 & 44"]},
        "trade-ex-swings": {RIGHT: ["−0.0503", "-5.03%", "– 0.0503"], "sign": ["0.0503"]},
        "yellowtail-ex-one-fish": {
            RIGHT: ["0.945 & 1,930,000", "0,945 & 1.93e6 eggs", "0.945 & 1.93 million eggs"],
            "κ: give this with no unit": ["0.945 g & 1.93 million"],
        },
        # 1.027 and 0.6065.
        "yield-ex-hand": {
            RIGHT: ["1.03 kg & 0.607", "1.03KG & 60.7%", "1,03 kilograms per recruit & 0.607"],
            "check the unit, and give it in kg": [
                f"{wrong} & 0.607"
                for wrong in ("1.03 g", "1030 g", "1.03 t", "1.03 years", "103%", "1.03 kg^2",
                              "1.03 kg a year", "1.03/kg", "1.03 mkg")
            ],
        },
        "surveys-ex-wait": {
            RIGHT: ["24 years & 40 yr"],
            "check the unit": ["24 months & 40", "24 a year & 40", "24 yr^-1 & 40", "24 kg & 40"],
        },
        # 0.161 a year, and 18.5 thousand tonnes a year.
        "surveys-ex-shape": {
            RIGHT: ["0.161/year & 18.5 thousand tonnes", "0.161 yr⁻¹ & 18,500 t a year"],
            "check the unit": ["0.161 & 18.5 tonnes", "0.161 & 18500", "0.161 years & 18.5"],
        },
        # 3,200 and 7,874 thousand.
        "yellowtail-ex-subscript": {
            RIGHT: ["3.2 million & 7,870 thousand fish", "3,200,000 recruits & 7870"],
            "check the unit": ["3200 fish & 7870", "3,200,000 & 7870"],
        },
        # 0.288 and 0.105.
        "surveys-ex-scale": {
            "q: this looks like the arithmetic mean": ["0.290 & 0.105"],
            "if not, keep more digits": ["0.29 & 0.105"],
            "q: this may be rounded too far": ["0.3 & 0.105"],
        },
        "leslie-ex-forecast": {
            RIGHT: ["825 fish & 280"],
            "3: this looks like the eggs of the wrong year": ["700 & 280"],
        },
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

# On the site, these need Python.
EXPRESSIONS = _rows(
    {
        "yield-ex-hand": {
            RIGHT: [f"1.03 kg & {spr}" for spr in ("exp(-0.5)", "e^-0.5", "1/√(e)", "e^{-1/2}",
                                                   r"\frac{1}{\sqrt{e}}", "100*exp(-0.5) %",
                                                   "10^(-0.5*log10(e))", "math.exp(-.5)")]
            + ["(1 + 0.03) kg & 0.607"],
            "SPR: this looks like two years": ["1.03 & exp(-1)", "1.03 & 1/e"],
            "g was not expected, so use only numbers": ["(1 + 0.03) g & 0.607"],
            "decimal mark as a point": ["1.03 & exp(-0,5)"],
            "could not be read": ["1.03 & exp(-0.5"],
            "b was not expected": ["1.03 & <b>1</b>"],
            UNREADABLE: ["1.03 & sqrt(-1)", "1.03 & 9^9^9", "1.03 & ln(0)"],
        },
        "gross-ex-sample": {RIGHT: ["0.5 x 0.55 x 0.4 − 0.5×0.62×0.28", "0.232/1*10^-1"]},
        "yield-ex-report": {RIGHT: ["11,868/(61,218) & 1.14*5"]},
    }
)  # fmt: skip

FORMULAS = _rows(
    {
        "years-ex-share": {
            RIGHT: ["abs(ln(G))/abs(ln(G/B))", "log10(G)/log10(G/B)", "log2(G)/log2(G/B)",
                    r"\frac{\log_{10}(G)}{\log_{10}(G) - \log_{10}(B)}",
                    r"\dfrac{1}{1 + \frac{\ln(1/B)}{\ln(G)}}", "ln(G)/(ln(G) + abs(ln(B)))"],
            "look at this again": ["ln(G)/(-abs(ln(G))-ln(B))", "log10(G)/ln(G/B)"],
            "this looks like the share at which the arithmetic": ["(G - 1)/(G - B)"],
            "put brackets after ln": [r"\frac{\ln G}{\ln G - \ln B}"],
            "write a fraction as": [r"\frac{G}", r"\frac{G}{B", r"\frac GB"],
            "write abs(x)": ["|G|"],
            "or use log10": ["log(G, 10)"],
        },
        "surveys-ex-weights": {"again": ["(abs(a) w + b v)/(v + w)"]},
        "trade-ex-plenty": {
            RIGHT: [r"(R_{\mathrm{max}}\,\alpha_R^\zeta/S_{\text{max}})^{\frac1{\zeta+1}}"],
            "write a root as a power": [r"\sqrt[\zeta+1]{R_max alpha_R^zeta/S_max}"],
        },
        "mnpl-ex-share": {
            RIGHT: ["1 - z*(r - p)", "1 − z(r_max − p)", "μ = 1 - rz + pz", r"1-z(r_{\max}-p)",
                    "1 - z abs(p - r)"],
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
        "data-ex-plus": {RIGHT: ["(S + sqrt(S^2 + 4lm))/2"],
                         "not converge": ["(S - sqrt(S^2 + 4lm))/2"]},
    }
)  # fmt: skip
