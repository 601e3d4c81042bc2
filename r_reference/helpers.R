# What the conformance suite's R expressions may call, besides R's own packages.

# A condensed vector as a dist, with every bit intact.
condensed <- function(values) {
  size <- as.integer(round((1 + sqrt(1 + 8 * length(values))) / 2))
  structure(as.double(values), Size = size, Diag = FALSE, Upper = FALSE, class = "dist")
}

# A data set of any package, by a name such as "cluster::flower".
data_set <- function(name) {
  if (name == "murtagh_legendre") return(murtagh_legendre_data())
  parts <- strsplit(name, "::", fixed = TRUE)[[1]]
  if (length(parts) == 1) return(get(name, "package:datasets"))
  found <- new.env()
  data(list = parts[2], package = parts[1], envir = found)
  found[[parts[2]]]
}

numeric_columns <- function(table) Filter(is.numeric, as.data.frame(table))

hclust_fields <- function(tree) unclass(tree)[c("merge", "height", "order")]

murtagh_legendre_data <- function() {
  set.seed(19037561)
  matrix(runif(80), 20, 4)
}

banner_fields <- function(tree) {
  fields <- unclass(tree)
  list(merge = fields$merge, height = fields$height, order = fields$order,
       order_lab = fields$order.lab, coefficient = c(fields$ac, fields$dc))
}
