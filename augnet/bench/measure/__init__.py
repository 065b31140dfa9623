"""The benchmarks and studies behind the figures in the manual.

They drive every other part of augnet, the lab included, and nothing in the library imports them.
"""
