"""The product of the probability matrix with a vector."""


def multiply(Arcs arcs, const node_t[::1] rows, const double[::1] x, double[::1] out):
    cdef Py_ssize_t i
    with nogil:
        for i in range(rows.shape[0]):
            out[rows[i]] = row_sum(arcs, rows[i], &x[0])
