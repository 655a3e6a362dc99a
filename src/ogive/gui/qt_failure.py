"""Saying why Qt cannot open a window, where it would otherwise abort the process."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QMessageLogContext, QtMsgType, qInstallMessageHandler

from ogive import system_libraries


@contextmanager
def explaining_failure() -> Iterator[None]:
    """Qt is left to try first, since which libraries it needs depends on the display."""
    remarks: list[str] = []

    def hear(kind: QtMsgType, _: QMessageLogContext, text: str) -> None:
        if kind != QtMsgType.QtFatalMsg:
            remarks.append(text)
            return
        reason = _reason(remarks or [text])
        print(f"ogive: {reason}", file=sys.stderr, flush=True)
        os._exit(1)  # Qt aborts as soon as this returns

    previous = qInstallMessageHandler(hear)
    try:
        yield
    finally:
        qInstallMessageHandler(previous)
    for remark in remarks:
        print(remark, file=sys.stderr)


def _reason(remarks: list[str]) -> str:
    if absent := system_libraries.missing(on_screen=True):
        return system_libraries.advice(absent)
    return f"Qt cannot open a window: {remarks[0]}"
