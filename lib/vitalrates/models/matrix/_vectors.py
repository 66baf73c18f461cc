"""The eigenvectors that belong to the growth rate, or the reason why there are none."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from vitalrates._arguments import Array, representable
from vitalrates.models._groups import Indices
from vitalrates.models.matrix._eigenvalues import group_roots
from vitalrates.models.matrix._graph import LifeCycle, alike, block, life_cycles
from vitalrates.models.matrix._inputs import TIE, name_matrix, name_stages
from vitalrates.models.matrix._newton import log_eigenpair

DIES_OUT = (
    "has no reproduction, or none that closes the life cycle: "
    "its growth rate is 0, and every population dies out"
)


class LongRun(NamedTuple):
    """The growth rate, and the logarithms of its eigenvectors, with ``sum(w) = v . w = 1``."""

    growth: Array
    log_w: Array
    log_v: Array

    def log_slopes(self) -> Array:
        """Return the logarithm of v[i] w[j], which can be held when one of the two cannot."""
        return self.log_v[..., :, None] + self.log_w[..., None, :]

    def elasticity_to(self, part: Array) -> Array:
        """Return the growth rate's elasticity to each entry of the matrix, or of a part of it."""
        with np.errstate(divide="ignore"):
            return np.exp(self.log_slopes() + np.log(part) - np.log(self.growth)[..., None, None])


class _Case(NamedTuple):
    """Matrices that share a life cycle, and in which the same groups of stages grow fastest."""

    members: Indices
    cycle: LifeCycle
    fastest: list[int]
    growth: Array
    name: str


def structure(name: str, A: Array) -> Array:
    """Return the stable structure, which can exist where reproductive values do not."""
    stack = A.reshape(-1, *A.shape[-2:])
    log_w = np.empty(stack.shape[:-1])
    for case in _cases(name, A):
        stages = case.cycle.reached_from(_last_fastest(case))
        log_w[case.members] = _log_eigenvector(stack, case.members, stages)
    return np.exp(log_w).reshape(A.shape[:-1])


def long_run(name: str, A: Array) -> LongRun:
    """Return the growth rate, the stable structure and the reproductive values."""
    stack = A.reshape(-1, *A.shape[-2:])
    growth = np.zeros(len(stack))
    log_w, log_v = np.empty((2, *stack.shape[:-1]))
    for case in _cases(name, A):
        group = _last_fastest(case)
        if len(case.fastest) > 1:
            raise ValueError(f"{case.name} has no reproductive values: {_tie(case, case.fastest)}")
        growth[case.members] = case.growth
        log_w[case.members] = _log_eigenvector(stack, case.members, case.cycle.reached_from(group))
        log_v[case.members] = _log_eigenvector(stack.mT, case.members, case.cycle.leading_to(group))
    log_v -= _log_sum(log_v + log_w)
    shape = A.shape[:-1]
    return LongRun(growth.reshape(shape[:-1]), log_w.reshape(shape), log_v.reshape(shape))


def _cases(name: str, A: Array) -> Iterator[_Case]:
    stack = A.reshape(-1, *A.shape[-2:])
    for members, cycle in life_cycles(stack):
        roots = representable(f"the growth rate of {name}", group_roots(stack, members, cycle))
        growth = roots.max(axis=-1)
        fastest = roots >= growth[:, None] * (1 - TIE)
        for some in alike(fastest):
            slowest = some[growth[some].argmin()]
            called = name_matrix(name, A, members[slowest])
            if growth[slowest] == 0:
                raise ValueError(f"{called} {DIES_OUT}")
            groups = np.flatnonzero(fastest[slowest]).tolist()
            yield _Case(members[some], cycle, groups, growth[some], called)


def _last_fastest(case: _Case) -> int:
    """Return the one fastest group that feeds no other. In the end it outnumbers the rest."""
    if len(case.fastest) == 1:
        return case.fastest[0]
    first_stages = [case.cycle.groups[group][0] for group in case.fastest]
    last = [
        group
        for group in case.fastest
        if np.isin(first_stages, case.cycle.reached_from(group)).sum() == 1
    ]
    if len(last) > 1:
        raise ValueError(f"{case.name} has no unique stable structure: {_tie(case, last)}")
    return last[0]


def _tie(case: _Case, groups: list[int]) -> str:
    one, other = (name_stages(case.cycle.groups[group]) for group in groups[:2])
    return f"two parts of it ({one}; {other}) each have the growth rate {case.growth.min():.7g}"


def _log_eigenvector(stack: Array, members: Indices, stages: Indices) -> Array:
    """Return the logarithm of the eigenvector that is 0 outside `stages` and adds up to 1."""
    logs = np.full((len(members), stack.shape[-1]), -np.inf)
    logs[:, stages] = log_eigenpair(block(stack, members, stages))[1]
    return logs - _log_sum(logs)


def _log_sum(logs: Array) -> Array:
    return np.logaddexp.reduce(logs, axis=-1, keepdims=True)
