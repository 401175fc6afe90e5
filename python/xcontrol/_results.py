"""What the program answers, as Python values."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple


class Position(NamedTuple):
    """Both count from 0. Characters are UTF-16 units."""

    line: int
    character: int


class Range(NamedTuple):
    """The end is exclusive."""

    start: Position
    end: Position


@dataclass(frozen=True)
class Edit:
    """Puts `new_text` in the place of `range`."""

    range: Range
    new_text: str


@dataclass(frozen=True)
class Fix:
    """It is `safe` if the author can have meant only one thing."""

    title: str
    safe: bool
    edits: tuple[Edit, ...]


@dataclass(frozen=True)
class Diagnostic:
    """`file` is `-` for the text that was given, `<command>` for the words of a job, and else a path."""

    file: str
    rule: str
    severity: Literal["error", "warning", "info", "hint"]
    message: str
    range: Range
    fix: Fix | None

    def __str__(self) -> str:
        line, character = self.range.start
        return f"{self.file}:{line + 1}:{character + 1}: {self.severity}[{self.rule}]: {self.message}"


def _range(data: dict[str, Any]) -> Range:
    return Range(Position(**data["start"]), Position(**data["end"]))


def _fix(data: dict[str, Any]) -> Fix:
    edits = tuple(Edit(_range(edit["range"]), edit["newText"]) for edit in data["edits"])
    return Fix(data["title"], data["safe"], edits)


def diagnostic(data: dict[str, Any]) -> Diagnostic:
    fix = _fix(data["fix"]) if data["fix"] else None
    return Diagnostic(data["file"], data["rule"], data["severity"], data["message"], _range(data["range"]), fix)
