import marimo

app = marimo.App(width="medium", app_title="bl-march lesson 3")

with app.setup:
    import marimo as mo

    import bl_march
    from bl_march import correlations, plots
    from bl_march.lessons import kit


@app.cell
def _():
    kit.heading(3)


@app.cell
def _():
    def plate(unheated, flux):
        wall = {"unheated_length": unheated} | ({"heat_flux": 100} if flux else {})
        return bl_march.solve({"dimensionless": {"reynolds": 1e5, "prandtl": 0.7}, "wall": wall})

    start = kit.slider("Unheated length, x0 / L", [0, 0.1, 0.25, 0.4, 0.5, 0.6, 0.75, 0.9], 0.25)
    condition = mo.ui.radio(["isothermal", "uniform flux"], value="isothermal", inline=True, label="Wall")
    mo.hstack([start, condition], justify="start", gap=3)
    return condition, plate, start


@app.cell
def _(condition, plate, start):
    result = plate(start.value, condition.value == "uniform flux")
    kit.readout(
        f"At the trailing edge **Nu/√Re = {float(result.Nu[-1] / result.Re_L**0.5):.4f}**, which is "
        f"{float(result.Nu[-1] / plate(0, False).Nu[-1]):.3f} times that of a plate isothermal all over.",
        result,
    )
    return (result,)


@app.cell
def _(condition, result):
    _answer, _top = ("T_wall", 1) if condition.value == "uniform flux" else ("q_wall", 600)
    kit.panels(
        kit.held(lambda ax: plots.field(result, "T", ax=ax), (0, 1), (0, 0.022)),
        kit.held(lambda ax: plots.wall(result, _answer, ax=ax), (0, 1), (0, _top)),
    )


@app.cell
def _():
    mo.md(r"""
    The coefficient in $q_w = h\,(T_w - T_\infty)$ is not a property of the flow alone: the layer remembers
    how it was heated upstream. For air-like fluids in laminar flow,

    $$\mathrm{Nu}_x = \frac{C\,\mathrm{Re}_x^{1/2}\,\mathrm{Pr}^{1/3}}{[1 - (x_0/x)^{3/4}]^{1/3}},$$

    with $C = 0.332$ on an isothermal wall and $0.453$ under uniform flux, for heating that starts at $x_0$.
    Under uniform flux the wall upstream is cooler than the wall here, so the fluid arrives cooler and $h$ is
    higher. Behind an unheated start the thermal layer is new and thin, and $h$ is higher again.
    """)


@app.cell
def _(plate):
    _whole, _flux, _rear = plate(0, False), plate(0, True), plate(0.5, False)
    kit.exercises(
        (
            "By how much does uniform flux raise the local Nu?",
            f"By {100 * (float(_flux.Nu[-1] / _whole.Nu[-1]) - 1):.1f} % at Pr = 0.7. The two constants say 36 %.",
        ),
        (
            "Only the rear half of an isothermal plate is heated. What share of the heat rate remains?",
            f"{100 * float(_rear.heat_rate / _whole.heat_rate):.0f} %. On a plate heated all over, the rear half "
            "gives only 29 %.",
        ),
        (
            "How good is the unheated-start factor at x = 2 x0?",
            f"It gives {float(correlations.unheated_start(0.5)):.3f}, and the march "
            f"{float(_rear.Nu[-1] / _whole.Nu[-1]):.3f}.",
        ),
    )


if __name__ == "__main__":
    app.run()
