"""Log lines, warnings and threads."""

import warnings
from collections.abc import Callable

from jps import _native

Callback = Callable[[str], None]
_callbacks: dict[str, Callback] = {}


class TrustWarning(UserWarning):
    """A reason to doubt a result."""


def log(level: str, line: str) -> None:
    """Hands a line to the callback of its level, if there is one."""
    if callback := _callbacks.get(level):
        callback(line)


def warn(message: str) -> None:
    """Issues a `TrustWarning`. The warning callback gets it too."""
    log("warning", message)
    warnings.warn(message, TrustWarning, stacklevel=4)


def set_debug_callback(fn: Callback) -> None:
    """Calls `fn` with a line for each stage and journey that is added."""
    _callbacks["debug"] = fn


def set_info_callback(fn: Callback) -> None:
    """Calls `fn` with a line for each simulation that starts, and with what its preset assumes."""
    _callbacks["info"] = fn


def set_warning_callback(fn: Callback) -> None:
    """Calls `fn` with the text of each `TrustWarning`."""
    _callbacks["warning"] = fn


def set_error_callback(fn: Callback) -> None:
    """Calls `fn` when a writer's last frames cannot be saved as it is dropped. Other errors are exceptions."""
    _callbacks["error"] = fn


def set_threads(count: int) -> None:
    """Sets how many threads simulate and measure. The default, 0, is one for each core. No result depends on it."""
    _native.set_threads(count)
