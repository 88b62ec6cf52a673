"""What would fail only on Windows, and so would go unseen on Linux."""

import ast
import re

from helpers import ROOT

SOURCES = [p for top in ("fpdc_edu", "scripts", "benchmarks") for p in (ROOT / top).rglob("*.py")]
ONLY_UNIX = {"fcntl", "grp", "pty", "pwd", "resource", "termios"}


def unportable(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import) and ONLY_UNIX & {alias.name for alias in node.names}:
            yield ast.unparse(node)
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
            arguments = ", ".join(map(ast.unparse, [*node.args, *node.keywords]))
            opens_text = node.func.attr == "open" and re.match(r"$|'[rwax+]+'|newline", arguments)
            is_text = opens_text or node.func.attr in ("read_text", "write_text")
            if is_text and not re.search(r"encoding=|'(utf-8|ascii)", arguments):
                yield ast.unparse(node)


def test_text_files_name_their_encoding_and_no_module_is_only_for_unix():
    assert [f"{p.name}: {line}" for p in SOURCES for line in unportable(p.read_bytes())] == []


def test_planted_faults_are_found():
    faults = ["import resource", "p.read_text()", "p.write_text(x)", "p.open()", "p.open('w')"]
    sound = ["p.read_text('utf-8')", "p.open('rb')", "Image.open(p)"]
    assert sorted(unportable("\n".join(faults + sound))) == sorted(faults)
