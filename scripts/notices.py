"""Writes THIRD-PARTY-NOTICES.txt from Cargo.lock. With --check, it fails if that file is out of date."""

import json
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
HEADING = """The wheel, the program and the browser page are built from these crates. Each is used unchanged,
under the licence beside its name, and its source is at the address given. The texts of the licences follow.
"""


def linked_packages() -> list[dict[str, Any]]:
    """On any platform, with any features."""
    command = ["cargo", "metadata", "--locked", "--all-features", "--format-version=1"]
    metadata = json.loads(subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout)
    nodes = {node["id"]: node for node in metadata["resolve"]["nodes"]}
    reached, pending = set(), list(metadata["workspace_members"])
    while pending:
        for edge in nodes[pending.pop()]["deps"]:
            if any(use["kind"] is None for use in edge["dep_kinds"]) and edge["pkg"] not in reached:
                reached.add(edge["pkg"])
                pending.append(edge["pkg"])
    found = (package for package in metadata["packages"] if package["id"] in reached and package["source"])
    return sorted(found, key=lambda package: (package["name"], package["version"]))


def licence_texts(package: dict[str, Any]) -> Iterator[str]:
    """Those of any C sources within it too."""
    for path in sorted(Path(package["manifest_path"]).parent.rglob("*")):
        if path.is_file() and path.name.upper().startswith(("LICEN", "COPYING", "COPYRIGHT", "NOTICE", "UNLICENSE")):
            yield "\n".join(line.rstrip() for line in path.read_text("utf-8", "replace").splitlines()).strip()


def notices() -> str:
    lines, users, texts = [HEADING], defaultdict[str, list[str]](list), dict[str, str]()
    for package in linked_packages():
        name = f"{package['name']} {package['version']}"
        lines.append(f"{name}: {package['license']}; {package['repository'] or package['homepage'] or 'crates.io'}")
        for text in licence_texts(package):
            words = " ".join(text.split())
            texts.setdefault(words, text)
            users[words] += [name] * (name not in users[words])
    lines += [f"\n{'=' * 80}\n{', '.join(users[words])}\n\n{text}" for words, text in texts.items()]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    target = ROOT / "THIRD-PARTY-NOTICES.txt"
    if "--check" not in sys.argv:
        target.write_text(notices(), "utf-8")
    elif target.read_text("utf-8") != notices():
        sys.exit(f"{target.name} is out of date: run python scripts/notices.py")
