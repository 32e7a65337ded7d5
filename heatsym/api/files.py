"""Writing results, so that a failed run never leaves half a file in place of a good one."""

from __future__ import annotations

import os
import secrets
import shutil
from pathlib import Path

from heatsym.errors import HeatsymError


def write_file(path: Path, content: str | bytes) -> None:
    data = content.encode() if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # A pipe or a device cannot be replaced, and a folder gives the right error.
            return
        target = path.resolve()
        draft = target.with_name(f".heatsym-{secrets.token_hex(6)}.part")
        try:
            draft.write_bytes(data)
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        reason = "its folder does not exist" if isinstance(error, FileNotFoundError) else error.strerror
        raise HeatsymError(f"Cannot write {path}: {reason}.") from None
