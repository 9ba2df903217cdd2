"""What a store keeps: each document's reading, tariff files, and the catalog of both."""
