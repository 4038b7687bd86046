"""How a model is compiled."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Options:
    """The arguments of `load`. The native module reads these fields by name."""

    sim: bool | None
    seed: int | None
    strict: bool
    allow: tuple[str, ...]
    deny: tuple[str, ...]
    real: str
    int: str
    proves: bool = True
