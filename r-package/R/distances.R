#' Distances between the rows of a table
#'
#' A faster [stats::dist()], with the same values.
#'
#' @param x A numeric matrix or data frame, with a row for each object.
#' @param method A metric of [stats::dist()], or `"cosine"`, `"pearson"`, `"spearman"` or
#'   `"kendall"`. The last three are 1 - correlation.
#' @param diag,upper Whether the diagonal and the upper triangle are printed.
#' @param p The power of the Minkowski distance.
#' @return An object of class `dist`.
#' @examples
#' py_dist(USArrests[1:4, ], "manhattan")
#' @export
py_dist <- function(x, method = "euclidean", diag = FALSE, upper = FALSE, p = 2) {
  call <- match.call()
  x <- as_numbers(x, call)
  d <- run("dist", call, x = x, method = method, p = p)
  method <- attr(d, "method")
  attributes(d) <- list(Size = attr(d, "Size"), Labels = rownames(x), Diag = diag, Upper = upper,
                        method = method, p = if (method == "minkowski") p, call = call,
                        class = "dist")
  d
}

#' Correlations
#'
#' A faster [stats::cor()], with the same values.
#'
#' @param x,y Numeric vectors, matrices or data frames. Their columns are correlated.
#' @param use How missing values are treated, as in [stats::cor()].
#' @param method The kind of correlation.
#' @return A matrix, or one number for two vectors.
#' @examples
#' py_cor(USArrests, method = "spearman")
#' @export
py_cor <- function(x, y = NULL, use = "everything", method = c("pearson", "kendall", "spearman")) {
  call <- match.call()
  is_table <- function(each) is.matrix(each) || is.data.frame(each)
  if (is.null(y) && !is_table(x)) refuse(call, "Give both x and y, or a matrix as x.")
  # R pairs the rows by position, whatever their names.
  columns <- function(each) if (!is.null(each)) {
    each <- if (is_table(each)) as_numeric_matrix(each, call) else
      if (inherits(each, c("Date", "POSIXct"))) data.frame(dates = each) else matrix(each)
    `rownames<-`(each, seq_len(nrow(each)))
  }
  first <- columns(x)
  second <- columns(y)
  found <- run("cor", call, x = first, y = second, use = use, method = method[1])
  if (!is_table(x) && !is_table(y)) return(found[1])
  names <- list(colnames(first), colnames(if (is.null(y)) first else second))
  if (length(unlist(names))) dimnames(found) <- names
  found
}

#' Dissimilarities for columns of mixed kinds
#'
#' A faster [cluster::daisy()], with the same values.
#'
#' @param x A matrix or a data frame, whose columns may be numbers, factors or logical.
#' @param metric The metric. With any column that is not numeric, it is Gower's.
#' @param stand Whether to standardise each column by its mean absolute deviation.
#' @param type,weights The kinds and the weights of the columns, as in [cluster::daisy()].
#' @param warnBin,warnAsym,warnConst,warnType If any is `FALSE`, no warning about the columns is
#'   given.
#' @return An object of class `dissimilarity`.
#' @examples
#' summary(py_daisy(iris, "gower"))
#' @export
py_daisy <- function(x, metric = c("euclidean", "manhattan", "gower"), stand = FALSE, type = list(),
                     weights = rep.int(1, ncol(x)), warnBin = warnType, warnAsym = warnType,
                     warnConst = warnType, warnType = TRUE) {
  loadNamespace("cluster")  # for its methods
  call <- match.call()
  hush <- if (warnBin && warnAsym && warnConst && warnType) identity else suppressWarnings
  d <- hush(run("daisy", call, x = x, metric = metric[1], stand = stand,
                type = if (length(type)) type, weights = if (any(weights != 1)) unname(weights)))
  is_mixed <- attr(d, "method") == "gower"
  attributes(d) <- list(
    class = c("dissimilarity", "dist"), Labels = rownames(data.matrix(x)), Size = nrow(x),
    Metric = if (is_mixed) "mixed" else attr(d, "method"), Types = if (is_mixed) types_of(x, type),
    NA.message = if (anyNA(d)) "NA-values in the dissimilarity matrix !")
  d
}

types_of <- function(x, type) {
  types <- vapply(as.data.frame(x), function(column)
    if (is.ordered(column)) "O" else if (is.factor(column)) "N" else if (is.logical(column)) "A" else "I", "")
  letters <- c(asymm = "A", symm = "S", ordratio = "T", logratio = "I", factor = "N", ordered = "O",
               numeric = "I")
  for (kind in names(type)) types[type[[kind]]] <- letters[[kind]]
  unname(types)
}

#' Dissimilarities between samples of species
#'
#' A faster `vegan::vegdist()`, with the same values.
#'
#' @param x Abundances, with a row for each sample.
#' @param method Any method of `vegan::vegdist()`, such as `"bray"`, `"jaccard"` or `"chao"`.
#'   `"raup"` and `"mahalanobis"` agree to 10 digits, and `"robust.aitchison"` imputes no zeros.
#' @param binary Whether to use only presence and absence.
#' @param na.rm Whether to skip missing values, pair by pair.
#' @param pseudocount For `"aitchison"`, a number to add to every value first.
#' @inheritParams py_dist
#' @return An object of class `dist`.
#' @examples
#' py_vegdist(rbind(a = c(4, 0, 1), b = c(1, 3, 1)))
#' @export
py_vegdist <- function(x, method = "bray", binary = FALSE, diag = FALSE, upper = FALSE,
                       na.rm = FALSE, pseudocount = NULL) {
  call <- match.call()
  x <- as_numeric_matrix(x, call)
  d <- run("vegdist", call, x = x, method = method, binary = binary, na.rm = na.rm,
           pseudocount = pseudocount)
  method <- attr(d, "method")
  if (!anyNA(x)) d[is.na(d)] <- NaN
  greatest <- switch(sub("binary ", "", method), hellinger = , chord = sqrt(2), mountford = log(2),
                     bray = , jaccard = , canberra = , kulczynski = , horn = , clark = ,
                     morisita = , chao = , raup = 1, NA)
  attributes(d) <- list(maxdist = greatest, Size = nrow(x), Labels = rownames(x), Diag = diag,
                        Upper = upper, method = method, call = call, class = "dist")
  d
}
