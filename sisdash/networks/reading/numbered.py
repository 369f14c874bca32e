"""Lines of formats whose nodes are numbered 1 … n: Matrix Market and Pajek."""

from collections.abc import Iterator

from sisdash.networks.reading.decoding import numbered_lines
from sisdash.networks.reading.names import is_count
from sisdash.networks.reading.results import expected

Line = tuple[int, list[str]]


def content_lines(text: str) -> Iterator[Line]:
    """The number and the words of each line that is neither blank nor a comment."""
    for number, line in numbered_lines(text):
        if line and (words := line.split()) and words[0][0] not in "%#":
            yield number, words


def whole_numbers(line: int, words: list[str], what: str) -> list[int]:
    if not words or not all(word.isdecimal() and len(word) < 100 for word in words):
        raise expected(line, what, " ".join(words))
    return [int(word) for word in words]


def is_nonzero(line: int, word: str) -> bool:
    try:
        return float(word) != 0
    except ValueError:
        raise expected(line, "a number", word) from None


class NodeIndex(dict[str, int]):
    """The 0-based node for a word; looking up anything but 1 … n raises KeyError."""

    def __init__(self, n: int) -> None:
        self.n = n

    def __missing__(self, word: str) -> int:
        if not (is_count(word) and 1 <= int(word) <= self.n):
            raise KeyError(word)
        node = self[word] = int(word) - 1
        return node

    def pair(self, line: int, words: list[str]) -> tuple[int, int]:
        """The nodes that the first two words stand for."""
        try:
            return self[words[0]], self[words[1]]
        except (KeyError, IndexError):
            what = f"two node numbers from 1 to {self.n:,}"
            raise expected(line, what, " ".join(words)) from None
