"""What programs call: `atoll.minimize` and `atoll.problem`."""
