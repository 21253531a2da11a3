"""A set of floats, which is kept as its text."""


def float_ranges(text: str) -> list[tuple[float, float]]:
    """Of `1.0..2.5` or `1.0,2.5`. Each includes both its ends."""
    parts = [part.split("..") for part in text.split(",")]
    return [(float(ends[0]), float(ends[-1])) for ends in parts]
