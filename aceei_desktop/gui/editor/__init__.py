"""The market's tables, edited like a spreadsheet. Internal."""
