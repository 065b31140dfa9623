"""Explain single steps of a run: each as a formula, the same with numbers, and a sentence."""
