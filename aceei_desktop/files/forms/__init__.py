"""The workbooks that people fill in."""

from aceei_desktop.files.forms.bid_form import write_bid_form, write_bid_forms
from aceei_desktop.files.forms.template import COLUMN_NOTES, write_template

__all__ = ["COLUMN_NOTES", "write_bid_form", "write_bid_forms", "write_template"]
