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
py_ties <- function(d, method = "complete", k = NULL, permutations = 100, seed = draw_seed()) {
  found <- run("ties", match.call(), d = d, method = method, k = k, permutations = permutations,
               seed = seed)
  structure(found, class = "pyhclust_ties")
}

#' @rdname py_ties
#' @export
print.pyhclust_ties <- function(x, ...) print.pyhclust_report(x, ...)

#' Are two results identical, and if not, where do they differ?
#'
#' @param a,b Two results of one kind: trees or dendrograms, `dist` objects, tables, groups, or the
#'   results of a function such as [stats::kmeans()] or [cluster::pam()]. Objects are matched by label.
#'   Only integers, factors and text count as groups, and not doubles.
#' @param d The dissimilarities behind two trees. With them, the result says whether a tie explains
#'   the first difference.
#' @param shared Whether to prune two trees to the leaves that both have, and compare what is left.
#' @return A list that prints as a few sentences. `identical` says whether the two are the same, bit
#'   for bit. For trees it also has `same_topology`, `robinson_foulds`, `cophenetic_correlation`,
#'   `bakers_gamma` and `entanglement`. For other results, `close` says whether they differ only by
#'   rounding, or in their labels or the numbers of their groups.
#' @examples
#' d <- dist(scale(USArrests))
#' py_compare(hclust(d, "ward.D2"), hclust(d^2, "ward.D"))
#' py_compare(hclust(d, "ward.D2"), hclust(d, "ward.D"))$bakers_gamma
#' @export
py_compare <- function(a, b, d = NULL, shared = FALSE) {
  call <- match.call()
  both <- lapply(list(a, b), as_comparable, call)
  is_bare <- function(x) is.atomic(x) && length(x) > 1 && is.null(names(x)) && is.null(dim(x)) &&
    !inherits(x, "dist")
  # So that the report counts them from 1.
  if (all(vapply(both, is_bare, NA))) both <- lapply(both, function(x) `names<-`(x, seq_along(x)))
  as_report(run("compare", call, a = both[[1]], b = both[[2]], d = d, shared = shared))
}

as_comparable <- function(x, call) {
  refuse_unrecorded <- function(part) {
    if (inherits(part, "unrecorded")) refuse(call, "Values of the class ", part, " cannot be compared.")
    if (is.list(part)) lapply(`[<-`(unclass(part), c("call", "FUNcluster"), NULL), refuse_unrecorded)
  }
  refuse_unrecorded(x <- plain(x))
  # Names that repeat, as the dynamic cut's do, are not those of objects.
  if (is.atomic(x) && anyDuplicated(names(x))) unname(x) else x
}

#' Which recipe gave a published tree?
#'
#' Tries the usual transformations, metrics and linkages, and says which of them give what a paper
#' shows. A message says what the matches share, and what the evidence leaves open.
#'
#' @param x The table that was clustered, or its dissimilarities.
#' @param heights The heights of the last few merges. Give them as text, exactly as they were
#'   printed. They may be similarities in percent.
#' @param groups The groups, in the order of the rows or named by them. Names may cover only some of
#'   the objects, and `NA` is a group that is not known.
#' @param tree The tree, of class `hclust`, `agnes` or `diana`.
#' @param order The labels as they stand along the figure, from either end.
#' @param tolerance How far each height may be off, if it was read off an axis.
#' @param transforms,metrics The names of the only ones to try, such as `c("none", "square-root")`
#'   or `"bray"`.
#' @return A data frame with a row for each recipe, the matches first. `match` says whether it gives
#'   the result, and `r` is its call in R. The attribute `weak` says whether the evidence shows too
#'   little.
#' @examples
#' published <- hclust(dist(sqrt(USArrests), "manhattan"), "average")
#' found <- py_identify(USArrests, order = published$labels[published$order], metrics = "manhattan")
#' found$r[found$match]
#' @export
py_identify <- function(x, heights = NULL, groups = NULL, tree = NULL, order = NULL, tolerance = NULL,
                        transforms = NULL, metrics = NULL) {
  listed <- function(values) if (!is.null(values)) as.list(unname(as.vector(values)))
  if (!all(vapply(c(transforms, metrics), is.character, NA)))
    stop("transforms and metrics take names. To try a function of your own, pass its result as x.")
  found <- run("identify", match.call(), x_or_d = x, heights = listed(heights), groups = groups, tree = tree,
               order = listed(order), tolerance = tolerance, transforms = listed(transforms),
               metrics = listed(metrics))
  if (any(found$table$match)) message(found$summary)
  structure(renumbered(found$table), weak = found$weak)
}
