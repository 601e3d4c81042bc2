# Choosing a Python, and starting it.

environment_name <- "r-pyhclust"

# Nothing of Python's is kept between calls, since it would not survive save.image() and load().
bridge <- function() {
  ours <- if (isNamespace(topenv())) getNamespaceVersion(topenv())  # NULL if it was sourced
  was_running <- reticulate::py_available()
  if (!is.null(ours) && !was_running) prefer_own_environment(ours)
  theirs <- tryCatch(reticulate::import("pyhclust")$`__version__`, error = function(error)
    stop("The Python package pyhclust could not be loaded. ", which_python(was_running),
         "\nThe cause: ", conditionMessage(error), call. = FALSE))
  if (!is.null(ours) && theirs != ours)
    stop("The R package pyhclust is version ", ours, ", but the Python package is version ", theirs,
         ". ", which_python(was_running), call. = FALSE)
  reticulate::import("pyhclust.interop._bridge")
}

# Left to itself, reticulate takes an activated environment or ./.venv, whatever it holds.
prefer_own_environment <- function(version) {
  if (!is.null(choosing_variable()) || !reticulate::virtualenv_exists(environment_name)) return()
  reticulate::use_virtualenv(environment_name, required = FALSE)  # or it might download a Python
  pick <- reticulate::py_discover_config()
  if (!is_own(pick$python) && !is_by_use_python(pick) && !has_pyhclust(pick$python, version))
    reticulate::use_virtualenv(environment_name, required = TRUE)
}

# The environment variable by which the user chose a Python, or NULL.
choosing_variable <- function()
  Find(function(name) nzchar(Sys.getenv(name)), c("RETICULATE_PYTHON", "RETICULATE_PYTHON_ENV"))

is_by_use_python <- function(config) isTRUE(grepl("^use_python.* function$", config$forced))

# The Python itself is a link to the one that the environment was made from, so folders are compared.
is_own <- function(python)
  identical(normalizePath(dirname(python), mustWork = FALSE),
            normalizePath(dirname(reticulate::virtualenv_python(environment_name)), mustWork = FALSE))

has_pyhclust <- function(python, version)
  succeeds(python, sprintf("import pyhclust, sys; sys.exit(pyhclust.__version__ != '%s')", version))

succeeds <- function(python, code)
  suppressWarnings(system2(python, c("-c", shQuote(code)), stdout = FALSE, stderr = FALSE)) == 0

# Which Python was used, why, and how to get one that works.
which_python <- function(was_running) {
  config <- if (reticulate::py_available()) reticulate::py_config()
  variable <- choosing_variable()
  python <- c(config$python, if (!is.null(variable)) Sys.getenv(variable))[1]
  is_installed <- reticulate::virtualenv_exists(environment_name)
  is_broken <- !is.null(config) && is_installed && is_own(config$python)
  why <- if (!is.null(variable)) c(paste(variable, "names it"), paste("Unset", variable, "first."))
    else if (is_broken) c("it is pyhclust's own environment", "")
    else if (is_by_use_python(config))
      c("use_python(), use_virtualenv() or use_condaenv() chose it", "Leave that call out.")
    else if (was_running && is_installed)
      c("it was running already", "Call pyhclust before anything else starts Python.")
    else c("pyhclust has no environment of its own yet", "")
  paste(c(if (!is.null(python)) paste0("The Python was ", python, ", because ", why[1], "."),
          if (nzchar(why[2])) why[2],
          if (is_installed && !is_broken) "Then restart R, and pyhclust will use its own environment."
          else "Run pyhclust::install_pyhclust(), and then restart R."), collapse = " ")
}
