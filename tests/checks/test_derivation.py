"""The verdicts on a derivation's lines."""

import re

import pytest

from tests.checks.outside_derivations import TEN
from tests.support.chapters import ROOT
from vitalrates.checks import DerivationError, derivation
from vitalrates.publish.page_python import derivation_form


def verdicts(text):
    return {line.line: line.verdict for line in derivation(text).lines}


def failing(text):
    return {line: verdict for line, verdict in verdicts(text).items() if verdict != "proved"}


def last(text):
    return derivation(text.replace("; ", "\n")).lines[-1]


@pytest.mark.parametrize("name", TEN)
def test_outside_working_is_proved_and_just_its_slip_is_refuted(name):
    text, right, slip = TEN[name]
    assert failing(text) == {}
    assert text.count(right) == 1
    line = text[: text.index(right)].count("\n") + 1
    assert failing(text.replace(right, slip)) == {line: "refuted"}


@pytest.mark.parametrize(
    ("name", "right", "as_our_copy_has_it", "hit"),
    [
        ("mnpl-appendix-1", "- 4 r (1 + r)\n", "- 4 z r (1 + r)\n", "P = r (x - h_low)"),
        ("mnpl-appendix-2", "(1 + 0.5 g)^2 * diff", "(1 + 0.5 g)^z * diff", "diff(C, N) = diff("),
        ("gross-rate-appendix", "λ - G = λ^2", "-G = λ^2", "-G = "),
    ],
)
def test_a_shipped_appendix_is_proved_and_its_misprint_is_not(name, right, as_our_copy_has_it, hit):
    text = derivation_form.text(name)
    result = derivation(text)
    assert result.proved and all(line.points and not line.provided for line in result.lines)
    wrong = derivation(text.replace(right, as_our_copy_has_it)).lines
    assert next(line.verdict for line in wrong if line.text.startswith(hit)) == "refuted"


def test_the_first_example_has_one_false_line():
    assert failing(derivation_form.text("first-steps")) == {8: "refuted"}


def test_the_pages_examples_come_out_as_its_prose_says():
    page = (ROOT / "chapters/derivations.md").read_text(encoding="utf-8")
    examples = re.findall(r":class: vr-example\n(.*?)```", page, flags=re.DOTALL)
    assert list(map(failing, examples)) == [{4: "refuted"}, {7: "refuted"}, {}, {}]


def test_the_readmes_derivation_comes_out_as_it_says():
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    (text,) = re.findall(r"```text\n(# Where the surplus.*?)```", readme, flags=re.DOTALL)
    (wrong,) = (line for line in derivation(text).lines if line.verdict != "proved")
    assert wrong.message in " ".join(readme.split())


def test_a_false_step_does_not_hide_the_next():
    text = "given x real\n(x + 1)^2 = x^2 + 1\n\n# Prose may come between.\n  = 1 + x^2\n  > 0"
    assert verdicts(text) == {2: "refuted", 5: "proved", 6: "proved"}


def test_hypotheses_hold_from_their_line_on_and_an_if_for_its_line_alone():
    text = "given x real\nx > 0\nif x > 1 then x^2 > x\n> 1\nif x > 1 then >= 1\ngiven x > 2\nx > 0"
    assert failing(text) == {2: "refuted", 4: "refuted"}
    assert "“if” of line 3 does not carry over" in derivation(text).lines[2].message


def test_a_proof_is_not_reused_under_other_hypotheses_or_names():
    text = "given x > 1; let y = x^2; y > x"
    assert last(text).verdict == "proved"
    for old, new in [("x > 1", "x > 0"), ("x^2", "1/x"), ("y > x", "y < x")]:
        assert last(text.replace(old, new)).verdict == "refuted"


def test_a_verdict_lists_the_hypotheses_that_are_linked_to_it():
    line = last("given r > 0, 0 < N < K, K < L, y > 3; let d = N/K; if r < 1 then r d < 1")
    assert line.hypotheses == ["r > 0", "0 < N < K", "K < L", "r < 1"]


