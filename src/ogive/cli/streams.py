"""Standard output and error, which may be redirected, full or closed."""

import errno
import io
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO

from ogive.core.errors import OgiveError


class ReaderLeft(Exception):
    """The other end of the pipe, such as head, has seen enough."""


@contextmanager
def guarded() -> Iterator[None]:
    """A failure of standard output becomes a refusal or `ReaderLeft`. One of error is ignored."""
    output, error = sys.stdout, sys.stderr
    sys.stdout = _Guard(output, matters=True)
    sys.stderr = _Guard(error, matters=False)
    try:
        yield
    finally:
        sys.stdout, sys.stderr = output, error


class _Guard:
    def __init__(self, stream: TextIO | None, matters: bool) -> None:
        self._stream, self._matters = stream, matters
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives a file or a pipe a code page that has no γ.
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="replace")

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()

    def write(self, text: str) -> int:
        try:
            if self._stream is None:
                raise OSError(errno.EBADF, "it is closed")
            self._stream.write(text)
        except OSError as error:
            self._give_up(error)
        return len(text)

    def writelines(self, texts: Iterable[str]) -> None:
        for text in texts:
            self.write(text)

    def flush(self) -> None:
        try:
            if self._stream is not None:
                self._stream.flush()
        except OSError as error:
            self._give_up(error)

    def _give_up(self, error: OSError) -> None:
        if self._stream is not None:  # or Python would complain again when it flushes at exit
            with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self._stream.fileno())
        if not self._matters:
            return
        on_windows = sys.platform == "win32" and error.errno == errno.EINVAL
        if isinstance(error, ConnectionError) or on_windows:
            raise ReaderLeft from None
        raise OgiveError(f"Cannot write to standard output: {error.strerror}.") from None
