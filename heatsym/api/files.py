"""Writing results, so that a failed run never leaves half a file in place of a good one."""

from __future__ import annotations

import os
import secrets
import shutil
from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path

from heatsym.errors import HeatsymError


def write_file(path: Path, content: str | bytes) -> None:
    write_files({path: content})


def write_files(files: Mapping[Path, str | bytes], make_folders: bool = False) -> None:
    """Every file is drafted in full beside its place, before any takes it."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in files.items():
            data = content.encode() if isinstance(content, str) else content
            if make_folders:
                path.parent.mkdir(parents=True, exist_ok=True)
            if path.exists() and not path.is_file():
                path.write_bytes(data)  # A pipe or a device cannot be replaced, and a folder gives the right error.
                continue
            draft = drafts[path] = path.resolve().with_name(f".heatsym-{secrets.token_hex(6)}.part")
            draft.write_bytes(data)
            if path.exists():
                shutil.copymode(path, draft)
        for path, draft in drafts.items():
            os.replace(draft, path.resolve())
    except OSError as error:
        reason = "its folder does not exist" if isinstance(error, FileNotFoundError) else error.strerror
        raise HeatsymError(f"Cannot write {path}: {reason}.") from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def suffix_of(path: Path, known: Collection[str]) -> str:
    if path.suffix.lower() not in known:
        raise HeatsymError(f"Cannot tell the format of {path} from its suffix. Use one of {', '.join(known)}.")
    return path.suffix.lower()
