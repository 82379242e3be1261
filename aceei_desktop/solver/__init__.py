"""The algorithms that find prices. Internal."""
