"""Where Ogive keeps what belongs to this machine and not to a project."""

import os
from pathlib import Path

import platformdirs


def home() -> Path:
    return Path(os.environ.get("OGIVE_HOME") or platformdirs.user_data_dir("Ogive", False))
