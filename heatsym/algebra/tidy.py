"""Textbook form for a sum of fractions: factored denominators, and like powers of n gathered.

The work is done in a polynomial ring whose generators are the symbols and the function values, so its
cost is bounded by the size of the input. Nothing is factored beyond what greatest common divisors give.
"""

from __future__ import annotations

from collections import Counter
from functools import lru_cache, reduce
from typing import Any, TypeAlias

import sympy as sp
from sympy import Expr
from sympy.polys.rings import PolyElement, PolyRing

from heatsym.model.forms import Held, Over, Plus, Power, Ref, Times

Denominator: TypeAlias = frozenset[tuple[PolyElement, int]]
Fractions: TypeAlias = dict[Denominator, PolyElement]

_WHOLE: Denominator = frozenset()
# Beyond these sizes a common denominator or a search for factors costs more than it can gain.
_MOST_GROUPS_JOINED = 4
_MOST_TERMS_FACTORED = 40
_HIGHEST_POWER = 12


def tidy(expression: Expr, count: Expr | None = None, *, single_fraction: bool = False) -> Expr:
    """The same quantity in textbook form. `count` is the mode's n, (2n - 1) or mu_n, which is never multiplied out."""
    if expression.is_Atom:
        return expression
    workings = _Workings(expression, count)
    groups = workings.gathered(workings.read(expression))
    written = [workings.write(*group) for group in groups]
    if len(groups) == 1 and count is None and not single_fraction:
        written = min(workings.spread(*groups[0]) or written, written, key=lambda terms: sum(map(size, terms)))
    elif len(groups) > 1 and (single_fraction or len(groups) <= _MOST_GROUPS_JOINED):
        whole = workings.write(*workings.joined(groups))
        longest = max((len(held.args[0].args) for held in whole.atoms(Held)), default=0)
        if single_fraction or size(whole) + 2 * max(longest - 2, 0) < sum(map(size, written)):
            written = [whole]
    if count is None:
        return sp.Add(*written)
    return Plus(*written)


def size(expression: Expr) -> int:
    """Roughly how many symbols and numbers it takes to write."""
    if expression.is_Rational:
        return int(abs(expression.p) != 1) + int(expression.q != 1) + len(str(expression)) // 8
    return sum(map(size, expression.args)) if expression.args else 1


@lru_cache(maxsize=32)
def _ring(generators: int) -> PolyRing:
    return PolyRing([sp.Symbol(f"g{number}") for number in range(max(generators, 1))], sp.QQ)


