"""Stage 5: the judge. It takes the proposals that together leave least open."""
