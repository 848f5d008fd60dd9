"""A workbook to fill in, with a made-up example that shows each feature once."""

from datetime import date, datetime
from typing import Any

from jssp_core.formats.writing.shop_tables import settings_page, unit_setting
from jssp_core.formats.writing.spreadsheets import Page

_OPERATIONS = Page(
    ["Job", "Step", "Machine", "Duration", "Due", "Priority", "Release", "Family", "Wait", "After"],
    [
        ["Bracket", 10, "Saw", 2, date(2026, 3, 5), "urgent"],
        ["Bracket", 20, "Mill", 5.5],
        ["Bracket", 20, "Five-axis", 3],
        ["Bracket", 30, "Paint", 3, None, None, None, "Blue", 12],
        ["Shaft", 10, "Saw", 1.5, None, "normal"],
        ["Shaft", 20, "Lathe", 7],
        ["Shaft", 30, "Hardening", 8],
        ["Gearbox", 10, "Mill", 6, datetime(2026, 3, 9, 12), "high", date(2026, 3, 3)],
        ["Gearbox", 20, "Bench", 2, None, None, None, None, None, "Shaft"],
        ["Gearbox", 30, "Paint", 2.5, None, None, None, "White"],
    ],
    texts=(0, 2, 7, 9),
)
_MACHINES = Page(
    ["Machine", "Centre", "Count", "Hours", "Family"],
    [
        ["Lathe", None, 2],
        ["Five-axis", None, 1, "Mon-Fri 14:00-06:00"],
        ["Hardening", None, "unlimited"],
        ["Paint", None, 1, None, "White"],
        ["Bench North", "Bench", 1],
        ["Bench South", "Bench", 1],
    ],
    texts=(0, 1, 3, 4),
)
_CHANGEOVERS = Page(
    ["Machine", "From", "To", "Time"], [["Paint", "*", "*", 0.5], ["Paint", "Blue", "White", 1]], texts=(0, 1, 2)
)
_EXCEPTIONS = Page(
    ["Machine", "From", "Until", "State"],
    [
        ["Lathe 2", datetime(2026, 3, 2, 13), datetime(2026, 3, 3, 12), "closed"],
        ["Mill", datetime(2026, 3, 7, 8), datetime(2026, 3, 7, 12), "open"],
    ],
    texts=(0,),
)
_SETTINGS: list[list[Any]] = [
    unit_setting("hour", is_plain=False),
    ["Plan start", datetime(2026, 3, 2, 8)],
    ["Weekdays", "Mon-Fri"],
    ["Working hours", "08:00-12:00, 13:00-17:00"],
    ["Holiday", date(2026, 5, 1)],
]
_HELP = [
    ["Operations", "One row for each operation. Replace the made-up example with your own rows."],
    ["Job", "The order's name or number."],
    ["Step", "Any rising numbers. Rows with the same job and step are its choices: the solver picks one."],
    ["Machine", "The machine, or a work centre, which stands for any of its machines."],
    ["Duration", "Working time, in the time unit of the Settings sheet."],
    ["Due", "A date (the end of that day), a date and time, or empty for never late. Once for each job."],
    ["Priority", "normal, high or urgent; or a number, where larger matters more. Optional."],
    ["Release", "The earliest start. Optional."],
    ["Family", "What the machine must be set up for, such as a colour. Changeovers go by it. Optional."],
    ["Wait", "Clock time that must pass after the step, such as drying. It needs no machine. Optional."],
    ["After", "The jobs that must be complete before this step, separated by semicolons. Optional."],
    ["Machines", "Optional. List only those that differ. Empty or delete this sheet if none does."],
    ["Centre", "Groups machines that have names of their own."],
    ["Count", "2 makes Lathe 1 and Lathe 2. At an unlimited machine, such as a supplier, steps never queue."],
    ["Hours", "The machine's own week, like Mon-Thu 07:00-12:00,12:30-16:00; Fri 07:00-13:00."],
    ["Its family", "What the machine has mounted when the plan starts, so that its first step may need no changeover."],
    ["Changeovers", "Optional. The time from one family to the next. * is any other family; no machine means all."],
    ["Exceptions", "Optional. A machine, a centre or (if empty) the whole shop is closed or open for a while."],
    ["Settings", "Set the plan's start and your working hours. Add a Holiday row for each closed day."],
    ["Time unit", "second, minute, hour or day. The words in brackets keep older releases from misreading."],
]
PAGES = {
    "Operations": _OPERATIONS,
    "Machines": _MACHINES,
    "Changeovers": _CHANGEOVERS,
    "Exceptions": _EXCEPTIONS,
    "Settings": settings_page(_SETTINGS),
    "Help": Page(["Topic", "What to write"], _HELP, filtered=False),
}
