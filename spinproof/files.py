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
        for draft, target in zip(drafts, targets, strict=True):
            draft.replace(target)
    except OSError as error:
        raise InputError(str(folder), [("", f"cannot be written to: {error.strerror}")]) from error
    finally:
        for draft in drafts:
            draft.unlink(missing_ok=True)
    return targets


def prepare(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(str(folder), [("", f"cannot be used as the output folder: {error.strerror}")]) from error
    if not os.access(folder, os.W_OK):
        raise InputError(str(folder), [("", "cannot be written to; choose another output folder")])
