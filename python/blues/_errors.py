"""The library's statuses, as exceptions."""

from enum import IntEnum


class Status(IntEnum):
    """The kind of a failure, as in blues_status_t."""

    ARGUMENT = 1
    MEMORY = 2
    SYNTAX = 3
    UNSUPPORTED = 4
    NO_CLOSED_FORM = 5
    ILL_POSED = 6
    NO_CONVERGENCE = 7
    PRECISION = 8
    LIMIT = 9
    CALLBACK = 10
    NOT_FINITE = 11
    CANCELLED = 12
    DIVERGED = 13


class Error(Exception):
    """A failure. The message gives the cause and what to try, and `status` gives the kind."""

    __module__ = "blues"

    def __init__(self, message: str, status: Status = Status.ARGUMENT) -> None:
        super().__init__(message)
        self.status = status


class InputError(Error, ValueError):
    """Text that cannot be read, or an argument that does not fit."""

    __module__ = "blues"


def error(message: str, status: Status) -> Error:
    return (InputError if status in (Status.ARGUMENT, Status.SYNTAX) else Error)(message, status)