class _Workings:
    def __init__(self, expression: Expr, count: Expr | None) -> None:
        self.count = count
        self.places: dict[Expr, int] = {} if count is None else {count: 0}
        self.units = _exponent_units(expression)
        self._collect(expression)
        self.generators = list(self.places)
        self.ring = _ring(len(self.places))
        # Denominators that came in a shorter form than their expansion, such as (n - 2)^2 + 1.
        self.compact: dict[PolyElement, Expr] = {}
        self.signs = [place for base, place in self.places.items() if base.is_Pow and base.base == -1]

    def _opened(self, node: Expr) -> tuple[str, Any]:
        """The node as a sum, a product or a whole power of other nodes, as a number, or as a generator."""
        if node.is_Rational:
            return "number", node
        if node == self.count:
            return "generator", node
        if isinstance(node, sp.Add | Plus | Held):
            return "sum", node.args
        if isinstance(node, sp.Mul | Times):
            return "product", [(factor, 1) for factor in node.args]
        if self.units and (node is sp.E or isinstance(node, sp.exp)):
            terms = [term.as_coeff_Mul() for term in sp.Add.make_args(node.exp if node.args else sp.S.One)]
            if all(rest in self.units for _, rest in terms):
                powers = [(sp.exp(self.units[rest] * rest), int(number / self.units[rest])) for number, rest in terms]
                if powers != [(node, 1)]:
                    return "product", powers
        if isinstance(node, Over):
            return "product", [(node.args[0], 1), (node.args[1], -1)]
        if isinstance(node, sp.Pow | Power):
            base, exponent = node.args
            if exponent.is_Integer:
                return "product", [(base, int(exponent))]
            if exponent.is_Rational and exponent.p != 1:
                return "product", [(base ** sp.Rational(1, exponent.q), exponent.p)]
            if base == -1 and not exponent.is_Symbol:
                shift, rest = exponent.as_coeff_Add()
                multiple, index = rest.as_coeff_Mul()
                if shift.is_Integer and multiple.is_Integer and index.is_Symbol:
                    return "product", [(base, int(shift) % 2), (base**index, int(multiple) % 2)]
        return "generator", node

    def _collect(self, node: Expr) -> None:
        kind, parts = self._opened(node)
        if kind == "generator":
            self.places.setdefault(node, len(self.places))
        elif kind != "number":
            for part in parts:
                self._collect(part if kind == "sum" else part[0])

    def read(self, node: Expr) -> Fractions:
        kind, parts = self._opened(node)
        if kind == "number":
            return {_WHOLE: self.ring(sp.QQ(node.p, node.q))}
        if kind == "generator":
            return {_WHOLE: self.ring.gens[self.places[node]]}
        if kind == "sum":
            return self._added([item for part in parts for item in self.read(part).items()])
        product: Fractions = {_WHOLE: self.ring.one}
        for base, exponent in parts:
            factor = self.read(base)
            if exponent < 0 and isinstance(base, Held) and any(part.has(Held) for part in base.args):
                self.compact.setdefault(factor.get(_WHOLE) if len(factor) == 1 else None, base.args[0])
            product = self._multiplied(product, self._raised(factor, exponent))
        return product

    def _added(self, fractions: list[tuple[Denominator, PolyElement]]) -> Fractions:
        total: Fractions = {}
        for bottom, top in fractions:
            total[bottom] = total[bottom] + top if bottom in total else top
        return total

    def _multiplied(self, left: Fractions, right: Fractions) -> Fractions:
        return self._added([(_times(b, d), a * c) for b, a in left.items() for d, c in right.items()])

    def _raised(self, base: Fractions, exponent: int) -> Fractions:
        if exponent == 1:
            return base
        bottom, top = self.joined(list(base.items()))
        if exponent < 0:
            if not top:
                raise ZeroDivisionError
            number, factors = self._factored(top)
            top, bottom = self._expanded(bottom) * (1 / number), frozenset(factors.items())
        return {frozenset((f, power * abs(exponent)) for f, power in bottom if exponent): top ** abs(exponent)}

    def _expanded(self, factors: Denominator) -> PolyElement:
        return reduce(lambda product, factor: product * factor[0] ** factor[1], factors, self.ring.one)

    def _reduced(self, top: PolyElement) -> PolyElement:
        """With the square of (-1)^n replaced by 1."""
        for place in self.signs:
            if top.degree(place) > 1:
                terms = ({(*m[:place], m[place] % 2, *m[place + 1 :]): c} for m, c in top.items())
                top = sum(map(self.ring.from_dict, terms), self.ring.zero)
        return top

    def joined(self, fractions: list[tuple[Denominator, PolyElement]]) -> tuple[Denominator, PolyElement]:
        """Over the least common denominator, with common factors cancelled."""
        common: Counter[PolyElement] = Counter()
        for bottom, _ in fractions:
            common |= Counter(dict(bottom))
        missing = ((frozenset((common - Counter(dict(bottom))).items()), top) for bottom, top in fractions)
        total = self._reduced(sum((top * self._expanded(factors) for factors, top in missing), self.ring.zero))
        for factor in common:
            while common[factor] and total:
                if factor.is_generator and not all(m[factor.LM.index(1)] for m in total):
                    break
                quotient, remainder = divmod(total, factor)
                if remainder:
                    break
                total, common[factor] = quotient, common[factor] - 1
        return frozenset((+common).items()), total

    def gathered(self, fractions: Fractions) -> list[tuple[Denominator, PolyElement]]:
        """One fraction for each way in which the count enters a denominator, the slowest to decay first."""
        present = {factor for bottom in fractions for factor, _ in bottom}
        groups: dict[tuple[int, Denominator], list[tuple[Denominator, PolyElement]]] = {}
        for bottom, top in fractions.items():
            if self.count is not None:
                bottom, top = self._paired(bottom, top, present)
            if isinstance(self.count, Ref):
                for kind, part in self._by_function(top).items():
                    groups.setdefault((-sum(kind), frozenset([(kind, 0)])), []).append((bottom, part))
                continue
            counting = frozenset((f, p) for f, p in bottom if self.count is not None and f.degree(0) > 0)
            order = sum(factor.degree(0) * power for factor, power in counting)
            if self.count is None or any(not factor.is_generator for factor, _ in counting):
                groups.setdefault((order, counting), []).append((bottom, top))
                continue
            for degree in {monomial[0] for monomial in top}:
                part = self.ring.from_dict({m: c for m, c in top.items() if m[0] == degree})
                groups.setdefault((order - degree, _WHOLE), []).append((bottom, part))
        ordered = (self.joined(groups[key]) for key in sorted(groups, key=lambda key: key[0]))
        return [group for group in ordered if group[1]]

    def _by_function(self, top: PolyElement) -> dict[tuple[int, ...], PolyElement]:
        """The terms, parted by which functions of the root they hold."""
        places = [place for base, place in self.places.items() if place and base.has(self.count)]
        parts: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = {}
        for monomial, coefficient in top.items():
            parts.setdefault(tuple(monomial[place] for place in places), {})[monomial] = coefficient
        return {kind: self.ring.from_dict(part) for kind, part in parts.items()}

    def _paired(self, bottom: Denominator, top: PolyElement, present: set[PolyElement]) -> tuple[Denominator, Any]:
        """With (n - 3) made up to (n^2 - 9) wherever (n + 3) also occurs."""
        powers = Counter(dict(bottom))
        for factor in list(powers):
            mirror = self.ring.from_dict({m: -c if m[0] % 2 else c for m, c in factor.items()})
            mirror = -mirror if mirror.LC < 0 else mirror
            if mirror != factor and mirror in present and powers[factor]:
                power = max(powers[factor], powers[mirror])
                top *= factor ** (power - powers[factor]) * mirror ** (power - powers[mirror])
                powers[factor] = powers[mirror] = 0 if factor.degree(0) == 1 else power
                if factor.degree(0) == 1:
                    powers[factor * mirror] += power
        return frozenset((+powers).items()), top

    def _factored(self, top: PolyElement) -> tuple[Any, Counter[PolyElement]]:
        """A number, and factors with whole coprime coefficients of which the first is positive."""
        lowest = tuple(map(min, zip(*top, strict=True)))
        factors = Counter({self.ring.gens[place]: power for place, power in enumerate(lowest) if power})
        rest = top.quo_term((lowest, sp.QQ.one))
        number = rest.content() * (1 if rest.LC > 0 else -1)
        pending = [rest.quo_ground(number)] if len(rest) > 1 else []
        while pending:
            factor = pending.pop()
            part = self._proper_factor(factor)
            if part is None:
                factors[factor] += 1
            else:
                pending += [part, factor.quo(part)]
        return number, factors

    def _proper_factor(self, polynomial: PolyElement) -> PolyElement | None:
        """A factor that lacks one of the generators, if there is one."""
        if not 4 <= len(polynomial) <= _MOST_TERMS_FACTORED:
            return None
        for place, degree in enumerate(polynomial.degrees()):
            slices = [polynomial.coeff_wrt(place, d) for d in {monomial[place] for monomial in polynomial}]
            if degree and all(len(part) > 1 for part in slices):
                common = reduce(lambda a, b: a.gcd(b), slices)
                if len(common) > 1:
                    return common.quo_ground(common.content() * (1 if common.LC > 0 else -1))
        return None

    def spread(self, bottom: Denominator, top: PolyElement) -> list[Expr]:
        """Term by term, where the denominator is a plain product."""
        if len(top) < 2 or not all(factor.is_generator for factor, _ in bottom):
            return []
        return [self.write(*self.joined([(bottom, self.ring.from_dict({m: c}))])) for m, c in top.items()]

    def write(self, bottom: Denominator, top: PolyElement) -> Expr:
        if not top:
            return sp.S.Zero
        number, factors = self._factored(top)
        powers = dict(sorted(factors.items(), key=lambda item: item[0].terms()))
        powers |= {factor: -power for factor, power in sorted(bottom, key=lambda item: item[0].terms())}
        flipped = {f for f, power in powers.items() if power > 0 and self._leads_with_sign(f)}
        number *= (-1) ** sum(powers[factor] for factor in flipped)
        alternating = next((self.ring.gens[p] for p in self.signs if factors[self.ring.gens[p]] == 1), None)
        differences = [f for f, power in powers.items() if power % 2 and self._may_turn(f)]
        written = []
        if number < 0 and alternating is not None:
            number = -number
            del powers[alternating]
            written.append(sp.Pow(-1, self._expression(alternating).exp + 1))
        elif number < 0 and differences:
            number = -number
            flipped.add(differences[0])
        written += [Held(self._expression(-f if f in flipped else f)) ** power for f, power in powers.items()]
        return sp.Mul(sp.Rational(number.numerator, number.denominator), *written)

    def _leads_with_sign(self, factor: PolyElement) -> bool:
        """Whether this is (-1)^n - 1 or the like, which books write the other way round."""
        return len(factor) == 2 and factor.const() < 0 and any(sum(factor.LM) == factor.LM[p] for p in self.signs)

    def _may_turn(self, factor: PolyElement) -> bool:
        """Whether the factor is a difference that reads as well the other way round."""
        counting = self.count is not None and factor.degree(0) > 0 and len(factor) == 2 and bool(factor.const())
        return any(c < 0 for c in factor.values()) and not counting and not self._leads_with_sign(factor)

    def _expression(self, polynomial: PolyElement) -> Expr:
        generators = self.generators
        if polynomial in self.compact and size(self.compact[polynomial]) <= 2 * len(polynomial):
            return self.compact[polynomial]
        if isinstance(self.count, Held) and len(polynomial) > 1 and all(m[0] == sum(m) <= 1 for m in polynomial):
            generators = [self.count.args[0], *generators[1:]]  # (2n - 1) - 6 is 2n - 7
        return sp.Add(
            *(
                sp.Mul(sp.Rational(c.numerator, c.denominator), *(generators[i] ** p for i, p in enumerate(m) if p))
                for m, c in polynomial.items()
            )
        )


def _exponent_units(expression: Expr) -> dict[Expr, Expr]:
    """For each term in an exponent, the multiple of which all its other multiples are small whole powers."""
    exponents = [node.exp if node.args else sp.S.One for node in expression.atoms(sp.exp, type(sp.E))]
    multiples: dict[Expr, list[Expr]] = {}
    for term in (term for exponent in exponents for term in sp.Add.make_args(exponent)):
        number, rest = term.as_coeff_Mul()
        multiples.setdefault(rest, []).append(number)
    units = {
        rest: reduce(sp.gcd, numbers, sp.S.Zero) * (1 if max(numbers) > 0 else -1)
        for rest, numbers in multiples.items()
    }
    small = all(
        abs(number / units[rest]) <= _HIGHEST_POWER for rest, numbers in multiples.items() for number in numbers
    )
    return units if small and len(exponents) > 1 else {}


def _times(left: Denominator, right: Denominator) -> Denominator:
    return frozenset((Counter(dict(left)) + Counter(dict(right))).items()) if left and right else left or right
