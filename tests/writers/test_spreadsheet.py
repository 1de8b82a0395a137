import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hazardmap._writers.spreadsheet import as_text, column_as_text, write_rows


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\t1", "＝1+1", "-"])
def test_a_formula_gets_an_apostrophe(text):
    assert as_text(text) == f"'{text}"


@pytest.mark.parametrize("text", ["", "福井市", "B-1", "a=b", "-1.5", "+2e-3", "$x$", "<script>"])
def test_other_text_is_left_alone(text):
    assert as_text(text) == text


@given(st.lists(st.text("=+-@＝ \t\n　.1eあ'", max_size=5)))
def test_columns_are_guarded_as_single_values_are(texts):
    guarded = column_as_text(pa.array([*texts, None], pa.string()))
    assert guarded.to_pylist() == [*map(as_text, texts), None]


def test_rows_are_written_for_japanese_excel(tmp_path):
    rows = [("=1+1", np.float64(-1.5), np.int64(3)), ('砂,"礫"', float("nan"), None)]
    write_rows(tmp_path / "表.csv", ["name", "x", "n"], rows)
    expected = '\ufeffname,x,n\r\n\'=1+1,-1.5,3\r\n"砂,""礫""",,\r\n'
    assert (tmp_path / "表.csv").read_bytes() == expected.encode()
