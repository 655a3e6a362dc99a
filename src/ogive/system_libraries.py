"""The Linux libraries that Qt needs and pip cannot install.

The set-up script imports this before anything is installed, so it uses only the standard library.
"""

from __future__ import annotations

import ctypes
import os
import shlex
import shutil
import sys

# Each library's package on Debian and on Arch. RPM systems install by the library's own name.
ALWAYS = {
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
}
ON_SCREEN = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
}


def has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform != "linux" or any(os.environ.get(name) for name in names)


def advice(absent: list[str]) -> str:
    """Names the libraries, and gives the line that installs them where that is known."""
    text = f"Qt needs system libraries that are missing: {', '.join(absent)}."
    if commands := install_commands(absent):
        line = " && ".join(shlex.join(["sudo", *command]) for command in commands)
        text += f"\nInstall them with:\n  {line}"
    return text


def missing(on_screen: bool) -> list[str]:
    if sys.platform != "linux":
        return []
    return [name for name in {**ALWAYS, **(ON_SCREEN if on_screen else {})} if not _loads(name)]


def install_commands(libraries: list[str]) -> list[list[str]]:
    debian, arch = (
        sorted({{**ALWAYS, **ON_SCREEN}[name][i] for name in libraries}) for i in (0, 1)
    )
    if shutil.which("apt-get"):
        return [["apt-get", "update", "-qq"], ["apt-get", "install", "-y", "-qq", *debian]]
    for manager in ("dnf", "zypper"):
        if shutil.which(manager):
            return [[manager, "install", "-y", *(f"{name}()(64bit)" for name in libraries)]]
    if shutil.which("pacman"):
        return [["pacman", "-S", "--needed", "--noconfirm", *arch]]
    return []


def _loads(name: str) -> bool:
    try:
        ctypes.CDLL(name)
    except OSError:
        return False
    return True
