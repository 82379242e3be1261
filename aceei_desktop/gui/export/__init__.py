"""The export dialog, and the PDFs that need Qt to draw them."""
