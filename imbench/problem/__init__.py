"""What is asked: ``spec`` as users state it, ``campaign`` on a graph, and ``scoring`` as it is measured."""
