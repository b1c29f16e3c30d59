"""What makes a table more than tasks with durations: arcs, arrows, outlines, spans, days, estimates and periods.

A shape's `detect(table)` takes the columns that are its own. Its `apply(records, table)` returns new records, or the
same ones if the table does not have that shape. Either may raise a question.
"""
