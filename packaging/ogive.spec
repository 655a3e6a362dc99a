"""The PyInstaller recipe. `python3 packaging/bootstrap.py bundle` runs it."""

import shutil
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules
from PySide6.QtCore import QSize
from PySide6.QtGui import QGuiApplication, QIcon

import ogive

HERE = Path(SPECPATH)
ROOT = HERE.parent
DESKTOP = HERE / "desktop"

application = QGuiApplication(["icon", "-platform", "offscreen"])
icon = Path(workpath) / ("icon.icns" if sys.platform == "darwin" else "icon.ico")
icon.parent.mkdir(parents=True, exist_ok=True)
QIcon(str(ROOT / "resources" / "icon.svg")).pixmap(QSize(256, 256)).save(str(icon))

analysis = Analysis(
    [str(ROOT / "src" / "ogive" / "__main__.py")],
    datas=[
        *((str(ROOT / name), f"ogive/{name}") for name in ("resources", "docs")),
        *collect_data_files("qtawesome", includes=["fonts/materialdesignicons6-*"]),
    ],
    # Pages, families, commands, export targets and pyvinecopulib are imported by name, and SimPy by users' models.
    # The slow parts of scipy load on first use.
    hiddenimports=[*collect_submodules("ogive"), "scipy.optimize", "scipy.signal", "scipy.stats", "simpy", "pyvinecopulib", "qtawesome", "pyarrow.parquet", "xlsxwriter"],
    # Development tools that optional imports would pull in.
    excludes=["tkinter", "pytest", "mypy", "hypothesis", "IPython", "pandas", "dask", "distributed", "pyarrow.tests"],
    # numba caches a kernel only if it can find the source.
    module_collection_mode={"ogive": "py"},
)
archive = PYZ(analysis.pure)


def program(name, console):
    picture = None if sys.platform == "linux" else str(icon)
    return EXE(archive, analysis.scripts, exclude_binaries=True, name=name, icon=picture, console=console)


programs = [program("ogive", console=sys.platform != "darwin")]
if sys.platform == "win32":  # the commands need a console, and shortcuts must not open one
    programs.append(program("ogive-window", console=False))
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="ogive")

if sys.platform == "darwin":
    document = {"CFBundleTypeName": "Ogive project", "CFBundleTypeExtensions": ["ogive"], "CFBundleTypeRole": "Editor"}
    BUNDLE(
        folder,
        name="Ogive.app",
        icon=str(icon),
        version=ogive.__version__,
        info_plist={"CFBundleDocumentTypes": [document], "NSHighResolutionCapable": True},
    )
else:
    extras = ["register.cmd"] if sys.platform == "win32" else ["register.sh", "ogive.desktop", "ogive.xml"]
    for name in extras:
        shutil.copy(DESKTOP / name, Path(DISTPATH) / "ogive")
