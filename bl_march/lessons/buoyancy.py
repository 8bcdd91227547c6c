import marimo

app = marimo.App(width="medium", app_title="bl-march lesson 9")

with app.setup:
    import marimo as mo

    import bl_march
    from bl_march import plots
    from bl_march.lessons import kit


@app.cell
def _():
    kit.heading(9)


@app.cell
def _():
    def plate(velocity, direction="up"):
        fluid = {"density": 1.2, "kinematic_viscosity": 1.5e-5, "conductivity": 0.026, "prandtl": 0.7}
        return bl_march.solve(
            {
                "fluid": fluid | {"expansion": 1 / 300},
                "stream": {"velocity": velocity, "temperature": "20 degC"},
                "body": {"length": 0.3},
                "wall": {"temperature": "60 degC"},
                "buoyancy": {"direction": direction} if direction else {"gravity": 0},
            }
        )

    speeds = [0, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2]
    mixed = [float(plate(each).h_mean) for each in speeds]
    forced = [float(plate(each, None).h_mean) if each else 0 for each in speeds]
    speed = kit.slider("Stream speed, m/s", speeds, 0.2)
    speed
    return forced, mixed, plate, speed, speeds


@app.cell
def _(forced, mixed, plate, speed, speeds):
    result = plate(speed.value)
    _ratio = f"Ri = {float(result.Gr_x[-1] / result.Re_L**2):.3g}" if speed.value else "still air"
    kit.readout(f"With {_ratio}, **mean h = {float(result.h_mean):.2f} W/(m² K)**.", result)
    return (result,)


@app.cell
def _(forced, mixed, result, speed, speeds):
    def _coefficients(ax):
        ax.plot(speeds, mixed, "o-", color=kit.COLOURS[0], linewidth=2.6, label="with buoyancy")
        ax.plot(speeds, forced, "--", color=kit.COLOURS[1], linewidth=2.6, label="forced alone")
        ax.axhline(mixed[0], linestyle="-.", color=kit.COLOURS[2], linewidth=2.6, label="free alone")
        ax.axvline(speed.value, color="grey", linestyle=":", label="the slider")
        kit.label(ax, "stream speed (m/s)", "mean $h$ (W/(m² K))")

    kit.panels(
        kit.held(lambda ax: plots.profiles(result, ax=ax), (0, 2.1), (0, 35)),
        kit.held(_coefficients, (-0.05, 2.05), (0, 11)),
    )


@app.cell
def _():
    mo.md(r"""
    Warm fluid is lighter than the stream, and on an upright wall that pushes it upward:

    $$u\frac{\partial u}{\partial x} + v\frac{\partial u}{\partial y}
    = \pm g\beta\,(T - T_\infty) + \nu\frac{\partial^2 u}{\partial y^2}.$$

    The Richardson number $\mathrm{Ri} = \mathrm{Gr}/\mathrm{Re}^2 = g\beta\,\Delta T\,x/U^2$ weighs that against
    inertia. Under 0.1 the flow is forced, and $h \propto U^{1/2}$. Over 10 it is free: the layer is a jet along the
    wall, and the stream hardly counts. The plate here is 0.3 m high and 40 K above air that flows upward.
    """)


@app.cell
def _(forced, mixed, plate, speeds):
    _at = speeds.index(0.5)
    kit.exercises(
        (
            "At 0.5 m/s, do the forced and the free h add up?",
            f"No. They are {forced[_at]:.2f} and {mixed[0]:.2f} W/(m² K), and together {mixed[_at]:.2f}. The cube root "
            f"of the sum of their cubes is {(forced[_at] ** 3 + mixed[0] ** 3) ** (1 / 3):.2f}.",
        ),
        (
            "What happens if the stream runs down the plate at 1 m/s?",
            "Buoyancy stops the fluid at the wall, and the layer separates "
            f"{float(plate(1, 'down').x_separation):.2f} m from the top, where Ri = 0.19.",
        ),
    )


if __name__ == "__main__":
    app.run()
