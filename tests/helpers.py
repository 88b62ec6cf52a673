"""Small things that many tests need."""

import warnings
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from packaging.utils import canonicalize_name

import fpdc_edu as fe

ROOT = Path(__file__).parent.parent


@contextmanager
def any_ending():
    """Allow a run to collapse or run out. Every other warning is an error."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", fe.CollapseWarning)
        warnings.simplefilter("ignore", fe.ConvergenceWarning)
        yield


def run(steps, *args, **options):
    """Every state of a seeded run."""
    with any_ending():
        return list(steps(*args, **{"random_state": 0, **options}))


def symlink(link, target):
    """Make a symbolic link, or skip the test where that takes a privilege, as on Windows."""
    with suppress(OSError):
        Path(link).symlink_to(target)
    if not Path(link).is_symlink():
        pytest.skip("needs the right to make symbolic links")


def pins(path):
    """The versions in a requirements file, by name."""
    lines = [line.split("==") for line in path.read_text("utf-8").splitlines() if "==" in line]
    return {canonicalize_name(name): version for name, version in lines}
