"""Single prices to fees for metering and services, and to concession fees."""
