"""Finds the command and runs it, never through a shell."""

from __future__ import annotations

import os
import shutil
import subprocess
import sysconfig
import warnings
from dataclasses import dataclass
from pathlib import Path

_ERROR = "sbix: error: "
_WARNING = "sbix: warning: "


class SbixError(Exception):
    """The command refused its input or its options. The text is its message."""

    def __init__(self, message: str, exit_code: int = 1) -> None:
        super().__init__(message)
        self.exit_code = exit_code


class SbixWarning(UserWarning):
    """Something about the data that its user should know."""


@dataclass(frozen=True)
class Output:
    text: str
    warnings: list[str]
    notes: list[str]


def executable() -> str:
    """The path of the command: that in SBIX_EXECUTABLE, the one installed with this module, or one on PATH."""
    if chosen := os.environ.get("SBIX_EXECUTABLE"):
        return chosen

    # These are where pip puts commands: with --target, with --prefix or --user, and otherwise.
    package = Path(__file__).resolve().parent
    prefixes = list(package.parents)[3:4]
    folders = [package.parent / "bin", package.parent.parent / "Scripts", *(prefix / "bin" for prefix in prefixes)]
    path = os.pathsep.join([*map(str, folders), sysconfig.get_path("scripts"), *os.get_exec_path()])
    if found := shutil.which("sbix", path=path):
        return found
    raise SbixError("the command sbix was not found; install the wheel again, or set SBIX_EXECUTABLE to its path")


def run(arguments: list[str], given: str, stacklevel: int) -> Output:
    """Feeds ``given`` to the command. Its warnings are raised ``stacklevel`` calls above this one."""
    pipe = subprocess.PIPE
    with subprocess.Popen([executable(), *arguments], stdin=pipe, stdout=pipe, stderr=pipe) as child:
        try:
            output, errors = child.communicate(given.encode())
        except BaseException:
            # A notebook interrupts only Python. Being asked to end, the command removes its unfinished files.
            child.terminate()
            child.wait()
            raise

    lines = errors.decode(errors="replace").rstrip("\n").split("\n")
    warned = [line.removeprefix(_WARNING) for line in lines if line.startswith(_WARNING)]
    for warning in warned:
        warnings.warn(warning, SbixWarning, stacklevel=stacklevel + 1)
    if child.returncode != 0:
        said = lines[-1].removeprefix(_ERROR) if lines[-1].startswith(_ERROR) else None
        raise SbixError(said or f"sbix ended with code {child.returncode}: {' '.join(lines[-3:])}", child.returncode)
    return Output(output.decode(), warned, [line for line in lines if line and not line.startswith(_WARNING)])
