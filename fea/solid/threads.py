"""The threads that a solid is factorised on."""

import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

from threadpoolctl import threadpool_info, threadpool_limits

#: The products leave Python's lock, and the bookkeeping does not.
_THREADS = 2


class _OneBlasThread:
    """BLAS's own threads would only spin against ours. The limit is the process's, so the last one out lifts it.

    threadpoolctl heeds only the thread that set a limit, so one thread is kept to set it and to lift it.
    """

    def __init__(self) -> None:
        self._lock, self._users, self._undo = threading.Lock(), 0, ExitStack()

    def __enter__(self) -> bool:
        """Whether the limit took. It does not where the caller has set one of their own."""
        with self._lock:
            if not self._users:
                keeper, limit = self._undo.enter_context(ThreadPoolExecutor(1)), ExitStack()
                self._undo.callback(lambda: keeper.submit(limit.close).result())
                keeper.submit(lambda: limit.enter_context(threadpool_limits(1, "blas"))).result()
            self._users += 1
        return all(each["num_threads"] == 1 for each in threadpool_info() if each["user_api"] == "blas")

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._users -= 1
            if not self._users:
                self._undo.close()


_ONE_BLAS_THREAD = _OneBlasThread()


@contextmanager
def workers() -> Iterator[Executor]:
    with _ONE_BLAS_THREAD as limited:
        pool = ThreadPoolExecutor(_THREADS if limited else 1)
        try:
            yield pool
        finally:
            pool.shutdown(cancel_futures=True)
