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
same(dynamicTreeCut::cutreeDynamic(tree, distM = as.matrix(dist(x)), minClusterSize = 4, verbose = 0))
same(dynamicTreeCut::cutreeDynamic(tree, 2, 3, distM = as.matrix(dist(x)), deepSplit = 3, verbose = 0))
check("the dynamic cut has R's names, whatever is left unassigned", all(apply(
  expand.grid(cutHeight = c(1, 1.6, 2.5), minClusterSize = c(2, 5, 12, 30), deepSplit = c(0, 4), pamStage = 0:1), 1,
  function(each) {
    arguments <- c(list(tree, distM = as.matrix(dist(x)), verbose = 0), as.list(each[1:3]), pamStage = each[[4]] == 1)
    identical(do.call(py_cutreeDynamic, arguments), do.call(dynamicTreeCut::cutreeDynamic, arguments))
  })))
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

said <- function(x) paste(capture.output(print(x)), collapse = " ")
sites <- rbind(a = c(9, 8, 0, 0), d = c(0, 1, 8, 9), b = c(8, 9, 0, 1), e = c(1, 0, 9, 9), c = c(9, 9, 1, 0), f = c(0, 0, 9, 8))
two <- c(a = 1L, d = 2L, b = 1L, e = 2L, c = 1L, f = 2L)
tested <- py_simprof(sites, hclust(vegan::vegdist(sites[order(rownames(sites)), ]), "average"), seed = 1)
check("py_simprof names the groups in the order of x", identical(tested$groups, two))
check("py_simprof has the profile of vegan's distances", all(
  identical(tested$observed, sort(c(vegan::vegdist(sites)))),
  close(unname(tested$statistic), mean(abs(tested$observed - tested$mean_profile)))))
check("py_simprof prints as a test", grepl("SIMPROF.*data:  sites.*p-value = 0.00.*groups +2", said(tested)))
check("set.seed repeats py_simprof", {
  statistic <- function(seed) { set.seed(seed); py_simprof(sites)$statistic }
  statistic(1) == statistic(1) && statistic(1) != statistic(2) })
depths <- data.frame(depth = c(2, 30, 3, 20, 5, 25))
check("py_linktree takes unnamed rows by position", {
  found <- py_linktree(sites, depths)
  identical(cutree(found, 2), two) && grepl("depth (<= 5 .>= 20|>= 20 .<= 5)", found$splits$inequalities[1]) })
check("py_linktree takes named rows by name",
      identical(cutree(py_linktree(sites, `rownames<-`(depths, names(two))[c(2, 4, 6, 1, 3, 5), , drop = FALSE]), 2), two))
shuffled <- `rownames<-`(sites, c(4, 2, 6, 1, 3, 5))
check("where either side has no names, rows go by position", all(
  identical(unname(cutree(py_linktree(shuffled, depths$depth), 2)), unname(two)),
  identical(cutree(py_linktree(as.data.frame(unname(sites)), `rownames<-`(depths, 6:1)), 2), unname(two)),
  identical(cutree(py_linktree(dist(unname(sites)), cbind(depths, rank = c(1, 6, 2, 4, 3, 5))), 2), unname(two)),
  identical(py_simprof(unname(sites), hclust(vegan::vegdist(shuffled), "average"), seed = 1)$groups, unname(two)),
  identical(unname(py_simprof(shuffled, hclust(vegan::vegdist(unname(sites)), "average"), seed = 1)$groups), unname(two))))
check("py_linktree with no usable variable makes no split", nrow(py_linktree(sites, c(NA, 1:5))$splits) == 0)
check("py_compare refuses what it cannot see", inherits(try(py_compare(list(1i), list(2i)), TRUE), "try-error"))
check("py_compare takes our own lists", !py_compare(py_krcluster(sites, 2), py_krcluster(sites, 3))$identical)
check("py_compare counts a vector from 1", grepl("At '3'", said(py_compare(c(1, 2, 3), c(1, 2, 4)))))
check("py_krcluster has vegan's R", {
  found <- py_krcluster(dist(ruspini), 4)
  close(found$r, vegan::anosim(dist(ruspini), found$cluster, 0)$statistic) &&
    identical(found$size, tabulate(found$cluster)) && grepl("4 groups", said(found)) })
check("py_krcluster chooses k", identical(py_krcluster(sites, seed = 1)$cluster, two))
check("py_dendrite has the sums of squares of its groups", {
  found <- py_dendrite(dist(ruspini), 3:5)
  within <- apply(found$groups, 2, function(groups) sum(resid(lm(as.matrix(ruspini) ~ factor(groups)))^2))
  close(unname(within), found$table$wgss) && identical(found$groups[, "4"], cutree(hclust(dist(ruspini), "single"), 4)) &&
    grepl("best_k 4.*vrc", said(found)) })
check("py_rank_methods names the call for each tree", {
  found <- py_rank_methods(dist(x[1:15, ]))
  trees <- Map(function(fun, method) get(fun)(dist(x[1:15, ]), method), found$fun, found$method)
  nrow(found) == 21 && close(found$cor, unname(sapply(trees, function(each) cor(cophenetic(each), dist(x[1:15, ]))))) })
check("py_compare has dendextend's measures", {
  found <- py_compare(tree, as.dendrogram(other <- hclust(dist(x))))
  close(c(found$bakers_gamma, found$cophenetic_correlation),
        c(dendextend::cor_bakers_gamma(tree, other), dendextend::cor_cophenetic(tree, other))) &&
    grepl("The trees differ", said(found)) })
check("py_compare counts objects from 1",
      identical(py_compare(hclust(dist(c(1, 2, 5, 9))), hclust(dist(c(1, 7, 5, 2))))$only_in_a, 1:2))
check("py_compare takes other results", all(
  py_compare(pam(x, 3), py_pam(x, 3))$identical, !py_compare(pam(x, 3), pam(x, 4))$close,
  py_compare(cutree(tree, 3), 4L - cutree(tree, 3))$close, !py_compare(dist(x), dist(x) * 2)$identical))
check("py_consensus_cluster prints its areas",
      grepl("50 objects.*0.4933", said(py_consensus_cluster(t(x), 4, 50, seed = 123))))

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
