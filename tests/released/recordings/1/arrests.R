x <- scale(USArrests)
d <- dist(x)
tree <- hclust(d, "ward.D")
groups <- cutree(tree, k = 4)
