"""Eigenvalues of matrices with no negative entry. Every argument is a checked stack."""

import numpy as np

from vitalrates._arguments import Array
from vitalrates.models._groups import Indices
from vitalrates.models.matrix._graph import LifeCycle, block, life_cycles
from vitalrates.models.matrix._newton import log_eigenpair

_ENTRIES_IN_CACHE = 2**15
_MOST_STAGES_TO_SQUARE = 150
_SQUARINGS_BETWEEN_CHECKS = (8, 2, 4, 8)
_BOUNDS_AGREE = 1e-14
_FULL_PRECISION = 1e-290
_ROOTS_AGREE = 1e-12


def dominant_root(A: Array) -> Array:
    """Return the largest eigenvalue of each matrix in an array of shape ``(..., n, n)``."""
    n = A.shape[-1]
    stack = A.reshape(-1, n, n)
    roots = np.full(len(stack), np.nan)
    if n <= _MOST_STAGES_TO_SQUARE:
        size = _ENTRIES_IN_CACHE // n**2
        for start in range(0, len(stack), size):
            roots[start : start + size] = _by_squaring(stack[start : start + size])
    if (left := np.flatnonzero(np.isnan(roots))).size:
        for members, cycle in life_cycles(stack[left]):
            roots[left[members]] = group_roots(stack, left[members], cycle).max(axis=-1)
    return roots.reshape(A.shape[:-2])


def group_roots(stack: Array, members: Indices, cycle: LifeCycle) -> Array:
    """Return the growth rate that each group of stages would have alone, a column to a group."""
    return np.stack([_root(block(stack, members, stages)) for stages in cycle.groups], axis=-1)


def sorted_moduli(A: Array) -> Array:
    """Return the absolute values of all the eigenvalues, smallest first."""
    stack = A.reshape(-1, *A.shape[-2:])
    moduli = np.empty(stack.shape[:-1])
    for members, cycle in life_cycles(stack):
        for stages in cycle.groups:
            moduli[np.ix_(members, stages)] = _moduli(block(stack, members, stages))
    return np.sort(moduli).reshape(A.shape[:-1])


def _root(group: Array) -> Array:
    if group.shape[-1] == 1:
        return group[:, 0, 0]
    with np.errstate(over="ignore"):
        return np.exp(log_eigenpair(group)[0])


def _moduli(group: Array) -> Array:
    """Use the general routine. Where it misses the known root, count in stable shares and retry."""
    if group.shape[-1] == 1:
        return group[:, 0]
    log_root, logs = log_eigenpair(group)
    with np.errstate(all="ignore"):
        moduli = np.abs(np.linalg.eigvals(group))
        missed = np.abs(np.log(moduli.max(axis=-1)) - log_root) > _ROOTS_AGREE
        rescaled = np.log(group[missed]) + logs[missed, None, :] - logs[missed, :, None]
        relative = np.linalg.eigvals(np.exp(rescaled - log_root[missed, None, None]))
        moduli[missed] = np.abs(relative) * np.exp(log_root[missed, None])
    return moduli


def _by_squaring(stack: Array) -> Array:
    """Project far ahead by squaring, and return the growth rate, or NaN where it is not certain.

    This is much the fastest way for small matrices. It is certain when every stage grows at the
    same rate, and since nothing is subtracted, it is accurate however the entries differ in size.
    """
    roots = np.full(len(stack), np.nan)
    left = np.arange(len(stack))
    ones = np.ones((stack.shape[-1], 1))
    power = stack
    with np.errstate(all="ignore"):
        for squarings in _SQUARINGS_BETWEEN_CHECKS:
            for _ in range(squarings // 2):
                power = power * (1 / np.einsum("kij->k", power))[:, None, None]
                power = power @ power
                power = power @ power
            numbers = power @ ones
            later = stack @ numbers
            ratios = (later / numbers)[..., 0]
            low, high = ratios.min(axis=-1), ratios.max(axis=-1)
            precise = np.minimum(numbers, later).min(axis=(1, 2)) > _FULL_PRECISION
            certain = precise & (high - low <= _BOUNDS_AGREE * low)
            roots[left[certain]] = (low / 2 + high / 2)[certain]
            hopeful = precise & ~certain
            if not hopeful.any():
                break
            left, stack, power = left[hopeful], stack[hopeful], power[hopeful]
    return roots
