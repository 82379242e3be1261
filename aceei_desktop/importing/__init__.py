"""Makes a market from the files that a school already has. `draft.draft_import` is the way in."""
