"""How a search is carried out: the choice of engine, the clock and the worker processes.

Nothing here changes what a search finds, except by ending it early.
"""
