import marimo

app = marimo.App(width="medium", app_title="bl-march lesson 15")

with app.setup:
    import marimo as mo

    import bl_march
    from bl_march import plots
    from bl_march.lessons import kit


@app.cell
def _():
    kit.heading(15)


@app.cell
def _():
    def plate(mach, wall):
        return bl_march.solve(
            {
                "fluid": {"name": "air", "properties": "variable"},
                "stream": {"mach": mach, "temperature": "220 K", "pressure": "2 kPa"},
                "body": {"length": 0.1},
                "wall": {"adiabatic": True} if wall == "adiabatic" else {"temperature": "300 K"},
            }
        )

    mach = kit.slider("Mach number", [0.5, 1, 2, 3, 4], 2)
    wall = mo.ui.radio(["adiabatic", "300 K"], value="adiabatic", label="Wall", inline=True)
    mo.hstack([mach, wall], justify="start", wrap=True)
    return mach, plate, wall


@app.cell
def _(mach, plate, wall):
    result = plate(mach.value, wall.value)
    _end = result.isel(x=-1)
    kit.readout(
        f"An adiabatic wall reaches **{float(_end.T_adiabatic):.0f} K**, with a recovery factor of "
        f"**{float(_end.recovery_factor):.3f}**. Here cf √Re = **{float(_end.cf * _end.Re_x**0.5):.3f}**.",
        result,
    )
    return (result,)


@app.cell
def _(result):
    kit.panels(
        kit.held(lambda ax: plots.collapse(result, x=[0.1], ax=ax), (0, 1.05), (0, 20)),
        kit.held(lambda ax: plots.crocco(result, ax=ax), (0, 1), (200, 850)),
    )


@app.cell
def _():
    mo.md(r"""
    In a fast gas, friction turns the stream's kinetic energy into heat. A wall that is left alone warms up to

    $$T_{aw} = T_e\left(1 + r\,\frac{\gamma - 1}{2}M^2\right),$$

    where the recovery factor $r$ is about $\sqrt{\mathrm{Pr}}$ in a laminar layer. The hot gas near the wall is light
    and viscous, so the layer becomes much thicker than Blasius' layer.

    If $\mathrm{Pr} = 1$, the temperature depends on the speed alone. This is the Crocco-Busemann relation:

    $$T = T_w + (T_{aw} - T_w)\frac{u}{U_e} - (T_{aw} - T_e)\frac{u^2}{U_e^2}.$$
    """)


@app.cell
def _(plate):
    _cooled, _free = plate(3, "300 K").isel(x=-1), plate(3, "adiabatic").isel(x=-1)
    kit.exercises(
        (
            "At Mach 3 the wall is at 300 K and the stream at 220 K. Which way does the heat flow?",
            f"It flows into the wall, because the adiabatic wall temperature is {float(_cooled.T_adiabatic):.0f} K. "
            f"The gas is hottest inside the layer, at {float(_cooled['T'].max()):.0f} K.",
        ),
        (
            "Does cooling the wall make the layer thicker or thinner?",
            f"It makes it thinner, since the gas is denser. At Mach 3, δ* falls from "
            f"{1e3 * float(_free.displacement_thickness):.2f} to {1e3 * float(_cooled.displacement_thickness):.2f} mm.",
        ),
    )


if __name__ == "__main__":
    app.run()
