"""The kernel's answers to Jupyter's requests."""

import itertools
import json
import re
from collections.abc import Callable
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
        "version": __version__,
        "mimetype": "text/x-maxima",
        "file_extension": ".mac",
        "pygments_lexer": "maxima",
    }

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._session = _native.Session(0, True)

    def _send(self, kind: str, **content: Any) -> None:
        self.send_response(self.iopub_socket, kind, content)

    @property
    def kernel_info(self) -> Reply:
        """Without the debugger and the subshells that ipykernel offers for Python."""
        return {**super().kernel_info, "supported_features": [], "debugger": False}

    async def do_debug_request(self, msg: Reply) -> Reply:
        reply = {"type": "response", "request_seq": msg.get("seq"), "command": msg.get("command")}
        return {**reply, "success": False, "message": "hensel has no debugger"}

    def _present(self, forms: dict[str, str]) -> None:
        self._send("display_data", data=forms, metadata={})

    def _show(self, events: list[Reply]) -> None:
        for kind, group in itertools.groupby(events, key=lambda event: event["kind"]):
            if kind == "printed":
                self._send("stream", name="stdout", text=_display.harmless("".join(own["text"] for own in group)))
                continue
            for event in group:
                if kind == "picture":
                    self._present({"text/plain": event["text"], "image/svg+xml": event["svg"]})
                elif kind == "table":
                    self._present(_display.table(event["text"], event["header"], event["rows"]))
                elif kind == "steps":
                    self._present(_display.steps(event["text"], event["steps"]))
                elif kind != "began":
                    self._show_end(event)

    def _show_end(self, event: Reply) -> None:
        for note in event["notes"]:
            self._send("stream", name="stderr", text=f"note: {_display.harmless(note)}\n")
        if event.get("shown"):
            forms, advice = _display.result(event["label"], event["shown"])
            self._send("execute_result", execution_count=self.execution_count, data=forms, metadata={})
            if advice:
                self._send("stream", name="stdout", text=advice + "\n")

    def _run(self, code: str, show: Callable[[list[Reply]], None], takes_labels: bool) -> Reply:
        """The failure at which the code stopped, if any."""
        failure: Reply = {}

        def report(fresh: str) -> None:
            events = json.loads(fresh)
            if "error" in events[-1]:
                failure.update(ename="error", evalue=events[-1]["error"], traceback=_display.traceback(events[-1]))
            show(events)

        try:
            self._session.run(code, None, report, takes_labels)
        except KeyboardInterrupt:
            failure.update(ename="KeyboardInterrupt", evalue="interrupted", traceback=["interrupted; all values stay"])
        except (MemoryError, RuntimeError, ValueError) as error:
            failure.update(ename="error", evalue=str(error), traceback=[f"error: {error}"])
        return failure

    def _evaluated(self, expression: str) -> Reply:
        events: list[Reply] = []
        if failure := self._run(expression, events.extend, takes_labels=False):
            return {"status": "error", **failure}
        shown = events[-1].get("shown") if events else None
        return {"status": "ok", "data": _display.result(None, shown)[0] if shown else {}, "metadata": {}}

    async def do_execute(  # type: ignore[override]
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: dict[str, str] | None = None,
        allow_stdin: bool = False,
    ) -> Reply:
        """A cell stops at its first failure, as a script does."""
        failure = self._run(code, (lambda _: None) if silent else self._show, takes_labels=not silent)
        if not failure:
            values = {name: self._evaluated(expression) for name, expression in (user_expressions or {}).items()}
            return {"status": "ok", "execution_count": self.execution_count, "payload": [], "user_expressions": values}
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
        status = _native.Session.completeness(code)
        return {"status": status, "indent": ""} if status == "incomplete" else {"status": status}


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
