"""Whether a student can gain by misreporting. Internal."""
