"""The upload button's notices name its own controls, and those controls do what is said."""

from html import unescape

import numpy as np
import pandas as pd
import pytest

import fpdc_edu as fe


def uploaded(frame):
    upload, content = fe.upload(), frame.to_csv(index=False).encode()
    file = {"name": "a.csv", "type": "", "size": len(content), "last_modified": 0}
    upload.button.set_state({"value": [file | {"content": memoryview(content)}]})
    return upload


@pytest.mark.filterwarnings("ignore::fpdc_edu.TableWarning")
def test_each_notice_names_a_control_that_answers_it():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame({"id": range(40), "mood": rng.integers(1, 6, 40)})
    frame = frame.assign(pay=rng.lognormal(8, 1, 40), pet=["cat", "dog"] * 20)
    frame.loc[0, "mood"], frame.loc[1, "pay"] = 99, 1e8
    upload = uploaded(frame)
    for control, value, advice in [
        (upload.na_values, "99", "type 99 in the box “codes for no answer”"),
        (upload.missing, "fill", "set “missing” to “fill”"),
        (upload.unskew, True, "tick “unskew”"),
        (upload.categories, True, "tick “categories”"),
    ]:
        report = unescape(upload._report.value)
        assert advice in report and "pass " not in report
        control.value = value
        assert advice not in unescape(upload._report.value)
    assert "call fe.upload with keep=['id']" in unescape(upload._report.value)
    assert np.allclose(upload.data.X, fe.read_table(frame, **upload.choices).X)


def test_a_refusal_names_the_control_too():
    upload = uploaded(pd.DataFrame({"pet": ["cat", "dog"] * 3, "town": ["Oslo", "Rome"] * 3}))
    assert "tick “categories”" in upload.message.value
    upload.categories.value = True
    assert (upload.message.value, len(upload.data)) == ("", 6)
