"""Why each student got what they got. Internal."""
