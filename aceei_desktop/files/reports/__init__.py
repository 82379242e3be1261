"""What a registrar hands out. docs/results.md describes each export."""
