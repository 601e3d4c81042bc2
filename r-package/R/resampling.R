#' The gap statistic
#'
#' A faster [cluster::clusGap()]. After the same [set.seed()], its table equals R's to rounding.
#'
#' @param x A numeric matrix or data frame, with a row for each object.
#' @param FUNcluster A function of the table and k that returns a list with the element `cluster`.
#'   `kmeans` and `pam` run wholly in Python, and so does the name of a linkage, such as
#'   `"ward.D2"`. Any other function is called in R, which gains less.
#' @param K.max The greatest number of clusters.
#' @param B The number of reference tables.
#' @param d.power The power of the distances in the spread of a cluster.
#' @param spaceH0 Where the reference tables are drawn, as in [cluster::clusGap()].
#' @param verbose It is ignored.
#' @param ... Further arguments of `FUNcluster`, such as `nstart`.
#' @return An object of class `clusGap`.
#' @examples
#' set.seed(123)
#' py_clusGap(scale(USArrests), kmeans, K.max = 5, B = 20, nstart = 10)
#' @export
py_clusGap <- function(x, FUNcluster, K.max, B = 100, d.power = 1,
                       spaceH0 = c("scaledPCA", "original"), verbose = interactive(), ...) {
  loadNamespace("cluster")  # for its methods
  call <- match.call()
  x <- as_numeric_matrix(x, call)
  is_one_of <- function(...) any(vapply(list(...), identical, NA, FUNcluster))
  dots <- list(...)
  are_starts <- length(dots) == sum(names(dots) %in% c("nstart", "iter.max"))
  method <- if (is.character(FUNcluster)) FUNcluster else
    if (is_one_of(stats::kmeans, py_kmeans) && are_starts) "kmeans" else
    if (is_one_of(cluster::pam, py_pam) && !length(dots)) "pam" else
    function(table, k) as.vector(FUNcluster(`colnames<-`(table, colnames(x)), k, ...)$cluster)
  starts <- utils::modifyList(list(nstart = 1, iter.max = 10), if (is.function(method)) list() else dots)
  if (length(starts) > 2) refuse(call, "With the name of a method, give only nstart and iter.max.")
  found <- run_at_random("clusGap", call, x = x, FUNcluster = method, K.max = K.max, B = B,
                         d.power = d.power, spaceH0 = spaceH0[1], nstart = starts$nstart,
                         iter.max = starts$iter.max)
  colnames(found$Tab) <- c("logW", "E.logW", "gap", "SE.sim")
  structure(list(Tab = found$Tab, call = call, spaceH0 = match.arg(spaceH0), n = nrow(x),
                 B = as.integer(B), FUNcluster = FUNcluster), class = "clusGap")
}

#' Bootstrap p-values for the clusters of a table's columns
#'
#' A faster `pvclust::pvclust()`. After the same [set.seed()], its counts are identical to R's, and
#' its p-values equal to 10 digits. The package pvclust prints and plots the result.
#'
#' @param data A numeric matrix or data frame. Its columns are clustered, and its rows resampled.
#' @param method.hclust The linkage.
#' @param method.dist `"correlation"`, `"abscor"`, `"uncentered"`, a metric of [stats::dist()], or a
#'   function that returns the `dist` between the columns of a table.
#' @param use.cor How a correlation treats missing values.
#' @param nboot The number of replicates at each sample size.
#' @param r The sample sizes, as shares of the number of rows.
#' @param iseed If it is given, [set.seed()] is called with it first.
#' @param quiet It is ignored.
#' @param parallel All processors are used in any case, and the result is that of `FALSE`.
#' @param store,weight They must be `FALSE`.
#' @return An object of class `pvclust`.
#' @examples
#' round(py_pvclust(mtcars, nboot = 100, iseed = 1)$edges$au, 2)
#' @export
py_pvclust <- function(data, method.hclust = "average", method.dist = "correlation",
                       use.cor = "pairwise.complete.obs", nboot = 1000, r = seq(0.5, 1.4, by = 0.1),
                       iseed = NULL, quiet = FALSE, parallel = FALSE, store = FALSE, weight = FALSE) {
  call <- match.call()
  if (store || weight) refuse(call, "store and weight are not supported. Use pvclust::pvclust for them.")
  if (!isFALSE(parallel))
    caution(call, "The result is that of parallel = FALSE, since R's workers draw other random numbers.")
  as_numeric_matrix(data, call)
  has_methods <- requireNamespace("pvclust", quietly = TRUE)
  if (!is.null(iseed)) set.seed(iseed)
  own_name <- NULL
  distance <- if (!is.function(method.dist)) method.dist else function(table) {
    colnames(table) <- colnames(data)
    d <- method.dist(if (is.data.frame(data)) as.data.frame(table) else table)
    own_name <<- attr(d, "method")
    d
  }
  found <- run_at_random("pvclust", call, data = data, method.hclust = method.hclust,
                         method.dist = distance, use.cor = use.cor, nboot = nboot, r = r)
  found$hclust[c("labels", "call")] <- list(colnames(data), call)
  if (is.function(distance)) found$hclust["dist.method"] <- list(own_name)
  rownames(found$edges) <- rownames(found$count) <- NULL
  fits <- lapply(seq_len(nrow(found$edges)), function(edge)
    as_msfit(unlist(found$edges[edge, ]), as.numeric(found$count[edge, ]) / nboot, found$r, nboot))
  structure(list(hclust = found$hclust, edges = found$edges, count = found$count,
                 msfit = structure(fits, class = "mslist"), nboot = rep(nboot, length(found$r)),
                 r = found$r, store = rep(list(list()), length(found$r)),
                 version = if (has_methods) utils::packageVersion("pvclust")),
            class = "pvclust")
}

