"""Writes output atomically, and never over an input."""

import os
import uuid
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from spinproof.errors import InputError

#: Text, bytes, or a function that writes to the path that it is given.
Content = str | bytes | Callable[[Path], None]


def write_all(folder: Path, contents: Mapping[str, Content], inputs: Iterable[str] = ()) -> list[Path]:
    """Every file is written under a temporary name first, so a failure leaves the old ones as they were."""
    targets = [folder / name for name in contents]
    for source in map(Path, inputs):
        for target in targets:
            if target.exists() and source.exists() and target.samefile(source):
                raise InputError(
                    str(target), [("", "is an input, and would be overwritten; choose another output folder")]
                )
    drafts = [target.with_name(f".{uuid.uuid4().hex}{target.suffix}") for target in targets]
    prepare(folder)
    try:
        for draft, content in zip(drafts, contents.values(), strict=True):
            if callable(content):
                content(draft)
            else:
                draft.write_bytes(content.encode() if isinstance(content, str) else content)
        _swap(drafts, targets)
    except OSError as error:
        raise InputError(str(folder), [("", f"cannot be written to: {error.strerror}")]) from error
    finally:
        for draft in drafts:
            draft.unlink(missing_ok=True)
    return targets


def _swap(drafts: list[Path], targets: list[Path]) -> None:
    """All or none. The old files are moved aside first, which fails for one that another program has locked."""
    aside, placed, target = dict[Path, Path](), list[Path](), Path()
    try:
        for draft, target in zip(drafts, targets, strict=True):
            if target.is_file():
                aside[target] = target.replace(draft.with_suffix(".old"))
        for draft, target in zip(drafts, targets, strict=True):
            placed.append(draft.replace(target))
    except BaseException as error:
        for path in placed:
            path.unlink()
        for path, old in aside.items():
            old.replace(path)
        if not isinstance(error, OSError):
            raise
        cause = f"cannot be replaced ({error.strerror}); close any program that has it open. No file was changed"
        raise InputError(str(target), [("", cause)]) from error
    for old in aside.values():
        old.unlink()


def prepare(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(str(folder), [("", f"cannot be used as the output folder: {error.strerror}")]) from error
    if not os.access(folder, os.W_OK):
        raise InputError(str(folder), [("", "cannot be written to; choose another output folder")])
