#' Hierarchical clustering
#'
#' A faster [stats::hclust()]. Every field but `call` is identical to R's, also with ties.
#'
#' @param d The dissimilarities, as a `dist`.
#' @param method The linkage, such as `"ward.D2"` or `"average"`.
#' @param members The sizes of the clusters that the objects stand for, if they are not single.
#' @return An object of class `hclust`.
#' @examples
#' plot(py_hclust(dist(scale(USArrests)), "ward.D2"))
#' @export
py_hclust <- function(d, method = "complete", members = NULL) {
  tree <- run_for_tree("hclust", match.call(), d = d, method = method, members = as.vector(members),
                       overwrite = TRUE)
  tree["dist.method"] <- list(attr(d, "method"))
  tree
}

#' Hierarchical clustering without a distance matrix
#'
#' For tables of so many rows that their distances do not fit in memory. Without ties it gives the
#' tree of [stats::hclust()], whose heights it matches only to rounding. With the Euclidean
#' metric, `"centroid"` and `"median"` give the tree of `hclust(dist(x)^2)`, with the square roots of
#' its heights.
#'
#' @param x A numeric matrix or data frame, with a row for each object and no missing value.
#' @param method With the Euclidean metric, `"ward.D2"`, `"single"`, `"centroid"` or `"median"`. With
#'   the others, `"average"`, `"mcquitty"`, `"single"`, `"ward.D"`, `"centroid"` or `"median"`.
#' @param metric `"euclidean"`, `"pearson"`, `"spearman"` or `"cosine"`.
#' @return An object of class `hclust`.
#' @examples
#' table(cutree(py_hclust_points(scale(USArrests)), 4))
#' @export
py_hclust_points <- function(x, method = "ward.D2", metric = "euclidean")
  run_for_tree("hclust_points", match.call(), x = as_numeric_matrix(x, sys.call()),
               method = method, metric = metric)

#' Agglomerative nesting
#'
#' A faster [cluster::agnes()]. Every field but `call` is identical to R's.
#'
#' @param x A table with a row for each object, or their dissimilarities.
#' @param diss Whether `x` holds dissimilarities.
#' @param metric For a table, `"euclidean"` or `"manhattan"`.
#' @param stand Whether to standardise each column by its mean absolute deviation.
#' @param method,par.method The linkage and its coefficients, as in [cluster::agnes()].
#' @param keep.diss,keep.data Whether the result keeps the dissimilarities and the table. By default
#'   it keeps the first for fewer than 100 objects.
#' @param trace.lev It is ignored, since nothing is traced.
#' @return An object of class `agnes`.
#' @examples
#' py_agnes(USArrests, method = "ward", stand = TRUE)$ac
#' @export
py_agnes <- function(x, diss = inherits(x, "dist"), metric = "euclidean", stand = FALSE,
                     method = "average", par.method = NULL, keep.diss = NULL, keep.data = !diss,
                     trace.lev = 0) {
  result <- twins("agnes", match.call(), x, diss, metric, stand, keep.diss, keep.data,
                  method = method, par.method = par.method)
  if (!is.null(result$data)) result$data <- as_doubles(result$data)
  result
}

#' Divisive analysis
#'
#' A faster [cluster::diana()]. Every field but `call` is identical to R's.
#'
#' @inheritParams py_agnes
#' @param stop.at.k It must be `FALSE`, as in R. [py_divide()] can stop at `k` clusters.
#' @return An object of class `diana`.
#' @examples
#' py_diana(USArrests, stand = TRUE)$dc
#' @export
py_diana <- function(x, diss = inherits(x, "dist"), metric = "euclidean", stand = FALSE,
                     stop.at.k = FALSE, keep.diss = NULL, keep.data = !diss, trace.lev = 0) {
  call <- match.call()
  if (!isFALSE(stop.at.k)) refuse(call, "diana has no stop.at.k, in R or here. Use py_divide(d, k = ).")
  twins("diana", call, x, diss, metric, stand, keep.diss, keep.data)
}

