"""The folders of the CEC competitions: a matrix for each algorithm, function and dimension."""
