# Runs the R column of docs/from-r.md, and prints the numbers or the text in each value.

suppressMessages(for (package in c("cluster", "vegan", "factoextra", "pheatmap", "gplots", "pvclust",
                                   "dynamicTreeCut", "fpc")) library(package, character.only = TRUE))
Heatmap <- function(...) ComplexHeatmap::Heatmap(...)
x <- scale(USArrests)
d <- dist(x)
tree <- hclust(d, "ward.D2")
groups <- cutree(tree, k = 4)
counts <- USArrests
pdf(NULL)

contents <- function(value) {
  if (inherits(value, c("hclust", "twins"))) return(unlist(as.hclust(value)[c("merge", "height", "order")]))
  if (inherits(value, "dendrogram")) return(labels(value))
  if (inherits(value, "kmeans")) return(c(value$cluster, value$centers))
  if (inherits(value, "clusGap")) return(value$Tab)
  if (inherits(value, "pvclust")) return(as.matrix(value$count))
  if (inherits(value, "pheatmap")) return(value$tree_row$order)
  if (inherits(value, "Heatmap")) return(unlist(ComplexHeatmap::row_order(ComplexHeatmap::draw(value))))
  if (is.list(value) && !is.null(value[["rowInd"]])) return(rev(value$rowInd))
  if (inherits(value, "ggplot") && !is.null(value$data$Var2))
    return(match(sub("-$", "", unique(value$data$Var2)), rownames(x)))
  if (inherits(value, "ggplot")) return(invisible(print(value))$nothing)
  if (is.list(value)) unlist(lapply(value, contents)) else value
}

show <- function(number, code) {
  if (grepl("dend(?!sort)", code, perl = TRUE)) suppressMessages(library(dendextend))
  capture.output(value <- tryCatch(
    as.vector(contents(suppressWarnings(eval(parse(text = code), globalenv())))),
    packageNotFoundError = function(error) paste("needs the R package", error$package)))
  cat(number, if (is.numeric(value)) sprintf("%a", as.double(value)) else if (is.character(value)) value,
      sep = "\t")
  cat("\n")
}
