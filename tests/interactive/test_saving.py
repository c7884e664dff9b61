"""The shell loses no file when it saves, and reads its commands as it reads any file."""

import resource
import subprocess
import sys
from pathlib import Path

import pytest
from support import run


@pytest.fixture(autouse=True)
def files(write):
    for name, text in {"a.lp": "a.", "ext.lp": '#include "more.lp".', "more.lp": "% more", "old.txt": "old"}.items():
        write(name, text)


def shell(commands, **options):
    command = [sys.executable, "-m", "xexplain", "a.lp", "--shell"]
    return subprocess.run(command, input=commands, capture_output=True, timeout=60, **options)


def test_neither_a_source_nor_a_file_of_others_is_replaced():
    Path("link.lp").symlink_to("a.lp")
    before = {path: path.read_text() for path in Path().iterdir()}
    commands = [*[f"save {name}.lp --replace" for name in ("a", "ext", "more", "link")], "save old.txt"]
    process = run("a.lp", "--extension=ext.lp", "--shell", stdin="\n".join(commands))
    assert process.returncode == 65 and process.stderr.count("left as it is") == 5
    assert {path: path.read_text() for path in Path().iterdir()} == before


def test_a_file_is_replaced_on_request_and_may_then_be_saved_again():
    Path("old.txt").chmod(0o600)
    assert shell(b"save old.txt --replace\nwhy a\nsave old.txt\n").returncode == 0
    assert "a is forced" in Path("old.txt").read_text() and Path("old.txt").stat().st_mode & 0o777 == 0o600


def test_a_save_that_fails_leaves_the_old_file():
    before = set(Path().iterdir())
    process = shell(
        b"save old.txt html --replace\n", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2048, 2048))
    )
    assert b"could not be written" in process.stderr
    assert Path("old.txt").read_text() == "old" and set(Path().iterdir()) == before


@pytest.mark.parametrize(("encoding", "end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r"), ("utf-32-be", "\n")])
def test_commands_are_read_like_any_file(encoding, end):
    process = shell(f"why a{end}% é{end}why a".encode(encoding))
    assert process.returncode == 0 and process.stdout.count(b"a is forced") == 2
