"""Limits on the size of the input. They are far above real use, so that a mistake is refused at once."""

FILE_BYTES = 20_000_000
TABLE_ROWS = 200_000
STEPS = 2_000
OUTPUT_STATIONS = 10_000
GRID_INTERVALS = 100_000
GRID_NODES = 10_000_000
QUANTITY_CHARACTERS = 100
EXPRESSION_CHARACTERS = 2_000
EXPRESSION_DEPTH = 100
SWEEP_POINTS = 1_000_000
SCHEDULE_INTERVALS = 20_000  # This counts the rows of all schedules, in all their periods.
OUTPUT_TIMES = 1_000
WORKERS = 512
REYNOLDS_RANGE = (1e-6, 1e12)
PRANDTL_RANGE = (1e-5, 1e8)
MAGNITUDE_RANGE = (1e-30, 1e30)
# Each edge along the flow needs stations of its own, and narrow parts multiply those by the strips across the width.
NARROW_PART_EDGES = 1_000
WALL_PARTS = {"heater": STEPS // 2, "layer": 100}