twins <- function(.name, .call, x, diss, metric, stand, keep.diss, keep.data, ...) {
  loadNamespace("cluster")  # for its methods
  x <- if (!diss) data.matrix(x) else if (inherits(x, "dist")) x else as_dissimilarity(x)
  result <- if (diss) run(.name, .call, x = x, ...) else
    run(.name, .call, x = x, metric = metric, stand = stand, ...)
  if (is.na(result[[3]])) result[[3]] <- NaN
  result["call"] <- list(.call)
  result$order.lab <- labels_of(x)[result$order]
  if (if (is.null(keep.diss)) length(result$order) < 100 else keep.diss)
    result$diss <- kept_diss(.call, x, diss, metric, stand)
  if (keep.data && !diss) result$data <- kept_data(.call, x, stand)
  result
}

#' A tree that joins tied clusters at once
#'
#' The tree of `mdendro::linkage()`, which is the same in every order of the rows.
#'
#' @param prox The proximities, as a `dist`.
#' @param type.prox `"distance"` or `"similarity"`.
#' @param digits Two proximities are tied if they are equal to this many decimals.
#' @param method The linkage, such as `"arithmetic"`, `"complete"` or `"versatile"`.
#' @param par.method The power of the versatile linkage, or beta of the flexible one.
#' @param weighted Whether each merged cluster has the same weight, whatever its size.
#' @param square `FALSE` keeps the Ward and centroid linkages from squaring the distances.
#' @return An `hclust`, in which a multifurcation is several merges at one height. The true merges
#'   are in mdendro's fields `merger`, `range`, `digits` and `binary`, and `multidendrogram$height`
#'   has one height for each element of `merger`.
#' @examples
#' py_multidendrogram(dist(c(0, 1, 2, 7)), method = "complete")$merger
#' @export
py_multidendrogram <- function(prox, type.prox = "distance", digits = NULL, method = "arithmetic",
                               par.method = 0, weighted = FALSE, square = NULL) {
  tree <- run_for_tree("multidendrogram", match.call(), prox = prox, type.prox = type.prox,
                       digits = digits, method = method, par.method = par.method,
                       weighted = weighted, square = square)
  shared <- c("merger", "range", "digits", "binary")
  tree[shared] <- tree$multidendrogram[shared]
  tree
}

#' Roux's divisive and agglomerative methods
#'
#' `py_divide` builds a tree from the top down, and `py_agglomerate` from the bottom up.
#'
#' @param d The dissimilarities, as a `dist`.
#' @param method The criterion, such as `"dunn"` or `"ward"`, and for `py_divide` `"silhouette"`.
#' @param ... Further arguments of the Python function, such as `k` or `seed_pairs`.
#' @return An object of class `hclust`.
#' @examples
#' d <- dist(scale(USArrests))
#' table(cutree(py_divide(d, "silhouette"), 3), cutree(py_agglomerate(d, "dunn"), 3))
#' @export
py_divide <- function(d, method, ...) run_for_tree("divide", match.call(), d = d, method = method, ...)

#' @rdname py_divide
#' @export
py_agglomerate <- function(d, method, ...)
  run_for_tree("agglomerate", match.call(), d = d, method = method, ...)

#' Which of Roux's 21 methods is most faithful to the dissimilarities?
#'
#' @inheritParams py_divide
#' @param seed_pairs To save time, the methods that try pairs of seeds try a sample of only this many.
#' @param seed The seed of that sample. By default it is drawn from R's random numbers.
#' @return A data frame with a row for each method, the best first. `fun` is the function that builds
#'   its tree. `gamma` is Goodman and Kruskal's gamma, `roux_gamma` is the score of Roux's paper, and
#'   `cor` is the cophenetic correlation.
#' @examples
#' head(py_rank_methods(dist(scale(mtcars))))
#' @export
py_rank_methods <- function(d, seed_pairs = NULL, seed = if (!is.null(seed_pairs)) draw_seed()) {
  found <- run("rank_methods", match.call(), d = d, seed_pairs = seed_pairs, seed = seed)
  data.frame(fun = paste0("py_", found[[1]]), found[-1], row.names = NULL)
}
