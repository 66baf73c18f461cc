"""Each run is a new process, so that nothing is remembered from the last."""

import subprocess
import sys

from tests.benchmarks.harness import Result
from vitalrates.publish.page_python import derivation_form

TIMED = """if True:
    import sys, time
    from vitalrates.checks import derivation
    start = time.perf_counter()
    result = derivation(sys.stdin.buffer.read())
    assert "undecided" not in result.summary
    print(time.perf_counter() - start)
"""


def seconds(text):
    command = [sys.executable, "-c", TIMED]
    return min(float(subprocess.check_output(command, input=text.encode())) for _ in range(3))


def working(blocks):
    """Ten lines to a block, each with symbols and numbers of its own, and one false claim."""
    return "".join(
        f"given r{n} > 0, z{n} > 0, 0 < N{n} < K{n}\n"
        f"let P{n} = {n} r{n} N{n} (1 - (N{n}/K{n})^z{n})\n"
        f"diff(P{n}, N{n}) = {n} r{n} (1 - (1 + z{n}) (N{n}/K{n})^z{n})\n"
        f"  < {n} r{n}\n"
        f"diff(P{n}, N{n}, 2) < 0\n"
        f"P{n} > 0\n"
        f"if z{n} = 1 then P{n} <= {n} r{n} K{n}/4\n"
        f"if N{n} = K{n}/2 then diff(P{n}, N{n}) = 0\n"
        f"sum((N{n}/K{n})^k, k, 0, inf) = K{n}/(K{n} - N{n})\n"
        f"limit(P{n}/z{n}, z{n}, 0) = {n} r{n} N{n} ln(K{n}/N{n})\n"
        for n in range(2, blocks + 2)
    )


def measure():
    for name in derivation_form.SHIPPED:
        yield Result(f"derivation: {name}", seconds(derivation_form.text(name)), "s", at_most=5)
    ratio = seconds(working(30)) / seconds(working(3))
    yield Result("derivation: time for 300 lines over 30", ratio, "times", at_most=12)
