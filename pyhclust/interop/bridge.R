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
    caller <- get0(paste0("py_", .name))  # whose arguments a message may name
    formals <- as.list(if (!is.null(caller)) names(formals(caller)))
    answer <- python$call(.name, lapply(list(...), encode), formals)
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

  # Call a function that draws random numbers. It goes on from R's present state, and moves it on.
  run_at_random <- function(.name, .call, ...) {
    if (RNGkind()[1] != "Mersenne-Twister")
      stop('pyhclust draws only from R\'s default generator. Call RNGkind("default") first.')
    if (!exists(".Random.seed", globalenv())) set.seed(NULL)
    state <- get(".Random.seed", globalenv())
    # One of the 2^32 words is the integer NA, so they cross as doubles.
    result <- run(.name, .call, random_seed = ifelse(is.na(state), -2^31, state), ...)
    assign(".Random.seed", c(state[1], suppressWarnings(as.integer(result$state))), globalenv())
    result
  }

  # The fields `diss` and `data` of the package cluster's results.
  kept_diss <- function(.call, x, diss, metric, stand) {
    if (diss) return(as_dissimilarity(x))
    structure(suppressWarnings(run("banner_dist", .call, x = x, metric = metric, stand = stand)),
              class = c("dissimilarity", "dist"), Size = nrow(x), Metric = metric, Labels = rownames(x))
  }

  kept_data <- function(.call, x, stand, names = colnames(x)) {
    if (stand) {
      by <- suppressWarnings(run("standardisation", .call, x = x))
      by <- lapply(by, stats::setNames, names)
      x <- scale(x, by$center, by$scale)
    }
    if (anyNA(x)) x[is.na(x)] <- NA_real_  # as in R, a gap makes a table of integers double
    x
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
    if (keep.diss(n)) result$diss <- kept_diss(.call, x, diss, metric, stand)
    if (keep.data && !diss) result$data <- kept_data(.call, x, stand)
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

py_pam <- function(x, k, diss = inherits(x, "dist"), metric = "euclidean", medoids = NULL,
                   nstart = NULL, stand = FALSE, cluster.only = FALSE, do.swap = TRUE,
                   keep.diss = NULL, keep.data = !diss && !cluster.only) {
  loadNamespace("cluster")  # for its methods
  call <- match.call()
  x <- if (diss) .pyhclust$as_dissimilarity(x) else data.matrix(x)
  labels <- .pyhclust$labels_of(x)
  if (identical(medoids, "random")) medoids <- NULL
  is_random <- !is.null(nstart) && is.null(medoids)
  run <- if (is_random) .pyhclust$run_at_random else function(...) .pyhclust$run(..., random_seed = NULL)
  found <- run("pam", call, x_or_d = x, k = k, metric = if (diss) "euclidean" else metric,
               stand = stand && !diss, medoids = as.vector(medoids), do_swap = do.swap, nstart = nstart)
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
    result$diss <- .pyhclust$kept_diss(call, x, diss, metric, stand)
  if (keep.data && !diss) result$data <- .pyhclust$kept_data(call, x, stand, names = NULL)
  structure(result, class = c("pam", "partition"))
}

# R's print, plot, pvrect, pvpick and seplot take the result, once the package pvclust is loaded.
py_pvclust <- function(data, method.hclust = "average", method.dist = "correlation",
                       use.cor = "pairwise.complete.obs", nboot = 1000, r = seq(0.5, 1.4, by = 0.1),
                       iseed = NULL, quiet = FALSE) {
  if (is.function(method.dist)) stop("py_pvclust takes the name of a distance, and not a function.")
  has_methods <- requireNamespace("pvclust", quietly = TRUE)
  call <- match.call()
  if (!is.null(iseed)) set.seed(iseed)
  found <- .pyhclust$run_at_random("pvclust", call, x = data, method_hclust = method.hclust,
                                   method_dist = method.dist, use_cor = use.cor, nboot = nboot, r = r)
  found$hclust[c("labels", "call")] <- list(colnames(data), call)
  rownames(found$edges) <- rownames(found$count) <- NULL
  structure(list(hclust = found$hclust, edges = found$edges, count = found$count,
                 nboot = rep(nboot, length(found$r)), r = found$r,
                 version = if (has_methods) utils::packageVersion("pvclust")),
            class = "pvclust")
}

# An hclust in which a multifurcation is several merges. `merger`, `range` and `digits` are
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
