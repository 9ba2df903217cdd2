"""Under which operator a document is filed: the user's list, and the store's other documents."""
