"""The watch lists of the clauses, by the view whose rise makes a watched literal false."""

from fzn_engine.arrays import View, flags, grown, ints, longs
from fzn_engine.core.lists import Lists
from fzn_engine.core.store import Store

BUCKETS = 32


class Watches:
    """An integer's range is cut into buckets, each with a list of its own.

    So a bound that rises a little meets only the watches near it, and a wide domain still takes
    little memory. A view gets its lists when it is first watched.
    """

    def __init__(self, store: Store) -> None:
        self.store = store
        self.lists = Lists()
        self.key_count = 1  # 0 is no list
        # By view.
        self.first = ints(64)  # the key of its first list, negated if more follow
        self.extra = flags(64)  # how many lists follow the first
        self.base = longs(64)  # the least value of the first
        self.shift = flags(64)

    def key(self, view: View, value: int) -> int:
        """The list of the watches that `view >= value` falsifies."""
        if self.first[view] > 0:
            return self.first[view]
        bucket = max(0, value - self.base[view]) >> self.shift[view]
        return min(bucket, self.extra[view]) - self.first[view]

    def add(self, view: View, value: int, watch: int, blocker: int) -> None:
        if view >= len(self.first) or not self.first[view]:
            self._make_lists(view)
        self.lists.append(self.key(view, value), watch, blocker)

    def _make_lists(self, view: View) -> None:
        store = self.store
        if view >= len(self.first):
            self.first = grown(self.first, view + 1)
            self.extra = grown(self.extra, view + 1)
            self.base = grown(self.base, view + 1)
            self.shift = grown(self.shift, view + 1)
        last: int = max(0, -store.root_bounds[view ^ 1] - store.root_bounds[view] - 1)
        while last >= BUCKETS:
            last >>= 1
            self.shift[view] += 1
        if last:
            self.base[view] = store.root_bounds[view] + 1
            self.extra[view] = last
        self.first[view] = -self.key_count if last else self.key_count
        self.key_count += last + 1
        self.lists.add_keys(self.key_count)
