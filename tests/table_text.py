"""Tables written as text, for the tests of the reader."""

from fpdc_edu import read_table


def read(text, label=None, **options):
    return read_table(text.encode(), label, **options)


def notices(data):
    return "\n".join(data.notices)


def with_column(name, values):
    return f"{name},x\n" + "".join(f"{value},{i % 5}.5\n" for i, value in enumerate(values))
