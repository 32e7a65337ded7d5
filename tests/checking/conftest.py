import pytest

from heatsym.checking import lines
from heatsym.checking.components import UnusualFormError


@pytest.fixture(autouse=True)
def no_hidden_errors(monkeypatch):
    """The checker turns any exception into `undecided`. Here one that was not foreseen fails the test."""
    guarded = lines._guarded

    def watched(judge):
        try:
            return judge()
        except UnusualFormError:
            raise
        except Exception as error:
            pytest.fail(f"Judging raised {error!r}")

    monkeypatch.setattr(lines, "_guarded", lambda judge, missing: guarded(lambda: watched(judge), missing))
