# Each line of output is the name of a check of the R package, and whether it holds.

suppressMessages({library(cluster); library(pvclust)})
pdf(NULL)
check <- function(name, value)
  cat(name, ": ", tryCatch(isTRUE(suppressWarnings(value)), error = conditionMessage), "\n", sep = "")
but_call <- function(x) { if (is.list(x)) x$call <- NULL; attr(x, "call") <- NULL; x }

# The call gives the same with py_ in front, and leaves the random numbers at the same place.
same <- function(call, equal = identical) {
  theirs <- substitute(call)
  ours <- theirs
  ours[[1]] <- as.name(paste0("py_", sub(".*::", "", deparse(theirs[[1]]))))
  result <- function(call) { set.seed(5); list(but_call(eval(call, globalenv())), runif(1)) }
  check(gsub(": ", ":", deparse1(theirs)), equal(result(ours), result(theirs)))
}
close <- function(a, b) all.equal(a, b, tolerance = 1e-10)
x <- scale(USArrests)
gaps <- as.matrix(airquality[1:30, 1:4])

same(kmeans(x, 4, nstart = 10))
same(kmeans(USArrests, 3, algorithm = "Forgy"))
same(kmeans(unname(x), 1))
same(kmeans(x, 6, iter.max = 1, algorithm = "Mac"))
same(kmeans(x, 6, iter.max = 1))
same(kmeans(x, x[1:3, 4:1]))
same(kmeans(1:20, c(3, 9)))
same(pam(ruspini, 4))
same(pam(x, 4, medoids = "random", nstart = 1))
# R's pam fails on random medoids unless nstart is given.
check("random medoids mean one start", identical(
  { set.seed(5); list(but_call(py_pam(x, 4, medoids = "random")), runif(1)) },
  { set.seed(5); list(but_call(pam(x, 4, medoids = "random", nstart = 1)), runif(1)) }))
same(pam(x, 4, medoids = "random", nstart = 3))
same(pam(x, 4, nstart = NA, metric = c("euclidean", "manhattan"), pamonce = FALSE, trace.lev = 0))
same(pam(ruspini, 4, metric = "man"))
same(agnes(ruspini))
same(diana(ruspini))
same(cor(USArrests))
same(cor(unname(x), method = "kendall"))
same(cor(gaps, use = "pairwise"))
same(cor(gaps))
same(cor(x[, 1], x[50:1, 2:3], method = "spearman"))
same(cor(x[, 1], rev(x[, 2])))
same(cor(dist(x), cophenetic(hclust(dist(x)))))
same(daisy(x))
same(daisy(gaps, "man", stand = TRUE))
same(daisy(flower, type = list(asymm = 1, symm = "V2", ordratio = 7), weights = 1:8))
same(daisy(data.frame(iris, long = iris[[1]] > 5)))
same(daisy(USArrests, "gower", type = list(logratio = c("Murder", "Rape"))))
same(daisy(rbind(c(1, NA), c(NA, 2), c(3, 4))))
same(vegan::vegdist(USArrests))
same(vegan::vegdist(rbind(1:2, 0, 0)))
same(vegan::vegdist(x))
same(kmeans(x, rbind(x[1:2, ], 100), algorithm = "Lloyd"))
same(dynamicTreeCut::cutreeDynamic(hclust(dist(x)), minClusterSize = 4))
same(vegan::vegdist(unname(gaps), "jac", TRUE, TRUE, na.rm = TRUE))
same(vegan::vegdist(USArrests, "euclidean"))
same(vegan::vegdist(USArrests, "chord"))
check("every other method of vegdist", all(vapply(
  c("gower", "altGower", "clark", "morisita", "chao", "binomial", "cao", "mountford", "chisq"),
  function(method) identical(but_call(py_vegdist(round(USArrests), method)),
                             but_call(vegan::vegdist(round(USArrests), method))), NA)))
same(vegan::vegdist(USArrests, "aitchison", pseudocount = 1))
tree <- hclust(dist(x), "average")
unnamed <- function(a, b) identical(lapply(a, unname), lapply(b, unname))
same(dynamicTreeCut::cutreeDynamic(tree, distM = as.matrix(dist(x)), minClusterSize = 4, verbose = 0), unnamed)
same(dynamicTreeCut::cutreeDynamic(tree, 2, 3, distM = as.matrix(dist(x)), deepSplit = 3, verbose = 0), unnamed)
same(dynamicTreeCut::cutreeDynamic(tree, method = "tree", minClusterSize = 4))
same(clusGap(x, kmeans, 4, B = 5, nstart = 3), close)
same(clusGap(USArrests, FUN = pam, K.max = 3, B = 4, d.power = 2, spaceH0 = "orig"), close)
same(clusGap(x, kmeans, 3, B = 3, algorithm = "Lloyd", iter.max = 50), close)
same(clusGap(x, factoextra::hcut, 3, B = 3, hc_method = "average"), close)
but_tree_call <- function(a, b) { a[[1]]$hclust$call <- b[[1]]$hclust$call; close(a, b) }
same(pvclust(mtcars, nboot = 20, parallel = FALSE, quiet = TRUE), but_tree_call)
same(pvclust(mtcars, method.dist = function(m) dist(t(m), "max"), nboot = 5, quiet = TRUE), but_tree_call)

