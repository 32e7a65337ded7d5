"""A missing extra gives a command that installs it. `.ci/wheel` runs those commands."""

import shlex
import sys
from importlib import metadata

import pytest

from heatsym import HeatsymError, extras
from tests.test_docs import ROOT


def command_for(extra):
    with pytest.raises(HeatsymError, match=f'This needs the extra "{extra}"') as refusal:
        extras.require("a_module_that_is_absent", extra, "This")
    return shlex.split(str(refusal.value).partition("run: ")[2])


@pytest.fixture(autouse=True)
def installed_with_pip(monkeypatch):
    declared = ["sympy>=1", "typst>=0.15; extra == 'pdf'", "flask>=3; extra == 'web'", 'typst>=0.15; extra == "web"']
    monkeypatch.setattr(metadata, "requires", lambda name: declared)
    monkeypatch.setattr(extras, "find_spec", lambda name: name)
    monkeypatch.setattr(sys, "executable", "/my files/python")


def test_the_command_names_this_python_and_the_packages_of_the_extra():
    assert command_for("web") == ["/my files/python", "-m", "pip", "install", "flask>=3", "typst>=0.15"]


def test_an_environment_without_pip_is_mended_with_uv(monkeypatch):
    monkeypatch.setattr(extras, "find_spec", lambda name: None)
    monkeypatch.setattr(extras.shutil, "which", lambda name: name)
    assert command_for("pdf") == ["uv", "pip", "install", "--python", "/my files/python", "typst>=0.15"]


def test_a_checkout_that_is_not_installed_names_its_folder(monkeypatch):
    def absent(name):
        raise metadata.PackageNotFoundError(name)

    monkeypatch.setattr(metadata, "requires", absent)
    assert command_for("pdf")[-1] == f"{ROOT}[pdf]"
