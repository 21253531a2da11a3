"""Schedule jobs on machines so that the last ends as early as it can. Draws jobshop.svg."""

from itertools import pairwise
from pathlib import Path

from fzn_solve.modelling import Model, maximum, no_overlap

# Each job is its steps in order: a machine, and a duration.
JOBS = [
    [(0, 5), (1, 7), (2, 4), (3, 6)],
    [(1, 6), (0, 4), (3, 8), (2, 3)],
    [(2, 7), (3, 3), (0, 6), (1, 5)],
    [(3, 4), (2, 6), (1, 3), (0, 7)],
    [(0, 3), (2, 5), (3, 4), (1, 6)],
]
horizon = sum(duration for job in JOBS for _, duration in job)

model = Model()
tasks = [[model.task(duration, end_by=horizon) for _, duration in job] for job in JOBS]
on_machine = {machine: [] for job in JOBS for machine, _ in job}
for job, steps in zip(JOBS, tasks):
    model.add(before.end <= after.start for before, after in pairwise(steps))
    for (machine, _), task in zip(job, steps):
        on_machine[machine].append(task)
model.add(no_overlap(own) for own in on_machine.values())
model.minimize(maximum(steps[-1].end for steps in tasks))

result = model.solve(time_limit="10s")
print(f"{result.status.value}: all jobs end by {result.objective}")

bars = [
    f'<rect x="{20 * task.start}" y="{30 * machine}" width="{20 * duration - 1}" height="26" '
    f'fill="hsl({72 * number} 55% 55%)"/>'
    for number, job in enumerate(JOBS)
    for (machine, duration), task in zip(job, result[tasks[number]])
]
size = f'width="{20 * result.objective}" height="{30 * len(on_machine)}"'
Path("jobshop.svg").write_text(
    f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{"".join(bars)}</svg>'
)
