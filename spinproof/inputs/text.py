"""Reads a file's bytes within a limit, and decodes them as they were most likely saved."""

import codecs
import re
from pathlib import Path

from spinproof.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
#: Those of Windows, for Western and Central Europe, Cyrillic, Greek, Turkish, Hebrew, Arabic, Thai and East Asia.
_CODE_PAGES = [
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp1255",
    "cp1256",
    "cp874",
    "cp932",
    "gbk",
    "cp949",
    "cp950",
]
#: A no-break space, quotation marks, dashes, and ° ± ² ³ µ ·, which these pages share.
_SIGNS = b"\xa0\xab\xbb\x91\x92\x93\x94\x96\x97\xb0\xb1\xb2\xb3\xb5\xb7"
_FOLDERS: list[Path] = []


def confine_to(folder: Path) -> None:
    """From now on, this process reads no input but those in the folder."""
    _FOLDERS.append(folder.resolve())


def read_bytes(path: Path, megabytes: int) -> bytes:
    try:
        if any(path.resolve().parent != folder or not path.is_file() for folder in _FOLDERS):
            raise InputError(
                path.name, [("", "has not been given to this page; drop it here, and name it without a folder")]
            )
        if path.is_dir():
            raise InputError(str(path), [("", "is a folder; name a file")])
        with path.open("rb") as stream:
            data = stream.read(megabytes * 2**20 + 1)
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(str(path), [("", f"cannot be opened: {getattr(error, 'strerror', None) or error}")]) from error
    if len(data) > megabytes * 2**20:
        raise InputError(str(path), [("", f"is over the limit of {megabytes} MB")])
    return data


def decode(data: bytes, name: str) -> tuple[str, str | None]:
    """The text with plain line ends, and the name of its code page if that had to be guessed."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:200].count(0) > len(data[:200]) / 4:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    guessed = None
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        guessed = _code_page(data) if encoding == "utf-8" else None
        if guessed is None:
            raise InputError(name, [("", "is not text in any encoding that is known; save it as UTF-8")]) from error
        text = data.decode(guessed, errors="replace")
    text = text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(name, [("", "is not a text file")])
    return text, guessed


def _code_page(data: bytes) -> str | None:
    """Detection needs whole words of another script. With none, Western Windows is by far the likeliest."""
    letters = data[:1_000_000].translate(None, _SIGNS)
    if not re.search(rb"[\x80-\xff]{3}", letters):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
