"""Two pipes that only a worker and its parent hold. Whatever else either of them reads or prints is apart."""

import os
import sys
import threading
from contextlib import suppress

_HEADER = 8  # bytes that hold a message's length


class Channel:
    """Whole messages, over two file descriptors that it owns. Any thread may send; one receives."""

    def __init__(self, reading: int, writing: int) -> None:
        self._reader, self._writer = os.fdopen(reading, "rb"), os.fdopen(writing, "wb")
        self._sending = threading.Lock()

    def send(self, message: bytes) -> None:
        """Does nothing once the other side is gone, which `receive` tells."""
        with self._sending, suppress(OSError, ValueError):
            self._writer.write(len(message).to_bytes(_HEADER))
            self._writer.write(message)
            self._writer.flush()

    def receive(self) -> bytes | None:
        """None once the other side is gone, even if it went in the middle of a message."""
        with suppress(OSError, ValueError):
            if len(header := self._reader.read(_HEADER)) == _HEADER:
                message = self._reader.read(size := int.from_bytes(header))
                return message if len(message) == size else None
        return None

    def close(self) -> None:
        for end in (self._writer, self._reader):
            with suppress(OSError):
                end.close()


def pipe() -> tuple[int, int]:
    """As `os.pipe`, but never on the number of a closed standard stream, which a child would replace."""
    held: list[int] = []
    while min(ends := os.pipe()) <= 2:
        held += ends
    for end in held:
        os.close(end)
    return ends


def handed_down(descriptor: int) -> int:
    """The number by which a child knows this end of a pipe. Windows passes handles, not descriptors."""
    if sys.platform == "win32":
        import msvcrt

        handle = msvcrt.get_osfhandle(descriptor)
        os.set_handle_inheritable(handle, True)
        return handle
    return descriptor


def inherited(number: int, flags: int) -> int:
    """In the child: the descriptor of what was `handed_down`. The child's own children do not get it."""
    if sys.platform == "win32":
        import msvcrt

        number = msvcrt.open_osfhandle(number, flags)
    os.set_inheritable(number, False)
    return number
