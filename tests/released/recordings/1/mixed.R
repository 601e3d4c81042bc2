library(cluster)
flowers <- iris[, 1:4]
d <- dist(flowers, "manhattan")
tied <- hclust(d, "complete")
centroid <- hclust(dist(USArrests)^2, "centroid")
variables <- hclust(as.dist(1 - cor(mtcars)), "complete")
set.seed(1)
fit <- kmeans(scale(USArrests), 6)
again <- kmeans(scale(USArrests), 7)
