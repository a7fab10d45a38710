"""From a path to bytes and text: archives, encodings, reader options and the names of formats."""
