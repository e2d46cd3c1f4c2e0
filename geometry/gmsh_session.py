"""Safe use of Gmsh, whose state is global to the process."""

import inspect
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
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
    try:
        import gmsh
    except (ImportError, OSError) as error:
        raise GmshMissingError(MISSING.format(reason=error)) from error
    with _LOCK:
        borrowed = _running(gmsh)
        if not borrowed:
            # Gmsh 4.8 has no `interruptible`.
            quiet = {"interruptible": False} if "interruptible" in inspect.signature(gmsh.initialize).parameters else {}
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
                gmsh.finalize()


def _running(gmsh: Any) -> bool:
    if hasattr(gmsh, "isInitialized"):
        return bool(gmsh.isInitialized())
    try:
        return bool(gmsh.model.list())
    except Exception:  # Gmsh 4.8 raises a bare Exception before it is initialised.
        return False
