"""Where tasks run, and what happens when a worker dies."""

import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, as_completed
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from weakref import WeakSet

from geometry.meshing.kernel import KERNEL
from spinproof.commands.sweep.points import Task, run_task
from spinproof.commands.sweep.rows import Row, empty_row
from spinproof.errors import InputError

#: Is told the number of a task, the place in it of the first of some rows, and those rows.
Sink = Callable[[int, int, list[Row]], None]
#: Pools that we stop ourselves. Loky cannot kill one whose futures are cancelled.
_OWN: WeakSet[Executor] = WeakSet()


def cores() -> int:
    import loky

    return int(loky.cpu_count())


def _start_worker(parent: int) -> None:
    """It leaves Ctrl-C to its parent, and ends when that does, even if that is killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        KERNEL.stop()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":  # Elsewhere, an orphan keeps its parent's number.
        threading.Thread(target=watch, daemon=True).start()


@contextmanager
def processes(count: int) -> Iterator[Executor]:
    """Loky's workers need no `if __name__ == "__main__"` in the caller's script, and are quiet when they crash."""
    import loky

    environment = {"OPENBLAS_NUM_THREADS": "1", "PYTHONFAULTHANDLER": ""}
    pool = loky.ProcessPoolExecutor(count, initializer=_start_worker, initargs=(os.getpid(),), env=environment)
    _OWN.add(pool)
    try:
        yield pool
    except BaseException:
        pool.shutdown(kill_workers=True)
        raise
    pool.shutdown()


@contextmanager
def chosen_executor(workers: int | None, scheduler: str | None) -> Iterator[Executor | None]:
    if workers and scheduler:
        raise InputError("", [("--workers", "cannot be used with --scheduler, whose cluster has its own")])
    with ExitStack() as stack:
        if scheduler:
            try:
                from distributed import Client
            except ImportError as error:
                raise ImportError("--scheduler needs Dask: pip install 'spinproof[dask]'") from error
            try:
                client = stack.enter_context(Client(scheduler, timeout=10, set_as_default=False))
            except (OSError, ValueError) as error:
                raise InputError("", [("--scheduler", f"cannot be reached: {error}")]) from error
            yield client.get_executor(pure=False)
        else:
            yield stack.enter_context(processes(workers)) if workers else None


def run_all(tasks: Sequence[Task], executor: Executor | None, sink: Sink) -> None:
    """A dead worker breaks its pool. The points that may have killed it then run alone, and the rest in a new one."""
    waiting = dict(enumerate(tasks))
    while waiting:
        with ExitStack() as stack:
            _drain(executor or stack.enter_context(processes(min(cores(), len(waiting)))), waiting, sink)
        executor = None
        for number in list(waiting)[: cores() + 1]:
            task = waiting.pop(number)
            for place, case in enumerate(task.cases):
                with processes(1) as pool:
                    sink(number, place, _rows(pool.submit(run_task, replace(task, cases=(case,), leader=None)), 1))


def _drain(executor: Executor, waiting: dict[int, Task], sink: Sink) -> None:
    futures: dict[Future[list[Row]], int] = {}
    try:
        try:
            for number, task in waiting.items():
                futures[executor.submit(run_task, task)] = number
        except BrokenExecutor:
            pass
        for future in as_completed(futures):
            if not isinstance(future.exception(), BrokenExecutor):
                sink(futures[future], 0, _rows(future, len(waiting.pop(futures[future]).cases)))
    finally:
        for future in () if executor in _OWN else futures:
            future.cancel()


def _rows(future: Future[list[Row]], count: int) -> list[Row]:
    error = future.exception()
    if error is None or isinstance(error, ImportError | KeyboardInterrupt):
        return future.result()
    cause = "the worker process died" if isinstance(error, BrokenExecutor) else f"{type(error).__name__}: {error}"
    return [empty_row("crashed", cause)] * count
