"""Programs outside Python that some tests need."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

_FAULT = re.compile(r"^(?:!|Overfull|Missing character|(?:LaTeX|Package|Class)(?: \w+)? Warning).*", re.MULTILINE)


def require_program(name):
    """The path of a program. Where it is missing the test is skipped, except under CI, where it fails."""
    path = shutil.which(name)
    if path is None:
        if os.environ.get("CI"):
            pytest.fail(f"{name} is not installed, and no test may be skipped under CI")
        pytest.skip(f"{name} is not installed")
    return path


def compile_latex(source, folder):
    """The path of the PDF that pdflatex makes. Fails on any error, warning or overfull line."""
    command = [require_program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
    tex = Path(folder) / "page.tex"
    tex.write_text(source, encoding="utf-8")
    run = subprocess.run([*command, tex.name], cwd=folder, capture_output=True, timeout=120, check=False)
    output = run.stdout.decode(errors="replace")
    assert run.returncode == 0, f"pdflatex failed on {tex}:\n{output[-1500:]}"
    faults = _FAULT.findall(tex.with_suffix(".log").read_text(encoding="utf-8", errors="replace"))
    assert not faults, f"pdflatex complains of {tex}:\n" + "\n".join(faults)
    return tex.with_suffix(".pdf")
