#' Does the order of the rows change the tree?
#'
#' Rounded data have equal distances, and [stats::hclust()] then joins whichever pair comes first.
#' This looks for an order of the rows that gives other clusters.
#'
#' @inheritParams py_hclust
#' @param k If it is given, the different partitions into `k` groups are counted too.
#' @param permutations The number of random orders to try.
#' @param seed The seed of those orders. By default it is drawn from R's random numbers.
#' @param x A result of `py_ties`.
#' @param ... They are ignored.
#' @return A list that prints as a few sentences. `order_dependent` says whether another tree was
#'   found, and `proven` whether that answer is certain. `row_order` gives the other tree, as in
#'   `x[row_order, ]`. With `k`, `partitions` has a column for each partition, and `counts` says how
#'   many orders gave it.
#' @examples
#' py_ties(dist(iris[, 1:4]), k = 3, seed = 1)
#' @export
py_ties <- function(d, method = "complete", k = NULL, permutations = 100,
                    seed = sample.int(.Machine$integer.max, 1)) {
  found <- run("ties", match.call(), d = d, method = method, k = k, permutations = permutations,
               seed = seed)
  structure(found, class = "pyhclust_ties")
}

#' @rdname py_ties
#' @export
print.pyhclust_ties <- function(x, ...) {
  writeLines(x$report)
  invisible(x)
}

#' Which recipe gave a published tree?
#'
#' Tries the usual standardisations, metrics and linkages, and says which of them give a result.
#'
#' @param x The table that was clustered, or its dissimilarities.
#' @param heights The greatest heights of the tree. Give them as text, exactly as they were printed.
#' @param groups The groups, in the order of the rows or named by them.
#' @param tree The tree, of class `hclust`, `agnes` or `diana`.
#' @return A data frame with a row for each recipe, the nearest first. `match` says whether it gives
#'   the result, and `r` is its call in R.
#' @examples
#' found <- py_identify(USArrests, heights = c("13.52", "7.19", "6.46"))
#' found$r[found$match]
#' @export
py_identify <- function(x, heights = NULL, groups = NULL, tree = NULL) {
  found <- run("identify", match.call(), x_or_d = x, heights = if (!is.null(heights)) as.list(heights),
               groups = groups, tree = tree)
  `rownames<-`(found, NULL)
}
