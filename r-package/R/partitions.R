#' Cut a tree into groups
#'
#' As [stats::cutree()], but it never breaks a tie in a tree of [py_multidendrogram()].
#'
#' @param tree A tree of class `hclust`, `agnes` or `diana`.
#' @param k,h The numbers of groups, or the heights at which to cut.
#' @return Each object's group, or a matrix with a column for each cut.
#' @examples
#' table(py_cutree(hclust(dist(USArrests)), k = 3))
#' @export
py_cutree <- function(tree, k = NULL, h = NULL) {
  groups <- run("cutree", match.call(), tree = tree, k = k, h = h)
  labels <- tree[["labels"]]
  if (is.data.frame(groups)) `dimnames<-`(as.matrix(groups), list(labels, if (is.null(k)) h else k))
  else stats::setNames(groups, labels)
}

#' Cut a tree by the shape of its branches
#'
#' A faster `dynamicTreeCut::cutreeDynamic()`, with the same groups.
#'
#' @param dendro A tree of class `hclust`.
#' @param cutHeight The greatest height of a cluster.
#' @param minClusterSize The least size of a cluster.
#' @param method `"hybrid"`, which needs `distM`, or `"tree"`.
#' @param distM The dissimilarities, as a matrix, or as a `dist`, which takes less memory.
#' @param deepSplit From 0 to 4. The greater it is, the more readily branches are split.
#' @param maxCoreScatter,minGap,maxAbsCoreScatter,minAbsGap,minSplitHeight,minAbsSplitHeight Limits on
#'   the shape of a cluster, as in R.
#' @param externalBranchSplitFnc It must be `NULL`, since external criteria are not supported.
#' @param minExternalSplit,externalSplitOptions,externalSplitFncNeedsDistance They belong to external
#'   criteria, and are ignored.
#' @param assumeSimpleExternalSpecification,verbose,indent They are ignored too.
#' @param pamStage,pamRespectsDendro,useMedoids,maxDistToLabel,maxPamDist,respectSmallClusters How
#'   the objects outside the clusters are assigned, as in R.
#' @return Each object's group, and 0 for an object in no cluster. As in R, the names of the hybrid
#'   cut number the groups in the order in which they were found, and are not the objects' labels.
#' @examples
#' d <- dist(scale(USArrests))
#' table(py_cutreeDynamic(hclust(d, "average"), distM = d, minClusterSize = 5))
#' @export
py_cutreeDynamic <- function(
    dendro, cutHeight = NULL, minClusterSize = 20, method = "hybrid", distM = NULL, deepSplit = NULL,
    maxCoreScatter = NULL, minGap = NULL, maxAbsCoreScatter = NULL, minAbsGap = NULL,
    minSplitHeight = NULL, minAbsSplitHeight = NULL, externalBranchSplitFnc = NULL,
    minExternalSplit = NULL, externalSplitOptions = list(), externalSplitFncNeedsDistance = NULL,
    assumeSimpleExternalSpecification = TRUE, pamStage = TRUE, pamRespectsDendro = TRUE,
    useMedoids = FALSE, maxDistToLabel = NULL, maxPamDist = cutHeight, respectSmallClusters = TRUE,
    verbose = 2, indent = 0) {
  call <- match.call()
  if (!is.null(externalBranchSplitFnc))
    refuse(call, "externalBranchSplitFnc is not supported. Use dynamicTreeCut::cutreeDynamic for it.")
  is_hybrid <- !is.null(distM) && !startsWith("tree", method)
  dendro$labels <- NULL  # R pairs the tree with distM by position
  found <- run(
    "cutreeDynamic", call, dendro = dendro, distM = if (is_hybrid) distM, method = method,
    deepSplit = deepSplit, minClusterSize = minClusterSize, cutHeight = cutHeight,
    maxCoreScatter = maxCoreScatter, minGap = minGap, minSplitHeight = minSplitHeight,
    maxAbsCoreScatter = maxAbsCoreScatter, minAbsGap = minAbsGap,
    minAbsSplitHeight = minAbsSplitHeight, pamStage = pamStage,
    pamRespectsDendro = pamRespectsDendro, useMedoids = useMedoids,
    maxPamDist = if (!is.null(maxDistToLabel)) maxDistToLabel else if (!missing(maxPamDist)) maxPamDist,
    respectSmallClusters = respectSmallClusters)
  groups <- found$groups
  if (!is_hybrid || all(groups == 0)) return(as.double(groups))
  if (all(groups > 0)) stats::setNames(groups, found$found_as[groups]) else
    stats::setNames(as.double(groups), c("", found$found_as + 1)[groups + 1])
}

