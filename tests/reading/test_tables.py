"""Table files as people save them: the clean file's numbers, or a message that names the cause."""

import contextlib
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import PLATE, changed, solved

import bl_march
from bl_march import CaseError, limits

X, VALUES = [0, 0.25, 0.5, 1], [293.15, 303.65, 313.15, 353.15]
ORDINARY = {
    "plain": "x,T\n0,293.15\n0.25,303.65\n0.5,313.15\n1,353.15\n",
    "no header": "0 293.15\n0.25   303.65\n  0.5 313.15\n1 353.15",
    "semicolons": "x [mm];T (°C)\r\n0;20\r\n250;30,5\r\n500;40\r\n1000;80\r\n",
    "tabs and commas": "x (m)\tT (degC)\n0\t20\n0,250\t30,500\n0,5\t40\n1\t80\n",
    "aligned tabs": "x\t\tT\n0\t\t293.15\n0.25\t303.65\n0.5\t\t313.15\n1\t\t353.15\n",
    "quoted commas": '"x, cm","T, C"\n"0","20"\n"25","30,5"\n"50","40"\n"100","80"\n',
    "titles": "Run 3, 2024\n# probe 7\n\nx_mm,T_degC\n0,20\n\n250,30.5\n# moved\n500,40\n1000,80\n,\nend of data\n",
    "title with a number": "2024 measurements\nx T\n0 293.15\n0.25 303.65\n0.5 313.15\n1 353.15\n",
    "commented header": "# distance [mm] wall temperature [C]\n0 20\n250 30.5 # odd\n500 40\n1000 80\n",
    "units row": "x,T\nmm,°C\n0,20\n250,30.5\n500,40\n1000,80\n",
    "slash units": "x / mm\tT / °C\n0\t20\n250\t30.5\n500\t40\n1000\t80\n",
    "swapped": "T [K],x [m]\n293.15,0\n303.65,0.25\n313.15,0.5\n353.15,1\n",
    "extra columns": "probe,x,T,sigma,note\nA,0,293.15,1,\nB,0.25,303.65,1,ok\nC,0.5,313.15,2,\nD,1,353.15,1,\n",
    "fortran": "0.0D+00 2.9315D+02\n2.5D-01 3.0365D+02\n5.0d-1 3.1315D2\n1.0D0 3.5315D+02\n",
    "descending": "1,353.15\n0.5,313.15\n0.25,303.65\n0,293.15\n",
    "digitised": "0.5, 313.15\n0, 293.15\n1, 353.15\n0.25, 303.65\n0.5, 313.15\n",
    "excel's sep line": "sep=;\nx;T;\n0;293,15;\n0,25;303,65;\n0,5;313,15;\n1;353,15;\n",
    "COMSOL": "% Model: a.mph\n% Length unit: mm\n% x     T (degC) @ U0=5\n0 20\n250 30.5\n500 40\n1000 80\n",
    "units in a comment": "# x in cm, T in degC\nx,T\n0,20\n25,30.5\n50,40\n100,80\n",
    "a line of units": "Units: mm, °C\nx;T\n0;20\n250;30,5\n500;40\n1000;80\n",
    "units in cells": "x,T\n0 mm,20 °C\n250 mm,30.5 °C\n500 mm,40 °C\n1000 mm,80 °C\n",
    "Tecplot": 'VARIABLES = "x [mm]"\n"T [C]"\nZONE T="run 1", I=4\nDATAPACKING=POINT\n'
    "0 20\n250 30.5\n500 40\n1000 80\n",
    "full-width": "x,T\n０,293.15\n0.25,３０３.65\n0.5,313.15\n1,353.15\n",
}
FLUENT = (
    '(title "Wall")\n(labels "Position" "Temperature")\n\n((xy/key/label "lower")\n1\t300\n0.5\t300\n0\t300\n)\n\n'
    '((xy/key/label "upper")\n0.5\t313.15\n1\t353.15\n0\t293.15\n0.25\t303.65\n)\n'
)
SU2 = '"PointID","x","y","Density","Temperature"\n' + "".join(
    f"{row}, {x:e}, 0.0e+00, 7.9e-01, {value:e}\n" for row, (x, value) in enumerate(zip(X, VALUES, strict=True))
)


def read(content=None, name="wall.csv", **spec):
    if content is not None:
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return changed(wall__temperature={"file": name, **spec}).wall.temperature


