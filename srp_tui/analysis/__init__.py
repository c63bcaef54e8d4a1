"""How far a result can be trusted: grids, break-evens, simulation and comparisons."""
