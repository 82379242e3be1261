"""The open project, and the controllers that check, solve, audit, open and save it. Internal."""
