"""What headings, labels and the names of files mean."""
