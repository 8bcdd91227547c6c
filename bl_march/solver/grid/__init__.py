"""Where stations and nodes stand, and how coarse marches revise that."""
