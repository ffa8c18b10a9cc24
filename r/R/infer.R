infer <- function(x, ...) {
  folder <- tempfile("sbix")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  input <- write_input(x, file.path(folder, "x"))
  output <- file.path(folder, "tree.nwk")
  run_sbix(c("infer", input$arguments, as_flags(list(...), input$keys, folder), "--quiet", "--output", output), folder)

  trees <- lapply(readLines(output, encoding = "UTF-8"), read_newick, input$keys)
  if (length(trees) == 1) trees[[1]] else structure(trees, class = "multiPhylo")
}

# A tree goes into a file in the folder, as flags take trees from files.
as_flags <- function(options, keys, folder) {
  if (length(options) > 0 && (is.null(names(options)) || any(names(options) == ""))) {
    stop("every option needs a name, as in bootstrap = 100", call. = FALSE)
  }
  unlist(Map(function(name, value) {
    flag <- paste0("--", gsub("[._]", "-", name))
    if (flag %in% c("--output", "--output-format", "--each")) {
      stop("infer() returns its tree, so it does not take ", name, call. = FALSE)
    }
    if (anyNA(value)) stop("the option ", name, " is NA", call. = FALSE)
    if (inherits(value, "phylo")) value <- write_newick(value, keys, file.path(folder, name))
    if (name == "outgroup") value <- key_of(value, keys)
    spelt(flag, value)
  }, names(options), options), use.names = FALSE)
}

spelt <- function(flag, value) {
  if (is.numeric(value)) value <- vapply(value, format, "", digits = 15, scientific = FALSE, decimal.mark = ".")
  if (isTRUE(value)) flag else if (!is.null(value) && !isFALSE(value)) paste0(flag, "=", paste(value, collapse = ","))
}

# processx starts no shell, and ends the command if R is interrupted. Messages do not show the folder.
run_sbix <- function(arguments, folder) {
  command <- getOption("sbix.path", unname(Sys.which("sbix")))
  if (!nzchar(command) || !file.exists(command)) {
    stop("the command sbix was not found; put it on PATH, or set options(sbix.path = ...)", call. = FALSE)
  }
  # Unmarked, the bytes of UTF-8 pass as they are in any locale.
  is_marked <- Encoding(arguments) != "unknown"
  arguments[is_marked] <- enc2utf8(arguments[is_marked])
  Encoding(arguments) <- "unknown"
  log <- file.path(folder, "log")
  run <- processx::run(path.expand(command), arguments, error_on_status = FALSE, stderr = log)
  lines <- gsub(paste0(folder, "/"), "", readLines(log, encoding = "UTF-8"), fixed = TRUE)
  is_warning <- startsWith(lines, "sbix: warning: ")
  for (line in lines[is_warning]) warning(sub("sbix: warning: ", "", line, fixed = TRUE), call. = FALSE)
  if (run$status != 0) {
    said <- sub("sbix: error: ", "", lines[!is_warning], fixed = TRUE)
    stop(if (length(said) > 0) paste(said, collapse = "\n") else paste("sbix ended with", run$status), call. = FALSE)
  }
}
