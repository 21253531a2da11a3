"""The table of names. It hashes bytes in place, so reading a name makes no Python object."""

from fzn_parser.column import Column, Text, longs


class Symbols:
    """Numbers the distinct names of a text, and holds what each is declared to be."""

    def __init__(self, text: Text) -> None:
        self.text = text
        self.start = Column()  # where the name first stands in the text
        self.length = Column()
        self.kind = Column()  # 0 until the name is declared
        self.value = Column()
        self.names: dict[int, str] = {}  # those that have been asked for
        self.invented: dict[str, int] = {}
        self.slots = longs(1024)  # open addressing; a slot is hash << 32 | (symbol + 1)

    def intern(self, start: int, end: int) -> int:
        code = self._hash(start, end)
        mask = len(self.slots) - 1
        slot = code & mask
        while self.slots[slot]:
            symbol = (self.slots[slot] & 0xFFFFFFF) - 1
            if self.slots[slot] >> 32 == code and self._matches(symbol, start, end):
                return symbol
            slot = (slot + 1) & mask
        symbol = self._add(start, end - start)
        self.slots[slot] = code << 32 | (symbol + 1)
        if 2 * symbol > mask:
            self._grow()
        return symbol

    def invent(self, name: str) -> int:
        """A symbol for a name that need not stand in the text."""
        if name not in self.invented:
            self.invented[name] = self._add(0, 0)
            self.names[self.invented[name]] = name
        return self.invented[name]

    def name(self, symbol: int) -> str:
        if symbol not in self.names:
            start = self.start.at[symbol]
            self.names[symbol] = bytes(self.text[start : start + self.length.at[symbol]]).decode()
        return self.names[symbol]

    def _add(self, start: int, length: int) -> int:
        self.length.append(length)
        self.kind.append(0)
        self.value.append(0)
        return self.start.append(start)

    def _hash(self, start: int, end: int) -> int:
        code: int = 0
        for i in range(start, end):
            code = (code * 131 + self.text[i]) & 0x7FFFFFFF
        # Generated names differ only in their last digits; multiplying spreads them out.
        return (code * 0x5BD1E995 >> 20) & 0x7FFFFFFF

    def _matches(self, symbol: int, start: int, end: int) -> bool:
        if self.length.at[symbol] != end - start:
            return False
        shift = self.start.at[symbol] - start
        for i in range(start, end):
            if self.text[i] != self.text[i + shift]:
                return False
        return True

    def _grow(self) -> None:
        old = self.slots
        self.slots = longs(4 * len(old))
        mask = len(self.slots) - 1
        for i in range(len(old)):
            if old[i]:
                slot = (old[i] >> 32) & mask
                while self.slots[slot]:
                    slot = (slot + 1) & mask
                self.slots[slot] = old[i]
