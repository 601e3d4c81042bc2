"""Reading and writing files.

The folders hold the readers and writers of tables, distances and trees. The files here are the
stages that they share: from a path to bytes and text, to rows of cells, to numbers, and back.
"""
