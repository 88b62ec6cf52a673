"""The builder of the site: a book made by Sphinx, and the live lessons made by JupyterLite."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
STATIC = Path(__file__).parent / "static"
