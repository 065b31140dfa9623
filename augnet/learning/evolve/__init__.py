"""Our extension `evolve`: a genetic algorithm on the weights, helped by a beam search.

`rule.py` is the learning rule. It breeds the members in `population.py`, and tries the packings
that `beam_search.py` finds most likely under the statistical model in `forecast.py`.
"""
