"""Reads school rules from what schools have: labs, cross-listings, limits, eligibility and transcripts."""
