# pyhclust's functions for R. Each takes the arguments of the R function of the same name, and
# returns what that returns. Load them with
#
#   source(reticulate::import("pyhclust")$r_bridge())

.pyhclust <- local({
  python <- reticulate::import("pyhclust.interop._bridge")
  piece <- 2^17
  numeric_kinds <- c("double", "integer", "logical")

  starts <- function(length) seq(0, by = piece, length.out = ceiling(length / piece))

  encode <- function(x) {
    kind <- if (typeof(x) %in% c(numeric_kinds, "character", "list")) typeof(x) else "NULL"
    sent <- list(kind = kind, data = list(), attributes = list())
    if (kind == "NULL") return(sent)
    sent$attributes <- lapply(attributes(x), encode)
    if (kind == "list") {
      sent$data <- lapply(unname(unclass(x)), encode)
    } else if (kind == "character") {
      x <- as.vector(unclass(x))
      is_other <- Encoding(x) == "latin1" | !validUTF8(x)
      x[is_other] <- enc2utf8(x[is_other])
      sent$data <- writeBin(x, raw(), useBytes = TRUE)
      sent$missing <- as.raw(is.na(x))
    } else {
      sent$data <- python$new_buffer(kind, length(x))
      put <- sent$data$put
      for (start in starts(length(x))) {
        values <- .subset(x, (start + 1):min(start + piece, length(x)))
        attributes(values) <- NULL
        put(start, writeBin(values, raw()))
      }
    }
    sent
  }

  decode <- function(sent) {
    if (sent$kind == "NULL") return(NULL)
    if (sent$kind == "list") {
      x <- lapply(sent$data, decode)
    } else if (sent$kind == "character") {
      x <- readBin(sent$data, "character", sent$length)
      Encoding(x) <- "UTF-8"
      x[as.logical(sent$missing)] <- NA
    } else {
      x <- vector(sent$kind, sent$length)
      get <- sent$data$get
      for (start in starts(sent$length)) {
        stop <- min(start + piece, sent$length)
        x[(start + 1):stop] <- readBin(get(start, stop), sent$kind, stop - start)
      }
      sent$data$release()
    }
    attributes(x) <- lapply(sent$attributes, decode)
    x
  }

  condition <- function(sent, kind, call) {
    problem <- decode(sent)
    structure(list(message = problem$message, call = call),
              class = c(problem$class, kind, "condition"))
  }

  # Call a Python function with named arguments, and signal its warnings and errors from `.call`.
  run <- function(.name, .call, ...) {
    answer <- python$call(.name, lapply(list(...), encode))
    for (each in answer$warnings) warning(condition(each, "warning", .call))
    if (!is.null(answer$error)) stop(condition(answer$error, "error", .call))
    decode(answer$value)
  }

  labels_of <- function(x) {
    if (inherits(x, "dist")) attr(x, "Labels") else if (is.null(dim(x))) NULL else rownames(x)
  }

  # Call a function that returns an hclust. The labels are R's own, whatever their type.
  tree <- function(.name, .call, ...) {
    result <- run(.name, .call, ...)
    result[c("labels", "call")] <- list(labels_of(..1), .call)
    result
  }

  as_dissimilarity <- function(x) {
    # The package proxy gives every dist a dim(), and R's results change with that, as these do.
    if (!inherits(x, "dissimilarity")) {
      if (is.null(dim(x))) attr(x, "Size") <- round((1 + sqrt(1 + 8 * length(x))) / 2) else
        x <- stats::as.dist(x)
    }
    class(x) <- c("dissimilarity", "dist")
    if (is.null(attr(x, "Metric"))) attr(x, "Metric") <- "unspecified"
    x
  }

  # As in dist, text, factors and dates become NA, and beside them numbers keep only 7 digits.
  as_numbers <- function(x, call) {
    numbers <- as.matrix(x)
    if (!is.character(numbers)) return(numbers)
    is_other <- if (is.data.frame(x)) !vapply(x, function(v) is.numeric(v) || is.logical(v), NA)
    culprits <- if (any(is_other)) paste("Column", toString(sQuote(names(x)[is_other], FALSE))) else "x"
    text <- paste(culprits, "is not numeric. As in R, the table was turned into text and read back:",
                  "what is not a number is missing, and numbers keep only about 7 digits.")
    warning(warningCondition(text, class = c("InputWarning", "pyhclust"), call = call))
    suppressWarnings(storage.mode(numbers) <- "double")
    numbers
  }

  # agnes or diana. `keep.diss` is a function of the number of objects.
  twins <- function(.name, .call, x, diss, metric, stand, keep.diss, keep.data, ...) {
    loadNamespace("cluster")  # for its methods
    x <- if (!diss) data.matrix(x) else if (inherits(x, "dist")) x else as_dissimilarity(x)
    result <- if (diss) run(.name, .call, x_or_d = x, ...) else
      run(.name, .call, x_or_d = x, metric = metric, stand = stand, ...)
    n <- length(result$order)
    if (is.na(result[[3]])) result[[3]] <- NaN
    result["call"] <- list(.call)
    result$order.lab <- labels_of(x)[result$order]
    if (keep.diss(n)) {
      result$diss <- if (diss) as_dissimilarity(x) else structure(
        suppressWarnings(run("banner_dist", .call, x = x, metric = metric, stand = stand)),
        class = c("dissimilarity", "dist"), Size = n, Metric = metric, Labels = rownames(x))
    }
    if (keep.data && !diss) {
      if (stand) {
        by <- suppressWarnings(run("standardisation", .call, x = x))
        by <- lapply(by, stats::setNames, colnames(x))
        x <- scale(x, by$center, by$scale)
      }
      if (anyNA(x)) x[is.na(x)] <- NA_real_  # as in R, a gap makes a table of integers double
      result$data <- x
    }
    result
  }

  environment()
})

