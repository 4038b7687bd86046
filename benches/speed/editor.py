#!/usr/bin/env python3
"""Times `hwml lsp` from a keystroke to its diagnostics, in projects of 1,000 signals. Needs a Unix."""

import json
import statistics
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from commands import CHECKOUT, HWML, SCRATCH, Model, irregular, plant, project

EDITS = 100
Message = dict[str, Any]


class Editor:
    def __init__(self, command: list[Any]) -> None:
        self.server = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def send(self, method: str, params: Message | None, **more: int) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params} | more).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.server.stdin.flush()

    def wait_for(self, is_wanted: Callable[[Message], bool]) -> Message:
        assert self.server.stdout
        while True:
            length = int(self.server.stdout.readline().split()[1])
            self.server.stdout.readline()
            message = json.loads(self.server.stdout.read(length))
            if is_wanted(message):
                return message

    def ask(self, method: str, params: Message | None) -> Any:
        self.send(method, params, id=1)
        return self.wait_for(lambda message: "result" in message)["result"]


def type_into(entry: Path) -> list[float]:
    """The seconds until each wrong name is reported. Each comes just after a good text has started the proofs."""
    editor, text = Editor([HWML, "lsp"]), entry.read_text()
    document = {"uri": entry.as_uri(), "version": 0, "languageId": "json"}
    editor.ask("initialize", {"capabilities": {}})
    editor.send("initialized", {})
    editor.send("textDocument/didOpen", {"textDocument": document | {"text": text}})

    def change(name: str) -> None:
        edited = text.replace("{", f'{{"typed": {{"formula": "{name}", "output": "log"}},', 1)
        editor.send("textDocument/didChange", {"textDocument": document, "contentChanges": [{"text": edited}]})

    delays = []
    for edit in range(EDITS):
        change("time")
        editor.ask("workspace/symbol", {"query": "typed"})
        wrong, start = f"wrong{edit}", time.perf_counter()
        change(wrong)
        editor.wait_for(lambda message: f"`{wrong}`" in str(message))  # noqa: B023
        delays.append(time.perf_counter() - start)
    editor.ask("shutdown", None)
    editor.send("exit", None)
    editor.server.wait()
    return delays


def with_hard_proofs(model: Model) -> Model:
    """These are true, and use up the prover's budget."""
    return model | {"_assert": {f"a{n}": f"sin(s{n}) ** 2 + cos(s{n}) ** 2 > 0.5" for n in range(900, 1000, 10)}}


if __name__ == "__main__":
    subprocess.run(["cargo", "build", "--quiet", "--release", "-p", "hwml-cli"], cwd=CHECKOUT, check=True)
    models = {"plant": plant(1000), "irregular": irregular(1000), "with hard proofs": with_hard_proofs(irregular(1000))}
    for name, model in models.items():
        delays = type_into(project(SCRATCH / "editor", model))
        print(f"{name:17} {1000 * statistics.median(delays):5.1f} ms in the median, {1000 * max(delays):5.1f} ms at worst")
