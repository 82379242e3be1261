"""The manipulation explorer and the study."""
