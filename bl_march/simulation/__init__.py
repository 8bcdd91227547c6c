"""From a case to a problem for the solver, and from its solution to named quantities and warnings."""