def assert_clean(table):
    np.testing.assert_allclose([table.x, table.values], [X, VALUES], rtol=1e-12)


@pytest.mark.parametrize("name", ORDINARY)
def test_ordinary_files(name):
    assert_clean(read(ORDINARY[name]))


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp1251", "gbk", "cp932"]
)
def test_encodings(encoding):
    assert_clean(read(ORDINARY["semicolons"].encode(encoding)))


@pytest.mark.parametrize(
    ("content", "words", "answer"),
    [
        (FLUENT, "1 'lower'.*2 'upper'", {"block": "Upper"}),
        (SU2, "2 'x', 3 'y'", {"columns": ["x", "temperature"]}),
        ("x,T1,T2\n0,1,293.15\n.25,1,303.65\n.5,1,313.15\n1,1,353.15", "2 'T1', 3 'T2'", {"columns": [1, 3]}),
        ("# cold\n0 280\n1 290\n\n# warm\n" + ORDINARY["no header"], "1 'cold'.*2 'warm'", {"block": 2}),
        ("x [mm];T\n0;293,15\n250;303,65\n500;313,15\n1.000;353,15", "line 5.*ambiguous", {"decimal": ","}),
        ("x/c,T\n0,293.15\n0.125,303.65\n0.25,313.15\n0.5,353.15", "x_unit", {"x_unit": "2 m"}),
        ("x,T\n0,20\n0.25,30.5\n0.5,40\n1,80", "degC", {"unit": "degC"}),
    ],
)
def test_where_there_is_a_choice_it_asks(content, words, answer):
    with pytest.raises(CaseError, match=words):
        read(content)
    assert_clean(read(**answer))


@pytest.mark.parametrize("cell", ["", "NaN", "#DIV/0!", "n/a", "about 3"])
@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize(("row", "column"), [(1, 0), (1, 1), (3, 0), (4, 1)])
def test_a_bad_cell_names_its_line(cell, delimiter, row, column):
    rows = [line.split(",") for line in ORDINARY["plain"].splitlines()]
    rows[row][column] = cell
    with pytest.raises(CaseError, match=f"line {row + 1},"):
        read("\n".join(map(delimiter.join, rows)))


