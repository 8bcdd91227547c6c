"""A figure as a file, or as text for a page."""

import base64
import io
import warnings
from pathlib import Path

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from bl_march.errors import CaseError
from bl_march.files import replacing

FORMATS = (".png", ".svg", ".pdf")


def check_format(path: Path) -> None:
    if path.suffix.lower() not in FORMATS:
        raise CaseError(f"{path.name}: unknown picture format. End the name in {', '.join(FORMATS)}.")


def rendered(figure: Figure, suffix: str, dpi: int) -> bytes:
    with io.BytesIO() as image, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        if suffix == ".png":  # The canvas draws the figure once, and savefig would draw it twice.
            figure.set_dpi(dpi)
            FigureCanvasAgg(figure).print_png(image)
        else:
            figure.savefig(image, format=suffix[1:], dpi=dpi)
        return image.getvalue()


def save_figure(figure: Figure, path: Path, dpi: int = 110) -> None:
    check_format(path)
    with replacing(path) as scratch:
        scratch.write_bytes(rendered(figure, path.suffix.lower(), dpi))


def data_url(figure: Figure, dpi: int = 110) -> str:
    return f"data:image/png;base64,{base64.b64encode(rendered(figure, '.png', dpi)).decode()}"
