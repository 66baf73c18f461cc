"""Putting formulas in place of symbols, with care for the variables of calculus."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from vitalrates.checks._statement import Fact, Statement, Undecided, sides_of

RANGED = (sp.Sum, sp.Product, sp.Integral)
UNEVALUATED = (*RANGED, sp.Derivative, sp.Limit, sp.Subs)
CORNERED = (sp.Abs, sp.Min, sp.Max, sp.Piecewise, sp.sign, sp.Heaviside, sp.floor, sp.ceiling)
_NAMELIKE = (sp.Symbol, AppliedUndef, sp.Indexed, *UNEVALUATED)
_MOST_TERMS = 200


def spelled_out(e: sp.Expr, where: Mapping[Any, Any]) -> sp.Expr:
    """Return `e` with its names spelled out, and only then differentiated.

    A formula takes its symbols from the place where its name is used, so it varies with the index
    of a sum around it.
    """
    e = _put(e, {key: where[key] for key in where if isinstance(key, _NAMELIKE)}, again=True)
    # An entry is an unknown function of its index. SymPy would take it for a symbol of its own.
    return e.replace(lambda part: isinstance(part, sp.Indexed), _as_function)


def with_equations(e: sp.Expr, where: Mapping[Any, Any]) -> sp.Expr:
    """Spell out `e`, and only then replace each key that is no name, such as ``d**z``."""
    e = spelled_out(e, where)
    for _ in (equations := equations_in(where)):
        for key, _, formula in equations:
            e = _outside_calculus(e, spelled_out(key, where), spelled_out(formula, where))
    return e


def substituted(e: sp.Expr, values: Mapping[Any, Any]) -> sp.Expr:
    """Return `e` at these values of its free symbols. The values hold no variable of calculus."""
    return _put(e, values, again=False) if e.has(*UNEVALUATED) else e.xreplace(values)


def equations_in(where: Mapping[Any, Any]) -> list[Fact]:
    """Return the entries that say more than what a name stands for."""
    return [Fact(key, "=", where[key]) for key in where if not isinstance(key, _NAMELIKE)]


def reached(e: sp.Basic, where: Mapping[Any, Any], surely: bool = False) -> list[Any]:
    """Return the keys that `e` uses, directly or through other formulas, nearest first.

    L[k] may turn out to be the key L[1], which counts unless it must `surely` be used.
    """
    found: list[Any] = []
    for part in (parts := [e]):
        inside = set(sp.preorder_traversal(part))
        inside.update(() if surely else _entries_within(part, where))
        for key in where:
            named = isinstance(key, _NAMELIKE)
            if key not in found and (key in inside if named else key.free_symbols & inside):
                found.append(key)
                parts.append(where[key])
    return found


def require_no_circle(where: Mapping[Any, Any]) -> None:
    names = {key: formula for key, formula in where.items() if isinstance(key, _NAMELIKE)}
    circular = [key for key in names if key in reached(names[key], names, surely=True)]
    circular += [key for key in where if key not in names and where[key].has(key)]
    if circular:
        listed = ", ".join(sorted(map(str, circular)))
        raise ValueError(f"where goes round in a circle: {listed} never drops out")


def require_no_hidden_name(statement: Statement, advice: str) -> None:
    """With Z = F + M as a hypothesis, a slope in F would hold Z fixed, which few would mean."""
    claim, given, where = statement
    for fact in (fact for fact in given if fact.relation == "=" and fact.left.is_Symbol):
        for x, y in held_fixed(Statement(Fact(sides_of([claim, *given]), "real"), (fact,), where)):
            if y == fact.left:
                raise Undecided(
                    f"It is not clear whether {y} varies with {x}. If it does, {advice}. If it is "
                    "held fixed, write the equation with 0 on one side."
                )


def held_fixed(statement: Statement) -> list[tuple[sp.Symbol, sp.Symbol]]:
    """Pair each variable of calculus with each symbol that is tied to it, but stays put."""
    claim, given, where = statement
    equations = [fact.sides for fact in given if fact.relation == "="]
    held: dict[tuple[sp.Symbol, sp.Symbol], None] = {}
    for step in calculus_in(claim.sides, where) if equations or where else ():
        for x in variables(step):
            others = {key: where[key] for key in where if key != x}
            own = [sp.Tuple(x, where[x])] if x in where and isinstance(step, sp.Derivative) else []
            ties, tied = [spelled_out(tie, others).free_symbols for tie in (*equations, *own)], {x}
            for _ in ties:
                tied = tied.union(*(tie for tie in ties if tie & tied))
            inside = spelled_out(step.args[0], others).free_symbols if ties else set()
            held |= dict.fromkeys((x, y) for y in sp.ordered(tied & inside - {x}))
    return list(held)


def calculus_in(e: sp.Basic, where: Mapping[Any, Any]) -> Iterator[sp.Expr]:
    """Yield each derivative, sum, integral and limit that `e` holds, or that its names do."""
    for part in (e, *(where[key] for key in reached(e, where))):
        yield from (step for step in sp.ordered(part.atoms(*UNEVALUATED)) if step not in where)


def outermost(e: sp.Basic, where: Mapping[Any, Any]) -> Iterator[sp.Expr]:
    """Yield each sum, integral and limit that lies within no other, or in a name that does."""
    for part in (walk := sp.preorder_traversal(e)):
        if part in where or isinstance(part, (*RANGED, sp.Limit)):
            yield from outermost(where[part], where) if part in where else [part]
            walk.skip()


def variables(step: sp.Expr) -> list[sp.Symbol]:
    return [step.args[1]] if isinstance(step, sp.Limit) else list(step.variables)


def _put(e: Any, values: Mapping[Any, Any], again: bool) -> Any:
    def put(part: Any, *hidden: Any) -> Any:
        seen = {key: value for key, value in values.items() if key not in hidden}
        return _put(part, seen if hidden else values, again)

    if e in values:
        # The formula for L[1] may hold a sum over L[1] itself, which must not be spelled again.
        return put(values[e], e) if again else values[e]
    if not e.args or isinstance(e, sp.IndexedBase):
        return e
    if isinstance(e, sp.Derivative):
        inside, xs = put(e.expr, *e.variables), list(dict.fromkeys(e.variables))
        _require_no_moving_entry(inside, xs, values)
        if not _may_go_under(inside, xs):
            return sp.Subs(sp.Derivative(inside, *e.variable_count), xs, list(map(put, xs)))
        return _at(_derivative(e, inside), xs, put)
    if isinstance(e, sp.Subs):
        at = dict(zip(e.variables, map(put, e.point), strict=True))
        return _at(put(e.expr, *at), list(at), at.get)
    if isinstance(e, sp.Limit):
        body = put(e.args[0], e.args[1])
        _require_no_moving_entry(body, variables(e), values)
        return sp.Limit(body, e.args[1], put(e.args[2]), e.args[3])
    if isinstance(e, RANGED):
        *inner, (index, *ends) = e.limits
        body = put(e.func(e.function, *inner) if inner else e.function, index)
        whole = e.func(body, (index, *map(put, ends)))
        if not (ends and _entries_within(body, values) and _is_short(whole)):
            _require_no_moving_entry(body, [index], values)
            return whole if ends else _at(whole, [index], put)
        # Only once it is written out does a sum of L[k] show the key L[1].
        first, last = whole.limits[-1][1:]
        terms = (put(body.subs(index, k), index).subs(index, k) for k in range(first, last + 1))
        return sp.Add(*terms) if isinstance(e, sp.Sum) else sp.Mul(*terms)
    return e.func(*map(put, e.args))


def _entries_within(e: sp.Basic, where: Mapping[Any, Any]) -> list[Any]:
    """Return the keys, such as L[1], that an entry of `e` such as L[k] may be."""
    keys = [key for key in where if isinstance(key, sp.Indexed) and _is_numbered(key)]
    entries = e.atoms(sp.Indexed) if keys else ()
    bases = {entry.base for entry in entries if not _is_numbered(entry)}
    return [key for key in keys if key.base in bases]


def _is_numbered(entry: sp.Indexed) -> bool:
    return all(index.is_Integer for index in entry.indices)


def _require_no_moving_entry(body: sp.Expr, xs: list[sp.Symbol], where: Mapping[Any, Any]) -> None:
    """Calculus would hold L[k] fixed, though it may be a key whose formula varies."""
    for key in (key for key in where if isinstance(key, sp.Indexed) and not key.has(*xs)):
        alike = (entry for entry in body.atoms(sp.Indexed) if entry.base == key.base)
        pairs = (zip(entry.indices, key.indices, strict=False) for entry in alike)
        apart = all(any((i - j).is_Number and i != j for i, j in pair) for pair in pairs)
        if not apart and sp.Tuple(*(where[name] for name in reached(key, where))).has(*xs):
            raise Undecided(
                f"{key} varies with {', '.join(map(str, xs))}, and may be hidden among the entries "
                f"of {body}. Try writing that entry apart from the others."
            )


def _is_short(e: sp.Expr) -> bool:
    _, first, last = e.limits[-1]
    counted = not isinstance(e, sp.Integral) and first.is_Integer and last.is_Integer
    return counted and 0 <= last - first < _MOST_TERMS


def _may_go_under(e: sp.Expr, xs: list[sp.Symbol]) -> bool:
    """Whether a derivative may pass under each sum and integral. If not, they are closed first."""
    for step in (step for step in e.atoms(*RANGED, sp.Limit) if step.free_symbols & {*xs}):
        body = step.args[0]
        if isinstance(step, sp.Limit) or (isinstance(step, sp.Integral) and body.has(*CORNERED)):
            return False
        steep = (p for p in body.atoms(sp.Pow) if not (p.exp.is_Integer and p.exp > 0))
        bases = (part.args[0] for part in (*steep, *body.atoms(sp.log)))
        singular = isinstance(step, sp.Integral) and any(b.has(*step.variables) for b in bases)
        if body.has(*xs) and (singular or step.has(sp.oo, -sp.oo)):
            return False
    return True


def _derivative(e: sp.Derivative, inside: sp.Expr) -> sp.Expr:
    """SymPy gives a corner a slope halfway between those on its two sides. Leave it none."""
    found = sp.Derivative(inside, *e.variable_count).doit(deep=False)
    for step in found.atoms(sp.sign, sp.Heaviside) - inside.atoms(sp.sign, sp.Heaviside):
        side = step.args[0] / sp.Abs(step.args[0])
        found = found.xreplace({step: side if isinstance(step, sp.sign) else (1 + side) / 2})
    return found


def _at(e: sp.Expr, xs: Any, value: Callable[[Any], Any]) -> sp.Expr:
    return e.subs({x: value(x) for x in xs if value(x) != x}, simultaneous=True)


def _outside_calculus(e: sp.Expr, key: sp.Expr, formula: sp.Expr) -> sp.Expr:
    moving = (
        step for step in e.atoms(*UNEVALUATED) if sp.Tuple(key, formula).has(*variables(step))
    )
    hidden = {step: sp.Dummy() for step in moving}
    return e.xreplace(hidden).subs(key, formula).xreplace({v: k for k, v in hidden.items()})


def _as_function(entry: sp.Indexed) -> sp.Expr:
    return sp.Function(f"{entry.base}[]", **entry.assumptions0)(*entry.indices)
