#' R's hierarchical clustering, faster, with the same results
#'
#' Put `py_` in front of the name of a slow function, as in [py_hclust()] or [py_kmeans()]. It takes
#' the arguments of its namesake, goes on from R's random state, and returns R's own kind of object.
#' Call [install_pyhclust()] once first, to set up the Python package that does the work.
#'
#' Python starts at the first call, which takes some seconds. Errors and warnings are R conditions
#' of the classes `InputError` and `InputWarning`.
#'
#' @examples
#' tree <- py_hclust(py_dist(scale(USArrests)), "ward.D2")
#' table(cutree(tree, 4))
"_PACKAGE"
