"""Set Ogive up in a virtual environment and run it. Needs nothing but Python 3.11 or newer.

python3 packaging/bootstrap.py [ARGUMENTS]     the window, or “ogive ARGUMENTS”
python3 packaging/bootstrap.py test [...]      the tests
python3 packaging/bootstrap.py check           ruff, mypy and import-linter
python3 packaging/bootstrap.py bundle          a folder that runs without Python, in dist/
python3 packaging/bootstrap.py benchmark [...] the benchmarks, or the named ones
python3 packaging/bootstrap.py study [...]     the statistical studies, or the named ones
"""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "src"))

from ogive import system_libraries  # noqa: E402 (Ogive may not be installed yet)

ENVIRONMENT = ROOT / ".venv"
CONSTRAINTS = ROOT / "packaging" / "constraints.txt"
CHECKS = ("ruff check .", "ruff format --check .", "mypy", "lint-imports")
LONG_RUNS = {"benchmark": "benchmarks", "study": "studies"}
UNPINNED = (
    "The library versions that Ogive is tested with are not all built for this Python and system. "
    "Installing the newest that are, which are untested: check them with “--self-test”."
)


def executable(name: str, windows: bool = os.name == "nt") -> Path:
    return ENVIRONMENT / "Scripts" / f"{name}.exe" if windows else ENVIRONMENT / "bin" / name


def fingerprint() -> str:
    """Changes whenever the environment would have to."""
    files = CONSTRAINTS.read_bytes() + (ROOT / "pyproject.toml").read_bytes()
    return hashlib.sha256(files + str(ROOT).encode()).hexdigest()


def install(for_development: bool) -> None:
    stamp = ENVIRONMENT / "installed.txt"
    wanted = fingerprint() + (" dev" if for_development else "")
    if executable("python").exists() and stamp.exists() and stamp.read_text().startswith(wanted):
        return
    say("Installing Ogive's libraries. This takes a minute or two, the first time only.")
    if not (executable("pip").exists() and executable("python").exists()):
        cure = "On Debian and Ubuntu, first run: sudo apt-get install python3-venv"
        require(
            [sys.executable, "-m", "venv", "--clear", ENVIRONMENT],
            f"No virtual environment could be made. {cure}",
        )
    install_libraries(".[dev]" if for_development else ".")
    # An editable install has no bytecode, and Python may be set never to write any.
    run("python", "-m", "compileall", "-qq", "src")
    warm_up = "from ogive.gui.background import warmup; warmup.compile_kernels()"
    subprocess.run([str(executable("python")), "-c", warm_up], check=False)  # it only saves a wait
    stamp.write_text(wanted)


def install_libraries(package: str) -> None:
    """The pinned versions, or where those have no wheels, whichever do."""
    pip = [str(executable("python")), "-m", "pip", "install", "--quiet"]
    pip += ["--disable-pip-version-check", "-e", package]
    failure = "The libraries could not be installed: see pip's message above."
    # Wheels only, or pip would set about compiling a pinned version that has none.
    pinned = subprocess.run(
        [*pip, "--only-binary=:all:", "-c", str(CONSTRAINTS)],
        cwd=ROOT,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
    )
    if not pinned.returncode:
        return
    if not lacks_wheels(pinned.stdout):
        say(pinned.stdout)
        sys.exit(failure)
    say(UNPINNED)
    require([*pip, "--prefer-binary"], failure)


def lacks_wheels(pip_output: str) -> bool:
    """Without a network pip finds no versions either, but it says that it retried."""
    signs = ("No matching distribution", "ResolutionImpossible", "requires a different Python")
    return any(sign in pip_output for sign in signs) and "Retrying" not in pip_output


def provide_system_libraries(on_screen: bool) -> bool:
    """Install what is missing if root, or else print the line that does. True if all is there."""
    absent = system_libraries.missing(on_screen)
    if absent and os.geteuid() == 0:
        quiet = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        for command in system_libraries.install_commands(absent):
            subprocess.run(command, env=quiet, stdout=sys.stderr)
        absent = system_libraries.missing(on_screen)
    if absent:
        say(system_libraries.advice(absent))
    return not absent


def require(command: list[object], failure: str) -> None:
    if subprocess.run(list(map(str, command)), cwd=ROOT, stdout=sys.stderr).returncode:
        sys.exit(failure)


def run(name: str, *arguments: str, cwd: Path | None = ROOT) -> int:
    try:
        return subprocess.run([str(executable(name)), *arguments], cwd=cwd).returncode
    except KeyboardInterrupt:
        return 130


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def develop(task: str, arguments: list[str]) -> int:
    install(for_development=True)
    if task == "check":
        return max([run(*check.split()) for check in CHECKS])
    if not provide_system_libraries(on_screen=task == "benchmark"):
        return 1
    if task == "bundle":
        install_libraries(".[bundle]")
        return run("python", "-m", "PyInstaller", "--noconfirm", "packaging/ogive.spec", *arguments)
    if task == "test":
        return run("python", "-m", "pytest", *(arguments or ["-q", "-n", "2", "--dist=worksteal"]))
    return run("python", "-m", LONG_RUNS[task], *arguments, cwd=ROOT / "tests")


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is what an older Python meets first)
        sys.exit(f"Ogive needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    if arguments and arguments[0] in ("test", "check", "bundle", *LONG_RUNS):
        return develop(arguments[0], arguments[1:])
    install(for_development=False)
    opens_window = not arguments or (len(arguments) == 1 and Path(arguments[0]).is_file())
    if opens_window and not system_libraries.has_display():
        say("There is no display to open the window on. These commands work without one:")
        say(
            "  python3 packaging/bootstrap.py fit resources/examples/faithful.csv --column "
            "eruptions"
        )
        say("  python3 packaging/bootstrap.py --help")
        return 2
    if opens_window and not provide_system_libraries(on_screen=True):
        return 1
    return run("python", "-m", "ogive", *arguments, cwd=None)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
