"""The weight map: what one epoch packs at each pair of two weights, with the others held."""
