import subprocess
import sys

import pytest

SERVE = [sys.executable, "-m", "heatsym", "serve", "--no-browser", "--port"]


@pytest.fixture(scope="session")
def address():
    """The address of a real `heatsym serve`, which must end cleanly when it is told to."""
    with subprocess.Popen([*SERVE, "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            yield next(word for word in server.stdout.readline().split() if word.startswith("http"))
        finally:
            server.terminate()
    assert server.returncode == 0
