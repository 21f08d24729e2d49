"""What `atoll export` writes."""
