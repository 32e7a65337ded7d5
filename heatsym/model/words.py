"""Small pieces of English that the messages of every layer share."""

from __future__ import annotations

from collections.abc import Collection


def listed(items: Collection[object], word: str = "and") -> str:
    """'a, b and c'. A set is put in order, so that the same input gives the same message."""
    *first, last = sorted(map(str, items)) if isinstance(items, set) else map(str, items)
    return f"{', '.join(first)} {word} {last}" if first else last
