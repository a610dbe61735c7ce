"""The whole language, from Python."""

import json
from typing import Any

from . import _native
from ._call import Clock

ABSENT: dict[str, Any] = dict.fromkeys(["result", "time_ms", "error", "line", "column"]) | {"output": ""}


class Record(dict[str, Any]):
    """What one statement did, with the fields of `hensel --json`.

    They can be read as attributes too. One that is absent is then `None`, or empty.
    """

    def __getattr__(self, name: str) -> Any:
        if name in self or name in ABSENT:
            return self.get(name, ABSENT.get(name))
        if name in ("notes", "calls", "steps"):
            return []
        raise AttributeError(name)


def _record(event: dict[str, Any]) -> Record:
    record = Record(label=event["label"])
    if "error" in event:
        place = event["place"] or {"line": 1, "column": 1}
        record.update(error=event["error"], line=place["line"], column=place["column"])
    else:
        record.update(result=event["shown"] and event["shown"]["text"], time_ms=event["time_ms"])
    record.update((name, event[name]) for name in ("calls", "output", "notes", "steps") if event.get(name))
    return record


class Interpreter:
    """Runs statements. Values and definitions last from one call to the next, also after an exception.

    It prints nothing. The text that it runs can read and write files, by `load` and `save`.

    >>> [record.result for record in Interpreter().run("p:x^2-1$ factor(p);")]
    [None, '(x-1)*(x+1)']
    """

    def __init__(self, *, seed: int = 0) -> None:
        self._session = _native.Session(seed, False)

    def run(self, text: str, *, timeout: float | None = None) -> list[Record]:
        """A record for each statement, until the end or `quit()`. One that fails does not stop the others.

        `timeout` is for all of them together.
        """
        events: list[dict[str, Any]] = []
        self._session.run(text, Clock(timeout).left(), lambda fresh: events.extend(json.loads(fresh)))
        return [_record(event) for event in events if event["kind"] != "began"]
