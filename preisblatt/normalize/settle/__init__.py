"""Stage 6: posts each price to an account, and turns what stays open into findings."""
