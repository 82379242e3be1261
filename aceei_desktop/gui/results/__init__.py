"""The Results tab. Internal."""
