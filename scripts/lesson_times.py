"""Count each lesson's words, and work out its time by the rule in docs/teaching.md.

Usage: python scripts/lesson_times.py [NOTEBOOK ...]
"""

import re
import sys
from dataclasses import dataclass
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from fpdc_edu.exercises.checking import KINDS

NOTEBOOKS = Path(__file__).parent.parent / "notebooks"
DEEPER = "## Going deeper"
WIDGET = r"fe\.(?:play|playground|explore|tucker_explorer|upload)\("
_CODE_BLOCK = re.compile(r"^```.*?^```", re.DOTALL | re.MULTILINE)


@dataclass(frozen=True)
class Load:
    """What some cells ask of a student."""

    words: int
    code_lines: int
    widgets: int
    choices: int
    tasks: int

    @property
    def minutes(self) -> float:
        reading = self.words / 100 + self.code_lines / 10
        return reading + 2 * self.widgets + 2 * self.choices + 6 * self.tasks

    @property
    def stated(self) -> int:
        """The minutes to the nearest five, as a lesson's opening gives them."""
        return 5 * round(self.minutes / 5)


def measure(cells: list[NotebookNode]) -> Load:
    """Folded prose and `show_source` count. A drawing cell and a solution's code do not."""
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    prose = re.sub(r"</?(?:details|summary)>", " ", _CODE_BLOCK.sub("", prose))
    code = [cell.source for cell in cells if cell.cell_type == "code"]
    in_sight = "\n".join(source for source in code if not source.startswith("# Drawing:"))
    shown = [out.get("data", {}) for cell in cells for out in cell.get("outputs", [])]
    to_read = "\n".join([in_sight, *(data.get("text/markdown", "") for data in shown)])
    kinds = [KINDS.get(name) for name in re.findall(r"exercises\.check\((\w+)\)", in_sight)]
    return Load(
        words=sum(any(map(str.isalnum, word)) for word in prose.split()),
        code_lines=sum(bool(line.strip()) for line in to_read.splitlines()),
        widgets=len(re.findall(WIDGET, "\n".join(code))),
        choices=kinds.count("choose"),
        tasks=len(kinds) - kinds.count("choose"),
    )


def loads(path: Path) -> tuple[Load, Load]:
    """Of the lesson up to the end of its recap, and of its "Going deeper"."""
    cells = nbformat.read(path, as_version=4).cells
    cut = next((i for i, cell in enumerate(cells) if cell.source.startswith(DEEPER)), len(cells))
    return measure(cells[:cut]), measure(cells[cut:])


def main(paths: list[Path]) -> None:
    row = "{:26} {:>6} {:>5} {:>8} {:>10} {:>8} {:>6} | {:>13} {:>8}".format
    heads = ["words", "code", "widgets", "exercises", "minutes", "state", "deeper: words"]
    print(row("", *heads, "minutes"))
    table = []
    for path in paths:
        lesson, deeper = loads(path)
        counts = [lesson.words, lesson.code_lines, lesson.widgets, lesson.choices + lesson.tasks]
        times = [round(lesson.minutes), lesson.stated, deeper.words, round(deeper.minutes)]
        table.append(counts + times)
        print(row(path.stem, *table[-1]))
    print(row("total", *map(sum, zip(*table, strict=True))))


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]] or sorted(NOTEBOOKS.glob("*.ipynb")))
