"""Job tables in, schedules out."""

from .export import schedule_csv
from .limits import JobFileError
from .reader import parse_jobs, read_jobs

__all__ = ["JobFileError", "parse_jobs", "read_jobs", "schedule_csv"]
