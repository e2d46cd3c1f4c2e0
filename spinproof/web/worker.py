"""The process behind a lane. It reads only the files that were uploaded to its folder, and ends with its input."""

import json
import os
import queue
import signal
import sys
import threading
from pathlib import Path
from typing import Any

from spinproof.errors import InputError
from spinproof.inputs.text import confine_to
from spinproof.web.jobs import Jobs


class StoppedError(BaseException):
    """Like Ctrl-C, it is not to be caught on its way out."""


def serve(folder: Path) -> None:
    answers = os.fdopen(os.dup(1), "w", encoding="utf-8")
    os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    confine_to(folder)
    waiting: queue.SimpleQueue[tuple[dict[str, Any], threading.Event]] = queue.SimpleQueue()

    def listen() -> None:
        stop = threading.Event()
        for line in sys.stdin.buffer:
            stop.set()
            if job := json.loads(line):
                waiting.put((job, stop := threading.Event()))
        os._exit(0)

    def say(message: dict[str, Any]) -> None:
        print(json.dumps(message), file=answers, flush=True)

    def answer(job: dict[str, Any], stop: threading.Event) -> dict[str, Any]:
        def progress(text: str) -> None:
            if stop.is_set():
                raise StoppedError
            say({"progress": text})

        try:
            return jobs.run(job, progress)
        except StoppedError:
            return {"stopped": True}
        except InputError as error:
            name = Path(error.file).name
            return {
                "faults": [
                    [key, text] if name in ("", jobs.NAME) else ["", ": ".join(filter(None, (name, key, text)))]
                    for key, text in error.faults
                ]
            }
        except Exception as error:  # The page must say so, whatever it is.
            return {"error": f"There is no result, since {str(error) or type(error).__name__}."}

    threading.Thread(target=listen, daemon=True).start()
    jobs = Jobs(folder)
    while True:
        say(answer(*waiting.get()))


if __name__ == "__main__":
    serve(Path(sys.argv[1]))
