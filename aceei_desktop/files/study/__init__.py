"""The files of the manipulation explorer and of a study."""
