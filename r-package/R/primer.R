#' PRIMER's similarity profile test, SIMPROF
#'
#' Tests whether the samples have any group structure, by permuting each species among them. Run down
#' a tree, it finds the clusters in which no structure is left.
#'
#' @param x Abundances with a row for each sample, already transformed, for example by `x^0.25`.
#' @param tree A tree of the samples, of class `hclust`, `agnes` or `diana`. Its leaves are matched to
#'   the rows by name if both have names, and otherwise by position.
#' @param method The dissimilarity, as in [py_vegdist()]. Use the one that the tree was built on.
#' @param permutations The number of permutations for the null distribution of each test.
#' @param mean_permutations The number of further permutations that give a test's mean profile.
#' @param alpha A group has structure if the p-value of its test is at most this.
#' @param seed The seed of the permutations. By default it is drawn from R's random numbers.
#' @return An object of class `htest`, for the test of all samples. `observed` and `mean_profile` are
#'   its profiles. With a tree, `groups` has each sample's group, and the data frame `tests` has a row
#'   for each merge that was tested.
#' @examples
#' x <- rbind(a = c(9, 8, 0, 0), b = c(8, 9, 0, 1), c = c(9, 9, 1, 0),
#'            d = c(0, 1, 8, 9), e = c(1, 0, 9, 9), f = c(0, 0, 9, 8))
#' tested <- py_simprof(x, hclust(py_vegdist(x), "average"), seed = 1)
#' tested
#' tested$groups
#' @export
py_simprof <- function(x, tree = NULL, method = "bray", permutations = 999, mean_permutations = 1000,
                       alpha = 0.05, seed = draw_seed()) {
  call <- match.call()
  x <- as_numeric_matrix(x, call)
  labels <- rownames(x)
  if (!is.null(tree)) {
    if (!is.list(tree)) refuse(call, "tree must be a tree. Name the dissimilarity as method.")
    tree <- stats::as.hclust(tree)
    if (is.null(labels) || is.null(tree$labels)) {  # by position
      rownames(x) <- seq_len(nrow(x))
      tree$labels <- as.character(seq_along(tree$order))
    }
  }
  found <- run("simprof", call, x = x, tree = tree, method = method, permutations = permutations,
               mean_permutations = mean_permutations, alpha = alpha, seed = seed)
  test <- list(statistic = c(pi = found$pi), parameter = c(permutations = permutations),
               p.value = found$p_value, method = "Similarity profile test (SIMPROF)",
               data.name = as_text(call$x), observed = found$observed, mean_profile = found$mean_profile)
  if (!is.null(tree)) test[c("estimate", "groups", "tests")] <- list(
    c(groups = max(found$groups)), stats::setNames(found$groups, labels), renumbered(found$tests))
  structure(test, class = "htest")
}

#' PRIMER's UNCTREE and LINKTREE
#'
#' Both split the samples where ANOSIM's R is greatest, and test each group by SIMPROF. `py_linktree`
#' allows only a split that a threshold of the environment makes, such as salinity below 12.
#'
#' @param x_or_d Abundances with a row for each sample, or their dissimilarities, which allow no test.
#' @param env The environmental variables, as numbers, with a row for each sample. Rows are matched by
#'   name if both tables have row names, and otherwise by position.
#' @param ... Further arguments of the Python function, such as `method`, `alpha` or `min_group_size`.
#'   `py_unctree` repeats its result only if it is given a `seed` here.
#' @inheritParams py_simprof
#' @return An object of class `hclust`. `groups` has the clusters at which the splitting stopped. The
#'   data frame `splits` describes each split, and its column `inequalities` has the thresholds.
#' @examples
#' crimes <- sqrt(USArrests[1:12, c("Murder", "Assault", "Rape")])
#' plot(py_unctree(crimes, seed = 1))
#' py_linktree(crimes, state.x77[1:12, c("Income", "Frost")], seed = 1)$splits$inequalities
#' @export
py_unctree <- function(x_or_d, ...) run_for_tree("unctree", match.call(), x_or_d = x_or_d, ...)

#' @rdname py_unctree
#' @export
py_linktree <- function(x_or_d, env, ..., seed = draw_seed()) {
  call <- match.call()
  x <- table_or_dist(x_or_d, call)
  env <- as_numeric_matrix(if (is.null(dim(env))) data.frame(env) else env, call)
  labels <- labels_of(x)
  if (is.null(labels) || is.null(rownames(env))) {  # by position
    n <- if (inherits(x, "dist")) attr(x, "Size") else nrow(x)
    if (nrow(env) != n) refuse(call, "env has ", nrow(env), " rows, but there are ", n, " samples.")
    rownames(env) <- if (is.null(labels)) seq_len(n) else labels
    if (is.null(labels) && !inherits(x, "dist")) rownames(x) <- seq_len(n)
  }
  tree <- run_for_tree("linktree", call, x_or_d = x, env = env, ..., seed = seed)
  tree["labels"] <- list(labels)
  tree
}

#' PRIMER's k-R clustering
#'
#' Finds the groups of samples with the greatest ANOSIM R. It is like k-means, but it uses only the
#' ranks of any dissimilarity.
#'
#' @param x_or_d Abundances with a row for each sample, or their dissimilarities.
#' @param k The number of groups. By default it is raised until SIMPROF finds structure in no group,
#'   which needs the abundances.
#' @param ... Further arguments of the Python function, such as `method`, `restarts` or `alpha`.
#' @param seed The seed of the starts and permutations. By default it is drawn from R's random numbers.
#' @return A list. `cluster` and `size` are as from [stats::kmeans()], and `r` is the ANOSIM R.
#' @examples
#' found <- py_krcluster(dist(cluster::ruspini), 4, seed = 1)
#' found
#' found$size
#' @export
py_krcluster <- function(x_or_d, k = NULL, ..., seed = draw_seed()) {
  call <- match.call()
  found <- run("krcluster", call, x_or_d = table_or_dist(x_or_d, call), k = k, ..., seed = seed)
  names(found$cluster) <- labels_of(x_or_d)
  as_report(found)
}
