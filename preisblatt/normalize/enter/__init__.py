"""What people add to a reading: parts entered for this sheet, or taught on an earlier one.

Entered parts go ahead of every proposal. `lookup` finds each of their figures on the sheet,
`twins` those that restate them, `binding` makes charges and fees of them, and `lessons` carries
their layout to the next sheet.
"""
