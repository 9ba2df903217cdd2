"""What a person has decided about documents: the file that records it, and its effect."""
