"""What a sheet says about itself: its kind, operator, dates, status, VAT and upstream networks."""
