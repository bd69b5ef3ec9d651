"""Ctrl-C during a call of the library.

Python raises a signal's exception only in the main thread, and only while that runs Python code.
In a callback it comes on entry, before any `try`, and ctypes then drops it.
"""

from __future__ import annotations

import _thread
import contextvars
import threading
from collections.abc import Callable, Iterator
from ctypes import CFUNCTYPE, c_int
from queue import Empty, SimpleQueue
from typing import TypeVar

T = TypeVar("T")

# The progress callback, less the arguments that it ignores.
Progress = CFUNCTYPE(c_int)


def _watch(caught: list[BaseException]) -> Iterator[int]:
    try:
        while True:
            yield 0
    except GeneratorExit:
        return
    except BaseException as exception:
        caught.append(exception)
    while True:
        yield 1


def watcher(caught: list[BaseException]) -> object:
    """A progress callback that cancels when a signal's handler raises, and notes the exception."""
    if threading.current_thread() is not threading.main_thread():
        return None
    # Unlike a function, a generator is entered inside its `try`.
    watch = _watch(caught)
    next(watch)
    return None if caught else Progress(watch.__next__)


def aside(work: Callable[[], T]) -> T:
    """For calls that report no progress. After Ctrl-C, `work` ends unseen in its own thread."""
    if threading.current_thread() is not threading.main_thread():
        return work()
    outcomes: SimpleQueue[T | BaseException] = SimpleQueue()

    def run() -> None:
        try:
            outcomes.put(work())
        except BaseException as exception:
            outcomes.put(exception)

    # Thread and Future are written in Python, and an interrupt can leave their locks broken.
    _thread.start_new_thread(contextvars.copy_context().run, (run,))
    while True:
        try:
            outcome = outcomes.get(timeout=0.1)
        except Empty:
            continue
        if isinstance(outcome, BaseException):
            raise outcome
        return outcome
