"""Keep a user's code from hanging or crashing the process that examines it."""

import ast
import linecache
import os
import signal
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from types import FrameType
from typing import Any, TypeVar

from atoll.basics.children import Child, signal_name
from atoll.kernels.compile_time import compile_clock
from atoll.own_code.checking.faults import Fault, Line, fault_from
from atoll.own_code.watching.ownership import is_users

TICK_SECONDS = 0.05
Result = TypeVar("Result")


class OutOfTime(BaseException):
    """Not an Exception, so that the algorithm's own error handling lets it through."""

    def __init__(self, stalled: bool, line: Line | None) -> None:
        self.stalled, self.line = stalled, line


class ChildLost(Exception):
    def __init__(self, status: int) -> None:
        self.timed_out = status == -signal.SIGPROF
        how = f"with {signal_name(status)}" if status < 0 else f"with status {status}"
        super().__init__("the run never ends" if self.timed_out else f"the run crashed {how}")


@contextmanager
def time_limit(seconds: float, patience: float, evaluations: Callable[[], int]) -> Iterator[None]:
    """Raise OutOfTime after so much CPU time, or after `patience` without an evaluation. Compiling does not count."""
    ticks, count = 0, evaluations()
    stacks: list[list[tuple[FrameType, int]]] = []

    def tick(number: int, frame: FrameType | None) -> None:
        nonlocal ticks, count
        if compile_clock.is_running:
            return
        if evaluations() != count:
            count = evaluations()
            stacks.clear()
        ticks += 1
        stacks.append([each for each in traceback.walk_stack(frame) if is_users(each[0].f_code.co_filename)])
        stalled = len(stacks) * TICK_SECONDS >= patience
        if stalled or ticks * TICK_SECONDS >= seconds:
            raise OutOfTime(stalled, _loop_in(stacks))

    previous = signal.signal(signal.SIGVTALRM, tick)
    signal.setitimer(signal.ITIMER_VIRTUAL, TICK_SECONDS, TICK_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)


def _loop_in(stacks: list[list[tuple[FrameType, int]]]) -> Line | None:
    """The `while` that goes round in the innermost call that lasted through all these samples."""
    lines = [dict(stack) for stack in stacks[len(stacks) // 2 :]]
    lasting = next((frame for frame in lines[-1] if all(frame in each for each in lines)), None)
    if lasting is None:
        return None
    file, seen = lasting.f_code.co_filename, {each[lasting] for each in lines if each[lasting]}
    loops = (node for node in ast.walk(ast.parse("".join(linecache.getlines(file)))) if isinstance(node, ast.While))
    around = [loop.lineno for loop in loops if all(loop.lineno <= line <= (loop.end_lineno or 0) for line in seen)]
    return Line(file, max(around, default=min(seen, default=lasting.f_lineno)))


def in_child(work: Callable[[], Result], seconds: float) -> Result:
    """The result from a forked process, with so much CPU time. What it prints is dropped."""
    child = Child(partial(_work, work, seconds))
    try:
        result = child.messages.recv()
    except EOFError:
        raise ChildLost(child.end(5)) from None
    finally:
        child.end()
        child.messages.close()
    if isinstance(result, Fault):
        raise result
    return result


def _work(work: Callable[[], Any], seconds: float, send: Callable[[Any], None]) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    # Compiled code runs no handler, so the signal is left to end the process.
    signal.signal(signal.SIGPROF, signal.SIG_DFL)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        send(work())
    except Exception as error:
        send(fault_from(error))
