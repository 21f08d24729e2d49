"""What happens inside a job: its order, its worker, and the steps that the rules call."""
