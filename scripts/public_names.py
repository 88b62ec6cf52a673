"""The public names, for the site's reference, and what numpydoc finds amiss in their docstrings.

Usage: python scripts/public_names.py [PART OF A NAME OR PATH ...]
"""

import inspect
import pkgutil
import sys
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from functools import cached_property

from docutils.core import publish_doctree
from numpydoc.docscrape import NumpyDocString
from numpydoc.validate import validate

MODULES = ["", ".textbook", ".datasets", ".plots", ".experiments", ".exercises"]
_TEXTBOOK = ["pdc", "fpdc"]  # it has no __all__, being a file to read and paste
# No module exports these, but `play` and `upload` hand them to the user.
RETURNED = ["fpdc_edu.widgets.player.Player", "fpdc_edu.widgets.uploader.Upload"]
# A longer description and See Also are optional, and a summary may begin with a noun.
_OPTIONAL = {"ES01", "SA01", "SS05"}


def public_names() -> dict[str, list[str]]:
    """The full names of each module's functions and classes. Each comes once, at its shortest."""
    names: dict[str, list[str]] = {}
    seen: list[object] = []
    for suffix in MODULES:
        module = pkgutil.resolve_name(f"fpdc_edu{suffix}")
        for name in _TEXTBOOK if suffix == ".textbook" else module.__all__:
            if callable(thing := getattr(module, name)) and thing not in seen:
                seen.append(thing)
                names.setdefault(module.__name__, []).append(f"{module.__name__}.{name}")
    return names


def members(name: str) -> Iterator[str]:
    """A class's public methods and properties, but for those that a library's base class has."""
    owner = pkgutil.resolve_name(name)
    bases = getattr(owner, "__mro__", ())
    ours = [base for base in bases if base.__module__.startswith("fpdc_edu")]
    theirs = {member for base in bases if base not in ours for member in vars(base)}
    for member in dict.fromkeys(member for base in ours for member in vars(base)):
        found = getattr(owner, member, None)
        is_code = inspect.isroutine(found) or isinstance(found, property | cached_property)
        if is_code and member[0] != "_" and member not in theirs:
            yield member


def faults(name: str) -> list[str]:
    """What is amiss in the docstring of a function, or of a class and its members."""
    thing = pkgutil.resolve_name(name)
    sections = NumpyDocString(inspect.getdoc(thing) or "")
    described = {part for each in sections["Attributes"] for part in each.name.split(", ")}
    excused = {"PR01", "EX01"} if name in RETURNED else set()
    is_opaque = is_dataclass(thing) and all(field.name[0] == "_" for field in fields(thing))
    if inspect.isclass(thing) and not sections["Parameters"] and (described or is_opaque):
        excused |= {"PR01"}  # a result, which users read and do not make
    found = _numpydoc(name, excused)
    for member in members(name):
        if not isinstance(getattr(thing, member), property | cached_property):
            found += _numpydoc(f"{name}.{member}", {"EX01"})
        elif member not in described and not inspect.getdoc(getattr(thing, member)):
            found.append(f"{name}.{member}: no docstring, and not among the Attributes")
    return found


def _numpydoc(name: str, excused: set[str]) -> list[str]:
    report = validate(name)
    sections = NumpyDocString(report["docstring"])
    if sections["Yields"]:
        excused = excused | {"RT01"}  # it checks its arguments, and then returns a generator
    errors = [(code, text) for code, text in report["errors"] if code not in _OPTIONAL | excused]
    errors += [("reST", text) for text in _bad_markup(sections)]
    return [f"{name}: {code} {text}" for code, text in errors]


def _bad_markup(sections: NumpyDocString) -> list[str]:
    """What would stop the site's build, such as a bare |x| or **name."""
    texts = [sections[name] for name in ("Summary", "Extended Summary", "Notes", "Examples")]
    for name in ("Parameters", "Attributes", "Returns", "Yields", "Raises", "Warns"):
        texts += [[entry.type, *entry.desc] for entry in sections[name]]
    source = "\n\n".join("\n".join(lines) for lines in texts)
    tree = publish_doctree(source, settings_overrides={"warning_stream": False})
    found = [*tree.parse_messages, *tree.transform_messages]
    return [message[0].astext() for message in found if message["level"] > 1]


def everything() -> list[str]:
    return [*(name for names in public_names().values() for name in names), *RETURNED]


if __name__ == "__main__":
    wanted = [
        name
        for name in everything()
        if any(
            part in f"{name} {inspect.getfile(inspect.unwrap(pkgutil.resolve_name(name)))}"
            for part in sys.argv[1:] or [""]
        )
    ]
    found = [fault for name in wanted for fault in faults(name)]
    print(*found, f"{len(found)} fault(s) in {len(wanted)} name(s).", sep="\n")
    sys.exit(bool(found))