# The fit of one edge, with the points that msplot draws around its curve.
as_msfit <- function(edge, shares, r, nboot) {
  kinds <- c("si", "au", "bp")
  fit <- list(p = edge[kinds], se = stats::setNames(edge[paste0("se.", kinds)], kinds),
              coef = edge[c("v", "c")], df = 0, rss = 0, pchi = edge[["pchi"]])
  use <- shares > 0.001 & shares < 0.999
  if (sum(use) >= 3) {
    z <- -stats::qnorm(shares[use])
    misses <- z - edge[["v"]] * sqrt(r[use]) - edge[["c"]] / sqrt(r[use])
    rss <- sum((misses * stats::dnorm(z))^2 * nboot / (shares[use] * (1 - shares[use])))
    fit[c("df", "rss", "use", "r", "zz")] <- list(sum(use) - 2, rss, use, r[use], z)
  }
  structure(fit, class = "msfit")
}

#' Consensus clustering of a table's columns
#'
#' A faster `ConsensusClusterPlus::ConsensusClusterPlus()`, without its figures. For the same `seed`,
#' its matrices, trees and classes are identical to R's. The method finds seemingly stable clusters in
#' noise too, so test first whether there are any, for example with [py_clusGap()].
#'
#' @param d A numeric matrix with a column for each object, or their dissimilarities as a `dist`.
#' @param maxK The greatest number of groups. Every number from 2 up to it is tried.
#' @param reps The number of resamples. R's default is only for a trial, and 1,000 is usual.
#' @param pItem,pFeature The share of the objects, and of the table's rows, that each resample takes.
#' @param clusterAlg `"hc"`, `"pam"` or `"km"`.
#' @param innerLinkage,finalLinkage The linkage for each resample, and for the consensus.
#' @param distance `"pearson"`, `"spearman"`, or a metric of [py_dist()] or [py_vegdist()].
#' @param seed If it is given, [set.seed()] is called with it first.
#' @param x A result of `py_consensus_cluster`.
#' @param ... They are passed on to [print.data.frame()].
#' @return A list whose element `k` has `consensusMatrix`, `consensusTree` and `consensusClass`, as in
#'   R. Element 1, in which R keeps colours, has three data frames. `table` has the area under the
#'   distribution function of the consensus for each k, and `pac`, the proportion of ambiguous
#'   clustering, which is better when low. `clusterConsensus` and `itemConsensus` have the values of
#'   `calcICL()`.
#' @examples
#' found <- py_consensus_cluster(t(scale(USArrests)), maxK = 4, reps = 50, seed = 123)
#' found
#' table(found[[3]]$consensusClass)
#' @export
py_consensus_cluster <- function(d, maxK = 3, reps = 10, pItem = 0.8, pFeature = 1, clusterAlg = "hc",
                                 innerLinkage = "average", finalLinkage = "average",
                                 distance = "pearson", seed = NULL) {
  call <- match.call()
  if (!is.null(seed)) set.seed(seed)
  found <- run_at_random("consensus_cluster", call, d = table_or_dist(d, call), maxK = maxK,
                         reps = reps, pItem = pItem, pFeature = pFeature, clusterAlg = clusterAlg,
                         innerLinkage = innerLinkage, finalLinkage = finalLinkage, distance = distance)
  by_k <- lapply(found$by_k, function(each) {
    each$consensusTree[c("labels", "call")] <- list(NULL, call)
    names(each$consensusClass) <- if (inherits(d, "dist")) labels_of(d) else colnames(d)
    each
  })
  structure(c(list(lapply(found$summaries, renumbered)), by_k), class = c("pyhclust_consensus", "list"))
}

#' @rdname py_consensus_cluster
#' @export
print.pyhclust_consensus <- function(x, ...) {
  cat("Consensus clustering of", length(x[[2]]$consensusClass), "objects\n")
  print(x[[1]]$table, row.names = FALSE, ...)
  invisible(x)
}
