# Run by real Rscript with the bridge loaded. Each check prints "name: TRUE", or what went wrong.

library(cluster)
pdf(NULL)

check <- function(name, code) {
  cat(name, ": ", tryCatch(isTRUE(all(code)), error = conditionMessage), "\n", sep = "")
}

same <- function(ours, theirs) {
  without_call <- function(x) if (is.list(x)) replace(x, "call", list(NULL)) else `attr<-`(x, "call", NULL)
  identical(without_call(ours), without_call(theirs))
}

# Whether py_f gives what f gives, for these arguments.
as_in_r <- function(f, ...) suppressWarnings(same(get(paste0("py_", f))(...), get(f)(...)))

d <- dist(scale(USArrests))
gaps <- data.frame(i = c(0L, NA, 7L, 3L, 4L), l = c(TRUE, FALSE, NA, TRUE, TRUE), x = c(1, 2, 2.5, NA, NaN), k = 1)
latin1 <- iconv("Zo\u00eb", "UTF-8", "latin1")
named <- matrix(c(0, 1, 7, 3, 5, 9), dimnames = list(c("\u6771\u4eac", latin1, NA, "NA", "", "\xc3\xa9"), NULL))

check("dist", c(
  as_in_r("dist", USArrests), as_in_r("dist", iris[1:4], "mink", TRUE, TRUE, 3), as_in_r("dist", gaps),
  as_in_r("dist", named), as_in_r("dist", c(a = 1L, b = NA, c = 4L)), as_in_r("dist", as.matrix(gaps) > 1, "binary")))
check("hclust", c(
  sapply(c("ward.D", "ward.D2", "single", "average", "cen"), function(m) as_in_r("hclust", d, m)),
  as_in_r("hclust", d^2, "median", members = table(rep(1:50, 1:50))), as_in_r("hclust", dist(named)),
  as_in_r("hclust", eurodist), as_in_r("hclust", UScitiesD), as_in_r("hclust", daisy(flower)),
  as_in_r("hclust", dist(1:2)), as_in_r("hclust", dist(quakes))))
for (f in c("agnes", "diana")) check(f, c(
  as_in_r(f, votes.repub, metric = "manhattan", stand = TRUE), as_in_r(f, d), as_in_r(f, daisy(flower)),
  as_in_r(f, iris), as_in_r(f, gaps), as_in_r(f, gaps, stand = TRUE), as_in_r(f, named), as_in_r(f, animals),
  as_in_r(f, as.matrix(d), diss = TRUE), as_in_r(f, c(1, 5, 2)), as_in_r(f, c(1, 5, 2), diss = TRUE),
  as_in_r(f, d, keep.diss = FALSE), as_in_r(f, ruspini, keep.data = FALSE), as_in_r(f, dist(c(1, 1, 1)))))
check("agnes parameters", as_in_r("agnes", d, method = "flexible", par.method = c(0.6, 0.7, -0.3)))

check("methods", sapply(list(py_hclust(d), py_agnes(d), py_diana(USArrests), py_multidendrogram(d, digits = 1)), function(tree) {
  capture.output(print(tree), print(summary(tree)))
  plot(tree)
  phylo <- ape::as.phylo(as.hclust(tree))
  identical(order.dendrogram(as.dendrogram(tree)), tree$order) && max(cutree(tree, 4)) == 4 && ape::Ntip(phylo) == 50
}))

tied <- py_multidendrogram(dist(c(a = 0, b = 1, c = 2, d = 7)), method = "complete")
check("multidendrogram", c(
  identical(tied$merger, list(c(-1L, -2L, -3L), c(-4L, 1L))), identical(tied$range, c(1, 0)),
  identical(py_cutree(tied, 2), c(a = 1L, b = 1L, c = 1L, d = 2L)),
  grepl("nearest cuts give 2 and 4", tryCatch(py_cutree(tied, 3), error = conditionMessage)),
  identical(py_cutree(hclust(d), h = c(2, 3.5)), cutree(hclust(d), h = c(2, 3.5))),
  identical(py_cutree(hclust(d), 2:4), cutree(hclust(d), 2:4))))

check("roux", c(
  identical(cutree(py_divide(d, "macnaughton_smith", k = 3), 3), setNames(cutree(diana(d), 3), labels(d))),
  same(py_agglomerate(d, "ward"), hclust(d, "ward.D2"))))

