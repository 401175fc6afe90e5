"""Runs the program that came in the same wheel."""

from __future__ import annotations

import functools
import os
import subprocess
import sysconfig
from pathlib import Path
from typing import Sequence

FAILED = 2


class Error(Exception):
    """The work could not be done, as with an unknown target or a missing geometry."""


@functools.lru_cache(maxsize=None)
def program() -> str:
    """Never one from the PATH, which may be of another release."""
    name = "xcontrol.exe" if os.name == "nt" else "xcontrol"
    packages = Path(__file__).absolute().parents[1]
    # Beside the package with `pip --target`, and three folders up with any prefix.
    folders = [packages / "bin", packages.parent.parent.parent / "bin", Path(sysconfig.get_path("scripts"))]
    folders.append(Path(sysconfig.get_path("scripts", f"{os.name}_user")))
    for folder in folders:
        if (folder / name).is_file():
            return str(folder / name)
    raise Error(f"the program `{name}` is missing beside {packages}; install the wheel again")


def run(arguments: Sequence[str], text: str = "", cwd: str | os.PathLike[str] | None = None) -> str:
    """Its standard output. Bytes go both ways, so that line ends stay as they are."""
    if not isinstance(text, str):
        raise TypeError(f"the input must be its text, not {type(text).__name__}")
    done = subprocess.run([program(), *arguments], input=text.encode(), cwd=cwd, capture_output=True, check=False)
    if not 0 <= done.returncode < FAILED:
        reason = done.stderr.decode(errors="replace").strip()
        raise Error(reason or f"xcontrol ended with status {done.returncode}")
    return done.stdout.decode()
