"""From studies and a store, the jobs and reports that remain to be made."""
