"""The paper's Tables 1 to 3: the quoted figures, and the experiments that reproduce them."""
