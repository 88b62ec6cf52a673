"""pandas parses a long file's numbers. The result is that of reading it cell by cell."""

import numpy as np
import pandas as pd
import pytest
from table_text import read

import fpdc_edu as fe
from fpdc_edu.tables import errors, loading

pytestmark = pytest.mark.filterwarnings("ignore::fpdc_edu.TableWarning")

RNG, N = np.random.default_rng(0), loading.OPENING + 30
FRAME = pd.DataFrame(
    {
        "id": RNG.permutation(N) * 7,
        "x": [f"{x:.2f}" for x in RNG.normal(size=N)],
        "exact": RNG.normal(size=N),
        "n": RNG.integers(1, 6, N),
        "ok": RNG.random(N) < 0.5,
        "part": RNG.choice(["1.1", "1.10"], N),
    }
)
CLEAN = FRAME.to_csv(index=False)
REGULAR = {
    "clean": CLEAN,
    "windows": CLEAN.replace("\n", "\r\n"),
    "european": CLEAN.replace(",", ";").replace(".", ","),
    "a title and a comment": "Marks\n# by me\n\n" + CLEAN,
    "R's row names": FRAME.drop(columns="id").to_csv(index_label=False),
    "empty rows": CLEAN + "\n,,,,,\n  \n3,1,2,3,True,1.1",
    "gaps": CLEAN + "3,,NA,3,True,1.1\n,1,2,3,True,1.1\n5,1,2,3,,\n",
    "stray words": CLEAN + "3,ill,2,3,True,1.1\n4,1,inf,3,True,1.1\n5,1,2,-,True,1.1\n",
    "thousands": CLEAN + '3,"1,234",2,3,True,1.1\n',
    "zeros in front": CLEAN + "003,1,2,3,True,1.1\n",
    "the header again": CLEAN + CLEAN,
    "a foot": CLEAN + "Total,1,2,3,,\nSource: us\n",
}
IRREGULAR = {
    "a comment": CLEAN + "#3,1,2,3,True,1.1\n",
    "an extra cell": CLEAN + "3,1,2,3,True,1.1,9\n",
    "a line break in a cell": CLEAN + '3,1,2,3,"so\nso",1.1\n',
    "a line break in the header": CLEAN.replace("exact", '"ex\nact"'),
    "blanks": CLEAN.replace(",", "  "),
}


@pytest.mark.parametrize("name", REGULAR | IRREGULAR)
def test_both_ways_give_the_same_data_notices_and_results(name, monkeypatch, tmp_path):
    def outcome():
        data = read((REGULAR | IRREGULAR)[name], "part", categories=True)
        fe.write_results(tmp_path / "out.csv", data, np.ones((len(data), 1)))
        facts = data.X.tolist(), data.labels.tolist(), data.row_names, data.notices
        return data._source.lines is not None, facts, (tmp_path / "out.csv").read_bytes()

    by_pandas, *quick = outcome()
    monkeypatch.setattr(loading, "OPENING", 10 * N)
    assert by_pandas == (name in REGULAR)
    assert quick == [*outcome()[1:]]


def test_a_doubt_far_down_a_long_file_is_still_raised():
    with pytest.raises(fe.TableError, match=r"could be 1\.234 or 1234"):
        read("a;b\n" + "1;2\n" * N + "1.234;5")
    with pytest.raises(fe.TableError, match="never closed"):
        read(CLEAN + '3,1,2,3,"so,1.1\n4,1,2,3,True,1.1\n')


def test_a_long_file_past_the_limit_is_refused_unparsed(monkeypatch):
    monkeypatch.setattr(errors, "MAX_CELLS", 6 * N - 1)
    monkeypatch.delattr(pd, "read_csv")
    with pytest.raises(fe.TableError, match="larger than the limit"):
        read(CLEAN)


def test_a_frame_s_numbers_are_copied_and_never_turned_into_text():
    frame = FRAME[["exact", "n"]].copy()
    data = fe.read_table(frame)
    frame.loc[0, "exact"] = 99.5
    assert [dtype.kind for dtype in data._source.cells.dtypes] == ["f", "i"]
    assert data.X[0, 0] == data._source.cells.exact[0] == FRAME.exact[0]
