"""Runs the page's jobs in processes of their own, so that one can be stopped, and a crash leaves the page running."""

import json
import os
import queue
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

#: A job stops between two meshes. If it has not in this many seconds, its process is ended.
_PATIENCE = 1.0
_CRASHED = b'{"error": "The solver stopped, perhaps for want of memory. The page is still running."}\n'
STOPPED = b'{"stopped": true}\n'


class Lane:
    """One job at a time, and a later one stops the one before. Jobs and their messages are lines of JSON."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._turn, self._serial = folder, threading.Lock(), 0
        self._pump: threading.Thread | None = None
        self._ended = False
        self._process = self._start()

    def _start(self) -> "subprocess.Popen[bytes]":
        return subprocess.Popen(
            [sys.executable, "-m", "spinproof.web.worker", str(self._folder)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=Path(__file__).parents[2],
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        )

    def run(self, serial: int, job: dict[str, Any] | None) -> Iterator[bytes]:
        """With no job, it only stops the last. One that a later has overtaken on its way here is not run."""
        messages: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        with self._turn:
            if serial < self._serial:
                return iter([STOPPED])
            self._serial = serial
            self._stop()
            if job is None:
                return iter([STOPPED])
            self._pump = threading.Thread(target=self._relay, args=(job, messages), daemon=True)
            self._pump.start()
        return iter(messages.get, None)

    def close(self) -> None:
        self._ended = True
        with suppress(OSError), self._process:
            self._process.kill()

    def _send(self, job: dict[str, Any] | None) -> None:
        assert self._process.stdin
        with suppress(OSError, ValueError):
            self._process.stdin.write(json.dumps(job).encode() + b"\n")
            self._process.stdin.flush()

    def _stop(self) -> None:
        if self._pump and self._pump.is_alive():
            self._send(None)
            self._pump.join(_PATIENCE)
            if self._pump.is_alive():
                self.close()
                self._pump.join()
        if self._process.poll() is not None:
            self.close()
            self._process, self._ended = self._start(), False

    def _relay(self, job: dict[str, Any], messages: "queue.SimpleQueue[bytes | None]") -> None:
        assert self._process.stdout
        self._send(job)
        line = b""
        with suppress(OSError, ValueError):
            while (line := self._process.stdout.readline()).startswith(b'{"progress"'):
                messages.put(line)
        whole = line.endswith(b"\n") and not line.startswith(b'{"progress"')
        messages.put(line if whole else STOPPED if self._ended else _CRASHED)
        messages.put(None)
