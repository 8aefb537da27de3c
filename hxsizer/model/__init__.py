"""From a case to the system that the solver is given: its geometry, its fluids and its targets."""