check("the column that is not numeric is named", all(vapply(list(py_cor, py_vegdist, py_hclust_points), function(f)
  grepl("'Species' is not", tryCatch(f(iris), InputError = conditionMessage)), NA)))
check("py_cutree takes a k twice", identical(py_cutree(tree, c(3, 3)), cutree(tree, c(3, 3))))
dates <- data.frame(size = c(1, 5, 2), day = as.Date("2020-01-01") + c(0, 10, 3))
check("dates, which R refuses, are days with a warning", all(
  inherits(try(cor(dates$size, dates$day), TRUE), "try-error"), inherits(try(daisy(dates), TRUE), "try-error"),
  py_cor(dates$size, dates$day) == cor(dates$size, as.numeric(dates$day)),
  py_daisy(dates) == daisy(data.matrix(dates)),
  grepl("days since 1970", tryCatch(py_cor(dates$size, dates$day), warning = conditionMessage)),
  grepl("days since 1970", tryCatch(py_daisy(dates), warning = conditionMessage))))
check("a warning names R's argument", grepl("dissimilarities, distM", tryCatch(
  py_cutreeDynamic(tree, minClusterSize = 4), warning = conditionMessage)))
check("rows are counted from 1", grepl("row '5'", tryCatch(py_cor(gaps, use = "all"), InputError = conditionMessage)))
check("msplot draws", { msplot(py_pvclust(mtcars, nboot = 50), edges = 1:2); TRUE })
check("factoextra takes the results", all(
  inherits(factoextra::fviz_cluster(py_kmeans(x, 3), x), "ggplot"),
  inherits(factoextra::fviz_gap_stat(py_clusGap(x, "ward.D2", 3, B = 3)), "ggplot")))
check("an error in an R function is passed on", grepl("no luck", tryCatch(
  py_clusGap(x, function(x, k) stop("no luck"), 3), InputError = conditionMessage)))
check("py_hclust_points", close(but_call(py_hclust_points(x)), but_call(hclust(dist(x), "ward.D2"))))
tied <- py_ties(dist(iris[, 1:4]), k = 3)
check("py_ties gives an order that changes the tree", tied$order_dependent &&
  !identical(sort(hclust(dist(iris[tied$row_order, 1:4]))$height), sort(hclust(dist(iris[, 1:4]))$height)))
check("py_ties prints sentences", grepl("depends on the order", capture.output(print(tied))[1]))
found <- py_identify(x = USArrests, tree = hclust(dist(scale(USArrests)), "ward.D2"))
check("py_identify gives a call that runs",
      identical(eval(str2lang(found$r[1]), list(x = USArrests))$merge, hclust(dist(x), "ward.D2")$merge))
by_order <- function(...) py_identify(USArrests, transforms = c("none", "scale"), metrics = "euclidean", ...)
published <- hclust(dist(x), "average")
said <- tryCatch(by_order(order = rev(labels(as.dendrogram(published)))), message = conditionMessage)
check("py_identify says what an order shows", grepl("Average linkage on Euclidean distances", said))
some <- suppressMessages(by_order(groups = cutree(published, 2)[1:3], heights = 3, tolerance = 1))
check("py_identify takes some groups, and calls them weak", attr(some, "weak"))

# The examples of a help page, once as they are and once with py_ in front of the name.
for (topic in list(c("kmeans", "stats", "cl"), c("clusGap", "cluster", "gsP.Z"), c("pvclust", "pvclust", "result"))) {
  code <- example(topic[1], topic[2], character.only = TRUE, give.lines = TRUE)
  code <- sub("B = (60|200)", "B = 4", sub("nboot=100", "nboot=10", code))
  code <- code[!grepl("^##D|Not run", code)]
  result <- function(code) {
    set.seed(1)
    capture.output(source(exprs = parse(text = code), local = (scope <- list2env(list(doExtras = TRUE)))))
    but_call(`[<-`(scope[[topic[3]]], c("hclust", "FUNcluster"), NULL))
  }
  check(paste("the examples of", topic[1]),
        close(result(gsub(paste0("(?<![\\w\"])", topic[1], "\\("), paste0("py_", topic[1], "("), code, perl = TRUE)),
              result(code)))
}
