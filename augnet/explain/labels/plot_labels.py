"""The titles and labels of the plots."""

from augnet.explain.labels.glossary import GLOSSARY

NETWORK, CONVERGENCE, STRATEGIES = "The network", "KV by epoch", "Static beside dynamic"
WEIGHTS, PACKINGS = "Weights", "Items packed (pale in a repeat)"
ITEM, EPOCH, ATTEMPT = "item", "epoch k", "epoch k, repeats included"
VALUE, WEIGHT = GLOSSARY["KV"].label, GLOSSARY["ω"].label
GAP = "gap of the best so far to the bound, %"
PATH, LATER = "way to the best epoch", "later epochs"

# The edges of Figure 1.
WAKE, OFFER, FEEDBACK = "OFI", "OFTK, weighted by ω", "OFKT (dashed)"
CONTROL = "OFKI: 1 next pass, 2 next epoch, 0 stop"
