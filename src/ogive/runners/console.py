"""Working without a console, as a program started from a shortcut on Windows does."""

import ctypes
import os
import subprocess
import sys
from pathlib import Path


def supply_missing_streams() -> None:
    """Python leaves them None, and libraries and users' scripts write to them regardless."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            nowhere = Path(os.devnull).open("w", encoding="utf-8", errors="replace")  # noqa: SIM115
            setattr(sys, name, nowhere)


def creation_flags() -> int:
    """For `subprocess`: with no console to share, Windows would open one for every run."""
    if sys.platform == "win32" and not ctypes.windll.kernel32.GetConsoleWindow():
        return subprocess.CREATE_NO_WINDOW
    return 0
