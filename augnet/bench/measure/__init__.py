"""Our own measurements, which stand behind the figures in the manual."""
