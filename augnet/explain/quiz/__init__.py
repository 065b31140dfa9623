"""Questions on a run, with their answers and the reasons for them."""