py_dist <- function(x, method = "euclidean", diag = FALSE, upper = FALSE, p = 2) {
  call <- match.call()
  x <- .pyhclust$as_numbers(x, call)
  labels <- rownames(x)
  d <- .pyhclust$run("dist", call, x = x, method = method, p = p)
  method <- attr(d, "method")
  attributes(d) <- list(Size = attr(d, "Size"), Labels = labels, Diag = diag, Upper = upper,
                        method = method, p = if (method == "minkowski") p, call = call,
                        class = "dist")
  d
}

py_hclust <- function(d, method = "complete", members = NULL) {
  tree <- .pyhclust$tree("hclust", match.call(), d = d, method = method,
                         members = as.vector(members), overwrite = TRUE)
  tree["dist.method"] <- list(attr(d, "method"))
  tree
}

py_agnes <- function(x, diss = inherits(x, "dist"), metric = "euclidean", stand = FALSE,
                     method = "average", par.method = NULL, keep.diss = NULL, keep.data = !diss,
                     trace.lev = 0) {
  .pyhclust$twins("agnes", match.call(), x, diss, metric, stand,
                  function(n) if (is.null(keep.diss)) n < 100 else keep.diss, keep.data,
                  method = method, par_method = par.method)
}

py_diana <- function(x, diss = inherits(x, "dist"), metric = "euclidean", stand = FALSE,
                     stop.at.k = FALSE, keep.diss = NULL, keep.data = !diss, trace.lev = 0) {
  if (!isFALSE(stop.at.k)) stop("diana has no stop.at.k, in R or here. Use py_divide(d, k = ).")
  .pyhclust$twins("diana", match.call(), x, diss, metric, stand,
                  function(n) if (is.null(keep.diss)) n < 100 else keep.diss, keep.data)
}

# An hclust in which each wide merge is several at one height. `merger`, `range` and `digits` are
# mdendro's fields, and `multidendrogram$height` has one height for each element of `merger`.
py_multidendrogram <- function(prox, type.prox = "distance", digits = NULL, method = "arithmetic",
                               par.method = 0, weighted = FALSE, square = NULL) {
  tree <- .pyhclust$tree("multidendrogram", match.call(), d = prox, type_prox = type.prox,
                         digits = digits, method = method, par_method = par.method,
                         weighted = weighted, square = square)
  shared <- c("merger", "range", "digits", "binary")
  tree[shared] <- tree$multidendrogram[shared]
  tree
}

py_divide <- function(d, method, ...)
  .pyhclust$tree("divide", match.call(), d = d, method = method, ...)

py_agglomerate <- function(d, method, ...)
  .pyhclust$tree("agglomerate", match.call(), d = d, method = method, ...)

py_unctree <- function(x_or_d, ...) .pyhclust$tree("unctree", match.call(), x_or_d = x_or_d, ...)

# As cutree, but it never breaks a tie in a multidendrogram.
py_cutree <- function(tree, k = NULL, h = NULL) {
  groups <- .pyhclust$run("cutree", match.call(), tree = tree, k = k, h = h)
  labels <- tree[["labels"]]
  if (is.data.frame(groups)) `dimnames<-`(as.matrix(groups), list(labels, if (is.null(k)) h else k))
  else stats::setNames(groups, labels)
}
