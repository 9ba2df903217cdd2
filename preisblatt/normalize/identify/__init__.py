"""Stage 3: what a sheet says about itself: its kind, operator, dates, status and VAT."""
