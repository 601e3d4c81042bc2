# This runs while the package is being installed, in the folder of its sources.
installed_from <- normalizePath("..")

#' Install the Python half of pyhclust
#'
#' Makes the virtual environment `r-pyhclust`, and installs the Python package in it. Every later R
#' session uses it, unless you choose a Python yourself, with `RETICULATE_PYTHON` or a function such
#' as [reticulate::use_python()], or the one that reticulate would pick has this version of pyhclust.
#' Call it again after you upgrade the R package.
#'
#' @param source Where the Python package comes from: the path of a clone or of a wheel, a git URL,
#'   or any requirement that pip takes. By default it is where this R package came from.
#' @param python The path of a Python 3.11 or later, from which to make the environment. By default
#'   it is the first on the `PATH` that works from R.
#' @return The path of the environment's Python, invisibly.
#' @examples
#' \dontrun{
#' install_pyhclust()
#' install_pyhclust("~/pyhclust", python = "/usr/bin/python3.12")
#' }
#' @export
install_pyhclust <- function(source = NULL, python = NULL) {
  requirement <- as_requirement(if (is.null(source)) own_source() else source)
  exists <- reticulate::virtualenv_exists(environment_name)
  if (!is.null(python) || !exists || !is_usable(reticulate::virtualenv_python(environment_name))) {
    python <- usable_python(python)
    if (exists) reticulate::virtualenv_remove(environment_name, confirm = FALSE)
    reticulate::virtualenv_create(environment_name, python, packages = FALSE)
  }
  python <- reticulate::virtualenv_python(environment_name)
  if (system2(python, c("-m", "pip", "install", "--upgrade", shQuote(requirement))) != 0)
    stop("pip could not install ", requirement, ". Its reason is above.", call. = FALSE)
  message("pyhclust is installed.", if (reticulate::py_available()) " Restart R to use it.")
  if (!is.null(choosing_variable()))
    warning(choosing_variable(), " names another Python. Unset it to use the new one.", call. = FALSE)
  invisible(python)
}

own_source <- function() {
  about <- utils::packageDescription("pyhclust")
  url <- about[["RemoteUrl"]]
  if (!is.null(url) && grepl("git", paste(about[["RemoteType"]]))) {
    if (dir.exists(url)) url <- paste0("file://", normalizePath(url, "/"))
    return(paste(c(as_git_url(url), about[["RemoteSha"]]), collapse = "@"))
  }
  if (identical(about[["RemoteType"]], "github"))
    return(sprintf("git+https://github.com/%s/%s@%s", about$RemoteUsername, about$RemoteRepo,
                   about$RemoteSha))
  if (dir.exists(file.path(installed_from, "pyhclust", "interop"))) return(installed_from)
  stop("This copy of the R package does not record where it came from. Give the path of a clone or ",
       "its git URL, as in install_pyhclust(\"~/pyhclust\").", call. = FALSE)
}

as_requirement <- function(source) {
  if (!is.character(source) || length(source) != 1 || is.na(source))
    stop("source must be one path, git URL or requirement.", call. = FALSE)
  if (file.exists(source)) return(normalizePath(source))
  is_url <- grepl("^([a-z]+://|git@)", source) && !grepl("[.](whl|zip|tar[.]gz)$", source)
  if (is_url) as_git_url(source) else source
}

# pip wants git+ in front, and a whole URL where git takes user@host:path.
as_git_url <- function(url) paste0("git+", sub("^(git@[^:/]+):", "ssh://\\1/", url))

usable_python <- function(given) {
  folders <- strsplit(Sys.getenv("PATH"), .Platform$path.sep, fixed = TRUE)[[1]]
  names <- paste0(c("python3", paste0("python3.", 14:11), "python"),
                  if (.Platform$OS.type == "windows") ".exe")
  candidates <- if (is.null(given)) outer(folders, names, file.path) else path.expand(given)
  found <- Find(is_usable, candidates[file.exists(candidates)])
  if (is.null(found))
    stop("No Python 3.11 or later was found that has the modules ssl and ensurepip. Install one, ",
         "and give its path, as in install_pyhclust(python = \"/usr/bin/python3.12\").", call. = FALSE)
  found
}

# R's library path can make a Python load another Python's library, and then it has no ssl for pip.
is_usable <- function(python)
  succeeds(python, "import ensurepip, ssl, sys; sys.exit(sys.version_info < (3, 11))")
