"""Stage 4: readers offer what they find. None of them stops another, and none decides."""
