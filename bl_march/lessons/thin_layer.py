import marimo

app = marimo.App(width="medium", app_title="bl-march lesson 13")

with app.setup:
    import marimo as mo

    import bl_march
    from bl_march import analysis, plots
    from bl_march.lessons import kit


@app.cell
def _():
    kit.heading(13)


@app.cell
def _():
    def plate(reynolds):
        return bl_march.solve({"dimensionless": {"reynolds": reynolds}})

    def left_out(reynolds):
        terms = abs(analysis.budget(plate(reynolds), "momentum", at=1)).max()
        return float(terms.streamwise_diffusion / terms.viscous)

    numbers = [30, 100, 300, 1000, 10_000, 100_000]
    shares = [left_out(each) for each in numbers]
    reynolds = kit.slider("Reynolds number", numbers, 100)
    reynolds
    return numbers, plate, reynolds, shares


@app.cell
def _(numbers, plate, reynolds, shares):
    result = plate(reynolds.value)
    kit.readout(
        f"The layer is **{float(result.delta_99[-1]):.2g} L** thick. The term that is left out is "
        f"**{100 * shares[numbers.index(reynolds.value)]:.2g} %** of the viscous term that is kept.",
        result,
    )
    return (result,)


@app.cell
def _(numbers, result, reynolds, shares):
    def _shares(ax):
        ax.loglog(numbers, shares, "o-", color=kit.COLOURS[0], linewidth=2.6, label="from the march")
        ax.axvline(reynolds.value, color="grey", linestyle=":", label="the slider")
        kit.label(ax, "Re (logarithmic)", "left out / kept (logarithmic)")

    kit.panels(
        kit.held(lambda ax: plots.budget(result, x=1, ax=ax), (-0.25, 0.75), (0, 1)),
        kit.held(_shares, (20, 1.5e5), (1e-5, 3)),
    )


@app.cell
def _():
    mo.md(r"""
    The Navier-Stokes equation along a flat plate has two viscous terms:

    $$u\frac{\partial u}{\partial x} + v\frac{\partial u}{\partial y}
    = \nu\frac{\partial^2 u}{\partial y^2} + \nu\frac{\partial^2 u}{\partial x^2}.$$

    The convection on the left has the size $U^2/L$. The first viscous term has the size $\nu U/\delta^2$. The two must
    balance, so $\delta/L \sim 1/\sqrt{\mathrm{Re}}$. That is why the layer is thin.

    The second viscous term has the size $\nu U/L^2$, which is smaller by the factor $1/\mathrm{Re}$. Prandtl left it
    out. Without it nothing travels upstream, and so the equations can be marched from the leading edge.
    """)


@app.cell
def _(numbers, shares):
    kit.exercises(
        (
            "By what factor does the term that is left out shrink from Re = 100 to Re = 10,000?",
            f"It shrinks by the factor {shares[numbers.index(100)] / shares[numbers.index(10_000)]:.0f}, as 1/Re does.",
        ),
        (
            "From which Reynolds number on is that term under 1 % of the term that is kept?",
            f"From Re = {shares[-1] * numbers[-1] / 0.01:.0f} on. "
            "So the equations always fail very near the leading edge.",
        ),
    )


if __name__ == "__main__":
    app.run()