@pytest.mark.parametrize(
    ("content", "spec", "words"),
    [
        ("0 300 1\n0.5 1\n0.7 310 1\n1 320 1\n", {"columns": [1, 2]}, "line 2.*2 cells where 3"),
        ("x,T\n0,300\n0.5,1,200\n1,320\n", {}, "line 3.*3 cells where 2"),
        ("x [kg],T\n0,300\n1,320\n", {}, "not a unit of a length"),
        ("x,T [K]\n0,300\n1,320\n", {"unit": "degC"}, "Remove the wrong one"),
        ("1,320\n0,300\n0.5,300\n0.5,320\n", {}, "lines 3 and 4"),
        (ORDINARY["plain"], {"columns": ["x", "Tw"]}, "no column 'Tw'"),
        ("".join(f"{abs(x) + (x > 0) / 100},{300 + 20 * x}\n" for x in np.linspace(-1, 1, 21)), {}, "more than once"),
        ("", {}, "no rows"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", {}, "not a text file"),
        (b"PK\x03\x04 cut short", {}, "not a readable .xlsx"),
        ("0,300\n" * (limits.TABLE_ROWS + 2000), {}, "limit of 200,000"),
        (b" " * (limits.FILE_BYTES + 1), {}, "limit of 20 MB"),
    ],
    ids=range(12),
)
def test_refusals(content, spec, words):
    with pytest.raises(CaseError, match=words):
        read(content, **spec)


def test_a_digitisers_sets_of_unequal_length():
    text = "a,,b,\nX,Y,X,Y\n0,300,0,293.15\n1,310,0.25,303.65\n,,0.5,313.15\n,,1,353.15\n"
    assert read(text, columns=[1, 2]).values.tolist() == [300, 310]
    assert_clean(read(columns=[3, 4]))


def test_face_centres_hold_to_the_ends():
    Path("q.raw").write_text("# x q\n0.125 100\n0.375 200\n0.625 300\n0.875 400\n")
    assert float(solved(wall={"heat_flux": {"file": "q.raw"}}).heat_rate) == pytest.approx(250, rel=1e-4)
    Path("u.raw").write_text("# x u\n0.125 1\n0.375 3\n0.625 5\n0.875 7\n")
    wedge = solved(stream__edge_velocity={"file": "u.raw"})
    np.testing.assert_allclose(wedge.cf * wedge.Re_x**0.5 / 2, 1.232587657, rtol=1e-4)


def test_a_descending_step_keeps_its_sides():
    assert read("1,350\n0.5,350\n0.5,300\n0,300\n").values.tolist() == [300, 300, 350, 350]


def test_workbooks():
    book = openpyxl.Workbook()
    for row in [
        ["Wall temperatures"],
        [],
        [None, "x [mm]", "T (°C)"],
        [None, 0, 20],
        [None, 250, 30.5],
        [None, "500", 40],
        [None, 1000, 80],
    ]:
        book.active.append(row)
    book.create_sheet("notes").append(["nothing here"])
    book.save("wall.xlsx")
    assert_clean(read(name="wall.xlsx"))
    book.copy_worksheet(book.active).title = "again"
    book.save("wall.xlsx")
    with pytest.raises(CaseError, match=r"'Sheet'.*'again'"):
        read(name="wall.xlsx")
    assert_clean(read(name="wall.xlsx", block="again"))


CELLS = st.sampled_from(
    ["0", "1", "300", "0,5", "1.500", "-2e3", "1e308", "", "x", "T [K]", "[mm]", "#", '"', "nan", ")"]
)
GRIDS = st.builds(
    lambda rows, delimiter: "\n".join(map(delimiter.join, rows)),
    st.lists(st.lists(CELLS, max_size=4), max_size=8),
    st.sampled_from(",; \t"),
)


@settings(max_examples=500)
@given(st.binary() | st.text().map(str.encode) | GRIDS)
def test_any_file_is_a_table_or_a_case_error(content):
    with contextlib.suppress(CaseError):
        table = read(content, unit="K")
        assert np.isfinite(table.values).all()
        assert (np.diff(table.x) >= 0).all()


@pytest.mark.parametrize(
    "content",
    [
        '"x\n[mm]","T\n(°C)"\n0,20\n250,30.5\n500,40\n1000,80\n',
        'x [mm],T [°C],note\n0,20,"first\n5,6"\n250,30.5,"a, b"\n500,40,\n1000,80,"# 4"\n',
        "probe,x [mm],T [°C]\n#1,0,20\n#2,250,30.5\nB,500,40\n#4,1000,80\n",
        "x,T\nµm,°C\n0,20\n250000,30.5\n500000,40\n1000000,80\n",
        "x {mm},T°C\n0,20\n250,30.5\n500,40\n1000,80\n",
    ],
    ids=range(5),
)
def test_no_row_and_no_unit_is_lost(content):
    assert_clean(read(content))


@pytest.mark.parametrize("between", [" ", " / ", "\n"])
def test_a_unit_of_several_words_may_follow_a_name(between):
    names = zip(("T", "density", "viscosity", "k", "cp"), ("K", "kg/m3", "mPa s", "W/(m K)", "kJ/(kg K)"), strict=True)
    header = ",".join(f'"{name}{between}{unit}"' for name, unit in names)
    Path("fluid.csv").write_text(f"{header}\n280,999,1.4,0.58,4.19\n360,967,0.33,0.67,4.2", encoding="utf-8")
    table = changed(fluid={"table": "fluid.csv"}).fluid.table
    assert (table.viscosity[0], table.specific_heat[0]) == pytest.approx((1.4e-3, 4190))


def test_a_sweep_s_table_may_have_a_row_of_units():
    Path("points.csv").write_text("fluid.viscosity,stream.velocity\nmPa s,ft/s\n1,2\n2,3", encoding="utf-8")
    assert bl_march.sweep(PLATE, "points.csv")["fluid.viscosity"].values == pytest.approx([1e-3, 2e-3])


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize("unit", ["mPa s", "mPa·s", "mPa.s", "cP"])
def test_a_viscosity_s_unit_may_stand_in_its_cells(delimiter, unit):
    rows = [("T [K]", "density", "viscosity", "k", "cp"), ("280", "999", f"1.4 {unit}", "0.58", "4190")]
    rows.append(("360", "967", f"0.33 {unit}", "0.67", "4200"))
    Path("fluid.csv").write_text("\n".join(map(delimiter.join, rows)), encoding="utf-8")
    assert changed(fluid={"table": "fluid.csv"}).fluid.table.viscosity == pytest.approx([1.4e-3, 0.33e-3])
