"""The eigenvalues and eigenvectors of a pair of symmetric matrices, in plain floats."""

from __future__ import annotations

import math

from heatsym.numerics.verification.gauss import dot

Table = list[list[float]]


def diagonalised(mass: Table, stiffness: Table, shift: float) -> tuple[list[float], Table]:
    """Each rate with K v = rate M v, and its v with v M v = 1. K + shift M must be positive definite.

    The work is done on the inverse, so that the slow rates keep their digits however fast the others are.
    """
    lower: Table = []
    for i, (m, k) in enumerate(zip(mass, stiffness, strict=True)):
        row: list[float] = []
        for j, above in enumerate(lower):
            row.append((k[j] + shift * m[j] - dot(row, above)) / above[j])
        if not (pivot := k[i] + shift * m[i] - dot(row, row)) > 0:
            raise FloatingPointError
        lower.append([*row, math.sqrt(pivot)])
    size = len(mass)
    inverse = [
        list(row)
        for row in zip(*(_forward(lower, [float(i == j) for i in range(size)]) for j in range(size)), strict=True)
    ]
    half = [[dot(row, column) for column in mass] for row in inverse]
    values, vectors = _eigensystem([[dot(row, other) for other in inverse] for row in half], inverse)
    if min(values) <= 0:
        raise FloatingPointError
    scaled = [[entry / math.sqrt(value) for entry in vector] for value, vector in zip(values, vectors, strict=True)]
    return [1 / value - shift for value in values], scaled


def _forward(lower: Table, right: list[float]) -> list[float]:
    found: list[float] = []
    for row, value in zip(lower, right, strict=True):
        found.append((value - dot(row, found)) / row[-1])
    return found


def _eigensystem(matrix: Table, basis: Table) -> tuple[list[float], Table]:
    """The eigenvalues, and each eigenvector as that combination of the rows of the basis."""
    diagonal, beside, rows = _tridiagonal(matrix, basis)
    for last in reversed(range(1, len(diagonal))):
        for _ in range(60):
            first = last
            while first and abs(beside[first - 1]) > 1e-16 * (abs(diagonal[first - 1]) + abs(diagonal[first])):
                first -= 1
            if first == last:
                break
            _sweep(diagonal, beside, rows, first, last)
        else:
            raise FloatingPointError
    return diagonal, rows


def _tridiagonal(block: Table, basis: Table) -> tuple[list[float], list[float], Table]:
    """By Householder's reflections, which are applied to the rows of the basis too."""
    diagonal, beside, rows = [], [], list(basis)
    for done in range(1, len(block)):
        (corner, *v), block = block[0], [row[1:] for row in block[1:]]
        length = math.copysign(math.hypot(*v), v[0])
        diagonal.append(corner)
        beside.append(-length)
        if not length:
            continue
        v[0] += length
        norm = math.hypot(*v)
        v = [entry / norm for entry in v]
        p = [2 * dot(row, v) for row in block]
        along = dot(p, v)
        q = [a - along * b for a, b in zip(p, v, strict=True)]
        block = [
            [entry - vi * qj - qi * vj for entry, vj, qj in zip(row, v, q, strict=True)]
            for row, vi, qi in zip(block, v, q, strict=True)
        ]
        mixed = [2 * dot(column, v) for column in zip(*rows[done:], strict=True)]
        rows[done:] = [
            [a - vi * b for a, b in zip(row, mixed, strict=True)] for row, vi in zip(rows[done:], v, strict=True)
        ]
    return [*diagonal, block[0][0]], beside, rows


def _sweep(diagonal: list[float], beside: list[float], rows: Table, first: int, last: int) -> None:
    """One implicit QR step with Wilkinson's shift."""
    half, corner = (diagonal[last - 1] - diagonal[last]) / 2, beside[last - 1]
    shift = diagonal[last] - corner * corner / (half + math.copysign(math.hypot(half, corner), half))
    x, bulge = diagonal[first] - shift, beside[first]
    for j in range(first, last):
        length = math.hypot(x, bulge)
        c, s = (x / length, bulge / length) if length else (1.0, 0.0)
        if j > first:
            beside[j - 1] = length
        a, b, d = diagonal[j], beside[j], diagonal[j + 1]
        diagonal[j], diagonal[j + 1] = c * c * a + 2 * c * s * b + s * s * d, s * s * a - 2 * c * s * b + c * c * d
        x = beside[j] = c * s * (d - a) + (c * c - s * s) * b
        if j + 1 < last:
            bulge, beside[j + 1] = s * beside[j + 1], c * beside[j + 1]
        pairs = list(zip(rows[j], rows[j + 1], strict=True))
        rows[j], rows[j + 1] = [c * p + s * q for p, q in pairs], [c * q - s * p for p, q in pairs]
