"""What can go wrong, as exceptions and warnings. The native module makes these by name."""

import sys
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from types import FrameType
from typing import Any, Literal

from numpy.typing import NDArray


@dataclass(frozen=True)
class Diagnostic:
    """An error or a warning, with the fields that `--message-format json` gives it."""

    severity: Literal["error", "warning"]
    code: str
    message: str
    help: str | None
    file: str | None
    line: int | None
    column: int | None
    _rendered: str | None = field(default=None, repr=False, compare=False)

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part is not None)
        lines = [f"{self.severity}[{self.code}]: {self.message}"]
        lines += [f" --> {place}"] if self.file else []
        lines += [f"  = help: {self.help}"] if self.help else []
        return self._rendered or "\n".join(lines)


class Error(Exception):
    """The base of hwml's exceptions. Each keeps its arguments in `args`, so it can be pickled."""


class ModelError(Error):
    """The model, or one of its tests, has errors."""

    def __init__(self, diagnostics: list[Diagnostic]) -> None:
        super().__init__(diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n\n".join(str(found) for found in self.diagnostics if found.severity == "error")


class InputError(Error, ValueError):
    """An array, a value, a name or a trace cannot be used."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic


class Fault(Error):
    """A tick faulted, at `signal`. After `Model.run`, `partial` has the rows before that tick."""

    def __init__(self, diagnostic: Diagnostic, signal: str, tick: int) -> None:
        super().__init__(diagnostic, signal, tick)
        self.diagnostic, self.signal, self.tick = diagnostic, signal, tick
        self.partial: dict[str, NDArray[Any]] = {}

    def __str__(self) -> str:
        return str(self.diagnostic)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a run or a test. `partial` has the rows that were finished."""

    def __init__(self, partial: dict[str, NDArray[Any]]) -> None:
        super().__init__()
        self.partial = partial


class ModelWarning(UserWarning):
    """A warning of the compiler or of a run."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic


def bad_input(message: str, help: str) -> InputError:
    return InputError(Diagnostic("error", "bad-input", message, help, None, None, None))


def warn(diagnostic: Diagnostic) -> None:
    """Gives a warning at the caller's own line."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        frame, level = frame.f_back, level + 1
    warnings.warn(ModelWarning(diagnostic), stacklevel=level)
