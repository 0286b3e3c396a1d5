"""Models out to other solvers, and their plans back in."""
