"""What exports, portfolios, changes and the review page share to write their results."""
