"""The problem and its answers: shops, schedules, objectives and working hours."""

from jssp_core.model.calendar import Calendar
from jssp_core.model.changeovers import Changeover
from jssp_core.model.errors import InputError
from jssp_core.model.instance import Instance
from jssp_core.model.jobs import Job, Operation
from jssp_core.model.objectives import OBJECTIVES
from jssp_core.model.resources import CalendarException, Machine
from jssp_core.model.schedule import Booking, Schedule

__all__ = [
    "OBJECTIVES",
    "Booking",
    "Calendar",
    "CalendarException",
    "Changeover",
    "InputError",
    "Instance",
    "Job",
    "Machine",
    "Operation",
    "Schedule",
]
