"""The market, its lottery and its allocations. Internal."""
