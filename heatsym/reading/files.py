"""Where the text comes from: an argument, a file or standard input, in any of the usual encodings."""

from __future__ import annotations

import codecs
import difflib
import os
import re
import sys
from pathlib import Path

from heatsym.errors import HeatsymError
from heatsym.model.limits import MAX_LENGTH

# No encoding takes more than four bytes a character, or four for its mark.
_MAX_BYTES = 4 * MAX_LENGTH + 4
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Text with no '=' that ends in a suffix, begins like a path, or is one long word.
_FILE_NAME = re.compile(
    r"[^=\n]*[\w)]\.[A-Za-z]\w{0,7}|(?:~|\.{0,2}|[A-Za-z]:)[/\\](?<!^\\)[^=\n]*|[\w/-]*[A-Za-z]{5}[\w/-]*"
)


def decode(data: bytes) -> str:
    """The text of a file saved as UTF-8, UTF-16 or Windows-1252, with its line ends made plain."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8-sig")
    if encoding == "utf-8-sig" and b"\0" in data:
        encoding = "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    for attempt in (encoding, "cp1252"):
        try:
            text = data.decode(attempt)
        except UnicodeDecodeError:
            continue
        if "\0" not in text and not text.startswith(("%PDF", "PK\x03\x04")):
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise HeatsymError("This is not a text file. Save the problem as plain text, in UTF-8.")


def read_source(argument: str) -> str:
    """The text that a command-line argument stands for: standard input for '-', a file's contents, or itself."""
    if argument == "-":
        return _decoded(sys.stdin.buffer.read(_MAX_BYTES + 1), "Standard input")
    path = os.path.expanduser(argument) if "\0" not in argument else ""
    if os.path.exists(path):
        try:
            with open(path, "rb") as file:
                return _decoded(file.read(_MAX_BYTES + 1), f"The file '{argument}'")
        except OSError as error:
            raise HeatsymError(f"The file '{argument}' cannot be read: {error.strerror}.") from None
    if path and len(path) < 1000 and _FILE_NAME.fullmatch(argument.strip()):
        raise HeatsymError(f"There is no file '{argument}'. {_suggestion(Path(path))}")
    return argument


def _decoded(data: bytes, origin: str) -> str:
    if len(data) > _MAX_BYTES:
        raise HeatsymError(f"{origin} is too large: the limit is {MAX_LENGTH} characters.")
    return decode(data)


def _suggestion(path: Path) -> str:
    try:
        close = difflib.get_close_matches(path.name, sorted(os.listdir(path.parent)), n=1, cutoff=0.7)
    except OSError:
        close = []
    return f"Did you mean '{path.parent / close[0]}'?" if close else "Check the name and the folder."
