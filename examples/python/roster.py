"""Staff a week, and learn which wishes stand in the way. Draws roster.svg."""

from pathlib import Path

from fzn_solve.modelling import Model, count

STAFF = ["nurse A", "nurse B", "nurse C", "nurse D"]
DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
OFF, DAY, NIGHT = 0, 1, 2


def roster(days_off):
    model = Model()
    shift = model.int_var(OFF, NIGHT, (len(STAFF), len(DAYS)))
    for day, name in enumerate(DAYS):
        model.add(count(shift[:, day], DAY) >= 1, name=f"{name} has a day shift")
        model.add(count(shift[:, day], NIGHT) == 1, name=f"{name} has a night shift")
    for own, name in zip(shift, STAFF):
        model.add((own[:-1] == NIGHT).implies(own[1:] != DAY), name=f"{name} rests after a night")
        model.add(count(own, OFF) >= 3, name=f"{name} has three days off")
    for person, day in days_off:
        model.add(shift[person, day] == OFF, name=f"{STAFF[person]} is off on {DAYS[day]}")
    return model, shift


wishes = [(0, 0), (1, 2), (0, 5), (1, 5), (2, 5), (3, 6)]
model, shift = roster(wishes)
if not model.solve():
    print("These cannot all hold:", *model.conflict(), sep="\n  ")

wishes.remove((2, 5))
model, shift = roster(wishes)
shifts = model.solve()[shift]
print(f"Without one of those wishes:\n{shifts}")

cells = [
    f'<rect x="{70 + 40 * day}" y="{20 + 30 * person}" width="38" height="28" '
    f'fill="{["gainsboro", "goldenrod", "slateblue"][shifts[person, day]]}"/>'
    for person in range(len(STAFF))
    for day in range(len(DAYS))
]
cells += [f'<text y="{40 + 30 * k}">{name}</text>' for k, name in enumerate(STAFF)]
cells += [f'<text x="{74 + 40 * k}" y="14">{name}</text>' for k, name in enumerate(DAYS)]
style = 'width="350" height="140" fill="gray" font-family="sans-serif" font-size="14"'
Path("roster.svg").write_text(
    f'<svg xmlns="http://www.w3.org/2000/svg" {style}>{"".join(cells)}</svg>'
)
