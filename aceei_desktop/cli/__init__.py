"""The `aceei` command. Internal."""
