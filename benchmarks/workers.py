"""Judge `-p N` by counted work, for more workers than the machine has cores.

    python benchmarks/workers.py [--work W] [--workers 1,2,4,8,16] FILE.fzn...

The workers take turns in one process, always the one that has done least, and tell each other what
they would through the parent. A figure is the work of each worker, in millions, when the search
ended; one in brackets is the best objective when W ran out. It leaves out what real cores would
lose to each other in the memory.
"""

import argparse
from pathlib import Path

from fzn_engine.core.constants import FOREVER
from fzn_engine.solver.query import Query
from fzn_engine.solver.sharing import Sharing
from fzn_parser.errors import Source
from fzn_parser.files import read_columns
from fzn_solve.run.loading import Loaded
from fzn_solve.run.options import Options
from fzn_solve.run.parallel import EXCHANGE_WORK


class Worker:
    def __init__(self, path: Path, number: int, count: int) -> None:
        options = Options(free_search=True)
        columns = read_columns(Source(path.read_bytes(), path.name))
        solver = Loaded(columns, options, lambda: None, print).solver
        self.attempt = attempt = solver.dedicate(Query(is_last=True))
        self.store = attempt.context.store
        self.sharing = Sharing(attempt.context.post().search, count)
        attempt.become_worker(number, count)
        self.turns = attempt.searcher.turns(FOREVER)
        self.news: list[bytes] = []

    def go_on(self, others: list["Worker"]) -> bool:
        """Until the next exchange. False if the search has ended."""
        due = self.store.work + EXCHANGE_WORK + 4 * self.sharing.variable_count
        while self.store.work < due:
            if next(self.turns, False) is False:
                return False
        news = self.sharing.collect()
        for other in others:
            other.news.append(news)
            if other.attempt.best:
                self.sharing.take_solution(other.sharing.solution())
        while self.news:
            self.sharing.take_news(self.news.pop())
        return True


def outcome(path: Path, count: int, work: float) -> str:
    team = [Worker(path, number, count) for number in range(count)]
    while (last := min(team, key=lambda worker: worker.store.work)).store.work < work:
        if not last.go_on([worker for worker in team if worker is not last]):
            return f"{last.store.work / 1e6:.0f}"
    found = [worker.attempt.best for worker in team if worker.attempt.best]
    return f"[{min(found, key=lambda one: one.costs).objective if found else 'none'}]"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", type=float, default=5e8)
    parser.add_argument("--workers", default="1,2,4,8,16")
    parser.add_argument("files", type=Path, nargs="+")
    words = parser.parse_args()
    for path in words.files:
        results = [outcome(path, int(count), words.work) for count in words.workers.split(",")]
        print(f"{path.stem:40.40}", *(f"{result:>10}" for result in results), flush=True)


if __name__ == "__main__":
    main()
