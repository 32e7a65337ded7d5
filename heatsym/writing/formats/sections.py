"""The blocks of a document, grouped under their headings."""

from __future__ import annotations

from collections.abc import Iterable

from heatsym.writing.document import Block, Heading


def sections(blocks: Iterable[Block]) -> list[list[Block]]:
    """Each heading starts a section. Blocks before the first heading make a section without one."""
    groups: list[list[Block]] = []
    for block in blocks:
        if isinstance(block, Heading) or not groups:
            groups.append([])
        groups[-1].append(block)
    return groups


def has_major_heading(blocks: Iterable[Block]) -> bool:
    return any(isinstance(block, Heading) and block.major for block in blocks)
