"""Text as editors save it."""

import codecs

# UTF-32's little-endian mark starts with that of UTF-16, so it comes first.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
END_OF_FILE = b"\x1a"  # as DOS tools append it


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, text that is mostly ASCII shows itself by a zero in every other byte.
    head = content[:400]
    for zeros, letters, encoding in ((1, 0, "utf-16-le"), (0, 1, "utf-16-be")):
        if 4 * head[zeros::2].count(0) > len(head) and 8 * head[letters::2].count(0) < len(head):
            return encoding
    return None


def to_utf8(content: bytes) -> bytes:
    """Without a byte-order mark. A legacy code page is left as it is. May raise UnicodeError."""
    if encoding := _wide_encoding(content):
        try:
            content = content.decode(encoding).encode()
        except UnicodeDecodeError as error:
            raise UnicodeError(f"broken {encoding.upper()} at byte {error.start:,}") from None
    while content.startswith(codecs.BOM_UTF8):
        content = content.removeprefix(codecs.BOM_UTF8)
    return content.removesuffix(END_OF_FILE)
