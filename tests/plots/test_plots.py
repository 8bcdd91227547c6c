import re
from pathlib import Path

import numpy as np
import pytest
from matplotlib import ticker
from matplotlib.figure import Figure
from support import PLATE, example, given_to, solved

import bl_march
from bl_march import CaseError, plots
from bl_march.plots.sheets import shared_sheet, sheet

KINDS = "overview body u v T profiles T-profiles collapse T-collapse thicknesses analogies law-of-the-wall cf Nu T_wall"
THERMAL = {"T", "T-profiles", "T-collapse", "analogies", "Nu", "T_wall"}
NASTY = r"<script>alert(1)</script> $\x$ & {{ 7*7 }}"


def curves(ax):
    return {line.get_label(): line for line in ax.lines}


def new_axes():
    return Figure().subplots()


@pytest.mark.usefixtures("no_layout")
@pytest.mark.parametrize("name", ["cylinder", "mixed_plate", "flow_only", "howarth", "high_speed", "chips"])
def test_every_kind_for_every_sort_of_case(name):
    result = example(name)
    for kind in KINDS.split():
        if kind in THERMAL and "T" not in result:
            with pytest.raises(CaseError, match=r"flow-only|no plot"):
                sheet(result, kind)
            continue
        figure = sheet(result, kind)
        figure.draw_without_rendering()
        assert figure.axes[0].get_ylabel() or kind in ("overview", "body")
        assert figure.axes[0].lines


def test_a_wall_plot_shows_the_three_curves_and_is_not_flattened():
    result, ax = example("blasius"), new_axes()
    assert plots.wall(result, "tau_wall", ax=ax) is ax
    np.testing.assert_allclose(curves(ax)["exact"].get_ydata(), result.tau_wall, rtol=1e-6)
    np.testing.assert_allclose(curves(ax)["correlation:\ncf = 0.664 Re^-1/2"].get_ydata(), result.tau_wall, rtol=1e-3)
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("$x$ (m)", "wall shear (Pa)")
    assert ax.get_ylim()[1] < 8 * result.tau_wall[-1] < result.tau_wall[0] / 5


def test_transition_and_separation_are_marked():
    assert curves(plots.wall(example("mixed_plate"), ax=new_axes()))["transition"].get_xdata()[0] == pytest.approx(0.5)
    assert curves(plots.field(example("howarth"), ax=new_axes()))["separation"].get_xdata()[0] == pytest.approx(
        0.11978, abs=1e-5
    )


@pytest.mark.parametrize("content", ["x [mm];T (°C)\n100;40,5\n200;50\n", "Re_x,T\n2e4,313.65\n4e4,323.15\n"])
def test_measured_points(content):
    Path("points.csv").write_text(content, encoding="utf-8")
    line = curves(plots.wall(example("uniform_flux"), "T_wall", measured="points.csv", ax=new_axes()))["measured"]
    np.testing.assert_allclose(line.get_xydata(), [[0.1, 40.5], [0.2, 50]])


def test_several_results_differ_in_colour_and_all_stay_in_view():
    ax, short, long = new_axes(), solved(), solved(body__length=2, stream__velocity=1)
    for result, label in ((long, "_slow $"), (short, "fast")):
        plots.wall(result, "h", label=label, ax=ax)
    assert [text.get_text().strip() for text in ax.get_legend().get_texts()] == [r"_slow \$", "fast"]
    assert ax.lines[0].get_color() != ax.lines[1].get_color()
    assert ax.get_xlim() == (0, 2)
    for kind in ("overview", "profiles", "thicknesses", "law-of-the-wall"):
        shared_sheet({"a": short, "b": long}, kind).draw_without_rendering()
    with pytest.raises(CaseError, match="shows one result"):
        shared_sheet({"a": short, "b": long}, "T")


def test_a_cylinder_is_drawn_against_angle_with_nu_on_the_diameter():
    angle, nusselt = curves(plots.wall(example("cylinder"), "Nu", ax=new_axes()))["marched"].get_data()
    assert angle[-1] == pytest.approx(104.45, abs=0.3)
    assert nusselt[0] == pytest.approx(2 * 0.495866 * 2e4**0.5, rel=1e-4)


def test_default_profiles_stand_on_the_chips_and_the_sketch_marks_events():
    places = [float(label.split()[2]) for label in curves(plots.profiles(example("chips"), "T", ax=new_axes()))]
    assert (bl_march.at(example("chips"), places).q_wall > 0).sum() == 4
    x, y = curves(plots.body(example("cylinder"), ax=new_axes()))["separation"].get_xydata()[0]
    assert np.degrees(np.arctan2(y, -x)) == pytest.approx(104.45, abs=0.3)