split <- py_unctree(mtcars^0.25, seed = 1, permutations = 99)
check("unctree", c(
  identical(split$labels, rownames(mtcars)), is.data.frame(split$splits), split$splits$letter[1] == "A",
  length(split$groups) == 32,
  rle(cutree(split, 2)[split$order])$lengths == unlist(split$splits[1, c("left_size", "right_size")])))

failure <- tryCatch(py_hclust(dist(rbind(c(1, 2), c(1, NA), c(NA, 2)))), error = identity)
check("errors", c(
  inherits(failure, "InputError"), grepl("rows 2 and 3", conditionMessage(failure)),
  identical(conditionCall(failure)[[1]], quote(py_hclust))))
check("text is named", grepl("'Species' is not numeric", tryCatch(py_dist(iris), warning = conditionMessage)))

days <- data.frame(x = c(1 / 3, 2, 7), day = as.Date("2020-01-01") + c(0, 9, 40), at = as.POSIXct("2020-01-01", "UTC") + 1:3)
scaled <- USArrests
scaled[] <- lapply(scaled, scale)
check("columns of every type", c(
  as_in_r("dist", days), as_in_r("dist", scaled), as_in_r("dist", iris), as_in_r("dist", data.frame(a = 1:3, m = I(diag(3))))))
check("cutree of agnes", identical(py_cutree(agnes(agriculture), 3), cutree(agnes(agriculture), 3)))
check("integer data", c(as_in_r("diana", ruspini), as_in_r("agnes", data.frame(u = c(1L, NA, 4L), v = 3:1))))
check("old spelling", as_in_r("agnes", agriculture, metric = "euclidian"))
check("warnings", inherits(tryCatch(py_hclust(d, "ward"), warning = identity), "InputWarning"))

large <- dist(matrix(rnorm(4200 * 2), ncol = 2))
before <- py_hclust(large, "average")
check("forks", sapply(parallel::mclapply(1:2, function(i) py_hclust(large, "average"), mc.cores = 2), same, before))
check("input is left alone", !anyNA(large))

check("pam", c(as_in_r("pam", USArrests, 4), as_in_r("pam", d, 3), as_in_r("pam", ruspini, 4, stand = TRUE),
               as_in_r("pam", daisy(flower), 2, keep.diss = TRUE), as_in_r("pam", iris[1:4], 3, medoids = 1:3, metric = "manhattan"),
               as_in_r("pam", d, 1), as_in_r("pam", dist(unname(as.matrix(cars))), 3), as_in_r("pam", d, 4, cluster.only = TRUE)))
after_a_seed <- function(code) { set.seed(7); runif(3); list(code, .Random.seed) }
check("pam at random", identical(after_a_seed(py_pam(d, 6, nstart = 2)$objective), after_a_seed(pam(d, 6, nstart = 2)$objective)))
check("pam in R's functions", { plot(py_pam(USArrests, 3), ask = FALSE); length(capture.output(summary(py_pam(d, 3)))) > 20 })

library(pvclust)
ours <- after_a_seed(py_pvclust(mtcars, nboot = 30))
theirs <- after_a_seed(pvclust(mtcars, nboot = 30, quiet = TRUE))
check("pvclust", c(identical(ours[[2]], theirs[[2]]), same(ours[[1]]$hclust, theirs[[1]]$hclust),
                   identical(ours[[1]][c("count", "r", "nboot")], theirs[[1]][c("count", "r", "nboot")]),
                   isTRUE(all.equal(ours[[1]]$edges, theirs[[1]]$edges, tolerance = 1e-10))))
check("pvclust in R's functions", {
  plot(ours[[1]]); pvrect(ours[[1]], 0.8); seplot(ours[[1]])
  c(identical(capture.output(ours[[1]]), capture.output(theirs[[1]])), identical(pvpick(ours[[1]], 0.8), pvpick(theirs[[1]], 0.8)))
})

invisible(loadNamespace("proxy"))  # it gives every dist a dim() and names()
check("beside proxy", c(as_in_r("agnes", daisy(flower)), as_in_r("diana", d), as_in_r("hclust", d), as_in_r("dist", USArrests)))
