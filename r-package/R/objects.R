# The parts of R's objects that several functions fill in.

labels_of <- function(x) {
  if (inherits(x, "dist")) attr(x, "Labels") else if (is.null(dim(x))) NULL else rownames(x)
}

# Call a function that returns an hclust. The labels are R's own, whatever their type.
run_for_tree <- function(.name, .call, ...) {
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
  culprits <- c(columns_not_numeric(x), "x")[1]
  caution(call, culprits, " is not numeric. As in R, the table was turned into text and read back: ",
          "what is not a number is missing, and numbers keep only about 7 digits.")
  suppressWarnings(storage.mode(numbers) <- "double")
  numbers
}

# as.matrix would turn every column into text for the sake of one.
as_numeric_matrix <- function(x, call) {
  culprits <- columns_not_numeric(x)
  if (!is.null(culprits)) refuse(call, culprits, " is not numeric. Leave it out.")
  as.matrix(x)
}

table_or_dist <- function(x, call) if (inherits(x, "dist")) x else as_numeric_matrix(x, call)

# As a message names them, or NULL if there are none.
columns_not_numeric <- function(x) {
  is_other <- if (is.data.frame(x)) !vapply(x, function(v) is.numeric(v) || is.logical(v), NA)
  if (any(is_other)) paste("Column", toString(sQuote(names(x)[is_other], FALSE)))
}

# The fields `diss` and `data` of the package cluster's results.
kept_diss <- function(call, x, diss, metric, stand) {
  if (diss) return(as_dissimilarity(x))
  structure(suppressWarnings(run("banner_dist", call, x = x, metric = metric, stand = stand)),
            class = c("dissimilarity", "dist"), Size = nrow(x), Metric = metric, Labels = rownames(x))
}

kept_data <- function(call, x, stand, names = colnames(x)) {
  if (stand) {
    by <- suppressWarnings(run("standardisation", call, x = x))
    by <- lapply(by, stats::setNames, names)
    x <- scale(x, by$center, by$scale)
  }
  if (anyNA(x)) x[is.na(x)] <- NA_real_  # as in R, a gap makes a table of integers double
  x
}

as_doubles <- function(x) `storage.mode<-`(x, "double")

as_report <- function(fields) {
  is_table <- vapply(fields, is.data.frame, NA)
  fields[is_table] <- lapply(fields[is_table], renumbered)
  structure(fields, class = "pyhclust_report")
}

# Python counts a table's rows from 0.
renumbered <- function(table) `rownames<-`(table, NULL)

#' @export
print.pyhclust_report <- function(x, ...) {
  writeLines(x[["report"]])
  if (!is.null(x[["table"]])) print(x[["table"]], row.names = FALSE, ...)
  invisible(x)
}
