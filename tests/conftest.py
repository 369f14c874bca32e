from threadpoolctl import threadpool_limits

import sisdash  # noqa: F401  (loads the linear algebra libraries that are limited below)

# The matrices are small, and threads that wait for each other make them many times slower.
threadpool_limits(1)
