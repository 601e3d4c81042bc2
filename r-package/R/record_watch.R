# Watching a function: wherever R would find it, it is swapped for a copy that tells the recorder
# when it is entered and left. The body is rewritten and not wrapped, so that match.call() and
# parent.frame() see what they always see.

file_readers <- list(
  base = "readRDS",
  utils = c("read.table", "read.csv", "read.csv2", "read.delim", "read.delim2"),
  readr = c("read_csv", "read_csv2", "read_tsv", "read_delim", "read_rds"),
  readxl = c("read_excel", "read_xlsx"), data.table = "fread", openxlsx = "read.xlsx")

watch_everything <- function(recorder) {
  # ComplexHeatmap clusters when it draws.
  for (functions in list(watched_functions, file_readers, list(ComplexHeatmap = "draw")))
    for (package in names(functions))
      for (name in functions[[package]]) watch(recorder, package, name)
  edit_function(recorder, "base", "source", function(code) rewritten(code, function(call)
    if (identical(call, quote(eval(ei, envir)))) call("{", telling(quote(sourcing(environment()))), call)
    else call))
  for (event in c("before.plot.new", "before.grid.newpage"))
    add_hook(recorder, event, function() if (is.null(recorder$open)) recorder$statement$draws <- TRUE)
}

watch <- function(recorder, package, name) {
  leaving <- call("on.exit", telling(quote(leave(returnValue(quote(failed)), environment()))), add = TRUE)
  edit_function(recorder, package, name, function(code) {
    # The function's own on.exit() would cancel ours.
    if ("on.exit" %in% all.names(code))
      code <- rewritten(code, function(call)
        if (identical(call[[1]], quote(on.exit))) call("{", call, leaving) else call)
    call("{", telling(call("enter", name, package, quote(parent.frame()))), leaving, code)
  })
}

# Turns enter(...) into a call of the recorder's enter, which does nothing once it has stopped.
telling <- function(call) {
  call[[1]] <- call("$", quote(getOption("pyhclust.recorder")), call[[1]])
  call("if", quote(!is.null(getOption("pyhclust.recorder"))), call)
}

rewritten <- function(code, change) {
  if (!is.call(code) || identical(code[[1]], quote(`function`))) return(code)
  for (i in seq_along(code)) if (is.call(code[[i]])) code[[i]] <- rewritten(code[[i]], change)
  change(code)
}

# Now if the package is loaded, and otherwise as soon as it is.
edit_function <- function(recorder, package, name, edit) {
  force(list(package, name, edit))  # a hook runs when the caller's loop has moved on
  run <- function(...) safely(recorder, {
    original <- get0(name, asNamespace(package), inherits = FALSE)
    if (is.function(original)) {
      edited <- as.function(c(formals(original), edit(body(original))), environment(original))
      attributes(edited) <- attributes(original)[names(attributes(original)) != "srcref"]
      if (isS4(original)) edited <- asS4(edited)
      swap(package, name, original, edited)
      at_the_end(recorder, function() swap(package, name, edited, original))
      recorder$edited <- c(recorder$edited, list(list(name = name, forms = c(original, edited))))
    }
  })
  if (isNamespaceLoaded(package)) run() else add_hook(recorder, packageEvent(package, "onLoad"), run)
}

# In its package, in those that import or attach it, and in the tables of S3 methods.
swap <- function(package, name, old, new) {
  spaces <- lapply(loadedNamespaces(), .getNamespace)
  places <- c(.getNamespace(package), lapply(spaces, parent.env), lapply(search(), as.environment),
              lapply(spaces, `[[`, ".__S3MethodsTable__."))
  for (place in places) {
    if (is.null(place) || identical(place, globalenv()) || !identical(place[[name]], old)) next
    is_locked <- bindingIsLocked(name, place)
    (baseenv()$unlockBinding)(name, place)
    place[[name]] <- new
    if (is_locked) lockBinding(name, place)
  }
}

add_hook <- function(recorder, event, hook) {
  setHook(event, hook)
  at_the_end(recorder, function()
    setHook(event, Filter(function(each) !identical(each, hook), getHook(event)), "replace"))
}

# The name of a function that is watched, such as the kmeans that is passed to clusGap, or NULL.
watched_name <- function(recorder, f) {
  for (each in recorder$edited)
    if (identical(f, each$forms[[1]]) || identical(f, each$forms[[2]])) return(each$name)
}
