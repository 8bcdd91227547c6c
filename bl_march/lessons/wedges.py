import marimo

app = marimo.App(width="medium", app_title="bl-march lesson 12")

with app.setup:
    import marimo as mo

    import bl_march
    from bl_march import analysis, plots
    from bl_march.lessons import kit


@app.cell
def _():
    kit.heading(12)


@app.cell
def _():
    def wedge(m):
        return bl_march.solve({"dimensionless": {"reynolds": 1e4}, "body": {"shape": "wedge", "exponent": m}})

    def error(m, method):
        result = wedge(m)
        return 100 * float(analysis.integral_method(result, method).cf[-1] / result.cf[-1] - 1)

    exponents = [-0.08, -0.05, 0, 0.1, 0.33, 1]
    errors = {method: [error(m, method) for m in exponents] for method in ("thwaites", "pohlhausen")}
    exponent = kit.slider("Exponent m", exponents, 0)
    exponent
    return errors, exponent, exponents, wedge


@app.cell
def _(exponent, wedge):
    result = wedge(exponent.value)
    kit.readout(
        f"For m = {exponent.value}, the march gives **H = {float(result.shape_factor[-1]):.3f}** and "
        f"**cf √Re = {100 * float(result.cf[-1]):.3f}**.",
        result,
    )
    return (result,)


@app.cell
def _(errors, exponent, exponents, result):
    def _errors(ax):
        ax.plot(exponents, errors["thwaites"], "o-", color=kit.COLOURS[0], linewidth=2.6, label="Thwaites")
        ax.plot(exponents, errors["pohlhausen"], "s--", color=kit.COLOURS[1], linewidth=2.6, label="Kármán-Pohlhausen")
        ax.axvline(exponent.value, color="grey", linestyle=":", label="the slider")
        kit.label(ax, "exponent $m$", "error of $c_f$ (%)")

    kit.panels(
        kit.held(lambda ax: plots.collapse(result, x=[1], ax=ax), (0, 1.05), (0, 9)),
        kit.held(_errors, (-0.12, 1.05), (-60, 110)),
    )


@app.cell
def _():
    mo.md(r"""
    Along a wedge the edge speed is $U_e \propto x^m$. The profile then keeps its shape along the wall. These shapes are
    the Falkner-Skan family. The flat plate has $m = 0$, and a stagnation point has $m = 1$. At $m = -0.0904$ the wall
    shear is zero.

    An integral method does not find the profile. It assumes a family of shapes, and solves von Kármán's equation:

    $$\frac{d\theta}{dx} + (2 + H)\,\frac{\theta}{U_e}\frac{dU_e}{dx} = \frac{c_f}{2}.$$

    Pohlhausen assumed a polynomial of the fourth degree. Thwaites fitted the exact solutions that were known in 1949.
    """)


@app.cell
def _(errors, exponents):
    _howarth = bl_march.solve(
        {
            "dimensionless": {"reynolds": 1e5},
            "stream": {"edge_velocity": {"expression": "1 - x"}},
            "body": {"length": 0.2},
        }
    )
    _places = [float(analysis.integral_method(_howarth, each).x_separation) for each in ("thwaites", "pohlhausen")]
    kit.exercises(
        (
            "How far is each method from the exact skin friction on a flat plate?",
            f"Thwaites' method is off by {errors['thwaites'][exponents.index(0)]:+.1f} %, and Pohlhausen's by "
            f"{errors['pohlhausen'][exponents.index(0)]:+.1f} %.",
        ),
        (
            "Which method would you trust to find separation? Try the edge speed U (1 − x/L).",
            f"The march separates at x/L = {float(_howarth.x_separation):.4f}. "
            f"Thwaites' method gives {_places[0]:.4f}. "
            f"Pohlhausen's gives {_places[1]:.4f}, because a quartic is a poor shape near separation.",
        ),
    )


if __name__ == "__main__":
    app.run()
