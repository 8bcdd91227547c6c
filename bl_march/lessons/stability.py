import marimo

app = marimo.App(width="medium", app_title="bl-march lesson 14")

with app.setup:
    from functools import cache

    import marimo as mo

    import bl_march
    from bl_march import analysis, plots
    from bl_march.lessons import kit


@app.cell
def _():
    kit.heading(14)


@app.cell
def _():
    @cache
    def analysed(m):
        result = bl_march.solve({"dimensionless": {"reynolds": 3e6}, "body": {"shape": "wedge", "exponent": m}})
        return result, analysis.stability(result)

    exponent = kit.slider("Exponent m of the edge speed", [-0.02, -0.01, 0, 0.01, 0.02, 0.05], 0)
    exponent
    return analysed, exponent


@app.cell
def _(analysed, exponent):
    result, waves = analysed(exponent.value)
    kit.readout(
        f"Waves first grow where Re on δ* is **{float(waves.Re_critical):.0f}**. At the end of the plate, where "
        f"Re = 3e6, the strongest has **N = {float(waves.n_envelope[-1]):.1f}**."
    )
    return result, waves


@app.cell
def _(result, waves):
    kit.panels(
        kit.held(lambda ax: plots.stability(result, "neutral", waves=waves, ax=ax), (0, 1), (3, 1500)),
        kit.held(lambda ax: plots.stability(result, "n_factor", waves=waves, ax=ax), (0, 1), (0, 20)),
    )


@app.cell
def _():
    mo.md(r"""
    Add a small wave to a laminar layer, with the stream function $\phi(y)\,e^{i(\alpha x - \omega t)}$. Its shape obeys
    the Orr-Sommerfeld equation:

    $$(D^2 - \alpha^2)^2\phi = i\,\mathrm{Re}\,\big[(\alpha U - \omega)(D^2 - \alpha^2)\phi - \alpha U''\phi\big].$$

    For each real frequency $\omega$, this gives a complex wavenumber $\alpha$. The wave grows along the wall where
    $\alpha_i < 0$, which is inside the neutral curve. Its amplitude is multiplied by $e^N$, where
    $N = -\int \alpha_i\,dx$. In a quiet wind tunnel, transition begins when the strongest wave reaches about $N = 9$.
    """)


@app.cell
def _(analysed):
    _flat = analysed(0)[1]
    kit.exercises(
        (
            "At which Re_x does a flat plate become unstable? Is that where it turns turbulent?",
            f"It is unstable from Re_x = {3e6 * float(_flat.x_critical):.3g} on. But even at Re_x = 3e6, N is only "
            f"{float(_flat.n_envelope[-1]):.1f}. In a quiet stream, transition comes long after instability.",
        ),
        (
            "Why do gliders have wings on which the air speeds up over much of the chord?",
            "A falling pressure makes the profile fuller, and a fuller profile is far more stable. Set m = 0.05, and "
            "compare N with that of the flat plate.",
        ),
    )


if __name__ == "__main__":
    app.run()
