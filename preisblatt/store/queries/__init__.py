"""Questions to tariff files, which change none: do they pass, and which holds on a day."""
