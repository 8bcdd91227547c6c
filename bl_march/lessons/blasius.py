import marimo

app = marimo.App(width="medium", app_title="bl-march lesson 1")

with app.setup:
    import marimo as mo

    import bl_march
    from bl_march import plots
    from bl_march.lessons import kit


@app.cell
def _():
    kit.heading(1)


@app.cell
def _():
    def plate(velocity, length=1.0):
        fluid = {"density": 1.2, "kinematic_viscosity": 1.5e-5}
        tables = {"fluid": fluid, "stream": {"velocity": velocity}, "body": {"length": length}}
        return bl_march.solve(tables | {"numerics": {"frame": "physical"}})

    speed = kit.slider("Stream speed, m/s", [0.5, 1, 1.5, 2, 3, 4, 5, 6, 7], 1.5)
    speed
    return plate, speed


@app.cell
def _(plate, speed):
    result = plate(speed.value)
    kit.readout(
        f"At the trailing edge Re = {float(result.Re_L):,.0f} and "
        f"**δ99 = {1e3 * float(result.delta_99[-1]):.2f} mm**. The drag is {1e3 * float(result.drag):.3g} mN.",
        result,
    )
    return (result,)


@app.cell
def _(result):
    kit.panels(
        kit.held(lambda ax: plots.profiles(result, ax=ax), (0, 7.3), (0, 30)),
        kit.held(lambda ax: plots.collapse(result, ax=ax), (0, 1.05), (0, 8)),
    )


@app.cell
def _():
    mo.md(r"""
    Fluid sticks to the wall, and viscosity spreads that news outward while the stream carries it along.
    On a flat plate the thin layer obeys

    $$\frac{\partial u}{\partial x} + \frac{\partial v}{\partial y} = 0, \qquad
    u\frac{\partial u}{\partial x} + v\frac{\partial u}{\partial y} = \nu\frac{\partial^2 u}{\partial y^2}.$$

    In the time $x/U$ momentum diffuses a distance $\sqrt{\nu x/U}$, and the problem has no other length.
    So all profiles are one curve in $\eta = y\sqrt{U/\nu x}$, which Blasius found from
    $2f^{\prime\prime\prime} + f f^{\prime\prime} = 0$ with $u/U = f'$. It gives
    $\delta_{99} = 4.91\,x/\sqrt{\mathrm{Re}_x}$ and
    $c_f = 0.664/\sqrt{\mathrm{Re}_x}$.

    The march above uses a fixed grid that knows nothing of $\eta$, so the collapse is a finding.
    The plate is 1 m long and 1 m wide, in a gas with $\nu = 1.5\times10^{-5}$ m²/s and $\rho = 1.2$ kg/m³.
    """)


@app.cell
def _(plate):
    _slow, _fast, _half = plate(1), plate(4), plate(1, length=0.5)
    kit.exercises(
        (
            "The speed is raised fourfold. What happens to the thickness, and to the drag?",
            f"The thickness changes by a factor of {float(_fast.delta_99[-1] / _slow.delta_99[-1]):.2f} and the "
            f"drag by {float(_fast.drag / _slow.drag):.2f}: the wall shear is about $\\mu U/\\delta$.",
        ),
        (
            "What share of the drag acts on the front half of the plate?",
            f"{100 * float(_half.drag / _slow.drag):.1f} %, which is $1/\\sqrt{{2}}$: the layer is thinner there.",
        ),
        (
            "Is the flow outside the layer parallel to the plate?",
            f"No. The layer displaces it outward, at {1e3 * float(_slow.v[-1, -1]):.2f} mm/s at the trailing "
            "edge in a stream of 1 m/s. That is $0.86\\,U/\\sqrt{\\mathrm{Re}_x}$.",
        ),
    )


if __name__ == "__main__":
    app.run()
