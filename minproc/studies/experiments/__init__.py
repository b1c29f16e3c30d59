"""Many instances to one table, and that table to the paper's."""
