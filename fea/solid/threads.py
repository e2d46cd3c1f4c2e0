"""The threads that a solid is factorised on."""

import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

from threadpoolctl import threadpool_limits

#: The products leave Python's lock, and the bookkeeping does not.
_THREADS = 2


class _OneBlasThread:
    """BLAS's own threads would only spin against ours. The limit is the process's, so the last one out lifts it."""

    def __init__(self) -> None:
        self._lock, self._users, self._limit = threading.Lock(), 0, ExitStack()

    def __enter__(self) -> None:
        with self._lock:
            if not self._users:
                self._limit.enter_context(threadpool_limits(1, "blas"))
            self._users += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._users -= 1
            if not self._users:
                self._limit.close()


_ONE_BLAS_THREAD = _OneBlasThread()


@contextmanager
def workers() -> Iterator[Executor]:
    with _ONE_BLAS_THREAD:
        pool = ThreadPoolExecutor(_THREADS)
        try:
            yield pool
        finally:
            pool.shutdown(cancel_futures=True)
