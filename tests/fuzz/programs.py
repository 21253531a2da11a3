"""Mixed-integer programs under random options, against HiGHS."""

from collections import Counter
from random import Random

from mixed_models import Program, Tangled
from runs import check_claims, hurried, noting, random_options

from fzn_solve import Status


def against_highs(seed):
    draw = Random(seed)
    program = Tangled(seed) if seed % 4 else Program(seed, draw.randint(3, 8))
    (status, value), seen = program.answer(), Counter()
    for _ in range(2):
        run = hurried(program.text(), draw, favourite="lp", **random_options(draw, True))
        with noting(run.case):
            assert (
                run.proof in (None, Status.SATISFIED, Status.UNKNOWN) or run.status.value == status
            )
            assert run.best is None or status != "unsatisfiable"
        if value is not None:
            check_claims([run], (program.sign * value,))
        main = run.solver.main
        seen.update([run.status.value, *["own tree"] * bool(main and main.linear.mixed)])
    return seen
