"""What the pipeline hands to the writers."""
