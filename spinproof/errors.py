"""The one error that bad input raises."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. `faults` holds (key, what is wrong and what to do) for each thing to mend."""

    def __init__(self, file: str, faults: Iterable[tuple[str, str]]) -> None:
        self.file, self.faults = file, tuple(faults)
        super().__init__(self.file, self.faults)

    def __str__(self) -> str:
        return "\n".join(": ".join(filter(None, (self.file, *fault))) for fault in self.faults)


def nearest(word: str, choices: Iterable[str]) -> str | None:
    found = get_close_matches(word.lower().replace("-", "_").replace(" ", "_"), list(choices), 1, 0.6)
    return found[0] if found else None


def suggest(word: str, choices: Iterable[str]) -> str:
    options = list(choices)
    return f"did you mean {best}?" if (best := nearest(word, options)) else f"choose from {', '.join(options)}"