def test_a_counterexample_can_be_checked_with_a_calculator():
    line = last("given 0 < S < 1, n whole, n > 1; S^n > S/2")
    S, n = float(line.counterexample["S"]), int(line.counterexample["n"])
    assert 0 < S < 1 and n > 1 and S**n <= S / 2
    assert float(re.search(r"the left side is (\S+)", line.message)[1]) == pytest.approx(S**n)


@pytest.mark.parametrize(
    ("text", "provided"),
    [
        ("given x real; x/x = 1", ["x != 0"]),
        ("given x > 0; x/x = 1", []),
        ("given a > 0, b > 0; let d = a - b; (a^2 - b^2)/d = a + b", ["d != 0"]),
        ("given x real; diff(abs(x), x)^2 = 1", ["x != 0"]),
        ("given r >= 0; limit((r t^2 + r t)/(r t^2), t, inf) = 1", ["r*t^2 != 0"]),
        ("given n whole; sum(1, k, 1, n) = n", ["n >= 0"]),
        ("given n > 0; sum(1, k, 1, n) = n", ["n whole"]),
        ("given n whole, n >= 1; sum(1/(k (k + 1)), k, 1, n) = n/(n + 1)", []),
        ("given x > 0, n whole, n > 0; sum(x^k, k, 0, n - 1) = (1 - x^n)/(1 - x)", ["1 - x != 0"]),
        (
            "given x > 0; sum(x^k, k, 0, inf) = sum(x^j, j, 0, inf)",
            ["that each endless sum, integral and limit exists"],
        ),
    ],
)
def test_a_proof_says_what_else_it_assumed(text, provided):
    line = last(text)
    assert (line.verdict, line.provided) == ("proved", provided)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("given x real; ln(x^2) = 2 ln(x)", "Try a hypothesis that makes .*x > 0"),
        ("given x real; sqrt(x)^2 = x", "none at x = -"),
        ("given x real; exp(ln(x)) > 0", "makes x > 0"),
        ("given a > 0, b > 0; if a = b then (a - b)/(a - b) = 1", "needs a - b != 0"),
        ("given x real; if x^2 = 2 then (x^4 - 4)/(x^2 - 2) = 4", "It has no value"),
        ("given x real; if x = 0 then diff(abs(x), x) = 0", "It has no value"),
        ("1/0 = 1/0", "It has no value"),
        ("sum(k/k, k, 0, 3) = 4", "no value at any point"),
        ("sum(k, k, 3, 1) = -2", "It has no value"),
        ("sum(1/k, k, 1, inf) = 3", "does not converge"),
        ("given x real; 1/x^2 > 0", "add a hypothesis"),
        ("given x real; limit(abs(x)/x, x, 0) = 1", "no closed form|no finite value"),
        ("given F > 0, M > 0, Z = F + M; diff(F/Z, F) = 1/Z", "whether Z varies with F.*“let”"),
        ("given a > 0, exp(a) < 1 + a + a^2/2, y real; y = y", "might be empty"),
        ("given x real; if x = 1000 then 9^(9^x) > 1", "It may still be true|more work"),
    ],
)
def test_what_is_not_quite_true_is_undecided_with_what_to_try(text, advice):
    line = last(text)
    assert line.verdict == "undecided"
    assert re.search(advice, line.message)


@pytest.mark.parametrize(
    "text",
    [
        # A hypothesis can hold where a power's base is not positive, or at a corner.
        "given N >= 0, K > 0, (N/K)^z < 1, z > 0; N > 0",
        "given x real, x^n > 0, n = 2; x > 0",
        "given x real; if diff(max(x, 0)^2, x) = 0 then x < 0",
        "given x real, n whole, n >= 1; if x^n > 0 then x > -1e9",
        "given x >= 0, 0 < a < 1, y real; if x^(1 - a) < 1, x^2 + y^2 = 2 then x > 0",
        # A derivative cannot always pass under an integral or a sum.
        "given 0 < x < 1; diff(integral(abs(x - t), t, 0, 1), x, 2) = 0",
        "given x real; if x = 0 then diff(integral(x^3 exp(-x^2 t), t, 0, inf), x) = 0",
        "given x real; if x = 0 then diff(sum(x^3/(1 + x^2)^k, k, 0, inf), x) = 0",
        # SymPy's closed form is wrong, or is of what does not converge.
        "given a > 0; integral(1/(x^3 + a x + 1), x, 0, 1) < 0.8 + a",
        "given a > 0, a != 1; integral(x^(-a), x, 0, 1) = 1/(1 - a)",
        "let H = sum(1/k, k, 1, inf); H + 1 - H = 1",
        "given a < 0; limit(exp(ln(a x))/x, x, inf) = a",
        "limit(sqrt(x), x, -1)^2 = -1",
        # The writer may mean one symbol to follow another.
        "given F > 0, M > 0, Z > 0, F = Z - M; diff(F/Z, F) = 1/Z",
        "given F > 0, M > 0, Z = Y, Y = F + M; diff(F/Z, F) = 1/Z",
        "given M > 0, t > 0, exp(-M t) = S; integral(S, t, 0, 1) = S",
    ],
)
def test_a_trap_is_not_proved(text):
    assert last(text).verdict != "proved"


