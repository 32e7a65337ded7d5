"""Which member of a family of modes, if any, has a given wave number."""

from __future__ import annotations

from collections.abc import Iterable

from sympy import Expr

from heatsym.algebra.context import Context
from heatsym.algebra.waves import line_of
from heatsym.model.forms import loosened
from heatsym.model.modes import Mode, Spectrum
from heatsym.spectrum.root_table import at_values
from heatsym.spectrum.roots import subscript_of


def member_with(wavenumber: Expr, family: Mode, spectrum: Spectrum, context: Context) -> Mode | None:
    """The member whose wave number is plus or minus this one, for all values of the constants."""
    assumptions = context.assumptions
    if spectrum.axis.power or not wavenumber.free_symbols <= set(assumptions.witness):
        return None
    size = assumptions.value(wavenumber)
    wavenumber = -wavenumber if size < 0 else wavenumber
    if spectrum.roots:
        number = subscript_of(at_values(spectrum.roots, assumptions.witness), wavenumber.xreplace(assumptions.witness))
        return family.member(number, wavenumber) if number else None
    line = line_of(loosened(family.wavenumber), family.subscript)
    assert line is not None
    number = round((abs(size) - assumptions.value(line[1])) / assumptions.value(line[0]))
    member = family.member(number)
    return member if number >= 1 and assumptions.is_zero(member.wavenumber - wavenumber) else None


def special_members(wavenumbers: Iterable[Expr], family: Mode, spectrum: Spectrum, context: Context) -> dict[int, Mode]:
    members = (member_with(wavenumber, family, spectrum, context) for wavenumber in dict.fromkeys(wavenumbers))
    return dict(sorted({int(member.subscript): member for member in members if member}.items()))
