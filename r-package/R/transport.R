# Passing values to Python and back. reticulate loses attributes and NAs, and its older versions
# cannot convert arrays under NumPy 2. So only bytes cross, in pieces.

piece <- 2^17

starts <- function(length) seq(0, by = piece, length.out = ceiling(length / piece))

encode <- function(x, python) {
  if (is.function(x)) return(list(kind = "function", data = as_callback(x, python), attributes = list()))
  kinds <- c("double", "integer", "logical", "character", "list")
  kind <- if (typeof(x) %in% kinds) typeof(x) else "NULL"
  sent <- list(kind = kind, data = list(), attributes = list())
  if (kind == "NULL") return(sent)
  sent$attributes <- lapply(attributes(x), encode, python)
  if (kind == "list") {
    sent$data <- lapply(unname(unclass(x)), encode, python)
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

# Python calls an R function in the middle of its own draws, so the random state goes with it.
as_callback <- function(f, python) function(sent) {
  given <- decode(sent)
  set_random_state(given$state)
  answer <- tryCatch(list(value = do.call(f, given$arguments)),
                     error = function(error) list(error = conditionMessage(error)))
  encode(c(answer, list(state = random_state())), python)
}
