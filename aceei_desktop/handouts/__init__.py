"""What people are given: workbooks, packs, lists, PDFs and calendars."""
