"""Settings and fixtures for the whole suite."""

import pytest

pytest.register_assert_rewrite("support", "judges")


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Write a file, from text or bytes, in a new folder that the test runs in."""
    monkeypatch.chdir(tmp_path)

    def write(name, content):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    return write
