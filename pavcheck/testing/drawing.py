"""A `Random` whose numbers Hypothesis supplies, and can shrink.

`st.randoms()` makes each number a choice of its own, and Hypothesis's work for an example grows with its
choices. Here they are the bytes of one choice, which shrinks several times faster.
"""

from collections.abc import Iterator
from random import Random
from typing import Any

from hypothesis import strategies as st

# Each is enough for an election of the default size; a larger one draws again. Hypothesis likes to copy a
# choice over another of its type, which wastes the example unless they are alike. So a path's are text.
ELECTION_BYTES = st.binary(min_size=56, max_size=56)
PATH_BYTES = st.text(st.characters(min_codepoint=0x100, max_codepoint=0x1FF), min_size=10, max_size=10).map(
    lambda text: text.encode("utf-16-le")[::2]
)
_ONE_BYTE = 128  # a wider range would be drawn too unevenly from one byte


class DrawnRandom(Random):
    """Offers `randint`, `randrange(stop)`, `choice` and `getrandbits`. Smaller bytes give smaller numbers."""

    def __init__(self, draw: st.DrawFn, source: st.SearchStrategy[bytes]) -> None:
        def supply() -> Iterator[int]:
            while True:
                yield from draw(source)

        self._byte = supply().__next__

    def randrange(self, stop: int) -> int:  # type: ignore[override]
        if stop <= _ONE_BYTE:
            return self._byte() % stop
        length = stop.bit_length() + 8
        kept = self._byte() * 2 * length // 256  # half of the time fewer bits, so that every size occurs
        number = int.from_bytes([self._byte() for _ in range(-(-length // 8))])
        return (number & (1 << kept) - 1) % stop

    def randint(self, a: int, b: int) -> int:
        return a + self.randrange(b - a + 1)

    def choice(self, seq: Any) -> Any:
        return seq[self.randrange(len(seq))]

    def getrandbits(self, k: int) -> int:
        return self.randrange(1 << k)
