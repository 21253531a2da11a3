"""Text as editors save it."""

from json import detect_encoding

END_OF_FILE = b"\x1a"  # as DOS tools append it


def to_utf8(content: bytes) -> bytes:
    """Without a byte-order mark. A legacy code page is left as it is. May raise UnicodeError."""
    encoding = detect_encoding(content)  # of any text that starts in ASCII, or with a mark
    try:
        if encoding != "utf-8":  # which would only be copied twice
            content = content.decode(encoding, "surrogateescape").encode(errors="surrogateescape")
    except UnicodeDecodeError as error:
        raise UnicodeError(f"broken {encoding.upper()} at byte {error.start:,}") from None
    return content.removesuffix(END_OF_FILE)
