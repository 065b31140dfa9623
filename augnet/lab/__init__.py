"""Interactive runs: the lab, in a browser or a notebook, and the stepper."""
