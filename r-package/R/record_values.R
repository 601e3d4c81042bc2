# The table of distinct values, and the plain form in which each is saved.

# R would write a matrix once for each call that uses it, so the calls refer to values by number.
value_number <- function(recorder, value) {
  if (is.function(value)) value <- structure(function_name(recorder, value), class = "function")
  key <- checksum(value)
  number <- known_number(recorder, value, key)
  if (!is.null(number)) return(number)
  if (inherits(value, "data.table")) value <- unserialize(serialize(value, NULL))  # it changes in place
  number <- add_row(recorder$values, value)
  recorder$index[[key]] <- c(number, recorder$index[[key]])
  number
}

function_name <- function(recorder, f) {
  of_base <- Find(function(name) identical(f, baseenv()[[name]]), c("mean", "sum", "min", "max"))
  c(watched_name(recorder, f), of_base, "")[1]
}

known_number <- function(recorder, value, key = checksum(value))
  Find(function(number) identical(row_of(recorder$values, number), value, num.eq = FALSE),
       recorder$index[[key]])

# Of a few hundred elements at most, so that a large value costs no more than a small one.
checksum <- function(value) {
  some <- function(x, most) .subset(x, seq.int(1, length(x), length.out = min(length(x), most)))
  thinned <- function(x) if (is.atomic(x)) as.vector(some(unclass(x), 256))
  parts <- if (typeof(value) == "list") lapply(some(unclass(value), 16), thinned) else thinned(value)
  bytes <- as.integer(serialize(parts, NULL, version = 2))
  sprintf("%.0f", sum(bytes * seq_along(bytes)^2))
}

# Only logical, integer, double and character vectors and lists, since one value of another type
# can make the whole file unreadable without R.
plain <- function(x, depth = 0) {
  if (is.null(x)) return(NULL)
  if (inherits(x, "dendrogram")) return(flat_dendrogram(x))
  if (inherits(x, "ggplot")) return(plain(x$data))
  is_vector <- typeof(x) %in% c("logical", "integer", "double", "character", "list")
  if (!is_vector || isS4(x) || inherits(x, "grob") || depth > 6)
    return(structure(class(x)[1], class = "unrecorded"))
  if (inherits(x, c("twins", "partition"))) x[c("diss", "data")] <- NULL
  kept <- Filter(function(each) is.atomic(each) || is.list(each), attributes(x))
  if (is.character(x)) x <- in_utf8(as.vector(unclass(x)))
  if (is.list(x)) x <- lapply(unclass(x), plain, depth + 1)
  # However deep, the names of an array's rows must stay whole.
  if (length(kept) || !is.null(attributes(x))) attributes(x) <- lapply(kept, plain, min(depth + 1, 5))
  x
}

in_utf8 <- function(text) {
  is_other <- Encoding(text) == "latin1" | !validUTF8(text)
  text[is_other] <- enc2utf8(text[is_other])
  Encoding(text) <- "UTF-8"
  text
}

# Each node before its children, from left to right. A chain of 400 leaves is too deep to recurse.
flat_dendrogram <- function(root) {
  nodes <- list()
  waiting <- list(root)
  while (length(waiting)) {
    node <- unclass(waiting[[length(waiting)]])
    children <- if (is.list(node) && !isTRUE(attr(node, "leaf"))) node
    waiting <- c(waiting[-length(waiting)], rev(children))
    nodes[[length(nodes) + 1]] <- list(
      children = length(children), height = as.double(c(attr(node, "height"), NA)[1]),
      object = as.double(if (is.numeric(node)) node else NA),
      label = in_utf8(as.character(c(attr(node, "label"), NA)[1])))
  }
  columns <- lapply(names(nodes[[1]]), function(name) unlist(lapply(nodes, `[[`, name)))
  structure(columns, names = names(nodes[[1]]), class = "flat_dendrogram")
}

# On one line, and cut short, since do.call() puts the data themselves into a call.
as_text <- function(code) {
  if (is.null(code)) return("")
  lines <- deparse(code, width.cutoff = 500, nlines = 12)
  text <- gsub("([{]); |; ([}])", "\\1 \\2", paste(trimws(in_utf8(lines)), collapse = "; "))
  if (nchar(text) > 300) paste(substr(text, 1, 300), "...") else text
}
