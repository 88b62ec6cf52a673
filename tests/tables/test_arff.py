import pytest

import fpdc_edu as fe

pytestmark = pytest.mark.filterwarnings("ignore::fpdc_edu.TableWarning")

HEAD = """% A table in a comment is no data:
% a 1.5 2.5
% b 3.5 4.5

@RELATION 'shells, 100%'
@ATTRIBUTE 'outer length'\tNUMERIC % in cm
@attribute "width" real [0, 9]
@attribute finder string
@attribute found date "yyyy-MM-dd HH:mm"
@attribute beach{1, 2,
   3}
@attribute class {'sea, snail', 'it\\'s 5%'}
@DATA
"""
ROWS = """1.234,2,'Ann % Lee',"2024-01-31 10:00",1,'sea, snail'
% between rows
4.5, 0 ,Bob,?,2,'it\\'s 5%' % after a row

?,7,Cy,?,1,'sea, snail'
0,8,Di,?,2,"it's 5%"
3e0,9,Ed,?,1,'sea, snail'
"""
SPARSE = """{0 1.234, 1 2, 2 'Ann % Lee'}
{0 4.5, 2 Bob, 4 2, 5 'it\\'s 5%'}
{0 ?, 1 7, 2 Cy}
{1 8, 2 Di, 4 2, 5 "it's 5%"}, {2}
{0 3, 1 9, 2 Ed}
"""
SAVED_AS = {
    "plain": (HEAD + ROWS).encode(),
    "windows": (HEAD + ROWS).replace("\n", "\r\n").encode("utf-8-sig"),
    "a title": ("# Shells\n" + HEAD + ROWS).encode(),
    "utf-16": (HEAD + ROWS).encode("utf-16"),
    "blanks": (HEAD + ROWS.replace(",", "\t").replace("sea\t", "sea,")).encode(),
    "sparse": (HEAD + SPARSE).encode(),
}


@pytest.mark.parametrize("content", SAVED_AS.values(), ids=SAVED_AS)
def test_comments_quotes_gaps_and_types(content):
    data = fe.read_table(content, "class")
    assert data.feature_names == ("outer length", "width")
    assert data.X.tolist() == [[1.234, 2], [4.5, 0], [0, 8], [3, 9]]
    assert data.labels.tolist() == ["sea, snail", "it's 5%", "it's 5%", "sea, snail"]
    assert data.row_names == ("Ann % Lee", "Bob", "Di", "Ed")
    assert "Set aside 'beach' (categories); pass categories=True to cluster it." in data.notices
    whole = fe.read_table(content, "class", categories=True, missing="fill")
    assert len(whole) == 5 and whole.feature_names[2:] == ("beach = 1", "beach = 2")


def test_notices_give_lines_of_the_file_and_mention_weights_and_a_clustered_class():
    notices = "\n".join(fe.read_table((HEAD + ROWS + "1,2").encode(), categories=True).notices)
    assert "row 18: no value for 'outer length'" in notices
    assert "row 21: 2 cells instead of 6" in notices
    assert "pass label='class'" in notices
    assert "weights" in fe.read_table(SAVED_AS["sparse"]).notices[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD, "no rows after its @data"),
        (HEAD.replace("@DATA", ""), "then a @data line"),
        (HEAD.replace("string", "relational") + ROWS, "Line 8, .* declares no numeric"),
        (HEAD + "{0 1, 6 2}", "Line 14 is no sparse row"),
        (HEAD + "1,2\n3,4", "2 cells instead of 6"),
    ],
    ids=lambda value: value[:12],
)
def test_a_broken_file_is_refused_with_its_cause(text, message):
    with pytest.raises(fe.TableError, match=message):
        fe.read_table(text.encode())
