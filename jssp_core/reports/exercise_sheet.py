"""An exercise as two printable HTML pages: the sheet, and its answer key."""

import math
from collections.abc import Sequence
from html import escape

from jssp_core.lessons.decoding import Decoding, Ordering, twt_arithmetic
from jssp_core.lessons.exercises import Exercise
from jssp_core.lessons.offspring import Child
from jssp_core.lessons.small_shops import job_number, machine_name
from jssp_core.model import Instance, Schedule
from jssp_core.model.wording import number
from jssp_core.reports.html_page import Table, table
from jssp_core.runtime.arrays import as_arrays

_STYLE = """
@page { margin: 14mm; }
body { font: 15px/1.35 sans-serif; color: #000; background: #fff; max-width: 720px; margin: 14px auto;
  padding: 0 10px; overflow-wrap: break-word; }
@media print { body { font-size: 13px; margin: 0 auto; } }
h1 { font-size: 20px; margin: 0; } h2 { font-size: 16px; margin: 11px 0 2px; } p { margin: 5px 0; }
section { break-inside: avoid; }
table { border-collapse: collapse; margin: 5px 0; } th, td { border: 1px solid #999; padding: 2px 9px; }
.genes { display: flex; flex-wrap: wrap; gap: 2px; } .genes span { width: 115px; line-height: 26px; }
.genes i { width: 24px; height: 24px; border: 1px solid #666; font-style: normal; text-align: center;
  line-height: 24px; }
.genes .kept { font-weight: bold; outline: 2px solid #000; outline-offset: -3px; }
svg { width: 100%; font-size: 13px; text-anchor: middle; } line { stroke: #bbb; } rect { fill: #e4e4e4; stroke: #000; }
"""
_REGULAR = (
    "Read parent 1 from the left. A job's k-th gene is its k-th step. Start it in its machine's earliest idle gap that "
    "fits, after the job's previous step."
)
_MLT = (
    "Decode parent 1 again. Before you book a gene, let each heavier job whose next step needs the same machine "
    "challenge it, in the order of their genes. An order of the two steps costs the sum of weight × max(0, end − the "
    "step's due date). The first rival that makes it strictly cheaper by going first is booked, and its first gene "
    "left is struck out; then look at the same gene again."
)
_CROSSING = "Child 1 keeps those genes of parent 1 in place, and takes the others from parent 2, in order."
_WIDTH, _LABELS, _ROW, _MOST_TICKS = 720, 70, 28, 40


def exercise_sheet(exercise: Exercise) -> str:
    """The tasks, with empty boxes and charts to fill in, as an HTML page."""
    return _page(exercise, answers=False)


def answer_key(exercise: Exercise) -> str:
    """The same page, filled in."""
    return _page(exercise, answers=True)


def _page(exercise: Exercise, *, answers: bool) -> str:
    shop, (first, second) = exercise.shop, exercise.parents
    title = f"{'Answer key' if answers else 'Job-shop exercise'}, sheet {exercise.seed}"
    # The axis runs on past the longer schedule, so that it gives no answer away.
    until = 1.15 * max(exercise.regular.schedule.makespan, exercise.mlt.schedule.makespan) or 1.0
    parents = _genes("Parent 1", first) + _genes("Parent 2", second)
    recombined = _genes("Order of booking", exercise.mlt.recombined if answers else [""] * shop.size)
    mlt = (_contests(exercise.mlt) if answers else "") + _schedule(exercise.mlt.schedule, until, answers) + recombined
    machine = escape(shop.machines[exercise.machine])
    pox = f"Keep the genes of job {exercise.job + 1}. {_CROSSING} Child 2 mirrors it."
    pimx = f"Do the same, but keep the genes whose step runs on {machine}."
    tasks = {
        "Regular decoding": (_REGULAR, _schedule(exercise.regular.schedule, until, answers)),
        "MLT decoding": (_MLT, mlt),
        f"POX on job {exercise.job + 1}": (pox, _children(exercise.pox, answers)),
        f"PiMX on {machine}": (pimx, _children(exercise.pimx, answers)),
    }
    sections = "".join(
        f"<section><h2>{count}. {name}</h2>{'' if answers else f'<p>{context}</p>'}{space}</section>"
        for count, (name, (context, space)) in enumerate(tasks.items(), 1)
    )
    note = "Genes in bold stayed in place." if answers else f"Name: {'_' * 36}"
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title><style>{_STYLE}</style>'
        f"<h1>{title}</h1><p>{note}</p>{_shop_table(shop)}{parents}{sections}</html>"
    )


