"""The kernel's answers to Jupyter's requests."""

import itertools
import re
from typing import Any

from ipykernel.kernelbase import Kernel

from .. import __version__, _native
from .._interpreter import Interpreter
from . import _display

Reply = dict[str, Any]


class HenselKernel(Kernel):
    implementation = "hensel"
    implementation_version = __version__
    banner = "hensel: polynomial algebra in Maxima's language. Run ? for help."
    language_info = {
        "name": "maxima",
        "mimetype": "text/x-maxima",
        "file_extension": ".mac",
        "pygments_lexer": "maxima",
    }

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._session = _native.Session(0, True)

    def _send(self, kind: str, **content: Any) -> None:
        self.send_response(self.iopub_socket, kind, content)

    def _show(self, events: list[dict[str, Any]]) -> None:
        for is_printed, group in itertools.groupby(events, key=lambda event: "printed" in event):
            if is_printed:
                self._send("stream", name="stdout", text=_display.harmless("".join(own["printed"] for own in group)))
                continue
            for event in group:
                self._show_event(event)

    def _show_event(self, event: dict[str, Any]) -> None:
        if "svg" in event:
            self._send("display_data", data={"text/plain": event["text"], "image/svg+xml": event["svg"]}, metadata={})
            return
        if "header" in event:
            self._send("display_data", data=_display.table(**event), metadata={})
            return
        for note in event["notes"]:
            self._send("stream", name="stderr", text=f"note: {_display.harmless(note)}\n")
        if event.get("shown"):
            forms, advice = _display.result(event["label"], event["shown"])
            self._send("execute_result", execution_count=self.execution_count, data=forms, metadata={})
            if advice:
                self._send("stream", name="stdout", text=advice + "\n")

    async def do_execute(self, code: str, silent: bool, *arguments: Any, **options: Any) -> Reply:  # type: ignore[override]
        """A cell stops at its first failure, as a script does."""
        failure: Reply = {}

        def report(events: list[dict[str, Any]]) -> None:
            if "error" in events[-1]:
                failure.update(ename="error", evalue=events[-1]["error"], traceback=_display.traceback(events[-1]))
            if not silent:
                self._show(events)

        try:
            self._session.run(code, None, report)
        except KeyboardInterrupt:
            failure.update(ename="KeyboardInterrupt", evalue="interrupted", traceback=["interrupted; all values stay"])
        except (MemoryError, RuntimeError, ValueError) as error:
            failure.update(ename="error", evalue=str(error), traceback=[f"error: {error}"])
        if not failure:
            return {"status": "ok", "execution_count": self.execution_count, "payload": [], "user_expressions": {}}
        if not silent:
            self._send("error", **failure)
        return {"status": "error", "execution_count": self.execution_count, **failure}

    async def do_complete(self, code: str, cursor_pos: int) -> Reply:
        length, matches = self._session.complete(code[:cursor_pos])
        return {
            "status": "ok",
            "matches": matches,
            "cursor_start": cursor_pos - length,
            "cursor_end": cursor_pos,
            "metadata": {},
        }

    async def do_inspect(self, code: str, cursor_pos: int, detail_level: int = 0, omit_sections: Any = ()) -> Reply:
        """Help on the name at the cursor, or else on the call that the cursor is in."""
        for name in _names_around(code, cursor_pos):
            if name.lower() in _native.Session(0, False).complete(name)[1]:
                [record] = Interpreter().run(f'describe("{name}");')
                if record.result == "true":
                    return {"status": "ok", "found": True, "data": {"text/plain": record.output}, "metadata": {}}
        return {"status": "ok", "found": False, "data": {}, "metadata": {}}

    async def do_is_complete(self, code: str) -> Reply:
        """A console goes on reading until the statement has its terminator."""
        is_complete = code.rstrip().endswith((";", "$")) or code.lstrip()[:1] in ("", "?")
        return {"status": "complete"} if is_complete else {"status": "incomplete", "indent": ""}


def _names_around(code: str, cursor: int) -> list[str]:
    at_cursor, callers = [], []
    for token in re.finditer(r"([\w%]*)\s*\(|\)|([\w%]+)", code):
        if token.start() > cursor:
            break
        if (name := token[1] or token[2]) and cursor <= token.start() + len(name):
            at_cursor.append(name)
        if token[1] is not None and token.end() <= cursor:
            callers.append(token[1])
        elif token[0] == ")" and token.end() <= cursor:
            callers = callers[:-1]
    return [name for name in at_cursor + callers[::-1] if name]
