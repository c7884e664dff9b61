"""Writes `--format=diff`: the first fix, as a unified diff that `git apply` takes."""

from __future__ import annotations

from ..._findings.fix import Fixes
from .. import render
from ..results import outline_of
from ..writer import Writer


class DiffWriter(Writer):
    """Writes nothing but the patches of a fix. If there are none, it says why beside the document."""

    def result(self, result: object) -> None:
        if type(result).__name__ == "ChangesInForce":  # `git apply` skips what stands above a diff
            self.write("".join(f"# {line}\n" for line in render(result, "text").strip().splitlines()))
        elif isinstance(result, Fixes):
            if result.fixes and result[0].diff:
                self.write(result[0].diff)
            else:
                self.page.warn(f"info: there is no diff. {outline_of(result).title}")