def _shop_table(shop: Instance) -> str:
    dues, rows = as_arrays(shop).operation_due, []
    for place, job in enumerate(shop.jobs):
        own = dues[shop.offsets[place] : shop.offsets[place + 1]]
        rows.append(
            {
                "Job": f"{place + 1}" if job.name == f"J{place + 1}" else f"{place + 1}: {job.name}",
                "Route: machine (duration)": " → ".join(
                    f"{op.machine} ({number(op.duration)})" for op in job.operations
                ),
                "Weight": number(job.weight),
                **({"Release": number(job.release)} if shop.releases.any() else {}),
                "Due": "none" if job.due is None else number(job.due),
                "Steps' due dates": "none" if job.due is None else "; ".join(map(number, own)),
            }
        )
    notes = [f"Shop: {shop.name}.", *(f"{machine} is free from {number(time)}." for machine, time in shop.available)]
    jobs = Table([*rows[0]], [[*row.values()] for row in rows])
    return f"{table(jobs)}<p>{escape(' '.join([*notes, *shop.notes]))}</p>"


def _contests(decoding: Decoding) -> str:
    shop = decoding.schedule.shop

    def cost(order: Ordering) -> str:
        first, second = (job_number(shop, slot.op) for slot in order)
        return f"{first} then {second}: {order.arithmetic} = {number(order.cost)}"

    rows = [
        (
            str(step.front + 1),
            machine_name(shop, step.slot.op),
            cost(contest.gene_first),
            cost(contest.rival_first),
            "yes" if contest.rival_wins else "no",
        )
        for step in decoding.steps
        for contest in step.contests
    ]
    header = "Gene", "On", "Gene first", "Rival first", "Overtaken"
    return table(Table(header, rows)) if rows else "<p>No contests.</p>"


def _children(children: list[Child], answers: bool) -> str:
    return "".join(
        _genes(f"Child {count}", child.genes, [origin.kept for origin in child.origins])
        if answers
        else _genes(f"Child {count}", [""] * len(child.genes))
        for count, child in enumerate(children, 1)
    )


def _schedule(schedule: Schedule, until: float, answers: bool) -> str:
    shop, step = schedule.shop, _tick_step(until)
    ticks = math.ceil(until / step)
    scale, bottom = (_WIDTH - _LABELS - 15) / (ticks * step), _ROW * len(shop.machines)
    marks = []
    for tick in range(ticks + 1):
        x, label = _LABELS + tick * step * scale, number(tick * step) if until < 100 or tick % 5 == 0 else ""
        marks.append(f'<line x1="{x:.1f}" x2="{x:.1f}" y2="{bottom}"/>')
        marks.append(f'<text x="{x:.1f}" y="{bottom + 14}" font-size="10">{label}</text>')
    for row, machine in enumerate(shop.machines):
        y = (row + 1) * _ROW
        marks.append(f'<line x1="0" x2="{_WIDTH - 15}" y1="{y}" y2="{y}"/>')
        marks.append(f'<text x="0" y="{y - 9}" text-anchor="start">{escape(machine[:9])}</text>')
    for op in shop.durations.nonzero()[0].tolist() if answers else ():
        x, y, width = _LABELS + schedule.starts[op] * scale, shop.machine_of[op] * _ROW, shop.durations[op] * scale
        marks.append(f'<rect x="{x:.1f}" y="{y + 3}" width="{width:.1f}" height="{_ROW - 6}"/>')
        marks.append(f'<text x="{x + width / 2:.1f}" y="{y + _ROW - 9}">{job_number(shop, op)}</text>')
    ends = "; ".join(map(number, schedule.completions)) if answers else "_" * 22
    total = f"{twt_arithmetic(schedule)} = <b>{number(schedule.twt)}</b>" if answers else "_" * 14
    chart = f'<svg viewBox="0 0 {_WIDTH} {bottom + 18}">{"".join(marks)}</svg>'
    return f"{chart}<p>The jobs end at {ends}. Total weighted tardiness: {total}</p>"


def _tick_step(until: float) -> float:
    """1, 2 or 5 times a power of ten. Whole units are not divided while there are enough of them."""
    power = 10.0 ** math.floor(math.log10(until / _MOST_TICKS))
    step = next(power * times for times in (1, 2, 5, 10) if until / (power * times) <= _MOST_TICKS)
    return max(step, 1.0) if until >= 5 else step


def _genes(title: str, genes: Sequence[int | str], kept: Sequence[bool] = ()) -> str:
    boxes = (f'<i class="{"kept" if kept and kept[at] else ""}">{gene}</i>' for at, gene in enumerate(genes))
    return f'<p class="genes"><span>{title}</span>{"".join(boxes)}</p>'
