"""Printed pages, painted with QtGui and no widgets."""