#' k-means
#'
#' A faster [stats::kmeans()]. After the same [set.seed()], its result is identical to R's. It needs
#' R's default [RNGkind()].
#'
#' @param x A numeric matrix or data frame, with a row for each object.
#' @param centers The number of clusters, or a matrix of centres to start from.
#' @param iter.max The greatest number of iterations.
#' @param nstart The number of random starts, of which the best is kept.
#' @param algorithm The algorithm. `"Forgy"` is another name for `"Lloyd"`.
#' @param trace It is ignored, since nothing is traced.
#' @return An object of class `kmeans`.
#' @examples
#' set.seed(123)
#' py_kmeans(scale(USArrests), 4, nstart = 25)$size
#' @export
py_kmeans <- function(x, centers, iter.max = 10L, nstart = 1L,
                      algorithm = c("Hartigan-Wong", "Lloyd", "Forgy", "MacQueen"), trace = FALSE) {
  call <- match.call()
  x <- as_numeric_matrix(x, call)
  # R pairs the columns of the centres with those of x by position.
  centers <- if (is.null(dim(centers)) && length(centers) == 1) centers else unname(as.matrix(centers))
  found <- run_at_random("kmeans", call, x = x, centers = centers, iter.max = iter.max,
                         nstart = nstart, algorithm = algorithm[1])
  found$centers[is.na(found$centers)] <- NaN  # of an empty cluster
  names(found$cluster) <- rownames(x)
  dimnames(found$centers) <- list(seq_along(found$size), colnames(x))
  structure(found[names(found) != "state"], class = "kmeans")
}

#' Partitioning around medoids
#'
#' A faster [cluster::pam()]. Every field but `call` is identical to R's.
#'
#' @inheritParams py_agnes
#' @param k The number of clusters.
#' @param medoids The row numbers of the medoids to start from, or `"random"`.
#' @param nstart The number of random starts, of which the best is kept.
#' @param cluster.only Whether to return only the groups.
#' @param do.swap `FALSE` keeps the starting medoids.
#' @param variant,pamonce Only R's defaults are supported. The other variants are there for speed.
#' @return An object of class `pam`.
#' @examples
#' py_pam(scale(USArrests), 4)$medoids
#' @export
py_pam <- function(x, k, diss = inherits(x, "dist"), metric = c("euclidean", "manhattan"),
                   medoids = if (is.numeric(nstart)) "random", nstart = NA, stand = FALSE,
                   cluster.only = FALSE, do.swap = TRUE, keep.diss = NULL,
                   keep.data = !diss && !cluster.only, variant = "original", pamonce = FALSE,
                   trace.lev = 0) {
  loadNamespace("cluster")  # for its methods
  call <- match.call()
  if (variant[1] != "original" || pamonce != 0)
    refuse(call, "py_pam has only the original algorithm, and is fast with it. Leave out variant and pamonce.")
  x <- if (diss) as_dissimilarity(x) else data.matrix(x)
  labels <- labels_of(x)
  metrics <- c("euclidean", "manhattan")
  metric <- if (diss) "euclidean" else c(metrics[startsWith(metrics, metric[1])], metric)[1]
  found <- if (identical(medoids, "random") || (is.null(medoids) && is.numeric(nstart)))
    run_at_random("pam", call, x = x, k = k, metric = metric, stand = stand && !diss,
                  do.swap = do.swap, nstart = if (is.numeric(nstart)) nstart else 1) else
    run("pam", call, x = x, k = k, metric = metric, stand = stand && !diss, do.swap = do.swap,
        medoids = as.vector(medoids), random_seed = NULL)
  clustering <- stats::setNames(found$clustering, labels)
  if (cluster.only) return(clustering)

  colnames(found$clusinfo) <- c("size", "max_diss", "av_diss", "diameter", "separation")
  if (k > 1) dimnames(found$silinfo$widths) <- list(
    if (is.null(labels)) found$listed else labels[found$listed], c("cluster", "neighbor", "sil_width"))
  result <- list(
    medoids = if (!diss) x[found$id.med, , drop = FALSE] else
      if (is.null(labels)) found$id.med else labels[found$id.med],
    id.med = found$id.med, clustering = clustering,
    objective = stats::setNames(found$objective, c("build", "swap")),
    isolation = stats::setNames(factor(found$isolation, c("no", "L", "L*")), seq_len(k)),
    clusinfo = found$clusinfo, silinfo = found$silinfo, diss = NULL, call = call)
  if (if (is.null(keep.diss)) !diss && length(clustering) < 100 else keep.diss)
    result$diss <- kept_diss(call, x, diss, metric, stand)
  if (keep.data && !diss) result$data <- as_doubles(kept_data(call, x, stand, names = NULL))
  structure(result, class = c("pam", "partition"))
}

#' The dendrite method of Calinski and Harabasz
#'
#' For each number of groups, it cuts those edges of the minimum spanning tree that leave the least
#' sum of squares within the groups. The first peak of the variance ratio suggests their number.
#'
#' @param d The Euclidean distances, as a `dist`.
#' @param k The numbers of groups to try. By default they run from 2 to 10.
#' @param budget How many sets of cuts the exact search may try for each `k`.
#' @return A list. `best_k` is the suggested number, or `NA` if the ratio only rises. `groups` is a
#'   matrix with a column for each `k`, as from [stats::cutree()]. The data frame `table` has the sums
#'   of squares and their ratio `vrc`, and `edges` has the spanning tree.
#' @examples
#' found <- py_dendrite(dist(cluster::ruspini), 2:6)
#' found
#' table(found$groups[, as.character(found$best_k)])
#' @export
py_dendrite <- function(d, k = NULL, budget = 5e8) {
  found <- run("dendrite", match.call(), d = d, k = k, budget = budget)
  dimnames(found$groups) <- list(labels_of(d), found$table$k)
  found$best_k <- as.integer(found$best_k)[1]
  found$report <- sprintf("Dendrite of %d objects, best_k %d", nrow(found$groups), found$best_k)
  as_report(found)
}