@pytest.mark.parametrize(
    "text",
    [
        "given 0 < x < 1; diff(integral(abs(x - t), t, 0, 1), x, 2) = 2",
        "given x real; if x = 0 then diff(integral(x^3 exp(-x^2 t), t, 0, inf), x) = 1",
        "given a > 0; integral(1/(x^3 + a x + 1), x, 0, 1) * sum(1/k^2, k, 1, inf) > 0",
        "given x >= 0, a real, x^a = 0; x >= 0",
        "given n whole, (-2)^n = 1024; n > 0",
    ],
)
def test_a_hard_truth_is_neither_refuted_nor_called_impossible(text):
    assert last(text).verdict != "refuted"


@pytest.mark.parametrize(
    "text",
    [
        "given M > 0, r > -M; integral(exp(-r x) exp(-M x), x, 0, inf) = 1/(r + M)",
        "given M > 0, r > -M; diff(integral(exp(-(r + M) x), x, 0, inf), r) = -1/(r + M)^2",
        "given 0 < S < 1; diff(sum(S^k, k, 0, inf), S) = 1/(1 - S)^2",
        "given 0 < S < 1; integral(S^t, t, 0, inf) = -1/ln(S)",
        "given 0 < S < 1; limit(sum(S^k, k, 0, n), n, inf) = 1/(1 - S)",
        "given 0 < S < 1, n whole, n >= 1; S^n <= S",
        "given M > 0; limit(integral(M exp(-M t), t, 0, inf), M, 0) = 1",
        "given x > 0; diff(integral(1/sqrt(x - t), t, 0, x), x) = 1/sqrt(x)",
        "given r > 0; limit((1 + r/n)^n, n, inf) = e^r",
        "given 0 < a < b < K; integral(1/(x (1 - x/K)), x, a, b) = ln(b/a) - ln((K - b)/(K - a))",
        "given r != 0; (r^2 + r)/r = r + 1",
    ],
)
def test_a_standard_result_is_proved_outright(text):
    line = last(text)
    assert (line.verdict, line.provided) == ("proved", [])


def test_a_limit_keeps_to_the_side_that_the_hypotheses_allow():
    line = last("given x > 0; limit(abs(x)/x, x, 0) = 1")
    assert (line.verdict, line.understood) == ("proved", "limit(abs(x)/x, x, 0+) = 1")
    assert last("given 0 < N < K; limit(abs(N - K)/(N - K), N, K) = -1").verdict == "proved"


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        (
            "given x > 1\ngiven y > 0, x < 0\nx = 1",
            (2, 14),
            "x < 0 cannot hold together with .*x > 1",
        ),
        ("given x > 1\nif x < 1 then x = 5", (2, 4), "cannot hold"),
        ("1 = 1\ngiven n whole, 0 < n < 1", (2, 16), "cannot hold"),
        ("given x real, sqrt(x)^2 < -1\n1 = 1", (1, 15), "cannot hold"),
        ("given x real\nlet s = x^2\ngiven s < 0\n1 = 1", (3, 7), "cannot hold"),
    ],
)
def test_hypotheses_that_cannot_all_hold_are_an_error(text, place, cause):
    with pytest.raises(DerivationError, match=cause) as error:
        derivation(text)
    assert (error.value.line, error.value.column) == place
