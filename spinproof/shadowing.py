"""Our other packages have common names, so a user's own module may hide one."""

import importlib.util
import sys
from pathlib import Path


def refuse_shadows() -> None:
    home = Path(__file__).resolve().parents[1]
    for name in ("geometry", "fea", "validation"):
        if name in sys.modules:
            origin = getattr(sys.modules[name], "__file__", None)
        else:
            origin = spec.origin if (spec := importlib.util.find_spec(name)) else None
        if origin is None or Path(origin).resolve().parent != home / name:
            other = origin or f"A folder or module named {name}"
            raise ImportError(f"{other} hides Spinproof's own '{name}' package. Rename it, or run from another folder.")