def test_convergence_shows_second_order_from_the_file_alone():
    bl_march.save(solved(stream__edge_velocity={"expression": "3 - 0.3 * x"}), "a.nc")
    n, error = curves(plots.convergence("a.nc", ax=new_axes()))["mean $c_f$"].get_data()
    assert np.polyfit(np.log(n), np.log(error), 1)[0] == pytest.approx(-2, abs=0.2)


def test_sweep_plot():
    result = bl_march.sweep(PLATE, {"stream.velocity": [1, 4], "body.width": [1, 2]})
    drag = curves(plots.sweep(result, "drag", ax=new_axes()))["body.width = 2 m"].get_ydata()
    assert drag[1] / drag[0] == pytest.approx(8)


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_a_title_stays_text_in_every_format(suffix, start):
    given_to("plot", solved(title=NASTY), "--kind", "thicknesses", "-o", f"a.{suffix}")
    data = Path(f"a.{suffix}").read_bytes()
    assert data.startswith(start)
    assert b"<script>" not in data


@pytest.mark.usefixtures("no_layout")
@pytest.mark.parametrize("changes", [{"body__length": 4}, {"wall": None, "body__length": 4}])
def test_the_report_is_whole_offline_and_escaped(changes):
    given_to("report", solved(title=NASTY, **changes), "-o", "r.html")
    page = Path("r.html").read_text(encoding="utf-8")
    assert "<script" not in page
    assert r"&lt;script&gt;alert(1)&lt;/script&gt; $\x$ &amp; {{ 7*7 }}" in page
    assert set(re.findall(r'(?:src|href)="(\w+)', page)) == {"data"}
    for words in ("Re_x passes 5e5", "Assumptions", "<td>3 m/s</td>", "0.664 Re^-1/2"):
        assert words in page


@pytest.mark.parametrize(
    ("name", "kind"),
    [("measured_start", "nu_tilde"), *(("decaying_turbulence", each) for each in ("k", "omega", "gamma"))],
)
def test_a_model_s_own_fields_fill_their_colour_bar(name, kind):
    outside = example(name)[kind].isel(x=-1, eta=-1).item()
    low, high = sheet(example(name), kind).axes[1].get_ylim()
    if kind == "omega":
        assert (low, high - low < 5) == (pytest.approx(np.log10(outside), abs=0.1), True)
    else:
        assert high == pytest.approx(float(example(name)[kind].max()), rel=0.05)


def test_the_law_of_the_wall_is_drawn_where_there_is_one_and_not_far_past_the_edge():
    result = solved(stream__velocity=30, transition={"x": 0}, model__turbulence="sst", stream__viscosity_ratio=50)
    ax = plots.law_of_the_wall(result, ax=new_axes())
    assert min(line.get_ydata().max() for text, line in curves(ax).items() if text.startswith("$x$")) > 17
    assert ax.get_xlim()[1] < 4 * float(result.delta_99[-1] / result.viscous_length[-1])


@pytest.mark.parametrize(("length", "meet"), [(2, True), (0.05, False)])
def test_a_pipes_layers_meet_at_its_axis_once_they_have_grown(length, meet):
    lower_layer = plots.body(solved(example("heated_pipe"), body__length=length)).patches[0]
    assert (lower_layer.get_xy()[:, 1].max() > -1e-9) == meet


@pytest.mark.parametrize(("thickness", "text"), [(0.003, "solid"), (0.0033, "solid"), (0.0001, "solid, not to scale")])
def test_a_solid_says_whether_it_is_to_scale(thickness, text):
    wall = {"heat_flux": 500, "layer": {"thickness": thickness, "conductivity": 170}}
    assert plots.field(solved(body__length=0.25, wall=wall), "T", ax=new_axes()).texts[0].get_text() == text


@pytest.mark.parametrize("name", ["viscous_length", "Nu_error"])
def test_a_long_axis_label_stays_in_the_picture(name):
    figure = plots.wall(example("mixed_plate"), name, ax=new_axes()).figure
    figure.draw_without_rendering()
    label = figure.axes[0].yaxis.label.get_window_extent()
    assert 0 < label.y0 < label.y1 < figure.bbox.y1


def test_a_users_own_tick_formatter_stays():
    class Own(ticker.ScalarFormatter):
        pass

    ax = new_axes()
    ax.xaxis.set_major_formatter(own := Own())
    assert plots.wall(example("blasius"), ax=ax).xaxis.get_major_formatter() is own
