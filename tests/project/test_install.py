"""Installed from a wheel or a git URL, the package runs the README's commands outside the checkout."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from support import ROOT, check_console


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_copy(tmp_path, route):
    def call(*command, **options):
        subprocess.run(command, check=True, capture_output=True, **options)

    source, target = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "dist", "*.egg-info", "__pycache__"))
    if route == "wheel":
        call(sys.executable, "-m", "build", "--outdir", tmp_path, source)  # by way of an sdist
        (wanted,) = tmp_path.glob("*.whl")
    else:
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for words in (["init"], ["add", "."], [*identity, "commit", "-m", "test"]):
            call("git", *words, cwd=source)
        wanted = f"git+{source.as_uri()}"
    call(sys.executable, "-m", "pip", "install", "--no-deps", "--target", target, wanted)

    def files(folder):
        return {path.relative_to(folder).as_posix() for path in folder.rglob("*.*") if "__pycache__" not in path.parts}

    assert files(target / "xexplain") == files(ROOT / "xexplain") | {
        f"encodings/{n}" for n in files(ROOT / "encodings")
    }
    assert not (target / "encodings").exists()
    (target / "xexplain" / "_base" / "version.py").write_text("VERSION = 'installed'\nFORMAT_VERSION = 1\n")
    options = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(target)}, "capture_output": True, "text": True}
    command = [sys.executable, target / "bin" / "xexplain"]
    assert "version installed" in subprocess.run([*command, "--version"], **options).stdout
    process = subprocess.run([*command, "--prefer=size", "--format=html"], input="p. q :- p.", **options)
    assert process.returncode == 30 and "This explanation has cost 2" in process.stdout
    letter = subprocess.run([*command, "--format=plain", "--language=de", "--count"], input="p. q :- p.", **options)
    assert "auf eine Weise" in letter.stdout
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    readme = (ROOT / "README.md").read_text()
    for block in re.findall(r"```console\n(.*?)```", readme, re.S):
        check_console(block, lambda *words: subprocess.run([*command, *words], **options))
    (code,) = re.findall(r"```python\n(.*?)```", readme, re.S)
    printed = subprocess.run([sys.executable, "-c", f"{code}import xexplain; print(xexplain.__version__)"], **options)
    assert "roof" in printed.stdout and printed.stdout.endswith("installed\n")


def test_every_folder_of_the_package_is_installed():
    listed = (ROOT / "pyproject.toml").read_text()
    folders = [".".join(each.parent.relative_to(ROOT).parts) for each in (ROOT / "xexplain").rglob("__init__.py")]
    assert [name for name in folders if f'"{name}"' not in listed] == []
