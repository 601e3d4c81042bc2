# Starting Python, and calling its functions.

environment_name <- "r-pyhclust"

# Nothing of Python's is kept between calls, since it would not survive save.image() and load().
bridge <- function() {
  is_package <- isNamespace(topenv())
  if (is_package && !reticulate::py_available() && !nzchar(Sys.getenv("RETICULATE_PYTHON")) &&
      reticulate::virtualenv_exists(environment_name))
    reticulate::use_virtualenv(environment_name, required = FALSE)
  theirs <- tryCatch(reticulate::import("pyhclust")$`__version__`, error = function(error)
    stop("The Python package pyhclust could not be loaded. ", how_to_install(), "\nThe cause: ",
         conditionMessage(error), call. = FALSE))
  if (is_package && theirs != (ours <- getNamespaceVersion(topenv())))
    stop("The R package pyhclust is version ", ours, ", but the Python package is version ", theirs,
         ". ", how_to_install(), call. = FALSE)
  reticulate::import("pyhclust.interop._bridge")
}

how_to_install <- function() {
  chosen <- Sys.getenv("RETICULATE_PYTHON")
  paste0(if (nzchar(chosen)) paste0("RETICULATE_PYTHON names ", chosen, ", so unset it first. "),
         "Run pyhclust::install_pyhclust(), and then restart R.")
}

# Call the Python function behind py_<name>, and signal its warnings and errors from `.call`.
run <- function(.name, .call, ...) {
  python <- bridge()
  caller <- get0(paste0("py_", .name))  # whose arguments a message may name
  formals <- as.list(if (!is.null(caller)) names(formals(caller)))
  answer <- python$call(.name, lapply(list(...), encode, python), formals)
  for (each in answer$warnings) warning(as_condition(each, "warning", .call))
  if (!is.null(answer$error)) stop(as_condition(answer$error, "error", .call))
  decode(answer$value)
}

# For a function that draws random numbers. It goes on from R's present state, and moves it on.
run_at_random <- function(.name, .call, ...) {
  if (RNGkind()[1] != "Mersenne-Twister")
    refuse(.call, 'pyhclust draws only from R\'s default generator. Call RNGkind("default") first.')
  if (!exists(".Random.seed", globalenv())) set.seed(NULL)
  result <- run(.name, .call, random_seed = random_state(), ...)
  set_random_state(result$state)
  result
}

# One of the 2^32 words is the integer NA, so they cross as doubles.
random_state <- function() {
  state <- get(".Random.seed", globalenv())
  ifelse(is.na(state), -2^31, state)
}

set_random_state <- function(words) {
  state <- c(get(".Random.seed", globalenv())[1], suppressWarnings(as.integer(words)))
  assign(".Random.seed", state, envir = globalenv())
}

as_condition <- function(sent, kind, call) {
  problem <- decode(sent)
  structure(list(message = problem$message, call = call),
            class = c(problem$class, kind, "condition"))
}

refuse <- function(call, ...)
  stop(errorCondition(paste0(...), class = c("InputError", "pyhclust"), call = call))

caution <- function(call, ...)
  warning(warningCondition(paste0(...), class = c("InputWarning", "pyhclust"), call = call))
