"""What programs call: `atoll.minimize`, `atoll.Optimizer` and `atoll.problem`."""
