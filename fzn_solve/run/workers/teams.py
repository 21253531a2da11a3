"""The team for `-p` or `--scheduler`."""

from fzn_engine.solver.attempt import Attempt
from fzn_engine.solver.workers.team import Team
from fzn_solve.run.options import Options
from fzn_solve.run.workers.capacity import MOST_WORKERS, Needs, room_for, usable_cores


def team_for(attempt: Attempt, options: Options) -> Team:
    needs = Needs.of(attempt.context)
    if options.scheduler is not None:
        from fzn_solve.run.workers.cluster import Cluster

        return Team(attempt, Cluster(options.scheduler, needs, attempt.warn), searches=False)
    from fzn_solve.run.workers.processes import Processes

    wanted = min(options.parallel or usable_cores(), MOST_WORKERS)
    count, engines = room_for(wanted, needs)
    if attempt.lists or not attempt.is_divisible:
        count = engines  # nothing else can search such a model
    team = Team(attempt, Processes(range(1, count)), searches=True, most_engines=engines)
    team.remark = f"{count} worker{'s' * (count > 1)}"
    if engines < wanted:
        team.remark += f" of {wanted}, and {engines} with the whole model: memory is short"
    return team
