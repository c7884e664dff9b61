"""Settings and fixtures for the whole suite."""

import os
from pathlib import Path

import pytest

pytest.register_assert_rewrite("support", "judges")

# Most tests start the command. Where bytecode may not be written, each of them would compile the package anew.
if os.environ.pop("PYTHONDONTWRITEBYTECODE", None):
    os.environ["PYTHONPYCACHEPREFIX"] = str(Path(__file__).resolve().parent.parent / ".pytest_cache" / "bytecode")


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Write a file, from text or bytes, in a new folder that the test runs in."""
    monkeypatch.chdir(tmp_path)

    def write(name, content):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    return write


@pytest.fixture
def all_seeds(monkeypatch):
    """For a test that needs some rare sample among its seeds, and so cannot do with a part of them."""
    monkeypatch.setenv("XEXPLAIN_SEEDS", str(max(1.0, float(os.environ.get("XEXPLAIN_SEEDS", "1")))))
