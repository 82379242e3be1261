"""The paper's Table 1 for a whole market: who can gain by misreporting, and how much."""
