# What is noted when a watched function is entered and left. One call at a time is open, and the
# calls that it makes itself are not steps of the analysis.

# These are code, to be run in the middle of drawing.
lazy_arguments <- c("add.expr", "panel.first", "panel.last")

enter <- function(recorder, name, package, entered) {
  if (name == "set.seed") return(recorder$seeding <- list(frame = entered$frame, before = generator()))
  if (!is.null(recorder$open)) return(if (recorder$open$helpers_left) note_helper(recorder, name, entered))
  if (name == "draw") {
    entered$frame$object  # it may be the call that makes the heatmap
    return(recorder$open <- list(frame = entered$frame, helpers_left = 0))
  }
  is_by_package <- safely(recorder, is_called_by_package(entered))
  if (name %in% file_readers[[package]]) return(if (isFALSE(is_by_package)) note_file(recorder, entered))
  if (name %in% c("sample", "runif", "rnorm") && !isFALSE(is_by_package)) return()

  # Arguments are lazy, so the calls within them have yet to be made. They come first.
  earlier <- recorder$calls$size
  arguments <- forced_arguments(recorder, entered)
  safely(recorder, {
    is_unseeded <- is.null(generator())
    if (is_unseeded) start_generator()
    call <- list(
      name = name, package = package, statement = recorder$statement$number,
      code = as_text(entered$call), by_package = is_by_package,
      arguments = vapply(arguments, value_number, 0L, recorder = recorder),
      sources = Filter(length, Map(source_of, arguments, given_code(entered)[names(arguments)], list(recorder))),
      within = earlier + seq_len(recorder$calls$size - earlier))
    recorder$open <- list(frame = entered$frame, call = call, before = generator(),
                          seed = recorder$seeds$size, is_unseeded = is_unseeded,
                          helpers_left = 100 * any(vapply(arguments, is.function, NA)))
  })
}

leave <- function(recorder, result, frame) {
  force(result)
  if (identical(frame, recorder$seeding$frame)) safely(recorder, note_seed(recorder, frame))
  open <- recorder$open
  if (!identical(frame, open$frame)) return()
  recorder$open <- NULL
  safely(recorder, if (is.null(open$call)) note_drawn(recorder, result) else note_call(recorder, open, result))
}

note_call <- function(recorder, open, result) {
  call <- c(open$call, list(helpers = open[["helpers"]]))
  if (!identical(result, quote(failed))) call$result <- value_number(recorder, result)
  if (!identical(open$before, generator()))
    call$random <- c(seed = open$seed, before = value_number(recorder, open$before))
  else if (open$is_unseeded && open$seed == recorder$seeds$size) rm(".Random.seed", envir = globalenv())
  number <- add_row(recorder$calls, call)
  if (call$name == "Heatmap") recorder$undrawn <- c(recorder$undrawn, number)
}

generator <- function() globalenv()$.Random.seed

# As R does at its first draw, but in time to see the state.
start_generator <- function() sample.int(1, 0)

# Some functions set a seed of their own before they draw, as fviz_nbclust did.
note_seed <- function(recorder, frame) {
  open <- recorder$open
  number <- add_row(recorder$seeds, list(
    statement = recorder$statement$number, within = open$call$name,
    seed = if (!is.null(frame$seed)) as.integer(frame$seed[1])))
  if (!is.null(open) && identical(open$before, recorder$seeding$before))
    recorder$open[c("before", "seed")] <- list(generator(), number)
  recorder$seeding <- NULL
}

# The first calls within a function that was passed, such as clusGap's FUNcluster, show what that
# function does. Of each function, the call with the most settings is kept.
note_helper <- function(recorder, name, entered) {
  if (name %in% unlist(file_readers)) return()
  recorder$open$helpers_left <- recorder$open$helpers_left - 1
  settings <- Filter(function(each) is.atomic(each) && length(each) == 1, forced_arguments(recorder, entered))
  if (length(settings) >= length(recorder$open[["helpers"]][[name]]))
    recorder$open[["helpers"]][[name]] <- settings
}

note_file <- function(recorder, entered) {
  frame <- entered$frame
  given <- intersect(names(given_code(entered)), c("file", "input", "path", "xlsxFile"))
  path <- if (length(given)) frame[[given[1]]]
  safely(recorder, if (is.character(path) && length(path) == 1 && file.exists(path))
    add_row(recorder$files, list(statement = recorder$statement$number, path = path,
                                 full_path = normalizePath(path, "/"))))
}

# A Heatmap gets its orders as its result when it is first drawn.
note_drawn <- function(recorder, drawn) {
  for (heatmap in Filter(function(each) inherits(each, "Heatmap"), attr(drawn, "ht_list")))
    for (number in recorder$undrawn) {
      made <- row_of(recorder$values, row_of(recorder$calls, number)$result)
      if (!identical(attr(made, "name"), attr(heatmap, "name"))) next
      orders <- list(row_order = unlist(attr(heatmap, "row_order_list"), use.names = FALSE),
                     column_order = unlist(attr(heatmap, "column_order_list"), use.names = FALSE))
      change_row(recorder$calls, number, result = value_number(recorder, orders))
      recorder$undrawn <- setdiff(recorder$undrawn, number)
    }
}

# The code of each argument that was given, by its full name.
given_code <- function(entered) {
  call <- match.call(entered$f, entered$call, envir = entered$caller)
  given <- as.list(call)[-1]
  given[nzchar(names(given)) & !vapply(given, identical, NA, quote(expr = ))]
}

# An error here is the user's own, and is not caught.
forced_arguments <- function(recorder, entered) {
  frame <- entered$frame
  formal <- names(formals(entered$f))
  dots <- if ("..." %in% formal) names(eval(quote(substitute(list(...))), frame))[-1]
  arguments <- list()
  drawing <- 0
  for (name in setdiff(names(safely(recorder, given_code(entered))), lazy_arguments)) {
    symbol <- as.name(if (name %in% formal) name else paste0("..", match(name, dots, 0)))
    if (symbol == "..0") next
    before <- generator()
    # The caller may be passing on an argument of its own, which has only a default, or nothing.
    value <- if (eval(call("missing", symbol), frame)) tryCatch(list(eval(symbol, frame)), error = function(error) NULL)
             else list(eval(symbol, frame))
    if (length(value)) arguments[name] <- value
    drawing <- drawing + (!is.null(before) && !identical(before, generator()))
  }
  if (drawing > 1) notice(recorder, "order", as_text(entered$call))
  arguments
}

# A function that was handed to lapply() or the like counts as called by whoever called that.
is_called_by_package <- function(entered) {
  caller <- entered$caller
  called <- entered$call[[1]]
  if (!is.name(called) || exists(as.character(called), caller, inherits = FALSE))
    while (environmentName(topenv(caller)) %in% c("base", "purrr", "plyr", "pbapply", "parallel")) {
      outer <- do.call(parent.frame, list(), envir = caller)
      if (identical(outer, caller)) break
      caller <- outer
    }
  isNamespace(topenv(caller))
}
