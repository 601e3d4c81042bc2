# The functions of the R package, for those who have not installed it. Load them with
#
#   source(reticulate::import("pyhclust")$r_bridge())

list2env(envir = environment(), local({
  functions <- new.env(parent = globalenv())
  for (file in reticulate::import("pyhclust.interop._bridge")$r_sources())
    sys.source(file, functions, keep.source = FALSE, toplevel.env = globalenv())
  mget(ls(functions, pattern = "^(py_|print[.]|(start|stop)_recording$)"), functions)
}))
