"""Safe use of Gmsh, whose state is global to the process."""

import ctypes
import inspect
import locale
import os
import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any

_LOCK = threading.RLock()
_MODEL = "spinproof-scratch"

MISSING = (
    "Gmsh cannot be loaded ({reason}). On Debian or Ubuntu, install the libraries that it links: "
    "apt-get install libglu1-mesa libgl1 libxft2 libxcursor1 libxinerama1 libgomp1. "
    "On Linux for ARM, install python3-gmsh and make the environment with --system-site-packages."
)


class GmshMissingError(ImportError):
    """Gmsh, or a system library that it needs, is not installed."""


@contextmanager
def gmsh_model(options: Mapping[str, float]) -> Iterator[Any]:
    """The gmsh module with an empty current model. A caller's own model and options are put back after."""
    with _LOCK:
        gmsh = _loaded()
        borrowed = _running(gmsh)
        if not borrowed:
            # Gmsh 4.8 has no `interruptible`.
            quiet = {"interruptible": False} if "interruptible" in inspect.signature(gmsh.initialize).parameters else {}
            with _process_kept():
                gmsh.initialize([], readConfigFiles=False, **quiet)
        wanted = {"General.Terminal": 0, "General.AbortOnError": 2, **options}
        saved = {name: gmsh.option.getNumber(name) for name in wanted}
        current = gmsh.model.getCurrent()
        try:
            for name, value in wanted.items():
                gmsh.option.setNumber(name, value)
            gmsh.model.add(_MODEL)
            yield gmsh
        finally:
            if borrowed:
                gmsh.model.remove()
                gmsh.model.setCurrent(current)
                for name, value in saved.items():
                    gmsh.option.setNumber(name, value)
            else:
                # Gmsh would put back a signal handler that it saved for someone else, which fails in a thread.
                handler, gmsh.oldsig = getattr(gmsh, "oldsig", None), None
                gmsh.finalize()
                gmsh.oldsig = handler


@contextmanager
def _process_kept() -> Iterator[None]:
    """Gmsh starts by resetting SIGPIPE, the locale and two paths, behind Python's back."""
    language = locale.setlocale(locale.LC_ALL)
    # Python sets a handler only in the main thread, so the C library keeps it, in more room than it needs.
    library, action = ctypes.CDLL(None) if hasattr(signal, "SIGPIPE") else None, ctypes.create_string_buffer(1024)
    if library:
        library.sigaction(signal.SIGPIPE, None, action)
    try:
        yield
    finally:
        if library:
            library.sigaction(signal.SIGPIPE, action, None)
        locale.setlocale(locale.LC_ALL, language)
        for name in ("PATH", "PYTHONPATH"):
            os.putenv(name, os.environ[name]) if name in os.environ else os.unsetenv(name)


@cache
def _loaded() -> Any:
    """Debian's Gmsh 4.8 takes over Ctrl-C as it is imported, which fails in a thread. It is not let."""
    install, signal.signal = signal.signal, lambda *_: None
    try:
        import gmsh
    except (ImportError, OSError) as error:
        raise GmshMissingError(MISSING.format(reason=error)) from error
    finally:
        signal.signal = install
    return gmsh


def _running(gmsh: Any) -> bool:
    if hasattr(gmsh, "isInitialized"):
        return bool(gmsh.isInitialized())
    # Gmsh 4.8 can only be tried. If it is not running, it prints an error and raises a bare Exception.
    errors, quiet = os.dup(2), os.open(os.devnull, os.O_WRONLY)
    os.dup2(quiet, 2)
    try:
        return bool(gmsh.model.list())
    except Exception:
        return False
    finally:
        os.dup2(errors, 2)
        os.close(errors)
        os.close(quiet)
