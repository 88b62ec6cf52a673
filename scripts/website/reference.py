"""The reference: a page for each public module, which Sphinx fills from the docstrings."""

import inspect
import pkgutil

from public_names import RETURNED, members, public_names


def pages() -> dict[str, str]:
    """Each page's reStructuredText, by its path in the book."""
    written = {
        f"reference/{module}.rst": _page(module, names) for module, names in public_names().items()
    }
    return written | {"reference/widgets.rst": _page("The widgets' classes", RETURNED)}


def _page(title: str, names: list[str]) -> str:
    names = sorted(names, key=lambda name: name.rpartition(".")[2].lower())
    lines = [title, "=" * len(title), "", ".. autosummary::", "   :signatures: none", ""]
    lines += [f"   ~{name}" for name in names]
    for name in names:
        thing = pkgutil.resolve_name(name)
        lines += ["", f".. auto{'class' if inspect.isclass(thing) else 'function'}:: {name}"]
        for member in members(name):
            found = getattr(thing, member)
            if inspect.getdoc(found):  # or else the class lists it among its attributes
                kind = "method" if callable(found) else "property"
                lines += ["", f"   .. auto{kind}:: {member}"]
    return "\n".join([*lines, ""])
