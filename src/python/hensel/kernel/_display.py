"""Results, tables and errors as a notebook shows them. Whatever the user typed stays text in each form."""

import html
import re
from typing import Any

MOST_CHARACTERS = 20_000
MOST_ROWS = 500
# Of a long line, an error shows this many characters on each side of its place.
CONTEXT = 60


def harmless(text: str) -> str:
    """With control characters as escapes, since a notebook acts on those of a terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda found: f"\\u{{{ord(found[0]):x}}}", text)


def _shortened(text: str) -> str:
    kept = MOST_CHARACTERS // 10
    return text if len(text) <= MOST_CHARACTERS else f"{text[:kept]} ... {text[-kept:]}"


def _without_tags(tex: str) -> str:
    """An empty group keeps a front end that reads this as HTML from seeing a tag."""
    return re.sub(r"<(?=[A-Za-z/!?])", "<{}", tex)


def result(label: str | None, shown: dict[str, Any]) -> tuple[dict[str, str], str | None]:
    """The forms of a result, and advice if they show only a part."""
    forms, is_long = {"text/plain": harmless(_shortened(shown["text"]))}, len(shown["text"]) > MOST_CHARACTERS
    if not is_long:
        latex = _without_tags(shown["tex"])
        forms["text/latex"] = f"$\\displaystyle \\textrm{{({label})}}\\quad {latex}$" if label else f"${latex}$"
    advice = f'This is shortened. To see all of it: grind({label})$ or stringout("file.mac",{label})$'
    return forms, advice if is_long or shown["is_abridged"] else None


def table(text: str, header: list[str], rows: list[list[str]]) -> dict[str, str]:
    def line(tag: str, cells: list[str]) -> str:
        inner = (html.escape(harmless(_shortened(cell))) for cell in cells)
        # MathJax leaves code alone, so a dollar sign is not read as mathematics.
        return (
            "<tr>" + "".join(f'<{tag} style="text-align:right"><code>{cell}</code></{tag}>' for cell in inner) + "</tr>"
        )

    kept = rows if len(rows) <= MOST_ROWS else [*rows[:MOST_ROWS], [f"... {len(rows) - MOST_ROWS} more rows"]]
    body = "\n".join(line("td", row) for row in kept)
    return {
        "text/plain": harmless(text if len(rows) <= MOST_ROWS else _shortened(text)),
        "text/html": f"<table><thead>{line('th', header)}</thead><tbody>\n{body}\n</tbody></table>",
    }


def steps(text: str, steps: list[dict[str, Any]]) -> dict[str, str]:
    """A front end typesets what stands between dollar signs in HTML, so prose may hold no sign of that kind."""

    def part(part: dict[str, str]) -> str:
        if "tex" in part:
            # Not every front end knows this hint.
            return "$" + html.escape(part["tex"].replace("\\allowbreak", "")) + "$"
        return re.sub(r"[$\\]", r"<code>\g<0></code>", html.escape(harmless(part["text"])))

    def line(step: dict[str, Any]) -> str:
        style, sentence = "text-align:left;vertical-align:top", "".join(map(part, step["parts"]))
        indent = f"padding-left:{min(step['depth'], 4) + 0.5}em"
        return f'<tr><td style="{style}"><i>{step["stage"]}</i></td><td style="{style};{indent}">{sentence}</td></tr>'

    body = "\n".join(map(line, steps))
    return {"text/plain": harmless(text), "text/html": f"<table><tbody>\n{body}\n</tbody></table>"}


def traceback(event: dict[str, Any]) -> list[str]:
    """The message, the line with carets under the place, and the calls that led there."""
    lines = [f"error: {event['error']}"]
    if place := event["place"]:
        text, start = place["text"].replace("\t", " "), place["column"] - 1
        before = harmless(("..." if start > CONTEXT else "") + text[max(0, start - CONTEXT) : start])
        meant = harmless(text[start : start + min(place["length"], CONTEXT)])
        after = text[start : start + 2 * CONTEXT] + ("..." if len(text) > start + 2 * CONTEXT else "")
        lines.append(f"  at {place['file'] and place['file'] + ', '}line {place['line']}, column {place['column']}")
        lines += [f"    {before}{after}", "    " + " " * len(before) + "^" * max(1, len(meant))]
    return [harmless(line) for line in lines + [f"  in {call}" for call in event["calls"]]]
