"""Work in a forked process, whose crash or hang then cannot take the caller with it."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any

FORK = multiprocessing.get_context("fork")


class Child:
    """Starts `work(send)`. `messages` has what it sends, and raises EOFError once it has ended."""

    def __init__(self, work: Callable[[Callable[[Any], None]], None]) -> None:
        self.messages, sender = FORK.Pipe(duplex=False)
        self.process = FORK.Process(target=self._work, args=(work, sender))
        self.process.start()
        sender.close()

    def _work(self, work: Callable[[Callable[[Any], None]], None], sender: Connection) -> None:
        self.messages.close()
        end_with_parent()
        work(sender.send)

    def end(self, patience: float = 0) -> int:
        """Kill it if it has not ended within so many seconds. Returns its status, or minus the signal that ended it."""
        self.process.join(patience)
        self.process.kill()
        self.process.join()
        return self.process.exitcode or 0


def signal_name(status: int) -> str:
    return signal.Signals(-status).name


def end_with_parent() -> None:
    """A child would otherwise go on, or wait for ever, if its parent were killed."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
