"""A real table of categories. Its credit and licence are in files/README.md."""

from importlib.resources import files

from .dataset import Dataset


def zoo() -> Dataset:
    """Forsyth's zoo: 101 animals of 7 types, by 15 yes-or-no questions and the number of legs.

    All 16 are coded as categories. From Forsyth, R. (1990), Zoo, UCI Machine Learning Repository,
    doi:10.24432/C5R59V, under the licence CC BY 4.0.

    Examples
    --------
    >>> zoo().feature_names[:3]
    ('hair = no', 'hair = yes', 'feathers = no')
    """
    from .tables import read_table  # needs pandas

    content = files(__package__).joinpath("files", "zoo.csv").read_bytes()
    return read_table(content, label="type", name="zoo", categories=["legs"])
