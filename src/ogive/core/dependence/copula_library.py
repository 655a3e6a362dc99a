"""Loading pyvinecopulib, which some computers cannot have. Only tail copulas need it."""

from functools import cache
from importlib import import_module
from typing import Any

from ogive.core.errors import OgiveError

_NAME = "pyvinecopulib"


def copula_library() -> Any:
    """It is slow to load, so it loads when first needed."""
    if reason := obstacle():
        raise OgiveError(f"{reason} The NORTA model and normal pairs work without it.")
    return import_module(_NAME)


@cache
def obstacle() -> str:
    """Why tail copulas cannot be used here, or nothing if they can."""
    need = f"Tail copulas need the library {_NAME}"
    if _lacks_avx2():
        return f"{need}, which cannot run on this processor: it has no AVX2."
    try:
        import_module(_NAME)
    except (ImportError, OSError) as error:
        if isinstance(error, ModuleNotFoundError) and error.name == _NAME:
            return f"{need}, which is not installed (it has no build for Windows or Linux on ARM)."
        return f"{need}, which cannot load here ({str(error).rstrip('.')})."
    return ""


def _lacks_avx2() -> bool:
    """The library's own check is skipped under emulation, where loading would kill the process."""
    features = _processor_features()
    is_x86 = features.get("SSE2", False)
    return is_x86 and not (features.get("AVX2", True) and features.get("FMA3", True))


def _processor_features() -> dict[str, bool]:
    """NumPy has no public name for these. If they move, the library's own check remains."""
    try:
        return dict(import_module("numpy._core._multiarray_umath").__cpu_features__)
    except (ImportError, AttributeError):
        return {}
