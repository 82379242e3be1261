"""The solver benchmark. Run it as `python -m benchmarks.solving`."""
